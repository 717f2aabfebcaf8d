"""An owner's notes for searchers, which stand or end on a given day."""

from django.utils import timezone

from registry.records.answers.sections import Section
from registry.state import state_zone


def has_passed(day: str | None) -> bool:
    return bool(day) and str(day) < timezone.localdate(timezone=state_zone()).isoformat()


def notes_in_force(beacon: Section) -> str:
    return "" if has_passed(beacon.get("notes_until")) else beacon.get("notes", "")
