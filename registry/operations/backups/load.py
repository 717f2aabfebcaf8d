import json
import zlib
from collections.abc import Iterator
from contextlib import nullcontext
from datetime import datetime
from io import BufferedReader
from pathlib import Path
from typing import IO, Any
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection

from beacons.states import all_states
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
from registry.operations.backups.encryption import PIECE, Decrypting, is_encrypted
from registry.operations.backups.older_tables import known_migrations, tables_as_of
from registry.operations.database import holds_data
from registry.operations.models import LastBackup
from registry.records.guards import guards_lifted
from registry.records.writing import writing

DAMAGE = (
    BadZipFile,
    EOFError,
    KeyError,
    RuntimeError,
    TypeError,
    ValidationError,
    ValueError,
    zlib.error,
)
quote = connection.ops.quote_name


def load_backup(path: Path, *, overwrite: bool, passphrase: str = "") -> Manifest:
    """Replace all data by the backup's, in one transaction, and migrate it if it is older."""
    try:
        with path.open("rb") as file, _opened(file, passphrase) as archive:
            manifest = Manifest(**json.loads(archive.read(MANIFEST)))
            _refuse_mismatch(manifest)
            with connection.constraint_checks_disabled(), writing(), guards_lifted(connection):
                if holds_data() and not overwrite:
                    raise BackupError(
                        "This registry already holds data; add --overwrite to replace all of it."
                    )
                is_current = manifest.migrations == applied_migrations()
                with (
                    nullcontext(tables())
                    if is_current
                    else tables_as_of(manifest.migrations) as its
                ):
                    _replace_data(archive, manifest, its)
                LastBackup.note(datetime.fromisoformat(manifest.made_at))
    except OSError as error:
        raise BackupError(f"Cannot read {path}: {error.strerror}.") from None
    except DAMAGE:
        raise BackupError(f"{path} is damaged or is not a backup; nothing was changed.") from None
    except (DataError, IntegrityError) as error:
        cause = str(error).partition("\n")[0].rstrip(".")
        raise BackupError(f"The database refused {path} ({cause}); nothing was changed.") from None
    return manifest


def _opened(file: IO[bytes], passphrase: str) -> ZipFile:
    if is_encrypted(file):
        return ZipFile(BufferedReader(Decrypting(file, passphrase), PIECE))
    return ZipFile(file)


def _unknown_tables(manifest: Manifest) -> BackupError:
    return BackupError(
        f"The backup's tables, from version {manifest.version}, are unknown to this version, "
        f"{__version__}; restore it with the version that made it, or a later one."
    )


def _choosing(state: str) -> str:
    """ELT_STATE knows only the built-in States, and a profile's file outweighs it."""
    if state in all_states() and not settings.ELT_STATE_FILE:
        return f"set ELT_STATE={state}"
    return f'set ELT_STATE_FILE to a profile with code = "{state}"'


def _refuse_mismatch(manifest: Manifest) -> None:
    if manifest.format != FORMAT or not known_migrations().issuperset(manifest.migrations):
        raise _unknown_tables(manifest)
    if manifest.state != settings.ELT_STATE:
        raise BackupError(
            f"The backup is of a register for {manifest.state}; {_choosing(manifest.state)}."
        )
    if manifest.demo != settings.ELT_DEMO:
        raise BackupError(
            "The backup is of the demo; set ELT_DEMO=1 to restore it there."
            if manifest.demo
            else "The backup is of real data, which the demo must not hold; unset ELT_DEMO."
        )


def _replace_data(archive: ZipFile, manifest: Manifest, its: list[Table]) -> None:
    saved = {name: set(columns) for name, columns in manifest.columns.items()}
    if saved != {table.name: set(table.columns) for table in its}:
        raise _unknown_tables(manifest)
    # A session names its user by a number, which may now be somebody else's.
    names = [Session._meta.db_table, *(table.name for table in its)]
    _execute(connection.ops.sql_flush(no_style(), names))
    for table in (Table(each.model, manifest.columns[each.name]) for each in its):
        _insert(table, _rows(archive, table, manifest.rows[table.name]))
    connection.check_constraints()
    _execute(connection.ops.sequence_reset_sql(no_style(), [table.model for table in its]))
    _execute(["ANALYZE"] if connection.vendor == "postgresql" else [])


def _rows(archive: ZipFile, table: Table, expected: int) -> Iterator[list[Any]]:
    count = 0
    with archive.open(table.member) as lines:  # It checks the CRC on reaching the end.
        for line in lines:
            count += 1
            yield table.decode(line)
    if count != expected:
        raise BadZipFile(f"{table.member} has {count} rows of {expected}.")


def _insert(table: Table, rows: Iterator[list[Any]]) -> None:
    target = f"{quote(table.name)} ({', '.join(map(quote, table.columns))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            blanks = ", ".join(["%s"] * len(table.columns))
            for row in rows:
                cursor.execute(f"INSERT INTO {target} VALUES ({blanks})", row)


def _execute(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
