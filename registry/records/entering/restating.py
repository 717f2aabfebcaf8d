"""Puts answers of an entered record right without a form. Call it while `writing`."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any, cast

from django.db.models import Q

from beacons.marks import mark_key
from registry.records.answers.comparing import differences
from registry.records.answers.items import blank_section
from registry.records.answers.reading import Answers
from registry.records.answers.sections import Details, Snapshot, by_name
from registry.records.entering.enter import Action, Cause, rewriting, sharing
from registry.records.entering.open_submissions import refresh_waiting
from registry.records.entering.proofs import ATTESTED, issue_proof, supersede_proof
from registry.records.models import Aircraft, Registration
from registry.records.models.findable import short_id_of
from registry.records.models.register import Reported

# When a restated answer counts as reported, by its row and name. None means with the row itself.
ReportTime = Callable[[Reported, str], datetime | None]


def restated(record: Registration, changes: Answers) -> Details:
    """The record's details with `changes`, which hold only the answers that are to differ."""
    details, aircraft = record.details(), _aircraft_for(record, changes)
    described = aircraft and aircraft.answers() | changes.get("aircraft", {})
    return cast(
        Details,
        {
            "beacon": details["beacon"] | changes.get("beacon", {}),
            "owner": details["owner"] | changes.get("owner", {}),
            "contacts": changes.get("contacts", details["contacts"]),
            "aircraft": described,
        },
    )


def restate(
    record: Registration, changes: Answers, cause: Cause, action: Action, time_of: ReportTime
) -> None:
    """Saves the record. The ELTs that share its owner or aircraft get their events here."""
    details, aircraft = restated(record, changes), _aircraft_for(record, changes)
    if aircraft and not aircraft.pk:
        aircraft.reported_at = cause.at
    shared = [row for row in (record.owner, aircraft) if row and changes.get(row.SECTION)]
    with sharing([row for row in shared if row.pk], cause, except_for=record, action=action):
        for row in shared:
            for name, value in changes[row.SECTION].items():
                if row.pk and value != row.answers()[name]:
                    stamp(row, name, time_of)
            row.set_answers(by_name(details)[row.SECTION])
            row.save()
    for name in changes.get("beacon", {}):
        stamp(record, name, time_of)
    if "contacts" in changes:
        stamp(record, "contacts", time_of)
    if aircraft != record.aircraft:
        stamp(record, "aircraft", time_of)
    record.aircraft = aircraft
    with rewriting(record, details):
        record.save()


def stamp(row: Reported, name: str, time_of: ReportTime) -> None:
    if at := time_of(row, name):
        row.changes_reported_at[name] = at.isoformat()
    else:
        row.changes_reported_at.pop(name, None)


def _aircraft_for(record: Registration, changes: Answers) -> Aircraft | None:
    """The owner's row for the mark that the record is to have; unsaved if there is none yet."""
    present, given = record.aircraft, changes.get("aircraft", {})
    if given is None or (present is None and not given):
        return None
    key = mark_key(given.get("mark", present.mark if present else ""))
    if present and present.mark_key == key and present.owner_id == record.owner_id:
        return present
    if known := record.owner.aircraft.filter(mark_key=key).first():
        return known
    aircraft = Aircraft(owner=record.owner)
    aircraft.set_answers(present.answers() if present else blank_section("aircraft"))
    return aircraft


def conclude(record: Registration, before: Snapshot, cause: Cause, action: Action) -> None:
    """The record's own event, and all that must follow the record as it now stands."""
    cause.event(record, action, before).save()
    former = before["beacon"]["hex_id"]
    if former != record.hex_id:
        _keep_findable(record, former, cause.at)
        rename_successor(record, former, cause)
    if not record.is_live:
        supersede_proof(record, cause.at)
    elif before["status"] != record.status or ATTESTED & paths_between(before, record.details()):
        issue_proof(record, None)
    refresh_waiting(Q(registration=record))


def rename_successor(record: Registration, former: str, cause: Cause) -> None:
    """The records that it replaced name it by its ID, so their history and the feed must follow."""
    for replaced in Registration.objects.with_details().filter(replaced_by=record):
        before = replaced.snapshot()
        before["replaced_by"] = former
        cause.event(replaced, Action.CHANGED, before).save()


def _keep_findable(record: Registration, hex_id: str, at: datetime) -> None:
    short_id = short_id_of(hex_id)
    record.former_ids.filter(short_id__in=[record.short_id, short_id]).delete()
    if short_id != record.short_id:
        record.former_ids.create(hex_id=hex_id, short_id=short_id, corrected_at=at)
    record.tasks.update(hex_id=record.hex_id)


def paths_between(before: Mapping[str, Any] | None, after: Mapping[str, Any]) -> set[str]:
    return {change.path for change in differences(before, after)}


def drop_if_unused(aircraft: Aircraft) -> None:
    """An aircraft that only a mistake brought in must not stay in its owner's list."""
    is_used = aircraft.registrations.exists() or aircraft.exemptions.exists()
    if not (is_used or hasattr(aircraft, "departure")):
        aircraft.delete()
