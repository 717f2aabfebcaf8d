"""Beat sweeps every few seconds; a commit that leaves work to do also nudges a worker."""

from typing import Any

from celery import shared_task
from django.dispatch import receiver
from django.utils import timezone

from registry.celery import nudge
from registry.clocks import jobs, outbox, reminders
from registry.clocks.models import Heartbeat
from registry.clocks.turns import turn
from registry.records import retention
from registry.records.due import work_is_due

ERASURES_PER_SWEEP = 20


@shared_task(name="clocks.sweep")
def sweep() -> None:
    """Do whatever the database says is due. Only beat's runs count as a sign of life."""
    if not Heartbeat.objects.update(swept_at=timezone.now()):
        Heartbeat.objects.get_or_create(pk=1, defaults={"swept_at": timezone.now()})
    with turn("reminders") as is_ours:
        if is_ours:
            reminders.send_reminders()
            retention.erase_expired(ERASURES_PER_SWEEP)
    catch_up()


@shared_task(name="clocks.catch_up")
def catch_up() -> None:
    with turn("jobs") as is_ours:
        if is_ours:
            jobs.do_due_work()
    outbox.deliver()


@receiver(work_is_due)
def _nudge_a_worker(**_kwargs: Any) -> None:
    nudge(catch_up)
