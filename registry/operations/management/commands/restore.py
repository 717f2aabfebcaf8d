from argparse import ArgumentParser
from datetime import datetime
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from registry.operations.backups.archive import BackupError
from registry.operations.backups.load import load_backup


class Command(BaseCommand):
    help = "Loads a backup, whichever database it was made from. Stop the registry first."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `backup` wrote")
        parser.add_argument(
            "--overwrite", action="store_true", help="replace the data that this registry holds"
        )

    def handle(self, *, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            manifest = load_backup(file, overwrite=overwrite)
        except BackupError as error:
            raise CommandError(error) from None
        self.stdout.write(
            f"Restored {sum(manifest.rows.values()):,} rows, "
            f"as they stood on {datetime.fromisoformat(manifest.made_at):%d %b %Y at %H:%M} UTC."
        )
