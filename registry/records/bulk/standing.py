"""What entering a new row and correcting a known record have in common."""

from datetime import datetime

from registry.records.bulk.holders import Holders
from registry.records.bulk.inserts import insert_all
from registry.records.entering.enter import Action, Cause, sharing
from registry.records.models import Registration
from registry.records.reports.filters import BATTERY_NOTICE


def save_holders(holders: Holders, cause: Cause) -> None:
    insert_all(holders.new_owners)
    insert_all(holders.new_aircraft)
    if completed := list(holders.completed.values()):
        with sharing(completed, cause):
            for aircraft in completed:
                aircraft.save()
    holders.remember()


def hush_reminders(record: Registration, now: datetime) -> None:
    """What is already due shows in staff's lists. Mailing it all at once would be a flood."""
    if record.is_unconfirmed and not record.confirmation_asked_at:
        record.confirmation_asked_at = now
    expires_on = record.battery_expires_on
    if record.is_live and expires_on and expires_on <= now.date() + BATTERY_NOTICE:
        record.battery_reminded_at = record.battery_reminded_at or now


def action_for(record: Registration, while_live: Action) -> Action:
    return while_live if record.is_live else Action(record.status)
