"""Finds rows by their `word_keys`: through an index on PostgreSQL, by a scan on SQLite."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from django.db import connection, transaction
from django.db.models import BooleanField, Func, Q

# The planner knows nothing of rare words, and would read the whole table to find none.
_BY_INDEX = "; ".join(
    f"SET LOCAL {setting} = 0"
    for setting in ("enable_seqscan", "jit", "max_parallel_workers_per_gather")
)


class _HasAny(Func):
    output_field = BooleanField()

    def __init__(self, keys: Collection[str]) -> None:
        super().__init__("word_keys")
        self.keys = " ".join(sorted(keys))

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        column, _none = compiler.compile(self.source_expressions[0])
        return f"(string_to_array({column}, ' ') && string_to_array(%s, ' '))", [self.keys]

    def as_sqlite(self, compiler: Any, connection: Any, **_context: Any) -> Any:
        connection.ensure_connection()
        if getattr(connection, "knows_has_any", None) is not connection.connection:
            connection.connection.create_function("has_any", 2, _has_any, deterministic=True)
            connection.knows_has_any = connection.connection
        column, _none = compiler.compile(self.source_expressions[0])
        return f"has_any({column}, %s)", [self.keys]


def _has_any(stored: str, keys: str) -> bool:
    return not _as_set(keys).isdisjoint(stored.split(" "))


@lru_cache(maxsize=32)
def _as_set(keys: str) -> frozenset[str]:
    return frozenset(keys.split(" "))


def having(*groups: Collection[str]) -> Q:
    """A key of each group. Run the query inside `by_index`."""
    return Q(*map(_HasAny, groups))


@contextmanager
def by_index() -> Iterator[None]:
    if connection.vendor != "postgresql":
        yield
        return
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(_BY_INDEX)
        yield
        transaction.set_rollback(True)  # which ends the settings, even in another's transaction
