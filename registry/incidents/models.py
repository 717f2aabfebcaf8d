"""Alerts as they were received, and the incidents that they form. Neither is the register."""

from datetime import datetime
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q, Subquery
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import RescueCentre, User
from beacons.sit185 import Fix, Position, PositionKind
from beacons.text import Text
from registry.notices.models import ALERT_MARGIN, Notice
from registry.records.models import Registration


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


class Outcome(models.TextChoices):
    DISTRESS = "distress", _("Distress")
    FALSE_ALERT = "false_alert", _("False alert")
    TEST = "test", pgettext_lazy("outcome of an incident", "Test")


class IncidentQuerySet(models.QuerySet["Incident"]):
    def open(self) -> Self:
        return self.filter(closed_at=None)

    def listed(self) -> Self:
        """Newest first, with what a list shows of their alerts."""
        records = Registration.objects.filter(short_id=OuterRef("short_id"))
        alerts = Alert.objects.filter(incident=OuterRef("pk"))
        latest = alerts.order_by(Coalesce("detected_at", "received_at").desc(), "-cancellation")
        return (
            self.select_related("centre")
            .annotate(
                mark=Subquery(records.order_by("-pk").values("aircraft__mark")[:1]),
                detected_at=Subquery(latest.values("detected_at")[:1]),
                cancelled=Subquery(latest.values("cancellation")[:1]),
                distress_tracking=Exists(alerts.filter(distress_tracking=True)),
            )
            .order_by("-pk")
        )


class Incident(models.Model):
    """The alerts for one beacon, from the first until an officer closes it. Centres share it."""

    hex_id = models.CharField(max_length=23)
    short_id = models.CharField(max_length=15, db_index=True)
    centre = models.ForeignKey(RescueCentre, models.PROTECT, null=True, related_name="incidents")
    opened_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True)
    outcome = models.CharField(max_length=12, choices=Outcome, blank=True)

    objects = IncidentQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["short_id"], condition=Q(closed_at=None), name="one_open_incident"
            ),
            models.CheckConstraint(
                condition=Q(closed_at=None, outcome="")
                | Q(closed_at__isnull=False, outcome__in=Outcome.values),
                name="closed_with_an_outcome",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.pk} {self.hex_id}"

    def get_absolute_url(self) -> str:
        return reverse("rescue:incident", args=[self.pk])

    @property
    def steps_done(self) -> list[str]:
        latest = {entry.step: entry.action for entry in self.entries.all()}
        return [step for step in Step.values if latest.get(step) == Entry.Action.STEP_DONE]


class Alert(models.Model):
    """A message, with the fields that `beacons.sit185.Alert` read in it."""

    # Empty for a message whose ID could not be read.
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, related_name="alerts")
    received_at = models.DateTimeField(default=timezone.now)
    received_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    text = models.TextField()
    fingerprint = models.CharField(max_length=64, unique=True)
    hex_id = models.CharField(max_length=23, blank=True)
    other_hex_ids = models.JSONField(default=list)
    title = models.CharField(max_length=80, blank=True)
    distress_tracking = models.BooleanField()
    cancellation = models.BooleanField()
    unreliable = models.BooleanField()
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
    registry_name = models.CharField(max_length=40, blank=True)
    registry_phone = models.CharField(max_length=24, blank=True)
    position_data = models.JSONField(default=list)
    earlier_fix_data = models.JSONField(default=list)
    warning_data = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"{self.title} {self.hex_id}"

    @property
    def at(self) -> datetime:
        return self.detected_at or self.received_at

    @property
    def positions(self) -> list[Position]:
        return [
            Position(**data | {"kind": PositionKind(data["kind"])}) for data in self.position_data
        ]

    @property
    def fixes(self) -> list[Fix]:
        """Its own GNSS position, and those that it repeats from earlier messages."""
        earlier = [Fix(datetime.fromisoformat(at), *place) for at, *place in self.earlier_fix_data]
        return earlier + [
            Fix(self.detected_at, position.latitude, position.longitude)
            for position in self.positions
            if self.detected_at and position.kind is PositionKind.GNSS
        ]

    @property
    def warnings(self) -> list[Text]:
        return [Text.from_json(data) for data in self.warning_data]

    def falls_within(self, notice: Notice) -> bool:
        return notice.starts_at - ALERT_MARGIN <= self.at <= notice.ends_at + ALERT_MARGIN


class Entry(models.Model):
    """What an officer did about an incident."""

    class Action(models.TextChoices):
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
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "entries"

    def __str__(self) -> str:
        return f"{self.action} {self.at:%Y-%m-%d %H:%M}"
