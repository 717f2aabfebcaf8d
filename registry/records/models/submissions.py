"""What people have filed, kept as they filed it."""

import secrets
from collections.abc import Sequence
from datetime import datetime
from typing import Self

from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, User
from beacons.filing import Kind
from beacons.findings import Finding
from beacons.rules.miscoding import MISCODED
from beacons.rules.retyping import UNCONFIRMED
from registry.records.answers.choices import KINDS
from registry.records.answers.search_keys import linked_keys
from registry.records.answers.sections import Details
from registry.records.models.findable import Findable
from registry.records.models.register import Owner, Registration
from registry.state import current_state

# Nothing that can be misread or misheard as something else: no 0, O, 1, I, L or U.
REFERENCE_CHARACTERS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"


def new_reference() -> str:
    characters = "".join(secrets.choice(REFERENCE_CHARACTERS) for _place in range(8))
    return f"ELT-{characters[:4]}-{characters[4:]}"


class Channel(models.TextChoices):
    WEB = "web", _("Website")
    API = "api", _("API")
    POST = "post", _("Post")
    FAX = "fax", _("Fax")
    EMAIL = "email", _("E-mail")
    IMPORT = "import", _("Spreadsheet import")
    SYSTEM = "system", _("Automatic")


class SubmissionQuerySet(models.QuerySet["Submission"]):
    def open(self) -> Self:
        return self.filter(status__in=Submission.OPEN)

    def overdue(self) -> Self:
        if not (target := current_state().entry_target):
            return self.none()
        return self.queue().filter(received_at__lte=timezone.now() - target)

    def queue(self) -> Self:
        return self.filter(status=Submission.Status.PENDING).order_by("received_at", "pk")

    def visible_to(self, user: User) -> Self:
        if user.is_owner:
            return self.filter(organisation=user.organisation_id or 0)
        return self if user.is_staff else self.none()

    def claims_against(self, user: User) -> Self:
        """Others' open claims to this owner's ELTs. Show it nothing of them but ID and time."""
        claims = self.open().filter(contests=True, holder=F("registration__owner"))
        return claims.filter(holder__organisation=user.organisation_id or 0)


class Submission(Findable):
    class Status(models.TextChoices):
        PENDING = "pending", _("Pending")
        RETURNED = "returned", _("Returned")
        ENTERED = "entered", _("Entered")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    class OwnerChoice(models.TextChoices):
        KNOWN = "known"
        NEW = "new"

    OPEN = (Status.PENDING, Status.RETURNED)

    reference = models.CharField(max_length=13, unique=True, default=new_reference)
    kind = models.CharField(max_length=20, choices=KINDS)
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    channel = models.CharField(max_length=6, choices=Channel)
    filed_by = models.ForeignKey(User, models.PROTECT, related_name="submissions")
    # Whose submission it is. Empty for a paper form from somebody without an account.
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="submissions"
    )
    language = models.CharField(max_length=8, blank=True)
    idempotency_key = models.CharField(max_length=255, blank=True)
    request_digest = models.CharField(max_length=64, blank=True)
    quiet = models.BooleanField(default=False)  # one of a batch: no mail of its own

    answers = models.JSONField()  # only what the filer gave, so the filer may see all of it
    details = models.JSONField()  # the record that it proposed; for staff and the RCC alone
    linked_keys = models.TextField(blank=True)  # a PLB's further marks, with bars around each
    # By path, the earlier time of each answer that it only repeats: see `report_times`.
    repeats = models.JSONField(default=dict, blank=True)
    findings = models.JSONField(default=list)  # as shown to the filer
    override_reason = models.TextField(blank=True)

    # The record that it changes, replaces or claims; once entered, the record that it made.
    registration = models.ForeignKey(
        Registration, models.PROTECT, null=True, blank=True, related_name="submissions"
    )
    holder = models.ForeignKey(Owner, models.PROTECT, null=True, blank=True, related_name="+")
    # The known owner that it is from, by its name or as staff said; once entered, its owner.
    owner = models.ForeignKey(
        Owner, models.PROTECT, null=True, blank=True, related_name="submissions"
    )
    # Empty if the filer did not say, and `owner` was found by its details.
    owner_choice = models.CharField(max_length=5, blank=True, choices=OwnerChoice)
    contests = models.BooleanField(default=False)  # it claims an ID that another holds
    objection = models.TextField(blank=True)  # the holder's; never shown to the claimant
    objected_at = models.DateTimeField(null=True, blank=True)

    received_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(null=True, blank=True)
    late = models.BooleanField(default=False)

    decided_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    decided_at = models.DateTimeField(null=True, blank=True)
    message = models.TextField(blank=True)  # staff's question or reason, for the filer
    note = models.TextField(blank=True)  # section 6 of the form, for the authority's use
    earlier_versions = models.JSONField(default=list, blank=True)  # as they were when corrected
    erased_at = models.DateTimeField(null=True, blank=True)

    objects = SubmissionQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["filed_by", "idempotency_key"],
                condition=~Q(idempotency_key=""),
                name="one_filing_per_key",
            )
        ]
        indexes = [
            *Findable.Meta.indexes,
            models.Index(fields=["status", "received_at"], name="submission_queue"),
            models.Index(fields=["status"], condition=~Q(linked_keys=""), name="submission_linked"),
            # The dashboard's monthly figures are read from this alone.
            models.Index(
                fields=["received_at", "status", "decided_at", "decided_by", "changed_at", "late"],
                name="submission_received",
            ),
            models.Index(
                fields=["decided_at"],
                condition=Q(status__in=["rejected", "withdrawn"], erased_at=None),
                name="refused_not_erased",
            ),
        ]

    def __str__(self) -> str:
        return self.reference

    @property
    def is_open(self) -> bool:
        return self.status in self.OPEN

    @property
    def version(self) -> str:
        """Differs once staff have decided, the filer has corrected, or the holder has objected."""
        objected = self.objected_at.timestamp() if self.objected_at else ""
        return f"{self.status}:{len(self.earlier_versions)}:{objected}"

    @property
    def reported_at(self) -> datetime:
        """When its answers were given. One corrected while it waits keeps its time of receipt."""
        corrected = self.earlier_versions[-1].get("corrected_at") if self.earlier_versions else None
        return datetime.fromisoformat(corrected) if corrected else self.received_at

    @property
    def entry_due_at(self) -> datetime | None:
        target = current_state().entry_target
        return self.received_at + target if target else None

    def set_search_keys(self, details: Details, notes: Sequence[str] = ()) -> None:
        super().set_search_keys(details, notes)
        self.linked_keys = linked_keys(details)

    def earlier_times(self) -> dict[str, datetime]:
        return {path: datetime.fromisoformat(at) for path, at in self.repeats.items()}

    @property
    def is_miscoded(self) -> bool:
        return any(finding["code"] == MISCODED for finding in self.findings)

    @property
    def id_unconfirmed(self) -> bool:
        """Whether it brings an ID of which nothing shows that it was typed correctly."""
        return self.kind == Kind.NEW and any(f["code"] == UNCONFIRMED for f in self.findings)

    def filed_findings(self) -> list[Finding]:
        return [Finding.from_json(finding) for finding in self.findings]


class AttachmentManager(models.Manager["Attachment"]):
    def get_queryset(self) -> models.QuerySet["Attachment"]:
        return super().get_queryset().defer("content")


class Attachment(models.Model):
    """A file, kept in the database so that every node and every backup has it."""

    class Purpose(models.TextChoices):
        LICENCE = "licence", _("Radio licence")
        SCAN = "scan", _("Scan of the paper form")

    # Empty while it belongs to a form that is still being filled in.
    submission = models.ForeignKey(
        Submission, models.CASCADE, null=True, blank=True, related_name="attachments"
    )
    purpose = models.CharField(max_length=8, choices=Purpose)
    name = models.CharField(max_length=200)
    content_type = models.CharField(max_length=40)
    size = models.PositiveIntegerField()
    content = models.BinaryField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)

    objects = AttachmentManager()

    def __str__(self) -> str:
        return self.name
