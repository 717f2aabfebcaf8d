"""Who looked at what."""

import logging
from collections.abc import Iterable
from contextlib import nullcontext

from django.db import DatabaseError, connection, transaction

from accounts.models import User
from registry.records.answers.values import clean_line
from registry.records.models import AccessLog

logger = logging.getLogger(__name__)


def log_access(
    user: User, action: str, channel: str, *, query: str = "", hex_ids: Iterable[str] = ()
) -> None:
    """Never fails: on a read-only standby the entry goes to the process log, less the query."""
    shown = " ".join(dict.fromkeys(hex_ids))
    try:
        with transaction.atomic() if connection.in_atomic_block else nullcontext():
            AccessLog.objects.create(
                user_id=user.pk,
                centre_id=user.centre_id,
                action=action,
                channel=channel,
                query=clean_line(query[:1000])[:200],
                hex_ids=shown,
            )
    except DatabaseError:
        logger.warning("Access not stored: user %s, %s by %s: %s", user.pk, action, channel, shown)
