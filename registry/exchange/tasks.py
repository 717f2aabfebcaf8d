from time import monotonic

from celery import shared_task

from registry.celery import nudge
from registry.clocks.worker_locks import turn
from registry.exchange import import_worker
from registry.exchange.models import Import

# After this long the task queues itself again, behind any sweep that is waiting for a worker.
SLICE_SECONDS = 5


@shared_task(name="exchange.resume")
def resume() -> None:
    """Beat also sends this, so an import goes on after the broker is lost or a worker is killed."""
    with turn("imports") as is_ours:
        if not is_ours:
            return
        import_worker.delete_expired()
        import_worker.work_until(monotonic() + SLICE_SECONDS)
    if Import.objects.busy().exists():
        nudge(resume)
