"""Reminders that follow from a record's dates: one mail to each owner, for all its ELTs."""

import logging
from collections.abc import Callable, Sequence
from datetime import datetime

from django.db import InterfaceError, OperationalError
from django.db.models import QuerySet
from django.utils import timezone

from registry.clocks import holder_mail, outbox
from registry.clocks.letters import Letter
from registry.clocks.models import Pause, Priority
from registry.language.plb_wording import worded_for
from registry.records.casework import record_actions
from registry.records.models import Owner, Registration
from registry.records.reports.filters import BATTERY_NOTICE
from registry.records.writing import writing
from registry.state import current_state

logger = logging.getLogger(__name__)

FAILING = "reminder:"
# A register that was imported on one day falls due on one day. Other mail must not wait for it.
OWNERS_PER_SWEEP = 20


def send_reminders() -> None:
    now, live = timezone.now(), Registration.objects.live()
    interval = current_state().confirmation_interval
    for due in _to_confirm(live, now - interval) if interval else ():
        _remind(due, holder_mail.confirmation_request, record_actions.mark_confirmation_asked)
    expiring = live.filter(battery_reminded_at=None, battery_expires_on__lte=now + BATTERY_NOTICE)
    _remind(
        expiring.order_by("battery_expires_on"),
        holder_mail.battery_reminder,
        record_actions.mark_battery_reminded,
    )


def _to_confirm(live: QuerySet[Registration], long_ago: datetime) -> list[QuerySet[Registration]]:
    never_asked = live.filter(confirmation_asked_at=None, confirmed_at__lte=long_ago)
    asked_long_ago = live.filter(confirmation_asked_at__lte=long_ago)
    return [never_asked.order_by("confirmed_at"), asked_long_ago.order_by("confirmation_asked_at")]


def _remind(
    due: QuerySet[Registration],
    write: Callable[[Owner, Sequence[Registration]], list[Letter]],
    mark_sent: Callable[[QuerySet[Registration]], None],
) -> None:
    """`due` is ordered by its index's column, so that finding nothing reads nothing."""
    sent = 0
    while sent < OWNERS_PER_SWEEP and due.values_list("owner", flat=True).first():
        paused = [int(key.removeprefix(FAILING)) for key in failing().values_list("key", flat=True)]
        owner_id = due.exclude(owner__in=paused).values_list("owner", flat=True).first()
        if owner_id is None:
            return
        try:
            with writing():
                owners = due.filter(owner=owner_id)
                if registrations := list(owners.select_related("owner", "aircraft")):
                    with worded_for(*(each.type for each in registrations)):
                        letters = write(registrations[0].owner, registrations)
                    for letter in letters:
                        outbox.store(letter.message, priority=Priority.BULK)
                    mark_sent(owners)
            sent += 1
        except (OperationalError, InterfaceError):
            raise
        except Exception:
            logger.exception("A reminder failed.", extra={"owner": owner_id})
            until = timezone.now() + outbox.LONGEST_RETRY
            Pause.objects.update_or_create(key=f"{FAILING}{owner_id}", defaults={"until": until})


def failing() -> QuerySet[Pause]:
    """The owners whose reminder could not be written, and is to be tried again."""
    return Pause.objects.filter(key__startswith=FAILING, until__gt=timezone.now())
