"""What hangs on a registration without being part of it."""

import secrets
from datetime import datetime
from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from registry.records.answers.choices import BEACON_TYPES
from registry.records.models.register import Owner, Registration
from registry.records.models.submissions import Submission
from registry.state import current_state


def new_proof_token() -> str:
    return secrets.token_urlsafe(16)


class ProofQuerySet(models.QuerySet["Proof"]):
    def outstanding(self) -> Self:
        return self.filter(superseded_at=None, sent_at=None, due_at__isnull=False)

    def overdue(self) -> Self:
        late = self.outstanding().filter(due_at__lte=timezone.now())
        return late if current_state().proof_deadline else self.none()


class Proof(models.Model):
    """What one proof of registration attests. Its PDF is drawn from this whenever it is needed."""

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="proofs")
    token = models.CharField(max_length=22, unique=True, default=new_proof_token)  # in the QR code
    reference = models.CharField(max_length=13)
    hex_id = models.CharField(max_length=23)
    mark = models.CharField(max_length=12, blank=True)
    type = models.CharField(max_length=3, blank=True, choices=BEACON_TYPES)
    owner_name = models.CharField(max_length=200, blank=True)
    issued_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(null=True, blank=True)  # empty if made only for a download
    by_post = models.BooleanField(default=False)  # there is no e-mail address to send it to
    sent_at = models.DateTimeField(null=True, blank=True)
    superseded_at = models.DateTimeField(null=True, blank=True)  # also set when the record ends

    objects = ProofQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["registration"], condition=Q(superseded_at=None), name="one_current_proof"
            )
        ]
        indexes = [
            models.Index(
                fields=["due_at"],
                condition=Q(superseded_at=None, sent_at=None, due_at__isnull=False),
                name="proof_outstanding",
            )
        ]

    def __str__(self) -> str:
        return self.reference

    @property
    def deadline(self) -> datetime | None:
        """Where the State sets none, `due_at` only puts the proofs in order."""
        return self.due_at if current_state().proof_deadline else None


class OutstandingChangeQuerySet(models.QuerySet["OutstandingChange"]):
    def open(self) -> Self:
        return self.filter(closed_at=None)

    def overdue(self) -> Self:
        late = self.open().filter(due_at__lte=timezone.now())
        return late if current_state().change_deadline else self.none()


class OutstandingChange(models.Model):
    """A change that is known, but whose form is not in."""

    class Nature(models.TextChoices):
        SALE = "sale", _("Sale")
        EXPORT = "export", _("Export abroad")
        REPLACEMENT = "replacement", _("Replacement of the ELT")
        OTHER = "other", _("Maintenance or another change")

    registration = models.ForeignKey(
        Registration, models.PROTECT, related_name="outstanding_changes"
    )
    # Whose record it was then. Members come and go, so `reported_by` does not tell.
    holder = models.ForeignKey(Owner, models.PROTECT, null=True, blank=True, related_name="+")
    nature = models.CharField(max_length=12, choices=Nature)
    description = models.TextField(blank=True)
    buyer_name = models.CharField(max_length=200, blank=True)
    buyer_email = models.EmailField(blank=True)
    buyer_phone = models.CharField(max_length=50, blank=True)
    reported_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    reported_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField()
    due_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True, blank=True)
    # The form that answered it; empty if it was called off.
    submission = models.ForeignKey(
        Submission, models.PROTECT, null=True, blank=True, related_name="answered_changes"
    )

    objects = OutstandingChangeQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["due_at"], condition=Q(closed_at=None), name="change_open")]

    def __str__(self) -> str:
        return f"{self.nature} {self.changed_at:%Y-%m-%d}"

    @property
    def deadline(self) -> datetime | None:
        """Where the State sets none, `due_at` only puts the changes in order."""
        return self.due_at if current_state().change_deadline else None


class Note(models.Model):
    """For staff alone."""

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="notes")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    written_at = models.DateTimeField(default=timezone.now)
    text = models.TextField()

    def __str__(self) -> str:
        return self.text


class StaffTaskQuerySet(models.QuerySet["StaffTask"]):
    def about(self, registration: Registration) -> Self:
        """An address that takes no mail concerns all its owner's records."""
        its_owners = Q(cause=StaffTask.Cause.MAIL, registration__owner=registration.owner_id)
        return self.filter(Q(registration=registration) | its_owners)

    def open(self) -> Self:
        return self.filter(closed_at=None)


class StaffTask(models.Model):
    """A record that staff must follow up."""

    class Cause(models.TextChoices):
        WRONG_RECORD = "wrong_record", _("Reported wrong by a rescue centre")
        IMPORT = "import", _("Imported with findings")
        MAIL = "mail", _("Mail not delivered")  # its text is the address

    cause = models.CharField(max_length=12, choices=Cause)
    hex_id = models.CharField(max_length=23)
    registration = models.ForeignKey(
        Registration, models.PROTECT, null=True, blank=True, related_name="tasks"
    )
    text = models.TextField(blank=True)
    # A rescue centre's report follows the ID, which may have no registration yet.
    short_id = models.CharField(max_length=15, blank=True)
    dead_phone = models.CharField(max_length=50, blank=True)  # rung last while the task is open
    findings = models.JSONField(default=list, blank=True)
    opened_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    opened_at = models.DateTimeField(default=timezone.now)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    closed_at = models.DateTimeField(null=True, blank=True)
    outcome = models.TextField(blank=True)

    objects = StaffTaskQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["opened_at"], condition=Q(closed_at=None), name="task_open"),
            models.Index(fields=["short_id"], condition=Q(closed_at=None), name="task_of_id"),
            models.Index(
                fields=["registration"],
                condition=Q(closed_at=None) & ~Q(dead_phone=""),
                name="task_dead_phone",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.cause} {self.hex_id}"
