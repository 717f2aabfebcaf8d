"""What an imported record's status and dates mean for its history and its reminders."""

from datetime import datetime

from registry.records.answers.sections import Details, Snapshot
from registry.records.bulk.inserts import unsaved
from registry.records.entering.enter import Action, Cause
from registry.records.models import Registration, RegistrationEvent
from registry.records.reports.filters import BATTERY_NOTICE


def hush_reminders(record: Registration, now: datetime) -> None:
    """What is already due shows in staff's lists. Mailing it all at once would be a flood."""
    if not record.confirmation_asked_at and record.confirmed_at < now and record.is_unconfirmed:
        record.confirmation_asked_at = now
    expires_on = record.battery_expires_on
    if record.is_live and expires_on and expires_on <= now.date() + BATTERY_NOTICE:
        record.battery_reminded_at = record.battery_reminded_at or now


def action_for(record: Registration, while_live: Action) -> Action:
    return while_live if record.is_live else Action(record.status)


def event_for(
    cause: Cause, record: Registration, action: Action, before: Snapshot | None, details: Details
) -> RegistrationEvent:
    """As `Cause.event`, for `insert_all`. The record and its owner must have been saved."""
    return unsaved(
        RegistrationEvent,
        registration_id=record.id,
        owner_id=record.owner.id,
        action=action.value,
        actor_id=cause.actor.pk if cause.actor else None,
        channel=str(cause.channel),
        at=cause.at,
        before=before,
        after=record.snapshot(details),
    )
