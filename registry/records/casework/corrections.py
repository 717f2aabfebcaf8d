"""Staff put right what was entered wrongly, a mistyped hex ID included."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from accounts.models import User
from beacons import DecodeError, decode
from beacons.filing import Kind
from beacons.findings import Finding, Level, errors_in
from beacons.text import Text
from registry.records.answers.comparing import answered, differences
from registry.records.answers.items import blank_section
from registry.records.answers.phone_notes import stale_notes
from registry.records.answers.reading import PARTS, Answers, read_answers
from registry.records.answers.sections import Details, by_name
from registry.records.assessment.consistency import HEX_ID
from registry.records.assessment.state_rules import state_findings
from registry.records.entering.enter import Action, Cause
from registry.records.entering.restating import conclude, drop_if_unused, restate, restated
from registry.records.errors import Conflict, Refused
from registry.records.models import Aircraft, Registration, Submission
from registry.records.models.findable import short_id_of
from registry.records.models.register import Reported
from registry.records.writing import remark, require_staff, writing

ERASED = Text("The personal data of this record has been erased, so it can no longer be changed.")


@dataclass(frozen=True)
class Correction:
    changes: Answers
    before: Details
    after: Details
    findings: list[Finding]  # those that it adds; staff may override its errors


def plan_correction(record: Registration, raw: Mapping[str, Any]) -> Correction:
    """What `raw`, the sections of a REST submission, would do. What it leaves out stays.

    It raises `Refused` for whatever no reason could override.
    """
    if record.erased_at:
        raise Conflict.because("erased", "", ERASED)
    before = record.details()
    answers, findings = read_answers(
        {part: raw[part] for part in PARTS if part in raw}, country=record.owner.country
    )
    if any(finding.code == "invalid" for finding in findings):
        raise Refused(findings)
    if "hex_id" not in (raw.get("beacon") or {}):
        del answers["beacon"]["hex_id"]
    changes = _only_what_differs(answers, before)
    after = restated(record, changes)
    if not differences(before, after):
        message = Text("These answers are the same as those in the register.")
        raise Refused.because("nothing_changed", "", message)
    if "hex_id" in changes["beacon"]:
        findings += _about_the_id(record, after["beacon"]["hex_id"])
    if after["aircraft"] and not after["aircraft"]["mark"]:
        message = Text("Give the aircraft's registration mark, or leave the aircraft out.")
        raise Refused.because("mark_missing", "aircraft.mark", message)
    if not after["owner"]["name"] and before["owner"]["name"]:
        raise Refused.because("required", "owner.name", Text("Give the owner’s name."))
    kind = {"kind": Kind.INFORMATION_CHANGE}
    known = set(state_findings(kind, before))
    findings += [finding for finding in state_findings(kind, after) if finding not in known]
    return Correction(changes, before, after, findings)


def _only_what_differs(answers: Answers, known: Details) -> Answers:
    changes: Answers = {}
    for part in ("beacon", "owner", "aircraft"):
        present = by_name(known)[part] or blank_section(part)
        given = answers.get(part) or {}
        changes[part] = {name: value for name, value in given.items() if value != present[name]}
        changes[part] |= stale_notes(part, present, given)
    if answers.get("aircraft", {}) is None:
        changes["aircraft"] = None
    if "contacts" in answers and [*map(answered, answers["contacts"])] != [
        *map(answered, known["contacts"])
    ]:
        changes["contacts"] = answers["contacts"]
    return changes


def _about_the_id(record: Registration, hex_id: str) -> list[Finding]:
    try:
        decode(hex_id)
    except DecodeError as fault:
        raise Refused.because("hex_id_unreadable", HEX_ID, fault.message) from None
    short_id = short_id_of(hex_id)
    holders = Registration.objects.live().filter(short_id=short_id).exclude(pk=record.pk)
    if record.is_live and holders.exists():
        message = Text(
            "Another live record has this hex ID. If the two are one beacon, de-register one of "
            "them. Otherwise correct the other first."
        )
        raise Conflict.because("hex_id_taken", HEX_ID, message)
    if Submission.objects.open().filter(short_id=short_id).exclude(registration=record).exists():
        message = Text("Another submission for this hex ID is waiting. Staff will see both.")
        return [Finding(Level.WARNING, "rival_submission", HEX_ID, message)]
    return []


def correct_record(
    registration: Registration,
    raw: Mapping[str, Any],
    *,
    by: User,
    channel: str,
    reason: str,
    override: bool = False,
) -> Registration:
    """One event, and no mail but a new proof where the old one has become untrue."""
    require_staff(by)
    reason = remark(reason, "reason", needed=Text("Say why the record is corrected."))
    with writing():
        record = Registration.objects.with_details().get(pk=registration.pk)
        correction = plan_correction(record, raw)
        if errors_in(correction.findings) and not override:
            raise Refused(correction.findings)
        before, aircraft = record.snapshot(), record.aircraft
        cause = Cause(by, channel, reason=reason)
        restate(record, correction.changes, cause, Action.CORRECTED, _just_after_the_mistake)
        conclude(record, before, cause, Action.CORRECTED)
        if aircraft and aircraft != record.aircraft and _came_with_a_record(aircraft):
            drop_if_unused(aircraft)
    return record


def _just_after_the_mistake(row: Reported, name: str) -> datetime:
    """A waiting form that only repeats the mistake loses to this; one with real news wins."""
    return row.time_of(name) + timedelta(microseconds=1)


def _came_with_a_record(aircraft: Aircraft) -> bool:
    """And was not listed by its owner for its own sake."""
    owner, at = aircraft.owner, aircraft.reported_at
    return (
        owner.registrations.filter(reported_at=at).exists()
        or owner.submissions.filter(received_at=at).exists()
        or owner.registrations.filter(events__action=Action.CORRECTED, events__at=at).exists()
    )
