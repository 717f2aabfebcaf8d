"""Due work is a database row. Celery is only nudged, so losing the broker loses nothing."""

from datetime import datetime

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from registry.records.models import DueWork

Job = DueWork.Job

# Sent after a commit that left work for a worker to do now.
work_is_due = Signal()


def schedule(job: Job, subject: int, at: datetime | None = None) -> None:
    now = timezone.now()
    DueWork.objects.create(job=job, subject=subject, due_at=at or now)
    if at is None or at <= now:
        nudge()


def cancel(subject: int, *jobs: Job) -> None:
    DueWork.objects.filter(subject=subject, job__in=jobs).delete()


def nudge() -> None:
    transaction.on_commit(lambda: work_is_due.send(DueWork), robust=True)
