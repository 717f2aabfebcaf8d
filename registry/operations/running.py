"""Whether a registry is running on this database, which a restore must know."""

import fcntl
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from typing import IO

from django.conf import settings
from django.db import connection


def _lock_file() -> IO[str]:
    return (settings.ELT_DATA_DIR / "running.lock").open("a")


@cache
def announce_running() -> IO[str] | None:
    """Held until this process and its forks end. It waits for a restore that is under way."""
    with suppress(OSError):  # a node with PostgreSQL and Redis needs no data folder
        file = _lock_file()
        fcntl.flock(file, fcntl.LOCK_SH)
        return file
    return None


@contextmanager
def alone() -> Iterator[bool]:
    """Yields whether no server on this data folder runs. If none does, none starts meanwhile."""
    with ExitStack() as held:
        try:
            fcntl.flock(held.enter_context(_lock_file()), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            is_alone = not isinstance(error, BlockingIOError)
        else:
            is_alone = True
        yield is_alone


def other_connections() -> int:
    """Other nodes show only as PostgreSQL's clients. One that has just gone lingers a moment."""
    count = 0
    for _look in range(10 if connection.vendor == "postgresql" else 0):
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() "
                "AND pid <> pg_backend_pid() AND backend_type = 'client backend'"
            )
            if not (count := cursor.fetchone()[0]):
                break
        time.sleep(0.2)
    return count
