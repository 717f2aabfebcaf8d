"""What incidents hold on an owner. Officers' notes are the rescue centre's own."""

from typing import Any

from django.db.models import Exists, OuterRef

from accounts.models import User
from registry.incidents.models import Entry, Incident
from registry.records.answers.sections import by_name
from registry.records.models import Registration


def calls_held_on(user: User) -> dict[str, list[dict[str, Any]]]:
    """Only calls to numbers in its own records: an earlier holder's contacts are not its own."""
    records = Registration.objects.visible_to(user).with_details()
    alerted = records.filter(Exists(Incident.objects.filter(short_id=OuterRef("short_id"))))
    calls = []
    for record in alerted.order_by("pk"):
        details = record.details()
        sections = (*details["contacts"], details["owner"], by_name(details["aircraft"]))
        numbers = [value for each in sections for key, value in each.items() if "phone" in key]
        made = Entry.objects.filter(incident__short_id=record.short_id, phone__in=numbers)
        rows = made.exclude(phone="").values("at", "phone", "result")
        calls += [{"hex_id": record.hex_id, **row} for row in rows]
    return {"calls_from_rescue_centres": calls}
