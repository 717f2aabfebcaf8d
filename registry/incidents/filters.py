"""Finding incidents, on their page and over the API."""

from typing import Any

import django_filters as filters
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import RescueCentre
from beacons.codec import clean_hex
from beacons.marks import mark_key
from registry.incidents.feedback import Cause, Outcome
from registry.incidents.models import Entry, Incident
from registry.records.models import Registration
from registry.records.models.findable import short_id_of
from registry.site.forms import DateInput

STATES = [
    ("open", pgettext_lazy("incident", "Open")),
    ("unseen", _("Unseen")),
    ("closed", pgettext_lazy("incident", "Closed")),
]


class IncidentSearch(filters.FilterSet):
    q = filters.CharFilter(
        label=_("Number, hex ID, mark or words of a note"), method="matching", max_length=200
    )
    state = filters.ChoiceFilter(
        label=_("Status"), choices=STATES, method="in_state", empty_label=_("All")
    )
    outcome = filters.ChoiceFilter(
        label=_("Outcome"), choices=Outcome.choices, empty_label=_("All")
    )
    cause = filters.ChoiceFilter(label=_("Cause"), choices=Cause.choices, empty_label=_("All"))
    centre = filters.ModelChoiceFilter(
        label=_("Rescue centre"), queryset=RescueCentre.objects.all(), empty_label=_("All")
    )
    since = filters.DateFilter("opened_at", "date__gte", label=_("From (UTC)"), widget=DateInput)
    until = filters.DateFilter("opened_at", "date__lte", label=_("To (UTC)"), widget=DateInput)

    def in_state(self, found: QuerySet[Any], _name: str, state: str) -> QuerySet[Any]:
        if state == "unseen":
            return found.filter(pk__in=Incident.objects.filter(alerts__unseen=True))
        return found.filter(closed_at__isnull=state == "open")

    def matching(self, found: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        logged = Q(note__icontains=text) | Q(name__icontains=text)
        number, key, digits = text.lstrip("#"), mark_key(text), clean_hex(text)
        if key.isdecimal() and len(key) >= 6:
            logged |= Q(phone__contains=key.removeprefix("00"))
        fits = Q(Exists(Entry.objects.filter(logged, incident=OuterRef("pk"))))
        if number.isascii() and number.isdecimal() and len(number) < 10:
            if len(number) < 4:  # too short to be a part of anything else
                return found.filter(pk=int(number))
            fits |= Q(pk=int(number))
        if key:
            marked = Registration.objects.filter(
                mark_key__contains=key, short_id=OuterRef("short_id")
            )
            fits |= Q(mark_key__contains=key) | Q(address_key=key) | Q(Exists(marked))
        if len(digits) >= 4:
            fits |= Q(hex_id__contains=digits) | Q(short_id=short_id_of(digits))
        return found.filter(fits)
