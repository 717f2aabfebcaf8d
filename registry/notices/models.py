from collections.abc import Iterable
from datetime import UTC, timedelta
from typing import Self

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import Organisation, User
from beacons.beacon_tests import Case, Kind, Plan, Rule
from beacons.codec import format_position
from beacons.findings import Finding

MAX_DURATION_SECONDS = 24 * 3600
# Alerts give their time to the minute, and a workshop's clock may be a little out.
ALERT_MARGIN = timedelta(minutes=5)
# So that a test just after midnight does not come unannounced.
LOOK_AHEAD = timedelta(hours=3)

KINDS = {
    Kind.SELF_TEST.value: _("Self-test"),
    Kind.OPERATIONAL.value: _("Operational test"),
    Kind.OPERATIONAL_UNMODIFIED.value: _("Operational test with an unmodified beacon"),
    Kind.COCKPIT.value: _("Activation from the cockpit"),
}


class Status(models.TextChoices):
    NOTIFIED = "notified", pgettext_lazy("beacon test", "Notified")
    AWAITING_APPROVAL = "awaiting_approval", pgettext_lazy("beacon test", "Not yet authorised")
    APPROVED = "approved", pgettext_lazy("beacon test", "Authorised")
    REFUSED = "refused", pgettext_lazy("beacon test", "Refused")
    CANCELLED = "cancelled", pgettext_lazy("beacon test", "Cancelled")


STANDING = (Status.NOTIFIED, Status.AWAITING_APPROVAL, Status.APPROVED)


class NoticeQuerySet(models.QuerySet["Notice"]):
    def visible_to(self, user: User) -> Self:
        if not user.is_owner:
            return self.all()
        return self.filter(organisation=user.organisation, organisation__isnull=False)

    def standing(self) -> Self:
        """Neither cancelled nor refused, the earliest first."""
        notices = self.filter(status__in=STANDING).select_related("filed_by")
        return notices.order_by("starts_at", "pk")

    def today(self) -> Self:
        """The tests of this UTC day, and of the next few hours."""
        now = timezone.now().astimezone(UTC)
        midnight = now.replace(hour=0, minute=0, second=0, microsecond=0)
        until = max(midnight + timedelta(days=1), now + LOOK_AHEAD)
        return self.standing().filter(ends_at__gte=midnight, starts_at__lt=until)

    def for_beacons(self, hex_ids: Iterable[str]) -> Self:
        """Coming tests, and those of the last day. Either length of an ID finds the other."""
        return self.standing().filter(
            short_id__in=[hex_id[:15] for hex_id in hex_ids],
            ends_at__gte=timezone.now() - timedelta(days=1),
        )

    def awaiting_approval(self) -> Self:
        return self.standing().filter(status=Status.AWAITING_APPROVAL, ends_at__gte=timezone.now())


class Notice(models.Model):
    """The letters in the comments are the items of the annex to CIRC/EQUIP-3."""

    reference = models.CharField(max_length=16, unique=True)
    status = models.CharField(max_length=20, choices=Status)
    kind = models.CharField(max_length=24, choices=KINDS)
    homing_on = models.BooleanField()

    objective = models.TextField(max_length=500, blank=True)  # A
    description = models.TextField(max_length=2000, blank=True)  # B
    latitude = models.FloatField(  # C
        null=True, blank=True, validators=[MinValueValidator(-90), MaxValueValidator(90)]
    )
    longitude = models.FloatField(
        null=True, blank=True, validators=[MinValueValidator(-180), MaxValueValidator(180)]
    )
    address = models.CharField(max_length=300, blank=True)
    starts_at = models.DateTimeField()  # D
    duration_seconds = models.PositiveIntegerField(
        validators=[MinValueValidator(1), MaxValueValidator(MAX_DURATION_SECONDS)]
    )
    hex_id = models.CharField(max_length=23)  # E
    special_requirements = models.TextField(max_length=2000, blank=True)  # F
    contact_name = models.CharField(max_length=200)  # G
    contact_location = models.CharField(max_length=200, blank=True)
    contact_phone = models.CharField(max_length=40)
    contact_fax = models.CharField(max_length=40, blank=True)

    short_id = models.CharField(max_length=15, db_index=True)
    ends_at = models.DateTimeField(db_index=True)
    findings = models.JSONField(default=list)

    filed_at = models.DateTimeField(default=timezone.now)
    filed_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    organisation = models.ForeignKey(
        Organisation, models.SET_NULL, null=True, related_name="test_notices"
    )
    annex_due = models.BooleanField(default=False)
    annex_sent_at = models.DateTimeField(null=True)
    decided_at = models.DateTimeField(null=True)
    decided_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    decision_note = models.TextField(max_length=500, blank=True)
    cancelled_at = models.DateTimeField(null=True)

    objects = NoticeQuerySet.as_manager()

    class Meta:
        indexes = [models.Index("id", condition=Q(annex_due=True), name="annexes_to_send")]
        constraints = [
            models.CheckConstraint(
                condition=~Q(status=Status.APPROVED) | Q(decided_at__isnull=False),
                name="approval_is_recorded",
            )
        ]

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return reverse("notices:detail", args=[self.reference])

    @property
    def link(self) -> str:
        return settings.ELT_BASE_URL + self.get_absolute_url()

    @property
    def case(self) -> Case:
        return Case(Kind(self.kind), self.homing_on)

    @property
    def plan(self) -> Plan:
        return Plan(
            case=self.case,
            hex_id=self.hex_id,
            starts_at=self.starts_at,
            duration_seconds=self.duration_seconds,
        )

    @property
    def standing_findings(self) -> list[Finding]:
        """Those at filing, without the wait for approval once that is over."""
        waits = self.status == Status.AWAITING_APPROVAL
        findings = map(Finding.from_json, self.findings)
        return [finding for finding in findings if waits or finding.code != Rule.MCC_APPROVAL]

    @property
    def concerns_mcc(self) -> bool:
        return self.case.requires(Rule.MCC_NOTIFIED)

    @property
    def annex_is_left_to_filer(self) -> bool:
        """As when the installation has no address for the mission control centre."""
        forwarded = self.annex_due or self.annex_sent_at is not None
        return self.concerns_mcc and self.status in STANDING and not forwarded

    @property
    def is_authorised(self) -> bool:
        return self.status in (Status.NOTIFIED, Status.APPROVED)

    @property
    def can_be_cancelled(self) -> bool:
        """Once the test is over, the notice is the record of why the beacon transmitted."""
        return self.status in STANDING and timezone.now() < self.ends_at

    @property
    def coordinates(self) -> str:
        if self.latitude is None or self.longitude is None:
            return ""
        return format_position(self.latitude, self.longitude)
