from django.db import models


class DueWork(models.Model):
    """Something to do at or after a time. It is written with its cause and deleted when done."""

    class Job(models.TextChoices):
        # The subject is a submission.
        RECEIPT = "receipt"
        DECISION = "decision"
        CLAIM = "claim"
        OBJECTION = "objection"
        TRANSFERRED = "transferred"
        ERASE_CODING = "erase_coding"
        ENTRY_WARNING = "entry_warning"
        ENTRY_OVERDUE = "entry_overdue"
        # A proof.
        PROOF = "proof"
        PROOF_OVERDUE = "proof_overdue"
        # An outstanding change.
        BUYER = "buyer"
        CHANGE_REMINDER = "change_reminder"
        CHANGE_OVERDUE = "change_overdue"
        # An owner.
        INVITATION = "invitation"

    job = models.CharField(max_length=20)
    subject = models.BigIntegerField(db_index=True)
    due_at = models.DateTimeField(db_index=True)
    attempts = models.PositiveIntegerField(default=0)
    retry_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.job} {self.subject}"
