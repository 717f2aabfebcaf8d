from django.db import models
from django.utils import timezone


class Mail(models.Model):
    """A message in the outbox. It is deleted once the mail server has taken it."""

    # Fixed when it is stored, so that a mailbox can tell a repeat after a crash from a new mail.
    message_id = models.CharField(max_length=255)
    content = models.JSONField()
    proof_ids = models.JSONField(default=list, blank=True)  # the proofs that it carries
    created_at = models.DateTimeField(default=timezone.now)
    retry_at = models.DateTimeField(default=timezone.now, db_index=True)
    attempts = models.PositiveIntegerField(default=0)
    last_error = models.CharField(max_length=100, blank=True)  # its kind alone: no addresses

    def __str__(self) -> str:
        return self.message_id


class Heartbeat(models.Model):
    """One row: when beat last had a worker sweep."""

    swept_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Swept at {self.swept_at:%Y-%m-%d %H:%M:%S}"
