"""The State's aircraft register as staff last loaded it, and where this register differs."""

from datetime import date
from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User


class AircraftLoad(models.Model):
    """One export of the aircraft register. All but the one in use are previews."""

    in_use = models.BooleanField(default=False)
    file_name = models.CharField(max_length=200)
    dated = models.DateField()  # the day of the export
    read_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    read_at = models.DateTimeField(default=timezone.now)
    aircraft_count = models.PositiveIntegerField(default=0)  # without those that have left
    report = models.JSONField(default=dict)  # which columns were used, and what was left out
    compared_to = models.BigIntegerField(default=0)  # the last event that the discrepancies reflect

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["in_use"], condition=Q(in_use=True), name="one_aircraft_load_in_use"
            )
        ]

    def __str__(self) -> str:
        return self.file_name


class ListedAircraftQuerySet(models.QuerySet["ListedAircraft"]):
    def in_use(self) -> Self:
        return self.filter(load__in_use=True)


class ListedAircraft(models.Model):
    """What the aircraft register says of one mark."""

    load = models.ForeignKey(AircraftLoad, models.CASCADE, related_name="aircraft")
    mark = models.CharField(max_length=12)
    mark_key = models.CharField(max_length=12)
    address = models.CharField(max_length=6, blank=True)
    manufacturer = models.CharField(max_length=200, blank=True)
    model = models.CharField(max_length=200, blank=True)
    serial_number = models.CharField(max_length=200, blank=True)
    owner = models.TextField(blank=True)  # several have semicolons between them
    operator = models.TextField(blank=True)
    # Each has a `number` and a `note`. What could not be read as a number is a note alone.
    phones = models.JSONField(default=list, blank=True)
    email = models.EmailField(blank=True)
    postal_address = models.TextField(blank=True)
    has_left = models.BooleanField(default=False)
    left_on = models.DateField(null=True, blank=True)

    objects = ListedAircraftQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["mark_key", "load"], name="one_listing_per_mark")
        ]
        indexes = [models.Index(fields=["address"], name="listed_address")]

    def __str__(self) -> str:
        return self.mark

    @property
    def dated(self) -> date:
        return self.load.dated


class DiscrepancyQuerySet(models.QuerySet["Discrepancy"]):
    def open(self) -> Self:
        return self.filter(dismissed_at=None)


class Discrepancy(models.Model):
    """It exists while its facts stand, so a dismissal ends when they change."""

    class Kind(models.TextChoices):
        AIRCRAFT_LEFT = "aircraft_left", _("Aircraft has left")
        OWNER_DIFFERS = "owner_differs", _("Different owner")
        ADDRESS_DIFFERS = "address_differs", _("Different 24-bit address")
        NO_BEACON = "no_beacon", _("No beacon")

    kind = models.CharField(max_length=16, choices=Kind)
    mark = models.CharField(max_length=12)
    mark_key = models.CharField(max_length=12, db_index=True)
    facts = models.CharField(max_length=32, unique=True)  # a digest of what each side says
    registration_ids = models.JSONField(default=list, blank=True)
    found_at = models.DateTimeField(default=timezone.now)
    written_at = models.DateTimeField(null=True, blank=True)  # the last letter, sent or printed
    dismissed_at = models.DateTimeField(null=True, blank=True)
    dismissed_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    reason = models.TextField(blank=True)

    objects = DiscrepancyQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["kind", "dismissed_at"], name="discrepancy_kind")]

    def __str__(self) -> str:
        return f"{self.kind} {self.mark}"


class Coverage(models.Model):
    """How many of the State's aircraft had a registered beacon, on each day that this changed."""

    day = models.DateField(unique=True)
    aircraft = models.PositiveIntegerField()
    with_beacon = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.day}: {self.with_beacon} of {self.aircraft}"
