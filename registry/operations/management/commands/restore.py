from argparse import ArgumentParser
from datetime import datetime
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from accounts.models import User
from registry.operations import running
from registry.operations.backups.archive import BackupError
from registry.operations.backups.load import load_backup
from registry.settings import environment


class Command(BaseCommand):
    help = "Loads a backup, from any database or earlier version. Stop the registry first."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `backup` wrote")
        parser.add_argument(
            "--overwrite", action="store_true", help="replace the data that this registry holds"
        )
        parser.add_argument(
            "--ignore-connections",
            action="store_true",
            help="go on although PostgreSQL has other clients, such as a pooler or a monitor",
        )

    def handle(
        self, *, file: Path, overwrite: bool, ignore_connections: bool, **options: Any
    ) -> None:
        shut_out = set(User.objects.filter(is_active=False).values_list("email", flat=True))
        with running.alone() as is_alone:
            if not is_alone:
                raise CommandError("The registry is running; stop it before restoring.")
            if not ignore_connections and (count := running.other_connections()):
                raise CommandError(
                    f"The database has other connections ({count}), so the registry may be "
                    "running; stop it on every node, or add --ignore-connections."
                )
            try:
                passphrase = environment.text("ELT_BACKUP_PASSPHRASE")
                manifest = load_backup(file, overwrite=overwrite, passphrase=passphrase)
            except BackupError as error:
                raise CommandError(error) from None
        self.stdout.write(
            f"Restored {sum(manifest.rows.values()):,} rows, "
            f"as they stood on {datetime.fromisoformat(manifest.made_at):%d %b %Y at %H:%M} UTC."
        )
        self.stdout.write(
            "Warning: access that was revoked since then may have returned. Check users, "
            "members of organisations, passwords and API tokens before starting the registry."
        )
        active = User.objects.filter(is_active=True).values_list("email", flat=True)
        if returned := sorted(shut_out.intersection(active)):
            self.stdout.write(
                f"Deactivated before the restore, and now active: {', '.join(returned)}."
            )
