"""An earlier version's backup is loaded into that version's tables, which are then migrated."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from registry.operations.backups.archive import APPS_LEFT_OUT, Table, tables


def known_migrations() -> set[str]:
    return {f"{app}.{name}" for app, name in MigrationLoader(None).graph.nodes}


@contextmanager
def tables_as_of(migrations: list[str]) -> Iterator[list[Table]]:
    """Empty tables as those migrations made them. Afterwards they are today's.

    Use it inside a transaction, which on SQLite must begin with constraint checks disabled.
    """
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in tables():
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table.name)}{cascade}")
    MigrationRecorder(connection).migration_qs.exclude(app__in=APPS_LEFT_OUT).delete()
    yield tables(_apply(set(migrations)).apps)
    _apply(known_migrations())


def _apply(wanted: set[str]) -> Any:
    executor = MigrationExecutor(connection, _settle_constraints)
    targets = executor.loader.graph.leaf_nodes()
    plan = [step for step in executor.migration_plan(targets) if str(step[0]) in wanted]
    return executor.migrate(targets, plan=plan)


def _settle_constraints(action: str, *_details: Any) -> None:
    """PostgreSQL alters no table while checks of its rows wait for the transaction's end."""
    if action == "apply_success" and connection.vendor == "postgresql":
        connection.check_constraints()
