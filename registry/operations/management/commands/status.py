import json
from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.core.serializers.json import DjangoJSONEncoder

from registry.operations.status import CHECKS, current_status


class Command(BaseCommand):
    help = "Prints the last sweep, the outbox and overdue work, and fails if any part is stuck."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--only", choices=CHECKS, help="fail for this part alone")

    def handle(self, *, only: str | None, **options: Any) -> None:
        status = current_status()
        self.stdout.write(json.dumps(asdict(status), cls=DjangoJSONEncoder))
        if problems := [name for name in status.problems if only in (None, name)]:
            raise CommandError(f"Needs attention: {', '.join(problems)}.")
