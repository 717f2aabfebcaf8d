from argparse import ArgumentParser
from datetime import datetime
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError

from registry.operations.backups.archive import BackupError
from registry.operations.backups.write import write_backup
from registry.operations.models import LastBackup
from registry.settings import environment


class Command(BaseCommand):
    help = "Saves the whole register, attachments included. The registry may be running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a new file, or an earlier backup to replace")
        parser.add_argument(
            "--encrypt",
            action="store_true",
            help="fail unless ELT_BACKUP_PASSPHRASE is set; with it set, every backup is encrypted",
        )

    def handle(self, *, file: Path, encrypt: bool, **options: Any) -> None:
        passphrase = environment.text("ELT_BACKUP_PASSPHRASE")
        if encrypt and not passphrase:
            raise CommandError("To encrypt the backup, set ELT_BACKUP_PASSPHRASE.")
        try:
            manifest = write_backup(file, passphrase)
        except BackupError as error:
            raise CommandError(error) from None
        how = ", encrypted" if passphrase else ""
        self.stdout.write(f"Saved {sum(manifest.rows.values()):,} rows to {file}{how}.")
        try:
            LastBackup.note(datetime.fromisoformat(manifest.made_at))
        except DatabaseError:  # as on a standby
            self.stdout.write("The database took no note of it, so the status will not show it.")
