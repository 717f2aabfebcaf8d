"""The register as it stands today."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime
from functools import cache
from operator import attrgetter
from typing import Any, ClassVar, Self, cast

from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, User
from beacons.findings import Finding
from beacons.marks import mark_key
from beacons.rules.miscoding import is_miscoded
from beacons.rules.retyping import UNCONFIRMED
from registry.records.answers import choices, search_keys
from registry.records.answers.comparing import is_blank
from registry.records.answers.items import NOTES, STORED, Shape
from registry.records.answers.phone_notes import stale_notes
from registry.records.answers.reading import typed_section
from registry.records.answers.sections import (
    AircraftSection,
    BeaconSection,
    Details,
    OwnerSection,
    Snapshot,
)
from registry.records.answers.values import fold
from registry.records.models.findable import Findable, short_id_of
from registry.state import current_state


@cache
def _storage(section: str) -> tuple[list[str], Callable[[Any], tuple[Any, ...]], list[str]]:
    """A section's names, a getter of their columns, and the names of its dates."""
    items = STORED[section]
    dates = [name for name, item in items.items() if item.shape is Shape.DATE]
    return list(items), attrgetter(*(item.column for item in items.values())), dates


class Reported(models.Model):
    """A row that holds one section of the form, and knows when each answer was reported.

    Submissions are not approved in the order they came, and an older one must not undo a newer.
    """

    SECTION: ClassVar[str]

    reported_at = models.DateTimeField(default=timezone.now)
    changes_reported_at = models.JSONField(default=dict, blank=True)

    class Meta:
        abstract = True

    def answers(self) -> dict[str, Any]:
        names, values_of, dates = _storage(self.SECTION)
        values = dict(zip(names, values_of(self), strict=True))
        for name in dates:
            if isinstance(values[name], date):
                values[name] = values[name].isoformat()
        return values

    def set_answers(self, answers: Mapping[str, Any]) -> None:
        items, stored = STORED[self.SECTION], vars(self)
        notes = {name: answers[name] for name in NOTES[self.SECTION] if name in answers}
        notes |= stale_notes(self.SECTION, stored, answers)
        for name, value in (typed_section(self.SECTION, answers) | notes).items():
            stored[items[name].column] = list(value) if type(value) is tuple else value

    def _column(self, name: str) -> str:
        item = STORED[self.SECTION].get(name)
        return item.column if item else name

    def mark_reported(self, name: str, at: datetime) -> None:
        if not self.is_newer(name, at):
            self.changes_reported_at[name] = at.isoformat()

    def time_of(self, name: str) -> datetime:
        """When the present answer was reported."""
        stamp = self.changes_reported_at.get(name)
        return datetime.fromisoformat(stamp) if stamp else self.reported_at

    def is_newer(self, name: str, than: datetime) -> bool:
        """Whether the present answer was reported after that time."""
        value = getattr(self, self._column(name))
        was_given = name in self.changes_reported_at or not is_blank(value)
        return was_given and self.time_of(name) > than


class Owner(Reported):
    SECTION = "owner"

    # Empty for an owner known only from paper or an import, until it accepts an invitation.
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="owners"
    )
    name = models.CharField(max_length=200)
    name_key = models.TextField()
    word_keys = models.TextField(blank=True)  # these find the holder of an aircraft with no beacon
    address = models.CharField(max_length=300, blank=True)
    postal_code = models.CharField(max_length=20, blank=True)
    city = models.CharField(max_length=200, blank=True)
    country = models.CharField(max_length=2, blank=True)
    phone_home = models.CharField(max_length=50, blank=True)
    phone_work = models.CharField(max_length=50, blank=True)
    fax = models.CharField(max_length=50, blank=True)
    phone_home_note = models.CharField(max_length=150, blank=True)
    phone_work_note = models.CharField(max_length=150, blank=True)
    fax_note = models.CharField(max_length=150, blank=True)
    email = models.EmailField(blank=True)
    invitation = models.CharField(max_length=43, blank=True)
    invited_email = models.EmailField(blank=True)
    invited_at = models.DateTimeField(null=True, blank=True)
    # Set on a duplicate, which is emptied and stays only because the history names it.
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="duplicates"
    )

    class Meta:
        indexes = [
            models.Index(fields=["name_key"], name="owner_name_key"),
            models.Index(fields=["invitation"], condition=~Q(invitation=""), name="owner_invited"),
        ]

    def __str__(self) -> str:
        return self.name

    def set_answers(self, answers: Mapping[str, Any]) -> None:
        super().set_answers(answers)
        self.name_key = fold(self.name)
        self.word_keys = search_keys.owner_keys(vars(self))


class Aircraft(Reported):
    """One holder's record of an aircraft, shared by all its ELTs.

    A buyer gets a record of its own, so that neither side of a sale reads the other's.
    """

    SECTION = "aircraft"

    owner = models.ForeignKey(Owner, models.PROTECT, related_name="aircraft", db_index=False)
    mark = models.CharField(max_length=12)
    mark_key = models.CharField(max_length=12)
    word_keys = models.TextField(blank=True)  # these find it even if it has no beacon
    address = models.CharField(max_length=6, blank=True)
    manufacturer = models.CharField(max_length=200, blank=True)
    model = models.CharField(max_length=200, blank=True)
    operator = models.CharField(max_length=200, blank=True)
    operator_designator = models.CharField(max_length=3, blank=True)
    operations_contact = models.CharField(max_length=200, blank=True)
    operations_phone = models.CharField(max_length=50, blank=True)
    operations_phone_note = models.CharField(max_length=150, blank=True)
    home_airport = models.CharField(max_length=200, blank=True)
    max_persons = models.PositiveIntegerField(null=True, blank=True)
    colour = models.CharField(max_length=200, blank=True)
    navigation = models.JSONField(default=list, blank=True)
    communication = models.JSONField(default=list, blank=True)
    selcal = models.CharField(max_length=20, blank=True)
    ssr = models.CharField(max_length=40, blank=True)
    emergency_equipment = models.CharField(max_length=500, blank=True)
    usage = models.CharField(max_length=20, blank=True, choices=choices.USAGES)
    max_takeoff_mass_kg = models.PositiveIntegerField(null=True, blank=True)
    category = models.CharField(max_length=20, blank=True, choices=choices.CATEGORIES)
    first_registered_on = models.DateField(null=True, blank=True)
    air_operator_certificate = models.BooleanField(null=True, blank=True)
    fixed_elt_121_5 = models.BooleanField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["owner", "mark_key"], name="one_aircraft_per_mark")
        ]
        indexes = [models.Index(fields=["mark_key"], name="aircraft_mark_key")]

    def __str__(self) -> str:
        return self.mark

    def set_answers(self, answers: Mapping[str, Any]) -> None:
        super().set_answers(answers)
        self.mark_key = mark_key(self.mark)
        self.word_keys = search_keys.aircraft_keys(vars(self))


class RegistrationQuerySet(models.QuerySet["Registration"]):
    def live(self) -> Self:
        return self.filter(status=Registration.Status.ACTIVE)

    def visible_to(self, user: User) -> Self:
        return self.filter(owner__organisation=user.organisation_id or 0) if user.is_owner else self

    def with_details(self) -> Self:
        return self.select_related("owner", "aircraft", "replaced_by")

    def for_hex(self, hex_id: str) -> Self:
        """An ID can return, so it may have several: the live one first, then the last to end."""
        latest_first = F("ended_at").desc(nulls_first=True)
        return self.filter(short_id=short_id_of(hex_id)).order_by(latest_first, "-pk")

    def newest_of(self, hex_id: str) -> "Registration | None":
        """Or else the record that had this ID until staff corrected it."""
        corrected = self.filter(former_ids__short_id=short_id_of(hex_id))
        return self.for_hex(hex_id).first() or corrected.order_by("former_ids__pk").last()

    def unconfirmed(self) -> Self:
        if not (interval := current_state().confirmation_interval):
            return self.none()
        return self.live().filter(confirmed_at__lte=timezone.now() - interval)


class Registration(Reported, Findable):
    """One beacon's time in the register, from its entry until it is replaced or de-registered."""

    SECTION = "beacon"

    class Status(models.TextChoices):
        ACTIVE = "active", _("Active")
        REPLACED = "replaced", _("Replaced")
        DEREGISTERED = "deregistered", _("De-registered")

    class Approval(models.TextChoices):
        """CIA 23/2010 § 8."""

        MEMBER_STATE = "member_state", _("Approved by an EU Member State by 28 September 2003")
        ETSO = "etso", _("ETSO authorisation")
        EQUIVALENT = "equivalent", _("Equivalent specification recognised by EASA")

    status = models.CharField(max_length=12, choices=Status, default=Status.ACTIVE)
    owner = models.ForeignKey(Owner, models.PROTECT, related_name="registrations")
    aircraft = models.ForeignKey(
        Aircraft, models.PROTECT, null=True, blank=True, related_name="registrations"
    )
    # In calling order. They are read and changed as one list, and the card needs no second query.
    contacts = models.JSONField(default=list, blank=True)

    type = models.CharField(max_length=3, blank=True, choices=choices.BEACON_TYPES)
    manufacturer = models.CharField(max_length=200, blank=True)
    model = models.CharField(max_length=200, blank=True)
    type_approval = models.PositiveIntegerField(null=True, blank=True)
    serial_number = models.CharField(max_length=60, blank=True)
    additional_serial_number = models.CharField(max_length=60, blank=True)
    encoding = models.CharField(max_length=20, blank=True, choices=choices.ENCODINGS)
    coded_serial = models.PositiveIntegerField(null=True, blank=True)
    elt_number = models.PositiveIntegerField(null=True, blank=True)
    homing_121_5 = models.BooleanField(null=True, blank=True)
    transmits_position = models.BooleanField(null=True, blank=True)
    battery_expires_on = models.DateField(null=True, blank=True)
    whereabouts = models.CharField(max_length=200, blank=True)
    rented_out = models.BooleanField(null=True, blank=True)
    linked_marks = models.JSONField(default=list, blank=True)
    searcher_notes = models.TextField(blank=True)  # `notes` are staff's own
    notes_until = models.DateField(null=True, blank=True)
    # Entered although its ID names another aircraft, country or kind of beacon.
    miscoded = models.BooleanField(default=False)
    # Nothing has shown that its ID was typed correctly.
    id_unconfirmed = models.BooleanField(default=False)

    remarks = models.TextField(blank=True)  # the present holder's, from all its forms
    # Texts that an import found no place for, such as unknown columns and comments on cells.
    import_notes = models.JSONField(default=list, blank=True)

    equipment_approval = models.CharField(max_length=12, blank=True, choices=Approval)
    equipment_approval_reference = models.CharField(max_length=200, blank=True)
    entered_at = models.DateTimeField(default=timezone.now)
    confirmed_at = models.DateTimeField(default=timezone.now)
    confirmation_asked_at = models.DateTimeField(null=True, blank=True)
    battery_reminded_at = models.DateTimeField(null=True, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True)
    end_reason = models.CharField(max_length=12, blank=True, choices=choices.REASONS)
    end_remarks = models.TextField(blank=True)
    replaced_by = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="predecessors"
    )
    erased_at = models.DateTimeField(null=True, blank=True)

    objects = RegistrationQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["short_id"], condition=Q(status="active"), name="one_live_per_hex_id"
            ),
            models.CheckConstraint(
                condition=Q(status="active", ended_at=None)
                | Q(status__in=["replaced", "deregistered"], ended_at__isnull=False),
                name="ended_unless_active",
            ),
        ]
        indexes = [
            *Findable.Meta.indexes,
            models.Index(
                fields=["confirmed_at"], condition=Q(status="active"), name="registration_confirmed"
            ),
            # These keep a sweep with nothing due as cheap at any size.
            models.Index(
                fields=["confirmation_asked_at"],
                condition=Q(status="active", confirmation_asked_at__isnull=False),
                name="confirmation_asked",
            ),
            models.Index(
                fields=["confirmed_at"],
                condition=Q(status="active", confirmation_asked_at=None),
                name="confirmation_not_asked",
            ),
            models.Index(
                fields=["battery_expires_on"],
                condition=Q(status="active", battery_reminded_at=None),
                name="battery_not_reminded",
            ),
            models.Index(
                fields=["ended_at"],
                condition=Q(ended_at__isnull=False, erased_at=None),
                name="ended_not_erased",
            ),
        ]

    def __str__(self) -> str:
        return self.hex_id

    @property
    def is_live(self) -> bool:
        return self.status == self.Status.ACTIVE

    @property
    def is_unconfirmed(self) -> bool:
        age, interval = timezone.now() - self.confirmed_at, current_state().confirmation_interval
        return self.is_live and interval is not None and age >= interval

    def is_held_by(self, user: User) -> bool:
        return user.is_owner and self.owner.organisation_id == (user.organisation_id or 0)

    def changed_hands_after(self, moment: datetime) -> bool:
        return "owner" in self.changes_reported_at and self.time_of("owner") > moment

    def note_doubts(self, findings: list[Finding], *, said_miscoded: bool = False) -> None:
        """From the State's findings on its details. An ID that was once confirmed stays so."""
        self.miscoded = is_miscoded(findings, said_so=said_miscoded or self.miscoded)
        if self.pk is None or self.id_unconfirmed:
            self.id_unconfirmed = any(finding.code == UNCONFIRMED for finding in findings)

    def confirm(self, at: datetime) -> None:
        self.confirmed_at, self.confirmation_asked_at = max(self.confirmed_at, at), None

    def set_search_keys(self, details: Details, notes: Sequence[str] = ()) -> None:
        super().set_search_keys(details, notes or self.import_notes)

    def take_search_keys(self, keys: Mapping[str, str]) -> None:
        """What it was found by before stays, marked as former, until it is erased."""
        former = [key for key in self.word_keys.split() if key[0] == search_keys.Kind.FORMER]
        terms = self.search_text.split("|")
        super().take_search_keys(keys)
        former += search_keys.former_keys(t for t in terms if f"|{t}|" not in self.search_text)
        if former and not self.erased_at:
            self.word_keys = search_keys.joined([*self.word_keys.split(), *former])

    def details(self) -> Details:
        aircraft = self.aircraft
        return {
            "beacon": cast(BeaconSection, self.answers()),
            "owner": cast(OwnerSection, self.owner.answers()),
            "contacts": self.contacts,
            "aircraft": cast(AircraftSection, aircraft.answers()) if aircraft else None,
        }

    def snapshot(self, details: Details | None = None) -> Snapshot:
        """Give its `details` if they are at hand."""
        successor = self.replaced_by if self.replaced_by_id else None
        return {
            **(details or self.details()),
            "status": str(self.status),
            "reason": self.end_reason,
            "remarks": self.end_remarks,
            "owner_remarks": self.remarks,
            "replaced_by": successor.hex_id if successor else None,
            "confirmed_at": self.confirmed_at.isoformat(),
            "equipment_approval": self.equipment_approval,
            "equipment_approval_reference": self.equipment_approval_reference,
        }


class AircraftLink(models.Model):
    """Makes a PLB's `linked_marks` searchable by mark (LFS 2007:30 § 29)."""

    registration = models.ForeignKey(Registration, models.CASCADE, related_name="links")
    mark_key = models.CharField(max_length=12)

    class Meta:
        indexes = [models.Index(fields=["mark_key"], name="link_mark_key")]

    def __str__(self) -> str:
        return self.mark_key
