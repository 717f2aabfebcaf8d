"""A row that breaks a rule is entered all the same, with a task for staff."""

from beacons.findings import Level
from beacons.text import Text
from registry.records.answers.reading import as_filing
from registry.records.answers.sections import Details
from registry.records.bulk.holders import in_words
from registry.records.bulk.rows import Row
from registry.records.entering.enter import Cause
from registry.records.models import Registration, StaffTask
from registry.state import current_state


def apply_rules(row: Row, details: Details) -> None:
    """Adds the State's errors and warnings. Its advice is for somebody filling in a form."""
    if row.given("aircraft") and not details["aircraft"]:
        message = Text(
            "The aircraft has no registration mark, so these details could not be entered: "
            "%(details)s.",
            details="; ".join(map(in_words, row.given("aircraft").values())),
        )
        row.tell(Level.ERROR, "mark_missing", message, "aircraft.mark")
    if row.is_live:
        unread = {finding.field for finding in row.findings}
        row.findings += [
            finding
            for finding in current_state().assess(as_filing(details))
            if finding.level is not Level.NOTE
            and not (finding.code == "required" and finding.field in unread)
        ]


def task_for(row: Row, record: Registration, cause: Cause) -> StaffTask | None:
    """A live record has no place for remarks, so those alone are kept in a closed task."""
    remarks = row.answers.get("remarks", "")
    if not (row.is_flagged or remarks):
        return None
    return StaffTask(
        cause=StaffTask.Cause.IMPORT,
        hex_id=record.hex_id,
        registration=record,
        text=remarks,
        findings=[finding.to_json() for finding in row.findings],
        opened_by=cause.actor,
        opened_at=cause.at,
        closed_at=None if row.is_flagged else cause.at,
    )
