"""Saves many rows of one model, without building a statement for each."""

import json
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache, lru_cache, partial
from operator import itemgetter
from typing import Any, TypeVar

from django.db import connection, models
from django.db.models.base import ModelState
from django.db.models.expressions import RawSQL

Model = TypeVar("Model", bound=models.Model)
as_json = json.JSONEncoder(check_circular=False, separators=(",", ":"), default=str).encode


def among(values: Iterable[int] | Iterable[str]) -> RawSQL | list[Any]:
    """For `__in`, as one parameter: Django would prepare each value by itself."""
    if not (listed := list(values)):
        return []
    if connection.vendor != "postgresql":
        return RawSQL("SELECT value FROM json_each(%s)", [as_json(listed)])
    kind = "text" if isinstance(listed[0], str) else "bigint"
    return RawSQL(f"SELECT unnest(%s::{kind}[])", [listed])


def refresh_statistics() -> None:
    """Until PostgreSQL has sampled the new tables, it reads them whole for every chunk."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "ANALYZE (SKIP_LOCKED) records_registration (id, short_id, owner_id, aircraft_id), "
                "records_owner (id, name_key), records_aircraft (id, owner_id, mark_key)"
            )


@cache
def _defaults(model: type[models.Model]) -> tuple[dict[str, Any], dict[str, Callable[[], Any]]]:
    fields = model._meta.concrete_fields
    fresh = {field.attname: field.default for field in fields if field.has_default()}
    fresh = {name: default for name, default in fresh.items() if callable(default)}
    return {f.attname: f.get_default() for f in fields if f.attname not in fresh}, fresh


def unsaved(model: type[Model], **values: Any) -> Model:
    """As `model(**values)` for plain fields, in a tenth of the time."""
    fixed, fresh = _defaults(model)
    row = model.__new__(model)
    row.__dict__ = fields = {**fixed, **values, "_state": ModelState()}
    for name in fresh.keys() - values.keys():
        fields[name] = fresh[name]()
    return row


def link(row: models.Model, **related: models.Model | None) -> None:
    """As assigning foreign keys. `insert_all` and `update_all` fill in keys that come later."""
    row._state.fields_cache.update(related)
    for name, other in related.items():
        row.__dict__[f"{name}_id"] = other and other.__dict__["id"]


def _values(rows: Sequence[models.Model], fields: Sequence[Any]) -> list[list[Any]]:
    names = {field.name: field.attname for field in fields if field.is_relation}
    for row in rows if names else ():
        for name, related in row._state.fields_cache.items():
            if related is not None and name in names:  # it may have been saved since
                row.__dict__[names[name]] = related.__dict__["id"]
    of_row = itemgetter(*(field.attname for field in fields))
    return [list(of_row(row.__dict__)) for row in rows]


def _adapted(rows: Sequence[models.Model], fields: Sequence[Any]) -> list[list[Any]]:
    table, takes_any = _values(rows, fields), connection.vendor == "postgresql"
    for place, field in enumerate(fields):
        if isinstance(field, models.JSONField):
            for values in table:
                if (value := values[place]) is not None:
                    values[place] = "[]" if value == [] else "{}" if value == {} else as_json(value)
        elif not takes_any and isinstance(field, models.DateField | models.UUIDField):
            adapt = lru_cache(partial(field.get_db_prep_save, connection=connection))
            for values in table:
                values[place] = adapt(values[place])
    return table


def insert_all(rows: Sequence[models.Model], meanwhile: Callable[[], object] = bool) -> None:
    """As `bulk_create`. Call it inside a transaction.

    `meanwhile` runs once the rows have their keys, while PostgreSQL indexes them. It may not query.
    """
    if not rows:
        return
    fields, table = rows[0]._meta.concrete_fields, rows[0]._meta.db_table
    columns = ", ".join(connection.ops.quote_name(str(field.column)) for field in fields)
    with connection.cursor() as cursor, connection.wrap_database_errors:
        alias = connection.alias
        for row, pk in zip(rows, _new_keys(cursor, table, len(rows)), strict=True):
            row.__dict__["id"], row._state.adding, row._state.db = pk, False, alias
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {table} ({columns}) FROM STDIN") as copy:
                for values in _adapted(rows, fields):
                    copy.write_row(values)
                meanwhile()
        else:
            places = ", ".join(["%s"] * len(fields))
            statement = f"INSERT INTO {table} ({columns}) VALUES ({places})"
            cursor.executemany(statement, _adapted(rows, fields))
            meanwhile()


def _new_keys(cursor: Any, table: str, count: int) -> Sequence[int]:
    if connection.vendor == "postgresql":
        cursor.execute(
            "SELECT array_agg(nextval((SELECT pg_get_serial_sequence(%s, 'id')::regclass))) "
            "FROM generate_series(1, %s)",
            [table, count],
        )
        return sorted(cursor.fetchone()[0])
    # SQLite's transactions are immediate, so nobody else can take these meanwhile.
    cursor.execute("SELECT coalesce(max(seq), 0) + 1 FROM sqlite_sequence WHERE name = %s", [table])
    first = cursor.fetchone()[0]
    return range(first, first + count)


def update_all(rows: Sequence[models.Model], names: Collection[str]) -> None:
    """As `bulk_update`. `names` are attribute names, such as `owner_id`."""
    if not (rows and names):
        return
    meta, quote = rows[0]._meta, connection.ops.quote_name
    fields: list[Any] = [*(f for f in meta.concrete_fields if f.attname in names), meta.pk]
    columns = [field.column for field in fields]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            changes = ", ".join(f"{quote(name)} = given.{quote(name)}" for name in columns[:-1])
            given = [dict(zip(columns, values, strict=True)) for values in _values(rows, fields)]
            cursor.execute(
                f"UPDATE {meta.db_table} AS known SET {changes} "
                f"FROM json_populate_recordset(NULL::{meta.db_table}, %s) AS given "
                "WHERE known.id = given.id AND known.id = ANY(%s)",
                [as_json(given), [row.pk for row in rows]],
            )
        else:
            changes = ", ".join(f"{quote(name)} = %s" for name in columns[:-1])
            statement = f"UPDATE {meta.db_table} SET {changes} WHERE id = %s"
            cursor.executemany(statement, _adapted(rows, fields))
