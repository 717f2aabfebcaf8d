"""The file: a ZIP of `manifest.json` and, for each table, one JSON array a row."""

import base64
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.apps import apps
from django.apps.registry import Apps
from django.db import connection, models
from django.db.migrations.recorder import MigrationRecorder
from django.utils.duration import duration_iso_string

FORMAT = "elt-registry backup 1"
MANIFEST = "manifest.json"
# Migrations fill the first two, and whoever was signed in can sign in again.
APPS_LEFT_OUT = ("auth", "contenttypes", "sessions")


class BackupError(Exception):
    """Why a backup cannot be written or loaded, in a sentence."""


@dataclass(frozen=True)
class Manifest:
    format: str
    version: str
    made_at: str
    state: str
    demo: bool
    migrations: list[str]
    columns: dict[str, list[str]]
    rows: dict[str, int]


class Table:
    def __init__(self, model: type[models.Model], order: Sequence[str] = ()) -> None:
        """`order` is that of the columns in a backup, where it is not the model's."""
        self.model = model
        self.name = model._meta.db_table
        self.member = f"tables/{self.name}.jsonl"
        self.fields = [field for field in model._meta.local_concrete_fields if not field.generated]
        if order:
            self.fields.sort(key=lambda field: order.index(str(field.column)))
        self.columns = [str(field.column) for field in self.fields]
        self._readers = [_reader(field) for field in self.fields]

    def encode(self, row: tuple[Any, ...]) -> bytes:
        return json.dumps(row, default=_as_text, separators=(",", ":")).encode() + b"\n"

    def decode(self, line: bytes) -> list[Any]:
        """A row's values, ready for the database's driver."""
        return [read(value) for read, value in zip(self._readers, json.loads(line), strict=True)]


def tables(known: Apps = apps) -> list[Table]:
    return [
        Table(model)
        for model in known.get_models(include_auto_created=True)
        if model._meta.managed
        and not model._meta.proxy
        and model._meta.app_label not in APPS_LEFT_OUT
    ]


def applied_migrations() -> list[str]:
    applied = MigrationRecorder(connection).applied_migrations()
    return sorted(f"{app}.{name}" for app, name in applied if app not in APPS_LEFT_OUT)


def _as_text(value: object) -> str:
    """Django's own JSON encoder would cut times to the millisecond."""
    match value:
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_iso_string(value)
        case bytes() | memoryview():
            return base64.b64encode(value).decode()
        case Decimal() | UUID():
            return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def _reader(field: "models.Field[Any, Any]") -> Callable[[Any], Any]:
    def read(value: Any) -> Any:
        if value is None and field.null:
            return None
        return field.get_db_prep_value(field.to_python(value), connection)

    return read
