from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from registry.operations.backups.archive import BackupError
from registry.operations.backups.write import write_backup


class Command(BaseCommand):
    help = "Saves the whole register, attachments included. The registry may be running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a new file, or an earlier backup to replace")

    def handle(self, *, file: Path, **options: Any) -> None:
        try:
            manifest = write_backup(file)
        except BackupError as error:
            raise CommandError(error) from None
        self.stdout.write(f"Saved {sum(manifest.rows.values()):,} rows to {file}.")
