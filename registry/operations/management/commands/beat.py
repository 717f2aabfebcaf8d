from typing import Any

from django.core.management import BaseCommand
from django.db import connection

from registry.celery import app


class Command(BaseCommand):
    help = "Runs Celery beat alone: it asks the workers to sweep for whatever is due."
    requires_system_checks = []

    def handle(self, **options: Any) -> None:
        connection.close()
        app.start(["--quiet", "beat"])
