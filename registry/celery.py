"""The Celery application. Due work lives in database rows, so a message is only a nudge."""

import logging
import os
import queue
import signal
import threading
import zlib
from functools import cache
from typing import Any

from celery import Celery, signals
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "registry.settings")
logger = logging.getLogger(__name__)

SWEEP = "clocks.sweep"
HOUR = 3600
MAX_SHUTDOWN_SECONDS = 25
MIN_EXPIRY_SECONDS = 30  # room for nodes' clocks to differ
MAX_WAITING_NUDGES = 1000


def configuration() -> dict[str, Any]:
    database = str(settings.DATABASES["default"]["NAME"])
    return {
        # Two registries that share a Redis must not take each other's messages.
        "task_default_queue": f"elt-{zlib.crc32(database.encode()):08x}",
        "task_always_eager": getattr(settings, "CELERY_TASK_ALWAYS_EAGER", False),
        "task_eager_propagates": True,
        "task_ignore_result": True,
        "task_publish_retry_policy": {"max_retries": 1, "interval_start": 0},
        "broker_connection_max_retries": None,
        "broker_connection_retry_on_startup": True,
        "worker_enable_remote_control": False,
        "worker_cancel_long_running_tasks_on_connection_loss": False,
        "beat_scheduler": "celery.beat:Scheduler",
        "beat_schedule": _expiring(
            {
                "sweep": {"task": SWEEP, "schedule": settings.ELT_SWEEP_SECONDS},
                "imports": {"task": "exchange.resume", "schedule": settings.ELT_SWEEP_SECONDS},
                "recount": {"task": "operations.recount_figures", "schedule": 5 * 60},
                "clear sessions": {"task": "operations.clear_sessions", "schedule": HOUR},
                "erase leftovers": {"task": "clocks.erase_leftovers", "schedule": HOUR},
                "discard drafts": {"task": "owners.discard_expired_drafts", "schedule": HOUR},
            }
        ),
    } | (_redis() if settings.ELT_REDIS_URL else _files())


def _expiring(schedule: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
    """Or a worker that was away for a day would run 8,640 sweeps before anything else."""
    return {
        name: entry | {"options": {"expires": max(entry["schedule"], MIN_EXPIRY_SECONDS)}}
        for name, entry in schedule.items()
    }


def _redis() -> dict[str, Any]:
    return {
        "broker_url": settings.ELT_REDIS_URL,
        "broker_transport_options": {
            "socket_connect_timeout": 2,
            "socket_timeout": 5,
            # Each acknowledgement that Redis misses costs the worker a prefetch slot for good, and
            # with none left it hangs in silence. A lost nudge needs no redelivery.
            "ack_emulation": False,
        },
        "worker_prefetch_multiplier": 1,
    }


def _files() -> dict[str, Any]:
    folder = str(settings.ELT_QUEUE_DIR)
    return {
        "broker_url": "filesystem://localhost",
        "broker_transport": "registry.operations.file_queue:Transport",
        "broker_transport_options": {
            "data_folder_in": folder,
            "data_folder_out": folder,
            "polling_interval": 0.2,
        },
        # With any limit, this transport idles for two seconds each time the limit is reached.
        "worker_prefetch_multiplier": 0,
    }


app = Celery("registry")
app.add_defaults(configuration)
app.autodiscover_tasks()


@signals.setup_logging.connect
def _keep_djangos_logging(**_: Any) -> None:
    """Celery sets up logging of its own unless this signal has a receiver."""


@signals.worker_shutting_down.connect
def _limit_shutdown(**_: Any) -> None:
    """The pool can hang if its processes are signalled too. Any task is safe to cut short."""
    signal.alarm(MAX_SHUTDOWN_SECONDS)


@signals.beat_init.connect
def _sweep_at_once(**_: Any) -> None:
    """Beat would first wait a whole interval, while staff pages said that it was silent."""
    nudge(app.signature(SWEEP))


def nudge(task: Any, *args: Any) -> None:
    """Ask a worker to run a task, without waiting for the broker or minding its failure."""
    if app.conf.task_always_eager:
        task.delay(*args)
        return
    try:
        _waiting_nudges(os.getpid()).put_nowait((task, args))
    except queue.Full:
        logger.debug("The broker is behind; the sweep will do this work.")


@cache
def _waiting_nudges(process: int) -> queue.Queue[tuple[Any, tuple[Any, ...]]]:
    """One for each process, since the thread that empties it does not survive a fork."""
    waiting: queue.Queue[tuple[Any, tuple[Any, ...]]] = queue.Queue(MAX_WAITING_NUDGES)
    threading.Thread(target=_publish, args=[waiting], name="nudges", daemon=True).start()
    return waiting


def _publish(waiting: queue.Queue[tuple[Any, tuple[Any, ...]]]) -> None:
    while True:
        task, args = waiting.get()
        try:
            task.delay(*args)
        except Exception as error:
            logger.warning("The broker took no message (%s); the sweep will do this work.", error)
