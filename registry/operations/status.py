"""Whether the work behind the pages is getting done."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db import connection
from django.db.models import Count, Min, Q, QuerySet
from django.utils import timezone

from registry.clocks import reminders
from registry.clocks.models import Heartbeat, Mail
from registry.operations.models import LastBackup
from registry.records.models import DueWork, OutstandingChange, Proof, Submission

SILENT_AFTER = timedelta(minutes=5)
STUCK_AFTER = timedelta(minutes=15)
BACKUP_OLD_AFTER = timedelta(days=2)
CHECKS = ("sweep", "outbox", "jobs", "database")


@dataclass(frozen=True)
class Sweep:
    last_at: datetime | None

    @property
    def healthy(self) -> bool:
        return self.last_at is not None and timezone.now() - self.last_at < SILENT_AFTER


@dataclass(frozen=True)
class Backlog:
    waiting: int
    failing: int  # tried at least once
    oldest_at: datetime | None

    @property
    def healthy(self) -> bool:
        return self.oldest_at is None or timezone.now() - self.oldest_at < STUCK_AFTER


@dataclass(frozen=True)
class Database:
    writable: bool

    @property
    def healthy(self) -> bool:
        return self.writable


@dataclass(frozen=True)
class Backup:
    """No part of the health: an authority may back its database up by other means."""

    last_at: datetime | None
    age_hours: int | None

    @property
    def is_recent(self) -> bool:
        return self.last_at is not None and timezone.now() - self.last_at < BACKUP_OLD_AFTER


@dataclass(frozen=True)
class Overdue:
    """Work that waits for people, and so is no fault of the system."""

    submissions: int
    changes: int
    proofs: int


@dataclass(frozen=True)
class Status:
    sweep: Sweep
    outbox: Backlog
    jobs: Backlog
    database: Database
    overdue: Overdue
    undelivered: int = 0  # mails given up, each with a task for staff
    backup: Backup = Backup(None, None)

    @property
    def problems(self) -> list[str]:
        return [name for name in CHECKS if not getattr(self, name).healthy]

    @property
    def healthy(self) -> bool:
        return not self.problems


def last_sweep() -> Sweep:
    return Sweep(Heartbeat.objects.values_list("swept_at", flat=True).first())


def last_backup() -> Backup:
    at = LastBackup.objects.values_list("made_at", flat=True).first()
    return Backup(at, (timezone.now() - at) // timedelta(hours=1) if at else None)


def current_status() -> Status:
    now = timezone.now()
    jobs = _backlog(DueWork.objects.filter(due_at__lte=now), Min("due_at"))
    unwritten = reminders.failing().count()
    return Status(
        sweep=last_sweep(),
        outbox=_backlog(Mail.objects.all(), Min("created_at", filter=Q(own_fault=False))),
        jobs=Backlog(jobs.waiting + unwritten, jobs.failing + unwritten, jobs.oldest_at),
        undelivered=Mail.given_up.count(),
        backup=last_backup(),
        database=Database(_is_writable()),
        overdue=Overdue(
            submissions=Submission.objects.overdue().count(),
            changes=OutstandingChange.objects.overdue().count(),
            proofs=Proof.objects.overdue().count(),
        ),
    )


def _backlog(rows: QuerySet[Any], oldest: Min) -> Backlog:
    failing = Count("pk", filter=Q(attempts__gt=0))
    return Backlog(**rows.aggregate(waiting=Count("pk"), failing=failing, oldest_at=oldest))


def _is_writable() -> bool:
    if connection.vendor != "postgresql":
        return True
    with connection.cursor() as cursor:
        cursor.execute("SHOW transaction_read_only")
        return bool(cursor.fetchone()[0] == "off")
