from celery import shared_task

from registry.clocks import outbox


@shared_task(name="clocks.sweep")
def sweep() -> None:
    outbox.deliver()
