import warnings
from typing import Any

from celery.exceptions import SecurityWarning
from django.conf import settings
from django.core.management import BaseCommand
from django.db import connection

from registry.celery import app


class Command(BaseCommand):
    help = "Runs a Celery worker alone: it makes proofs, sends mail and imports files."
    requires_system_checks = []

    def handle(self, **options: Any) -> None:
        connection.close()
        # Celery's warning about root concerns pickled messages, and ours are JSON.
        warnings.filterwarnings("ignore", category=SecurityWarning)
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
