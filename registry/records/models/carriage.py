"""What is known of an aircraft apart from its beacons."""

from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from registry.records.answers.choices import REASONS
from registry.records.models.register import Aircraft
from registry.state import state_zone


class ExemptionQuerySet(models.QuerySet["Exemption"]):
    def in_force(self) -> Self:
        today = timezone.localdate(timezone=state_zone())
        return self.filter(Q(valid_until=None) | Q(valid_until__gte=today), withdrawn_at=None)


class Exemption(models.Model):
    """From the State's carriage rules (LFS 2007:30 § 34). It does not pass to a buyer."""

    aircraft = models.ForeignKey(Aircraft, models.PROTECT, related_name="exemptions")
    grounds = models.TextField()
    valid_until = models.DateField(null=True, blank=True)  # its last day
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    granted_at = models.DateTimeField(default=timezone.now)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    withdrawn_at = models.DateTimeField(null=True, blank=True)

    objects = ExemptionQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Exemption of aircraft {self.aircraft_id}"


class Departure(models.Model):
    """The aircraft has left the State's aircraft register (LFS 2007:30 § 25)."""

    aircraft = models.OneToOneField(Aircraft, models.PROTECT, related_name="departure")
    reason = models.CharField(max_length=12, choices=REASONS)
    left_at = models.DateTimeField()
    reported_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Departure of aircraft {self.aircraft_id}"
