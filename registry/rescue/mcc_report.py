"""A closed incident's feedback for the mission control centre: English, fit for AFTN."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime

from django.utils import translation

from registry.incidents.feedback import Accuracy, Outcome
from registry.incidents.models import Entry, Incident
from registry.incidents.whereabouts import Whereabouts
from registry.rescue.plain_text import teleprinter_lines

# As the MCC's own form words them.
_OUTCOMES = {
    Outcome.FALSE_ALERT.value: "non-distress (false alert)",
    Outcome.TEST.value: "non-distress (test)",
}
_SITE = re.compile(r"(?i)(?:SITE ID|MCC REF):? {0,9}(\d{5})\b")


def mcc_report(incident: Incident) -> str:
    """Empty while it is open. It names nobody, unless the closer's remarks do."""
    if incident.closed_at is None:
        return ""
    with translation.override("en"):
        lines = [
            f"{label}: {value}" for label, value in _items(incident) if value not in ("", None)
        ]
    return "\n".join(teleprinter_lines(["Incident feedback report", *lines, "End of report"]))


def _items(incident: Incident) -> Iterator[tuple[str, object]]:
    whereabouts = Whereabouts.of_incident(incident)
    closing = incident.entries.filter(action=Entry.Action.CLOSED).select_related("by").last()
    timed = whereabouts.present.timed
    last_text = incident.alerts.order_by("pk").values_list("text", flat=True).last() or ""
    yield "From", closing.by.centre if closing else incident.centre
    yield "Our incident", incident.pk
    yield "Beacon ID", incident.hex_id
    yield "Site ID", " ".join(dict.fromkeys(_SITE.findall(last_text)))
    yield "Aircraft", incident.aircraft_mark
    yield "First detected", _in_utc(timed[0].at if timed else None)
    yield "Last detected", _in_utc(whereabouts.last_heard_at)
    yield "Closed", _in_utc(incident.closed_at)
    yield "Outcome", _OUTCOMES.get(incident.outcome, incident.outcome)
    yield "Cause", incident.get_cause_display() or "not stated"
    yield "Actual position", incident.actual_position
    yield "People in distress", incident.people_in_distress
    yield "People rescued", incident.people_rescued
    if incident.hex_id:
        yield "In our register when it alerted", "yes" if incident.was_registered else "no"
    yield "Use of the register", incident.get_register_use_display()
    yield "Owner's details", incident.owner_accuracy or Accuracy.UNVERIFIED
    yield "Emergency contacts", incident.contacts_accuracy or Accuracy.UNVERIFIED
    yield "Aircraft's details", incident.aircraft_accuracy or Accuracy.UNVERIFIED
    yield "Role of the satellite alert", incident.get_alert_role_display()
    yield "Remarks", closing.note if closing else ""


def _in_utc(moment: datetime | None) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H%M} UTC" if moment else ""
