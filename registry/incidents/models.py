"""Alerts as they were received, and the incidents that they form. Neither is the register."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any, Self

from django.db import models
from django.db.models import Case, Exists, F, OuterRef, Q, Subquery, Value, When
from django.db.models.functions import Coalesce, NullIf
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import RescueCentre, User
from beacons.sit185 import Fix, Position, PositionKind
from beacons.text import Text
from registry.incidents.activation import Activation
from registry.incidents.feedback import Accuracy, AlertRole, Cause, RegisterUse
from registry.incidents.feedback import Outcome as Outcome
from registry.notices.models import ALERT_MARGIN, Notice
from registry.records.models import Registration

CLOCK_ERROR = timedelta(minutes=10)  # between the MCC's clock and this server's
DATED = Q(detected_at__lte=F("received_at") + CLOCK_ERROR)


class Step(models.TextChoices):
    """What an RCC does with an ELT(DT) alert, after Cospas-Sarsat's briefing of May 2024."""

    READ = "read", _("Note the flag State, the operator and the position in the alert")
    LADR = "ladr", _("Look up the event and the last known position in ICAO's LADR")
    ATS = "ats", _("Ask the air traffic services unit, and if need be the operator, what they know")
    MORE_DATA = "more_data", _("If the track needs it, ask the sending MCC for its stored data")
    MOTION = "motion", _("Judge with ATS and neighbouring RCCs whether the target is moving")
    CLARIFY = "clarify", _("Ask your supporting MCC about anything unclear in the message")
    PREPARE = "prepare", _("Prepare for a SAR operation, and watch for a cancellation")
    LAUNCH = "launch", _("Launch SAR action as national procedures and IAMSAR direct")


class Occasion(models.TextChoices):
    """Why an incident was opened by hand."""

    TELEPHONE = "telephone", _("Alert by telephone")
    OVERDUE = "overdue", _("Overdue aircraft")
    OTHER = "other", _("Other report")


class CallResult(models.TextChoices):
    ANSWERED = "answered", _("Answered")
    NO_ANSWER = "no_answer", _("No answer")
    WRONG_NUMBER = "wrong_number", _("Wrong number")


class IncidentQuerySet(models.QuerySet["Incident"]):
    def open(self) -> Self:
        return self.filter(closed_at=None)

    def listed(self) -> Self:
        """Newest first, with what a list shows of their alerts."""
        records = Registration.objects.filter(short_id=OuterRef("short_id"))
        alerts = Alert.objects.filter(incident=OuterRef("pk"))
        latest = alerts.filter(informational=False).order_by(
            Case(When(DATED, then=0), default=1),
            F("detected_at").desc(nulls_last=True),
            Coalesce("last_detected_at", "detected_at", "received_at").desc(),
            "-cancellation",
        )
        registered_mark = Subquery(records.order_by("-pk").values("aircraft__mark")[:1])
        return (
            self.select_related("centre")
            .annotate(
                mark=Coalesce(registered_mark, NullIf("aircraft_mark", Value(""))),
                detected_at=Subquery(latest.values("detected_at")[:1]),
                cancelled=Subquery(latest.values("cancellation")[:1]),
                distress_tracking=Exists(alerts.filter(distress_tracking=True)),
                unseen=Exists(alerts.filter(unseen=True)),
            )
            .order_by("-pk")
        )


class Incident(models.Model):
    """The alerts for one beacon, from the first until an officer closes it. Centres share it."""

    # Empty for an aircraft that is known by its mark alone.
    hex_id = models.CharField(max_length=23, blank=True)
    short_id = models.CharField(max_length=15, blank=True, db_index=True)
    # As they were known on opening. They tie together the beacons of one aircraft.
    aircraft_mark = models.CharField(max_length=12, blank=True)
    mark_key = models.CharField(max_length=12, blank=True, db_index=True)
    address_key = models.CharField(max_length=6, blank=True, db_index=True)
    was_registered = models.BooleanField(default=False)
    occasion = models.CharField(max_length=12, choices=Occasion, blank=True)
    centre = models.ForeignKey(RescueCentre, models.PROTECT, null=True, related_name="incidents")
    opened_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True)
    outcome = models.CharField(max_length=12, choices=Outcome, blank=True)
    cause = models.CharField(max_length=20, choices=Cause, blank=True)
    owner_accuracy = models.CharField(max_length=12, choices=Accuracy, blank=True)
    contacts_accuracy = models.CharField(max_length=12, choices=Accuracy, blank=True)
    aircraft_accuracy = models.CharField(max_length=12, choices=Accuracy, blank=True)
    register_use = models.CharField(max_length=12, choices=RegisterUse, blank=True)
    alert_role = models.CharField(max_length=12, choices=AlertRole, blank=True)
    people_in_distress = models.PositiveSmallIntegerField(null=True, blank=True)
    people_rescued = models.PositiveSmallIntegerField(null=True, blank=True)
    actual_position = models.CharField(max_length=100, blank=True)

    objects = IncidentQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["short_id"],
                condition=Q(closed_at=None) & ~Q(short_id=""),
                name="one_open_incident",
            ),
            models.UniqueConstraint(
                fields=["mark_key"],
                condition=Q(closed_at=None, short_id=""),
                name="one_open_incident_by_mark",
            ),
            models.CheckConstraint(
                condition=Q(closed_at=None, outcome="")
                | Q(closed_at__isnull=False, outcome__in=Outcome.values),
                name="closed_with_an_outcome",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.pk} {self.hex_id or self.aircraft_mark}"

    def get_absolute_url(self) -> str:
        return reverse("rescue:incident", args=[self.pk])

    @property
    def steps_done(self) -> list[str]:
        ticks = [entry for entry in self.entries.all() if entry.step]
        if ticks:
            ticks = Activation.latest_of(self.alerts.defer("text")).own(ticks)
        latest = {entry.step: entry.action for entry in ticks}
        return [step for step in Step.values if latest.get(step) == Entry.Action.STEP_DONE]


class Alert(models.Model):
    """A message, with the fields that `beacons.sit185.Alert` read in it."""

    # Empty for a message whose ID could not be read, and for information that fits no incident.
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, related_name="alerts")
    received_at = models.DateTimeField(default=timezone.now)
    # Empty where it arrived without an officer. It is then unseen until one opens it.
    received_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    unseen = models.BooleanField(default=False)

    text = models.TextField()
    fingerprint = models.CharField(max_length=64, unique=True)
    hex_id = models.CharField(max_length=23, blank=True)
    other_hex_ids = models.JSONField(default=list)
    title = models.CharField(max_length=80, blank=True)
    distress_tracking = models.BooleanField()
    cancellation = models.BooleanField()
    unreliable = models.BooleanField()
    informational = models.BooleanField(default=False)
    status = models.CharField(max_length=80, blank=True)
    message_number = models.CharField(max_length=5, blank=True)
    detected_at = models.DateTimeField(null=True)
    last_detected_at = models.DateTimeField(null=True)
    detected_by = models.CharField(max_length=20, blank=True)
    altitude = models.CharField(max_length=50, blank=True)
    frequency_mhz = models.FloatField(null=True)
    aircraft_address = models.CharField(max_length=6, blank=True)
    operator_designator = models.CharField(max_length=3, blank=True)
    homing = models.CharField(max_length=5, blank=True)
    activation = models.CharField(max_length=80, blank=True)
    registry_name = models.CharField(max_length=120, blank=True)
    registry_phone = models.CharField(max_length=24, blank=True)
    position_data = models.JSONField(default=list)
    earlier_fix_data = models.JSONField(default=list)
    earlier_position_data = models.JSONField(default=list)
    warning_data = models.JSONField(default=list)

    class Meta:
        indexes = [models.Index(fields=["id"], condition=Q(unseen=True), name="alert_unseen")]

    def __str__(self) -> str:
        return f"{self.title} {self.hex_id}"

    @property
    def at(self) -> datetime:
        return self.detected_at or self.received_at

    @property
    def is_dated(self) -> bool:
        """Its time was read, and is not later than its arrival."""
        return self.detected_at is not None and self.detected_at <= self.received_at + CLOCK_ERROR

    @property
    def positions(self) -> list[Position]:
        return [_position(data, self.detected_at) for data in self.position_data]

    @property
    def earlier_positions(self) -> list[Position]:
        return [_position(data, None) for data in self.earlier_position_data]

    @property
    def fixes(self) -> list[Fix]:
        """Its own GNSS position, and those that it repeats from earlier messages."""
        earlier = [Fix(datetime.fromisoformat(at), *place) for at, *place in self.earlier_fix_data]
        return earlier + [
            Fix(position.at, position.latitude, position.longitude)
            for position in self.positions
            if position.at and not position.doubtful and position.kind is PositionKind.GNSS
        ]

    @property
    def warnings(self) -> list[Text]:
        warnings = [Text.from_json(data) for data in self.warning_data]
        if self.detected_at and not self.is_dated:
            future = Text(
                "The time of detection, %(time)s UTC, was in the future when the alert arrived. "
                "Check it with your MCC.",
                time=f"{self.detected_at.astimezone(UTC):%Y-%m-%d %H:%M}",
            )
            warnings.append(future)
        return warnings

    def falls_within(self, notice: Notice) -> bool:
        return notice.starts_at - ALERT_MARGIN <= self.at <= notice.ends_at + ALERT_MARGIN


def _position(data: dict[str, Any], detected_at: datetime | None) -> Position:
    at = datetime.fromisoformat(data["at"]) if data.get("at") else detected_at
    return replace(Position(**data), kind=PositionKind(data["kind"]), at=at)


class Entry(models.Model):
    """What an officer did about an incident."""

    class Action(models.TextChoices):
        OPENED = "opened", _("Opened by hand")
        NOTE = "note", pgettext_lazy("in an incident's log", "Note")
        CALL = "call", pgettext_lazy("in an incident's log", "Call")
        CLOSED = "closed", _("Incident closed")
        REOPENED = "reopened", _("Incident reopened")
        STEP_DONE = "step_done", _("Step done")
        STEP_UNDONE = "step_undone", _("Step unticked")

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="entries")
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    action = models.CharField(max_length=12, choices=Action)
    step = models.CharField(max_length=12, choices=Step, blank=True)
    outcome = models.CharField(max_length=12, choices=Outcome, blank=True)
    cause = models.CharField(max_length=20, choices=Cause, blank=True)
    note = models.TextField(blank=True)
    # Of a call: the number, whose it was on the card, and what came of it.
    phone = models.CharField(max_length=50, blank=True)
    name = models.CharField(max_length=200, blank=True)
    result = models.CharField(max_length=12, choices=CallResult, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "entries"

    def __str__(self) -> str:
        return f"{self.action} {self.at:%Y-%m-%d %H:%M}"
