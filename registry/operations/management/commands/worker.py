import threading
import warnings
from typing import Any

from celery import signals
from celery.exceptions import SecurityWarning
from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.db import connection

from registry.celery import app


class Command(BaseCommand):
    help = "Runs a Celery worker alone: it makes proofs, sends mail and imports files."
    requires_system_checks = []

    def handle(self, **options: Any) -> None:
        connection.close()
        # Celery's warning about root concerns pickled messages, and ours are JSON.
        warnings.filterwarnings("ignore", category=SecurityWarning)
        asked_to_stop = threading.Event()
        signals.worker_shutting_down.connect(lambda **_: asked_to_stop.set(), weak=False)
        app.worker_main(
            [
                "--quiet",
                "worker",
                f"--concurrency={settings.ELT_WORKER_PROCESSES}",
                "--without-gossip",
                "--without-mingle",
                "--without-heartbeat",
            ]
        )
        # Celery drops the worker's status, and a supervisor would take 0 for a wanted stop.
        if not asked_to_stop.is_set():
            raise CommandError("The worker gave up; check that Redis accepts REDIS_URL.")
