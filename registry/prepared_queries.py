"""Queries that are compiled and planned once, for the token check and the rescue desk's card.

Compiling and planning either of them costs several times what running it does.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import psycopg
from django.db import DEFAULT_DB_ALIAS, NotSupportedError, connections
from django.db.models import QuerySet

Build = Callable[[Sequence[str]], QuerySet[Any, Any]]
Row = dict[str, Any]


@dataclass(frozen=True)
class Statement:
    sql: str
    parameters: Sequence[Any]
    stand_ins: list[str]  # the parameters that the keys replace
    names: list[str]
    converters: list[tuple[str, Callable[..., Any], Any]]


def rows(build: Build, keys: Collection[str]) -> list[Row]:
    """The same as `list(build(keys))`, for a `values()` query that depends on nothing else."""
    if not keys:
        return []
    statement = _compile(build, len(keys))
    connection = connections[DEFAULT_DB_ALIAS]
    if len(keys) == 1 and _can_prepare(connection):
        values = _fetch_prepared(connection, _with_one_parameter(build), *keys)
    else:
        given = dict(zip(statement.stand_ins, keys, strict=True))
        parameters = [given.get(p, p) if isinstance(p, str) else p for p in statement.parameters]
        with connection.cursor() as cursor:
            cursor.execute(statement.sql, parameters)
            values = cursor.fetchall()
    found = [dict(zip(statement.names, row, strict=True)) for row in values]
    for row in found:
        for name, convert, column in statement.converters:
            row[name] = convert(row[name], column, connection)
    return found


@lru_cache(maxsize=256)
def _compile(build: Build, count: int) -> Statement:
    stand_ins = [f"<key {number}>" for number in range(count)]
    query: Any = build(stand_ins).query
    compiler = query.get_compiler(DEFAULT_DB_ALIAS)
    sql, parameters = compiler.as_sql()
    names = list(query.selected)
    by_position = compiler.get_converters([column for column, _sql, _alias in compiler.select])
    converters = [
        (names[position], convert, column)
        for position, (functions, column) in by_position.items()
        for convert in functions
    ]
    return Statement(sql, parameters, stand_ins, names, converters)


@lru_cache(maxsize=256)
def _with_one_parameter(build: Build) -> str:
    """Constants are written in, or a plan made for any value could use no partial index."""
    statement = _compile(build, 1)
    operations: Any = connections[DEFAULT_DB_ALIAS].ops
    sql: str = operations.compose_sql(statement.sql, statement.parameters)
    return sql.replace("%", "%%").replace(f"'{statement.stand_ins[0]}'", "%(key)s::text")


def _can_prepare(connection: Any) -> bool:
    """A stale statement would spoil a transaction, and a pooler may change the session."""
    pooled = connection.settings_dict.get("DISABLE_SERVER_SIDE_CURSORS")
    return connection.vendor == "postgresql" and not pooled and not connection.in_atomic_block


def _fetch_prepared(connection: Any, sql: str, key: str) -> list[Any]:
    try:
        return _execute_prepared(connection, sql, key)
    except NotSupportedError:  # A column has changed its type since the statement was prepared.
        connection.close()
        return _execute_prepared(connection, sql, key)


def _execute_prepared(connection: Any, sql: str, key: str) -> list[Any]:
    """Django's own cursor fills in values itself, which leaves psycopg nothing to prepare."""
    with connection.cursor() as cursor:
        session = connection.connection
        cursor.cursor = psycopg.Cursor(session)
        usual, session.prepare_threshold = session.prepare_threshold, 0
        try:
            cursor.execute(sql, {"key": key})
        finally:
            session.prepare_threshold = usual
        return list(cursor.fetchall())
