"""How the registry is keeping its deadlines, for the dashboard and the API."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from django.db.models import Count, F, Q, QuerySet
from django.utils import timezone

from accounts.models import Role, User
from registry.records.casework.announced_changes import REMINDER_LEAD
from registry.records.models import OutstandingChange, Proof, Registration, StaffTask, Submission
from registry.records.reports.slow_counts import slow_count
from registry.state import current_state, state_zone

Status = Submission.Status

MONTHS = 12
PROOF_DUE_SOON = timedelta(days=3)
NEVER = timedelta(days=36_500)  # stands for no deadline, in a query


@dataclass(frozen=True)
class Due:
    """Open work. Each piece is counted once."""

    in_time: int
    due_soon: int
    overdue: int

    @property
    def total(self) -> int:
        return self.in_time + self.due_soon + self.overdue


@dataclass(frozen=True)
class Month:
    """The submissions received in one month of the State's calendar."""

    start: date
    entered_in_time: int  # by staff: what needs no review would flatter the share
    entered_late: int  # those still waiting past the target too
    changes_in_time: int
    changes_late: int


@dataclass(frozen=True)
class Freshness:
    """Live registrations, by the time since their holder confirmed them."""

    recent: int  # under half the State's interval
    ageing: int
    stale: int  # over the interval
    very_stale: int  # over twice the interval

    @property
    def total(self) -> int:
        return self.recent + self.ageing + self.unconfirmed

    @property
    def unconfirmed(self) -> int:
        return self.stale + self.very_stale


@dataclass(frozen=True)
class Figures:
    submissions: Due
    changes: Due
    proofs: Due
    open_tasks: int
    months: list[Month]  # oldest first, ending with the present one
    freshness: Freshness

    @property
    def share_entered_in_time(self) -> float | None:
        """From 0 to 1 over all the months; None if there was nothing to enter."""
        in_time = sum(month.entered_in_time for month in self.months)
        total = in_time + sum(month.entered_late for month in self.months)
        return in_time / total if total else None

    @property
    def late_changes(self) -> int:
        return sum(month.changes_late for month in self.months)


def current_figures() -> Figures:
    now, state = timezone.now(), current_state()
    received_by = now - state.entry_target if state.entry_target else None
    changes_by = now if state.change_deadline else None
    proofs_by = now if state.proof_deadline else None
    months, freshness = _months_and_freshness()
    return Figures(
        submissions=_due(Submission.objects.queue(), "received_at", received_by, entry_notice()),
        changes=_due(OutstandingChange.objects.open(), "due_at", changes_by, REMINDER_LEAD),
        proofs=_due(Proof.objects.outstanding(), "due_at", proofs_by, PROOF_DUE_SOON),
        open_tasks=StaffTask.objects.open().count(),
        months=months,
        freshness=freshness,
    )


@slow_count
def _months_and_freshness() -> tuple[list[Month], Freshness]:
    now = timezone.now()
    return _months(now), _freshness(now)


def entry_notice() -> timedelta:
    """How long before its deadline a submission is due soon."""
    target, warning = current_state().entry_target, current_state().entry_warning
    return target - warning if target and warning else timedelta(0)


def _between(rows: QuerySet, column: str, edges: list[datetime]) -> list[int]:
    """How many rows lie up to the first of the rising edges, between each two, and beyond."""
    counts = {
        f"until_{place}": Count(column, filter=Q(**{f"{column}__lte": edge}))
        for place, edge in enumerate(edges)
    }
    found = rows.aggregate(**counts, total=Count(column))
    running = [found[name] for name in (*counts, "total")]
    return [upper - lower for lower, upper in zip([0, *running], running, strict=False)]


def _due(rows: QuerySet, column: str, deadline: datetime | None, notice: timedelta) -> Due:
    if deadline is None:
        return Due(in_time=rows.count(), due_soon=0, overdue=0)
    return Due(*reversed(_between(rows, column, [deadline, deadline + notice])))


def _freshness(now: datetime) -> Freshness:
    interval = current_state().stale_after
    edges = [now - 2 * interval, now - interval, now - interval / 2]
    return Freshness(*reversed(_between(Registration.objects.live(), "confirmed_at", edges)))


def _months(now: datetime) -> list[Month]:
    state = current_state()
    zone = state_zone()
    today = now.astimezone(zone)
    present = today.year * 12 + today.month - 1
    starts = [date(n // 12, n % 12 + 1, 1) for n in range(present - MONTHS + 1, present + 2)]
    edges = [datetime.combine(start, time.min, zone) for start in starts]

    clerks = list(
        User.objects.filter(role__in=[Role.STAFF, Role.ADMIN]).values_list("pk", flat=True)
    )
    entered = Q(status=Status.ENTERED, decided_by__in=clerks or [0])
    target = state.entry_target or NEVER
    in_time = Q(decided_at__lte=F("received_at") + target)
    waiting = Q(status=Status.PENDING, received_at__lte=now - target)
    change = Q(changed_at__isnull=False, status__in=[*Submission.OPEN, Status.ENTERED])
    counts = {
        "entered_in_time": Count("received_at", filter=entered & in_time),
        "entered_late": Count("received_at", filter=(entered & ~in_time) | waiting),
        "changes_in_time": Count("received_at", filter=change & Q(late=False)),
        "changes_late": Count("received_at", filter=change & Q(late=True)),
    }
    # A range of `submission_received` for each month, which holds every column read here.
    return [
        Month(
            start.date(),
            **Submission.objects.filter(received_at__gte=start, received_at__lt=end).aggregate(
                **counts
            ),
        )
        for start, end in pairwise(edges)
    ]
