from django.db import models
from django.utils import timezone


class Priority(models.IntegerChoices):
    URGENT = 0  # somebody is waiting for it, or a clock is running
    ORDINARY = 1
    BULK = 2


class MailManager(models.Manager["Mail"]):
    def __init__(self, *, given_up: bool = False) -> None:
        super().__init__()
        self.is_given_up = given_up

    def get_queryset(self) -> models.QuerySet["Mail"]:
        return super().get_queryset().filter(given_up_at__isnull=not self.is_given_up)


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
    priority = models.PositiveSmallIntegerField(choices=Priority, default=Priority.ORDINARY)
    # How often in a row, and since when, a working server has put this one message off.
    deferrals = models.PositiveIntegerField(default=0)
    deferred_at = models.DateTimeField(null=True, blank=True)
    own_fault = models.BooleanField(default=False)  # its failing says nothing of other mail
    given_up_at = models.DateTimeField(null=True, blank=True)
    task = models.ForeignKey(
        "records.StaffTask", models.SET_NULL, null=True, blank=True, related_name="+"
    )

    objects = MailManager()
    given_up = MailManager(given_up=True)

    def __str__(self) -> str:
        return self.message_id

    @property
    def recipient(self) -> str:
        return ", ".join([*self.content["to"], *self.content["cc"], *self.content["bcc"]])


class Pause(models.Model):
    """A mail that is not to be written for a while: it has just been, or writing it fails."""

    key = models.CharField(max_length=100, unique=True)
    until = models.DateTimeField()

    def __str__(self) -> str:
        return self.key


class Heartbeat(models.Model):
    """One row: when beat last had a worker sweep."""

    swept_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Swept at {self.swept_at:%Y-%m-%d %H:%M:%S}"
