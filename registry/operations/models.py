from datetime import datetime

from django.db import models
from django.utils import timezone


class DemoMark(models.Model):
    """Its one row says that this database holds the demo, whose passwords are public."""

    made_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Demo of {self.made_at:%Y-%m-%d}"


class LastBackup(models.Model):
    """One row: when the latest backup was taken."""

    made_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Backup of {self.made_at:%Y-%m-%d %H:%M}"

    @classmethod
    def note(cls, made_at: datetime) -> None:
        cls.objects.update_or_create(pk=1, defaults={"made_at": made_at})
