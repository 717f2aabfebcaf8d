"""Beat sweeps every few seconds; a commit that leaves work to do also nudges a worker."""

import logging
from collections.abc import Callable
from typing import Any

from celery import shared_task
from django.dispatch import receiver
from django.utils import timezone

from registry.celery import nudge
from registry.clocks import due_work, leftovers, outbox, reminders
from registry.clocks.models import Heartbeat
from registry.clocks.worker_locks import turn
from registry.notices.tasks import send_annexes
from registry.records.aircraft.comparison import bring_up_to_date
from registry.records.due import work_is_due

logger = logging.getLogger(__name__)

MAILS_IN_A_ROW = 50
CHORES: dict[str, Callable[[], None]] = {
    "annexes": send_annexes,
    "reminders": reminders.send_reminders,
    "discrepancies": bring_up_to_date,
    "erasure": leftovers.erase_what_has_expired,
}


@shared_task(name="clocks.sweep")
def sweep() -> None:
    """Do whatever the database says is due. Only beat's runs count as a sign of life."""
    if not Heartbeat.objects.update(swept_at=timezone.now()):
        Heartbeat.objects.get_or_create(pk=1, defaults={"swept_at": timezone.now()})
    catch_up()
    for name, chore in CHORES.items():
        with turn(name) as is_ours:
            try:
                if is_ours:
                    chore()
            except Exception:  # one chore's fault must not stop the others
                logger.exception("A chore of the sweep failed.", extra={"chore": name})
    outbox.deliver()


@shared_task(name="clocks.catch_up")
def catch_up() -> None:
    """Writes and sends by turns, so that a backlog of either never delays what is urgent."""
    while True:
        with turn("jobs") as is_ours:
            has_written = is_ours and due_work.do_next_batch()
        has_more_mail = outbox.deliver(MAILS_IN_A_ROW)
        if not (has_written or has_more_mail):
            return


@shared_task(name="clocks.erase_leftovers")
def erase_leftovers() -> None:
    leftovers.erase_leftovers()


@receiver(work_is_due)
def _nudge_a_worker(**_kwargs: Any) -> None:
    nudge(catch_up)
