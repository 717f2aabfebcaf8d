"""What an imported record's status and dates mean for its history and its reminders."""

from datetime import datetime

from registry.records.entering.enter import Action
from registry.records.models import Registration
from registry.records.reports.filters import BATTERY_NOTICE


def hush_reminders(record: Registration, now: datetime) -> None:
    """What is already due shows in staff's lists. Mailing it all at once would be a flood."""
    if record.is_unconfirmed and not record.confirmation_asked_at:
        record.confirmation_asked_at = now
    expires_on = record.battery_expires_on
    if record.is_live and expires_on and expires_on <= now.date() + BATTERY_NOTICE:
        record.battery_reminded_at = record.battery_reminded_at or now


def action_for(record: Registration, while_live: Action) -> Action:
    return while_live if record.is_live else Action(record.status)
