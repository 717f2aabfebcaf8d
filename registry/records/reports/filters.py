"""Searching and filtering the register: the same for the staff's list, the API and an export."""

import re
from datetime import date, datetime, time, timedelta

import django_filters
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from beacons import DecodeError, decode
from beacons.codec import clean_hex
from beacons.filing import BeaconType
from beacons.marks import mark_key
from registry.records.answers.choices import BEACON_TYPES
from registry.records.answers.values import YEARS, fold
from registry.records.models import FormerId, OutstandingChange, Registration, StaffTask, Submission
from registry.records.models.findable import short_id_of
from registry.records.models.register import RegistrationQuerySet
from registry.site.forms import DateInput
from registry.state import state_zone

MAX_WORDS = 8
SHORTEST_PART = 3  # a trigram index cannot find less
BATTERY_NOTICE = timedelta(days=90)
ATTENTION = {
    "unconfirmed": _("Not confirmed in time"),
    "change_outstanding": _("Change outstanding"),
    "open_task": _("Task open"),
    "battery": _("Battery expired or nearly"),
    "id_unconfirmed": _("Hex ID not confirmed"),
    "miscoded": _("Miscoded"),
    "no_aircraft": _("Not on an aircraft"),
    "no_account": _("Owner has no account"),
    "no_approval": _("No equipment approval recorded"),
}


def matching(text: str) -> Q:
    """Registrations or submissions with this ID, mark or address, or with all these words."""
    try:
        return Q(short_id=decode(text).short_id)
    except DecodeError:
        pass
    found = Q(pk__in=[])
    if key := mark_key(text):
        found |= Q(mark_key=key) | Q(address_key=key) | Q(operator_key=key)
    words = fold(text).split()[:MAX_WORDS]
    if re.fullmatch(r"[\d\s+().-]+", text):
        # A telephone is stored with its country code, and without a trunk or exit prefix.
        words = [re.sub(r"\D", "", text).lstrip("0")]
    if any(len(word) >= SHORTEST_PART for word in words):
        found |= Q(*(Q(search_text__contains=word) for word in words))
    part = clean_hex(text).lower()
    if re.fullmatch(r"[0-9a-f]{5,23}", part) and [part] != words:
        found |= Q(search_text__contains=part)
    return found


def matching_submissions(text: str) -> Q:
    return matching(text) | Q(reference=text.strip().upper())


class DayFilter(django_filters.DateFilter):
    """Compares a time with the bounds of a day in the State's zone, so that an index can serve."""

    def filter(self, records: RegistrationQuerySet, day: date | None) -> RegistrationQuerySet:
        if not day:
            return records
        day = min(max(day, date(YEARS[0], 1, 1)), date(YEARS[-1], 1, 1))
        edge = time.min if self.lookup_expr == "gte" else time.max
        bound = datetime.combine(day, edge, state_zone())
        return records.filter(**{f"{self.field_name}__{self.lookup_expr}": bound})


class RegistrationFilter(django_filters.FilterSet):
    """Give it `Registration.objects.visible_to(user)`; it neither orders nor joins."""

    q = django_filters.CharFilter(
        label=_("Hex ID, mark, name or telephone"), method="search", max_length=200
    )
    status = django_filters.ChoiceFilter(
        label=_("Status"), choices=Registration.Status.choices, empty_label=_("Any")
    )
    type = django_filters.ChoiceFilter(
        label=_("Type"), choices=list(BEACON_TYPES.items()), empty_label=_("Any")
    )
    attention = django_filters.ChoiceFilter(
        label=_("Needs attention"),
        choices=list(ATTENTION.items()),
        method="needing",
        empty_label=_("Any"),
    )
    entered_from = DayFilter("entered_at", "gte", label=_("Entered from"), widget=DateInput)
    entered_to = DayFilter("entered_at", "lte", label=_("Entered until"), widget=DateInput)

    def search(self, records: RegistrationQuerySet, _name: str, text: str) -> RegistrationQuerySet:
        if re.fullmatch(r"(?i)ELT-\w{4}-\w{4}", text):
            filed = Submission.objects.filter(reference=text.upper(), status="entered")
            return records.filter(pk__in=filed.values("registration"))
        corrected = FormerId.objects.filter(short_id=short_id_of(clean_hex(text)))
        return records.filter(
            matching(text) | Q(pk__in=[*corrected.values_list("registration", flat=True)])
        )

    def needing(self, records: RegistrationQuerySet, _name: str, need: str) -> RegistrationQuerySet:
        if need == "unconfirmed":
            return records.unconfirmed()
        changes, tasks = OutstandingChange.objects.open(), StaffTask.objects.open()
        conditions = {
            "change_outstanding": Q(pk__in=changes.values("registration")),
            "open_task": Q(pk__in=tasks.values("registration")),
            "battery": Q(battery_expires_on__lte=timezone.localdate() + BATTERY_NOTICE),
            "id_unconfirmed": Q(id_unconfirmed=True),
            "miscoded": Q(miscoded=True),
            "no_aircraft": Q(aircraft=None) & ~Q(type=BeaconType.PERSONAL),
            "no_account": Q(owner__organisation=None),
            "no_approval": Q(equipment_approval=""),
        }
        return records.live().filter(conditions[need])
