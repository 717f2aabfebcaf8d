"""Queries that are compiled and planned once, for the token check and the rescue desk's card.

Compiling and planning either of them costs several times what running it does.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from weakref import WeakKeyDictionary

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import QuerySet

Build = Callable[[Sequence[str]], QuerySet[Any, Any]]
Row = dict[str, Any]

# For each PostgreSQL session, the name under which it has prepared a query.
_prepared: WeakKeyDictionary[Any, dict[Build, str]] = WeakKeyDictionary()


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
    with connection.cursor() as cursor:
        if len(keys) == 1 and _keeps_its_session(connection):
            cursor.execute(f"EXECUTE {_prepare(build, connection)}(%s)", list(keys))
        else:
            given = dict(zip(statement.stand_ins, keys, strict=True))
            cursor.execute(statement.sql, [given.get(each, each) for each in statement.parameters])
        found = [dict(zip(statement.names, row, strict=True)) for row in cursor.fetchall()]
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


def _keeps_its_session(connection: Any) -> bool:
    """Django has this setting for a pooler that hands each transaction another session."""
    pooled = connection.settings_dict.get("DISABLE_SERVER_SIDE_CURSORS")
    return connection.vendor == "postgresql" and not pooled


def _prepare(build: Build, connection: Any) -> str:
    session = connection.connection
    names = _prepared.setdefault(session, {})
    if build not in names:
        statement, name = _compile(build, 1), f"compiled_{len(names)}"
        sql = connection.ops.compose_sql(statement.sql, statement.parameters)
        sql = sql.replace(f"'{statement.stand_ins[0]}'", "$1")
        with connection.wrap_database_errors:
            session.execute(f"PREPARE {name}(text) AS {sql}")
        names[build] = name
    return names[build]
