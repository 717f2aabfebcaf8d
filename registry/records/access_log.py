"""Who looked at what."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext

from django.db import DEFAULT_DB_ALIAS, DatabaseError, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.utils import timezone

from accounts.models import User
from registry.records.answers.values import clean_line
from registry.records.models import AccessLog

logger = logging.getLogger(__name__)

# Written out, since building it costs a look-up more than running it does.
INSERT = (
    f"INSERT INTO {AccessLog._meta.db_table} "
    "(at, user_id, centre_id, action, channel, query, hex_ids) VALUES (%s, %s, %s, %s, %s, %s, %s)"
)
LONGEST_WAIT_MS = 1000


def log_access(
    user: User | None, action: str, channel: str, *, query: str = "", hex_ids: Iterable[str] = ()
) -> None:
    """Never fails, and never waits long.

    If the database is read-only or busy, the entry goes to the process log, less the query.
    """
    connection, shown = connections[DEFAULT_DB_ALIAS], " ".join(dict.fromkeys(hex_ids))
    at, query = connection.ops.adapt_datetimefield_value(timezone.now()), clean_line(query[:1000])
    user_id, centre_id = (user.pk, user.centre_id) if user else (None, None)
    row = [at, user_id, centre_id, str(action), str(channel), query[:200], shown]
    try:
        with (
            transaction.atomic() if connection.in_atomic_block else nullcontext(),
            _impatient(connection) if connection.vendor == "sqlite" else nullcontext(),
            connection.cursor() as cursor,
        ):
            cursor.execute(INSERT, row)
    except DatabaseError:
        logger.warning("Access not stored: user %s, %s by %s: %s", user_id, action, channel, shown)


@contextmanager
def _impatient(connection: BaseDatabaseWrapper) -> Iterator[None]:
    """SQLite has one writer at a time, and a duty officer must not wait behind an import."""
    connection.ensure_connection()
    session = connection.connection
    (usual,) = session.execute("PRAGMA busy_timeout").fetchone()
    session.execute(f"PRAGMA busy_timeout = {LONGEST_WAIT_MS}")
    try:
        yield
    finally:
        session.execute(f"PRAGMA busy_timeout = {usual}")
