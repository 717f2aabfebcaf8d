"""Narrows the log of who looked at what, for its page and for the API."""

from datetime import UTC, date, datetime, time, timedelta
from typing import Any

import django_filters
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.models import RescueCentre
from beacons.codec import clean_hex
from registry.records.models import AccessLog
from registry.site.forms import DateInput

_YEARS = [MinValueValidator(date(1900, 1, 1)), MaxValueValidator(date(2199, 12, 31))]


def _day(label: Any) -> django_filters.DateFilter:
    return django_filters.DateFilter(
        label=label, method="on_day", widget=DateInput, validators=_YEARS
    )


class AccessLogFilter(django_filters.FilterSet):
    who = django_filters.CharFilter(label=_("Name or e-mail"), method="by_user", max_length=254)
    what = django_filters.CharFilter(label=_("Hex ID or search"), method="of", max_length=200)
    centre = django_filters.ModelChoiceFilter(
        label=_("Rescue centre"), queryset=RescueCentre.objects.all(), empty_label=_("All")
    )
    action = django_filters.ChoiceFilter(
        label=_("Action"), choices=AccessLog.Action.choices, empty_label=_("All")
    )
    since = _day(_("From (UTC)"))
    until = _day(_("To (UTC)"))

    def by_user(self, log: QuerySet[AccessLog], _name: str, text: str) -> QuerySet[AccessLog]:
        return log.filter(Q(user__email__icontains=text) | Q(user__name__icontains=text))

    def of(self, log: QuerySet[AccessLog], _name: str, text: str) -> QuerySet[AccessLog]:
        shown = Q(hex_ids__contains=clean_hex(text)[:15] or text)
        return log.filter(shown | Q(query__icontains=text))

    def on_day(self, log: QuerySet[AccessLog], name: str, day: date) -> QuerySet[AccessLog]:
        midnight = datetime.combine(day, time.min, UTC)
        if name == "since":
            return log.filter(at__gte=midnight)
        return log.filter(at__lt=midnight + timedelta(days=1))
