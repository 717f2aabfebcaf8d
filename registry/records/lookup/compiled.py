"""Queries that are turned into SQL once, since for a look-up that costs more than running them."""

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from typing import Any

from django.db import connection
from django.db.models import QuerySet

Build = Callable[[Sequence[str]], QuerySet[Any, Any]]
Row = dict[str, Any]


def rows(build: Build, keys: Collection[str]) -> list[Row]:
    """The same as `list(build(keys))`, for a `values()` query that depends on nothing else."""
    if not keys:
        return []
    stand_ins, sql, parameters, names, converters = _compile(build, len(keys))
    given = dict(zip(stand_ins, keys, strict=True))
    with connection.cursor() as cursor:
        cursor.execute(sql, [given.get(parameter, parameter) for parameter in parameters])
        found = [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]
    for row in found:
        for name, convert, column in converters:
            row[name] = convert(row[name], column, connection)
    return found


@lru_cache(maxsize=256)
def _compile(build: Build, count: int) -> tuple[list[str], str, Any, list[str], list[Any]]:
    stand_ins = [f"<key {number}>" for number in range(count)]
    query = build(stand_ins).query
    compiler = query.get_compiler(connection.alias)
    sql, parameters = compiler.as_sql()
    names = list(query.selected)
    by_position = compiler.get_converters([column for column, _sql, _alias in compiler.select])
    converters = [
        (names[position], convert, column)
        for position, (functions, column) in by_position.items()
        for convert in functions
    ]
    return stand_ins, sql, parameters, names, converters
