"""Removes personal data that has no further use."""

from django.db import transaction
from django.utils import timezone

from accounts.models import AccountEvent
from registry.clocks import undelivered
from registry.clocks.models import Pause
from registry.incidents.models import Alert, Entry, Incident
from registry.notices.models import Notice
from registry.records.casework.attachments import discard_abandoned_scans
from registry.records.privacy import retention

# Erasing takes the register's write lock, so a backlog is spread over many sweeps.
ERASURES_PER_SWEEP = 20


def erase_what_has_expired() -> None:
    retention.erase_expired(ERASURES_PER_SWEEP)
    discard_abandoned_scans()
    old_notices = Notice.objects.filter(ends_at__lte=retention.cutoff())
    if old_notices.exists():
        old_notices.delete()


def erase_leftovers() -> None:
    retention.erase_leftovers()
    undelivered.forget_old_mail()
    Pause.objects.filter(until__lte=timezone.now()).delete()
    # An alert can quote the registration, and an officer's notes and calls name people. When the
    # beacon fired, and why, is kept: the card shows it.
    long_ago = retention.cutoff()
    closed = Incident.objects.filter(closed_at__lte=long_ago)
    with transaction.atomic():
        nobody = {"note": "", "phone": "", "name": ""}
        Entry.objects.filter(incident__in=closed).exclude(**nobody).update(**nobody)
        Alert.objects.filter(incident__in=closed).exclude(text="").update(text="")
        Alert.objects.filter(incident=None, received_at__lte=long_ago).delete()
    AccountEvent.objects.filter(at__lte=long_ago).delete()
