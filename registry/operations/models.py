from django.db import models
from django.utils import timezone


class DemoMark(models.Model):
    """Its one row says that this database holds the demo, whose passwords are public."""

    made_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Demo of {self.made_at:%Y-%m-%d}"
