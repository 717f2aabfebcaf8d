"""What happened to the register, and who looked at it."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import RescueCentre, User
from registry.records.models.register import Owner, Registration
from registry.records.models.submissions import Channel, Submission


class RegistrationEvent(models.Model):
    """Append-only: `records.guards` has the database refuse to update or delete one."""

    class Action(models.TextChoices):
        REGISTERED = "registered", _("Registered")
        CHANGED = "changed", _("Details changed")
        TRANSFERRED = "transferred", _("Ownership changed")
        REPLACED = "replaced", _("Replaced")
        DEREGISTERED = "deregistered", _("De-registered")
        CONFIRMED = "confirmed", _("Details confirmed")
        APPROVAL_RECORDED = "approval_recorded", _("Equipment approval recorded")
        CLAIMED = "claimed", _("Linked to an account")
        CORRECTED = "corrected", _("Corrected by staff")
        UNDONE = "undone", _("Change undone")
        MERGED = "merged", _("Owners merged")
        MOVED = "moved", _("Moved to another account")
        RECOVERED = "recovered", _("Remarks recovered from earlier forms")
        ERASED = "erased", _("Personal data erased")

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="events")
    # The holder after the event: the only owner who may see it.
    owner = models.ForeignKey(Owner, models.PROTECT, related_name="+")
    submission = models.ForeignKey(
        Submission, models.PROTECT, null=True, blank=True, related_name="events"
    )
    action = models.CharField(max_length=20, choices=Action)
    actor = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    channel = models.CharField(max_length=6, choices=Channel)
    at = models.DateTimeField(default=timezone.now)
    before = models.JSONField(null=True, blank=True)
    after = models.JSONField()
    # Why staff put the record right. It may speak of another party, so it is not for an owner.
    reason = models.TextField(blank=True, default="", db_default="")

    def __str__(self) -> str:
        return f"{self.action} {self.at:%Y-%m-%d %H:%M}"


class FormerId(models.Model):
    """A hex ID that staff corrected away. The correction may be the mistake, so it is kept."""

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="former_ids")
    hex_id = models.CharField(max_length=23)
    short_id = models.CharField(max_length=15, db_index=True)
    corrected_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.hex_id


class Erasure(models.Model):
    """The log of the one path that may rewrite history. The guard yields while it is unfinished."""

    registration = models.OneToOneField(Registration, models.PROTECT, related_name="erasure")
    retention_years = models.PositiveIntegerField()
    finished_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"Erasure of registration {self.registration_id}"


class AccessLog(models.Model):
    class Action(models.TextChoices):
        LOOKUP = "lookup", _("Look-up")
        RECORD = "record", _("Record opened")
        HISTORY = "history", _("History opened")
        EXPORT = "export", _("Export")
        FEED = "feed", _("Change feed read")

    at = models.DateTimeField(default=timezone.now, db_index=True)
    # No foreign key checks: each look-up would take a lock on the officer's row.
    # No user means a command run on the server.
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_constraint=False)
    centre = models.ForeignKey(
        RescueCentre,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        db_constraint=False,
        db_index=False,
    )
    action = models.CharField(max_length=8, choices=Action)
    channel = models.CharField(max_length=6, choices=Channel)
    query = models.CharField(max_length=200, blank=True)
    hex_ids = models.TextField(blank=True)  # those shown, with spaces between

    def __str__(self) -> str:
        return f"{self.action} {self.at:%Y-%m-%d %H:%M}"
