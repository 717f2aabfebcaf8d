"""Writes that an officer is waiting behind. They fail with `DatabaseError` rather than wait.

On PostgreSQL they reach the server's own disk, and do not wait for a synchronous standby.
"""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any

from django.db import DEFAULT_DB_ALIAS, OperationalError, connections, transaction

LONGEST_WAIT_MS = 1000
# A paste of 50 beacons writes 50 log rows, and must not wait a second for each.
WAIT_AFTER_FAILURE_MS = 10
FAILURE_REMEMBERED_SECONDS = 5

_hurried_until = 0.0


@contextmanager
def bounded_write(wait_ms: int = LONGEST_WAIT_MS) -> Iterator[None]:
    """`transaction.atomic`, for a write that must be done or given up within about a second."""
    connection = connections[DEFAULT_DB_ALIAS]
    nested = connection.in_atomic_block
    with _lock_wait(wait_ms) as lock_ms:
        if connection.vendor == "sqlite":
            with _busy_timeout(lock_ms), transaction.atomic():
                yield
            return
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(_limits(wait_ms, lock_ms, "" if nested else "local"))
            yield
            if nested:  # The limits would last as long as the caller's transaction.
                cursor.execute(_limits("DEFAULT", "DEFAULT"))


def bounded_statement(sql: str, values: Sequence[Any], wait_ms: int = LONGEST_WAIT_MS) -> None:
    """The same for one statement, in one exchange with the server rather than four."""
    connection = connections[DEFAULT_DB_ALIAS]
    if connection.vendor == "sqlite":
        with (
            _lock_wait(wait_ms) as lock_ms,
            _busy_timeout(lock_ms),
            transaction.atomic() if connection.in_atomic_block else nullcontext(),
            connection.cursor() as cursor,
        ):
            cursor.execute(sql, values)
    elif connection.in_atomic_block:
        with bounded_write(wait_ms), connection.cursor() as cursor:
            cursor.execute(sql, values)
    else:  # Statements that are sent together share a transaction.
        with _lock_wait(wait_ms) as lock_ms, connection.cursor() as cursor:
            cursor.execute(f"{_limits(wait_ms, lock_ms, 'local')}; {sql}", values)


def _limits(statement_ms: int | str, lock_ms: int | str, commit: str = "") -> str:
    limits = f"SET LOCAL statement_timeout = {statement_ms}; SET LOCAL lock_timeout = {lock_ms}"
    return f"{limits}; SET LOCAL synchronous_commit = {commit}" if commit else limits


@contextmanager
def _lock_wait(wait_ms: int) -> Iterator[int]:
    """How long to wait for a lock: hardly at all, while writes have just been failing."""
    global _hurried_until
    hurried = time.monotonic() < _hurried_until
    try:
        yield WAIT_AFTER_FAILURE_MS if hurried else wait_ms
    except OperationalError:
        _hurried_until = time.monotonic() + FAILURE_REMEMBERED_SECONDS
        raise
    _hurried_until = 0.0


@contextmanager
def _busy_timeout(milliseconds: int) -> Iterator[None]:
    """SQLite has one writer at a time, and a duty officer must not wait behind an import."""
    connection = connections[DEFAULT_DB_ALIAS]
    connection.ensure_connection()
    session = connection.connection
    (usual,) = session.execute("PRAGMA busy_timeout").fetchone()
    session.execute(f"PRAGMA busy_timeout = {milliseconds}")
    try:
        yield
    finally:
        session.execute(f"PRAGMA busy_timeout = {usual}")
