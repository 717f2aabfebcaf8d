"""Finds rows by their `word_keys`: through an index on PostgreSQL, by a scan on SQLite."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.models import BooleanField, Func, Q

from registry.records.models import Submission

SAMPLE = 1_000  # rows
# The planner knows nothing of rare words, and would read the whole table to find none.
_BY_INDEX = "; ".join(
    f"SET LOCAL {setting} = 0"
    for setting in ("enable_seqscan", "jit", "max_parallel_workers_per_gather")
)


class _HasAny(Func):
    output_field = BooleanField()

    def __init__(self, keys: str, are_many: bool = False, by_scan: bool = False) -> None:
        super().__init__("word_keys")
        self.keys, self.are_many, self.by_scan = keys, are_many, by_scan

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        column, _none = compiler.compile(self.source_expressions[0])
        column += " || ''" * self.by_scan  # which the index does not answer to
        own, given = f"string_to_array({column}, ' ')", "string_to_array(%s, ' ')"
        if self.are_many and compiler.query.model is Submission:
            # The few open ones are all read, and && would compare every pair of words in each.
            return f"EXISTS (SELECT FROM unnest({own}) key WHERE key = ANY({given}))", [self.keys]
        return f"({own} && {given})", [self.keys]

    def as_sqlite(self, compiler: Any, connection: Any, **_context: Any) -> Any:
        column, _none = compiler.compile(self.source_expressions[0])
        return f"has_any({column}, %s)", [self.keys]


def _has_any(stored: str, keys: str) -> bool:
    return not _as_set(keys).isdisjoint(stored.split(" "))


@lru_cache(maxsize=32)
def _as_set(keys: str) -> frozenset[str]:
    return frozenset(keys.split(" "))


def as_keys(groups: Iterable[Collection[str]]) -> list[str]:
    return [" ".join(sorted(group)) for group in groups]


def having(groups: Sequence[str]) -> Q:
    """A key of each group, as `as_keys` gives them. Run the query inside `by_index`."""
    return Q(*map(_HasAny, groups))


def having_of_many(groups: Sequence[str]) -> Q:
    """The same, for groups of hundreds."""
    return Q(*(_HasAny(group, are_many=True) for group in groups))


def having_in_sample(groups: Sequence[str]) -> Q:
    """The same, in the first rows alone. The index lists every row with a common word, slowly."""
    return Q(*(_HasAny(group, by_scan=True) for group in groups), pk__lte=SAMPLE)


@contextmanager
def by_index() -> Iterator[None]:
    connection: Any = connections[DEFAULT_DB_ALIAS]
    if connection.vendor == "sqlite":
        connection.ensure_connection()
        if getattr(connection, "knows_has_any", None) is not connection.connection:
            connection.connection.create_function("has_any", 2, _has_any, deterministic=True)
            connection.knows_has_any = connection.connection
        yield
        return
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(_BY_INDEX)
        yield
        transaction.set_rollback(True)  # which ends the settings, even in another's transaction
