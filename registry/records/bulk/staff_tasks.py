"""A row that breaks a rule is entered all the same, with a task for staff."""

import json
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from beacons.findings import Finding, Level
from beacons.rules.retyping import UNCONFIRMED
from beacons.text import Text
from registry.records.answers.reading import as_filing
from registry.records.answers.sections import Details
from registry.records.bulk.holders import in_words
from registry.records.bulk.inserts import among, insert_all, unsaved
from registry.records.bulk.rows import DAMAGED, PERHAPS_ENDED, SAME_ID, Row
from registry.records.entering.enter import Cause
from registry.records.models import Registration, StaffTask
from registry.state import current_state

OF_A_CELL = {"invalid", "doubtful", DAMAGED, "struck_cell", "cell_comment"}
DOUBTS = {PERHAPS_ENDED, SAME_ID, "struck_cell"}
FOR_A_PERSON = {PERHAPS_ENDED, SAME_ID, "aircraft_differs", "extra_cells", "line_below"}


def apply_rules(row: Row, details: Details) -> None:
    """Adds the State's errors and warnings. Its advice is for somebody filling in a form."""
    is_only_its_owner = row.given("aircraft") == {"operator": details["owner"]["name"]}
    if row.given("aircraft") and not (details["aircraft"] or is_only_its_owner):
        message = Text(
            "The aircraft has no registration mark, so these details could not be entered: "
            "%(details)s.",
            details="; ".join(map(in_words, row.given("aircraft").values())),
        )
        row.tell(Level.ERROR, "mark_missing", message, "aircraft.mark")
    if row.is_live:
        unread = {finding.field for finding in row.findings}
        found = row.judged[1] if row.judged and row.judged[0] == details else _assessed(details)
        row.judged = details, found
        row.findings += [
            finding
            for finding in found
            if finding.level is not Level.NOTE
            and not (finding.code == "required" and finding.field in unread)
        ]


def judge_beforehand(row: Row, *, with_keys: bool = False) -> Row:
    """The rules need no database, so they are asked before the register is locked."""
    if row.short_id:
        details = row.details()
        row.judged = details, _assessed(details) if row.is_live else []
        if with_keys:
            row.keyed = details, row.search_keys(details, row.standing.get("import_notes", []))
    return row


def _assessed(details: Details) -> list[Finding]:
    found = current_state().assess(as_filing(details))
    return [
        finding
        for finding in found
        if finding.level is not Level.NOTE or finding.code == UNCONFIRMED
    ]


def task_for(row: Row, record: Registration, cause: Cause) -> StaffTask | None:
    """Remarks alone give a closed task: staff's record of what the file said."""
    remarks = row.answers.get("remarks", "")
    if not (remarks or (row.findings and row.is_flagged)):
        return None
    return unsaved(
        StaffTask,
        cause=StaffTask.Cause.IMPORT.value,
        hex_id=record.hex_id,
        registration_id=record.pk,
        text=remarks,
        findings=[finding.to_json() for finding in row.findings],
        opened_by_id=cause.actor.pk if cause.actor else None,
        opened_at=cause.at,
        closed_at=None if row.is_flagged else cause.at,
    )


def _tasks_of(records: Iterable[Registration]) -> dict[int | None, list[StaffTask]]:
    tasks = defaultdict(list)
    pks = among(record.id for record in records)
    for task in StaffTask.objects.filter(registration__in=pks, cause=StaffTask.Cause.IMPORT):
        tasks[task.registration_id].append(task)
    return tasks


def renew_tasks(corrected: list[tuple[Row, Registration, bool]], cause: Cause) -> None:
    """Closes what the rows have settled, and opens what they leave. True marks a sale."""
    earlier, settled, new = _tasks_of(record for _row, record, _sale in corrected), [], []
    for row, record, is_sale in corrected:
        for task in earlier[record.pk]:
            if is_sale or all(_is_settled(finding, row, record) for finding in task.findings):
                settled.append(task.pk)
        if own := task_for(row, record, cause):
            is_known = own.closed_at and any(each.text == own.text for each in earlier[record.pk])
            new += [] if is_known else [own]
    StaffTask.objects.open().filter(pk__in=settled).update(
        closed_at=cause.at, closed_by=cause.actor
    )
    insert_all(new)


def _is_settled(finding: dict[str, Any], row: Row, record: Registration) -> bool:
    """The rules are asked again, but a cell's fault needs its cell, and a doubt a person."""
    code = finding["code"]
    if code in FOR_A_PERSON:
        is_said_again = any(each.to_json() == finding for each in row.findings)
        return is_said_again or (code == PERHAPS_ENDED and not record.is_live)
    if code == "mark_missing":
        return record.aircraft is not None
    paths = {*row.changes, *(each.field for each in row.findings)}
    return code not in OF_A_CELL or finding["field"] in paths


def flag_unchanged(unchanged: list[tuple[Row, Registration]], cause: Cause) -> None:
    """A row that says nothing new may still have been struck through, or have a rival."""
    doubted = [(row, r) for row, r in unchanged if any(f.code in DOUBTS for f in row.findings)]
    earlier, new = _tasks_of(record for _row, record in doubted), list[StaffTask]()
    for row, record in doubted:
        # Rows move up and down between one version of a file and the next.
        known = {_gist(each) for task in earlier[record.pk] for each in task.findings}
        if any(f.code in DOUBTS and _gist(f.to_json()) not in known for f in row.findings):
            new += filter(None, [task_for(row, record, cause)])
    insert_all(new)


def _gist(finding: dict[str, Any]) -> str:
    values = finding["message"]["values"]
    return json.dumps([finding["code"], values | {"line": None}], sort_keys=True)
