"""Removes personal data that has no further use."""

from registry.notices.models import Notice
from registry.records import retention
from registry.records.attachments import discard_abandoned_scans

# Erasing takes the register's write lock, so a backlog is spread over many sweeps.
ERASURES_PER_SWEEP = 20


def erase_what_has_expired() -> None:
    retention.erase_expired(ERASURES_PER_SWEEP)
    discard_abandoned_scans()
    old_notices = Notice.objects.filter(ends_at__lte=retention.cutoff())
    if old_notices.exists():
        old_notices.delete()
