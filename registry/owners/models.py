"""Forms that have been begun and not yet sent."""

import uuid
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from beacons.filing import Kind
from registry.records.answers.choices import KINDS
from registry.records.models import Attachment, Registration, Submission


class DraftQuerySet(models.QuerySet["Draft"]):
    def unsent(self) -> Self:
        return self.filter(sent_as=None)


class Draft(models.Model):
    key = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(User, models.CASCADE, related_name="drafts")
    kind = models.CharField(max_length=20, choices=KINDS)
    # The user's own record that it changes. A buyer's claim has none.
    registration = models.ForeignKey(
        Registration, models.CASCADE, null=True, blank=True, related_name="+"
    )
    correcting = models.ForeignKey(
        Submission, models.CASCADE, null=True, blank=True, related_name="+"
    )
    # Only what differs from the suggestions, so the rest follows the register while a draft waits.
    typed = models.JSONField(default=dict, blank=True)
    pages_done = models.JSONField(default=list, blank=True)
    licence = models.ForeignKey(
        Attachment, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    started_at = models.DateTimeField(default=timezone.now)
    saved_at = models.DateTimeField(auto_now=True)
    # An emptied draft stays, to lead a second click on Send to the same receipt.
    sent_as = models.ForeignKey(Submission, models.CASCADE, null=True, blank=True, related_name="+")

    objects = DraftQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.key)

    def get_absolute_url(self) -> str:
        return reverse("owners:draft", args=[self.key])

    @property
    def is_sale(self) -> bool:
        return self.kind == Kind.OWNERSHIP_CHANGE and self.registration_id is not None

    @property
    def is_claim(self) -> bool:
        return self.kind == Kind.OWNERSHIP_CHANGE and self.registration_id is None

    @property
    def question(self) -> str:
        """Staff's, if they have returned the submission that it corrects."""
        return self.correcting.message if self.correcting else ""

    @property
    def hex_id(self) -> str:
        return (
            self.registration.hex_id if self.registration else self.typed.get("beacon.hex_id", "")
        )

    def keep(self) -> None:
        """Safe under a double click: neither stored twice, nor written over once it is sent."""
        if self.saved_at is None:
            Draft.objects.bulk_create([self], ignore_conflicts=True)
            return
        self.saved_at = timezone.now()
        names = ("kind", "typed", "pages_done", "licence", "saved_at")
        unsent = Draft.objects.unsent().filter(pk=self.pk)
        unsent.update(**{name: getattr(self, name) for name in names})

    def drop_licence(self) -> None:
        Attachment.objects.filter(pk=self.licence_id or 0, submission=None).delete()
        self.licence = None

    def discard(self) -> None:
        self.drop_licence()
        self.delete()
