"""Who looked at what."""

import logging
from collections.abc import Iterable

from django.db import DEFAULT_DB_ALIAS, Error, connections
from django.utils import timezone

from accounts.models import User
from registry.bounded_writes import LONGEST_WAIT_MS, bounded_statement
from registry.records.answers.values import clean_line
from registry.records.models import AccessLog

logger = logging.getLogger(__name__)

# Written out, since building it costs a look-up more than running it does.
INSERT = (
    f"INSERT INTO {AccessLog._meta.db_table} "
    "(at, user_id, centre_id, action, channel, query, hex_ids) VALUES (%s, %s, %s, %s, %s, %s, %s)"
)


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
        bounded_statement(INSERT, row, LONGEST_WAIT_MS)
    except Error:
        logger.warning("Access not stored: user %s, %s by %s: %s", user_id, action, channel, shown)
