import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.conf import settings
from django.db import connection, models, transaction
from django.utils import timezone

from registry import __version__
from registry.operations.backups.archive import (
    FORMAT,
    MANIFEST,
    BackupError,
    Manifest,
    Table,
    applied_migrations,
    tables,
)
from registry.operations.backups.encryption import SHORTEST_PASSPHRASE, Encrypting, is_encrypted


def write_backup(path: Path, passphrase: str = "") -> Manifest:
    """Save the database as it stands at one moment. The file appears whole or not at all."""
    if 0 < len(passphrase) < SHORTEST_PASSPHRASE:
        raise BackupError(f"ELT_BACKUP_PASSPHRASE needs {SHORTEST_PASSPHRASE} characters or more.")
    try:
        _refuse_to_replace_other_file(path)
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
            draft = Path(folder, "draft")
            draft.touch(mode=0o600)
            with draft.open("wb") as file:
                target: Any = Encrypting(file, passphrase) if passphrase else nullcontext(file)
                with target as out, ZipFile(out, "w", ZIP_DEFLATED) as archive, _snapshot():
                    manifest = _fill(archive)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise BackupError(f"Cannot write {path}: {error.strerror}.") from None
    return manifest


def _refuse_to_replace_other_file(path: Path) -> None:
    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return
    try:
        if path.is_file():
            with path.open("rb") as file:
                if is_encrypted(file):
                    return
            with ZipFile(path) as earlier:
                if MANIFEST in earlier.namelist():
                    return
    except BadZipFile:
        pass
    raise BackupError(f"{path} exists and is not a backup; name a new file.")


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every query inside sees the same moment, and no writer has to wait."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic(durable=True):
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                yield
        else:
            cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock.
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")


def _fill(archive: ZipFile) -> Manifest:
    manifest = Manifest(
        format=FORMAT,
        version=__version__,
        made_at=timezone.now().isoformat(),
        state=settings.ELT_STATE,
        demo=settings.ELT_DEMO,
        migrations=applied_migrations(),
        columns={table.name: table.columns for table in tables()},
        rows={table.name: _write_table(archive, table) for table in tables()},
    )
    archive.writestr(MANIFEST, json.dumps(asdict(manifest), indent=1))
    return manifest


def _write_table(archive: ZipFile, table: Table) -> int:
    rows = table.model._base_manager.order_by("pk").values_list(*(f.attname for f in table.fields))
    holds_files = any(isinstance(field, models.BinaryField) for field in table.fields)
    count = 0
    with archive.open(table.member, "w", force_zip64=True) as member:
        for row in rows.iterator(chunk_size=4 if holds_files else 1000):
            member.write(table.encode(row))
            count += 1
    return count
