from celery import shared_task
from django.core.management import call_command

from registry.records.reports import figures, slow_counts  # noqa: F401 (it lists its counts)


@shared_task(name="operations.clear_sessions")
def clear_sessions() -> None:
    call_command("clearsessions")


@shared_task(name="operations.recount_figures")
def recount_figures() -> None:
    slow_counts.recount()
