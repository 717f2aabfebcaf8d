"""What an officer does with an incident. Each act goes in its log."""

import secrets
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Unpack

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from beacons.sit185 import Position, PositionKind, read_place
from beacons.text import Text
from registry.incidents.aircraft import keys_of
from registry.incidents.alert_intake import as_data, incident_of_beacon
from registry.incidents.feedback import (
    CAUSES,
    FEEDBACK_FIELDS,
    RECORD_PARTS,
    Accuracy,
    Feedback,
    Outcome,
)
from registry.incidents.geography import Place, in_minutes
from registry.incidents.models import (
    CLOCK_ERROR,
    Alert,
    CallResult,
    Entry,
    Incident,
    Occasion,
    Step,
)
from registry.incidents.statistics import FIRST_YEAR
from registry.records.answers.values import clean_line
from registry.records.casework.record_actions import report_wrong_record, withdraw_dead_number
from registry.records.errors import Conflict, Refused
from registry.records.writing import clean_answer, remark

FIRST_DETECTION = datetime(FIRST_YEAR, 1, 1, tzinfo=UTC)
TIME_TO_CORRECT = timedelta(minutes=2)
UNREADABLE_POSITION = Text("Write the position like 38 41.1N 009 21.3W, or like 38.685, -9.355.")


@transaction.atomic
def open_incident(
    *,
    by: User,
    occasion: str,
    hex_id: str = "",
    mark: str = "",
    note: str = "",
    position: str = "",
    at: datetime | None = None,
) -> Incident:
    """For a beacon, or an aircraft known by its mark. One that is open already is joined."""
    _require_officer(by)
    if at and not FIRST_DETECTION < at <= timezone.now() + CLOCK_ERROR:
        raise Refused.because("invalid", "at", Text("Give a time in UTC that has already passed."))
    keys = keys_of(mark=mark)
    if hex_id:
        incident = incident_of_beacon(hex_id, by=by, mark=mark, occasion=occasion)
    elif keys["mark_key"]:
        incident, _new = Incident.objects.get_or_create(
            short_id="",
            mark_key=keys["mark_key"],
            closed_at=None,
            defaults={"centre_id": by.centre_id, "occasion": occasion, **keys},
        )
    else:
        raise Refused.because("required", "mark", Text("Give the aircraft's mark, or a hex ID."))
    if position or at:
        place = [Position(PositionKind.REPORTED, *_place(position, "position"))] if position else []
        Alert.objects.create(
            incident=incident,
            received_by=by,
            fingerprint=secrets.token_hex(32),
            hex_id=hex_id,
            title=f"REPORTED: {Occasion(occasion).name}",
            detected_at=at,
            position_data=[as_data(each) for each in place],
            **dict.fromkeys(("distress_tracking", "cancellation", "unreliable"), False),
        )
    incident.entries.create(by=by, action=Entry.Action.OPENED, note=remark(note, "note"))
    return incident


@transaction.atomic
def add_note(incident: Incident, *, by: User, text: str) -> Entry:
    """Also to a closed incident: the owner may ring back next week."""
    _require_officer(by)
    note = remark(text, "text", needed=Text("Write the note first."))
    return incident.entries.create(by=by, action=Entry.Action.NOTE, note=note)


@transaction.atomic
def log_call(
    incident: Incident, *, by: User, phone: str, result: str, name: str = "", hex_id: str = ""
) -> Entry:
    """A wrong number is also marked as dead on its card: that of `hex_id`, or the incident's.

    An answer takes that back, and so does the same officer's prompt correction.
    """
    _require_officer(by)
    phone, hex_id = clean_line(phone), hex_id or incident.hex_id
    with suppress(Refused):  # a number that cannot be read is logged as it was given
        phone = clean_answer("contacts.phone", phone, "phone")
        if result == CallResult.WRONG_NUMBER and hex_id:
            report_wrong_record(hex_id, by=by, phone=phone)
    if result == CallResult.ANSWERED or (
        result == CallResult.NO_ANSWER and _has_just_marked(incident, by, phone)
    ):
        outcome = _("Withdrawn by the rescue centre, which rang the number again.")
        withdraw_dead_number(phone, by=by, outcome=outcome)
    return incident.entries.create(
        by=by,
        action=Entry.Action.CALL,
        phone=phone,
        name=clean_line(name),
        result=CallResult(result),
    )


def _has_just_marked(incident: Incident, by: User, phone: str) -> bool:
    """Having slipped is likely only for the first to call the number wrong."""
    first = incident.entries.filter(phone=phone, result=CallResult.WRONG_NUMBER).first()
    return bool(first and first.by == by and timezone.now() - first.at <= TIME_TO_CORRECT)


@transaction.atomic
def close_incident(
    incident: Incident,
    *,
    by: User,
    outcome: str,
    note: str = "",
    alerts_seen: int | None = None,
    **feedback: Unpack[Feedback],
) -> Incident:
    """`alerts_seen` is how many of its alerts the closer saw. One joins under the same lock."""
    incident = _open(incident, by)
    if alerts_seen is not None:
        if incident.alerts.count() > alerts_seen:
            message = Text("A new alert has come for this incident. Read it before you close.")
            raise Conflict.because("unseen_alerts", "alerts_seen", message)
        incident.alerts.filter(unseen=True).update(unseen=False)
    for name, value in _fitting(Outcome(outcome), feedback).items():
        setattr(incident, name, value)
    incident.closed_at, incident.outcome = timezone.now(), Outcome(outcome)
    incident.save()
    incident.entries.create(
        by=by,
        action=Entry.Action.CLOSED,
        outcome=outcome,
        cause=incident.cause,
        note=remark(note, "note"),
    )
    _tell_staff(incident, by)
    return incident


def _tell_staff(incident: Incident, by: User) -> None:
    """Which part of the record was wrong, and nothing of the incident."""
    parts = (
        label
        for name, label in RECORD_PARTS.items()
        if getattr(incident, name) == Accuracy.INACCURATE
    )
    if incident.hex_id and (wrong := ", ".join(map(str, parts))):
        text = _("Found wrong during an incident: %(parts)s.") % {"parts": wrong}
        report_wrong_record(incident.hex_id, by=by, text=text)


def _fitting(outcome: Outcome, feedback: Feedback) -> dict[str, object]:
    """Every item, so that none is left over from before a reopening."""
    if feedback.get("cause") not in (None, "", *CAUSES[outcome]):
        raise Refused.because("invalid", "cause", Text("Choose a cause that fits the outcome."))
    in_distress, rescued = feedback.get("people_in_distress"), feedback.get("people_rescued")
    if outcome != Outcome.DISTRESS and (in_distress or rescued):
        message = Text("People are counted only for a distress. Clear the numbers.")
        raise Refused.because("invalid", "people_in_distress", message)
    if in_distress is not None and (rescued or 0) > in_distress:
        message = Text("More people cannot be rescued than were in distress.")
        raise Refused.because("invalid", "people_rescued", message)
    typed = feedback.get("actual_position")
    found = {"actual_position": in_minutes(_place(typed, "actual_position"))} if typed else {}
    return {name: getattr(Incident(), name) for name in FEEDBACK_FIELDS} | dict(feedback) | found


def _place(typed: str, field: str) -> Place:
    if place := read_place(typed):
        return Place(*place)
    raise Refused.because("invalid", field, UNREADABLE_POSITION)


@transaction.atomic
def reopen_incident(incident: Incident, *, by: User) -> Incident:
    """What closing recorded beside the outcome is kept, to be offered at the next closing."""
    incident = _locked(incident, by)
    if incident.closed_at is None:
        raise Conflict.because("incident_open", "", Text("This incident is already open."))
    incident.closed_at, incident.outcome, incident.cause = None, "", ""
    try:
        incident.save()
    except IntegrityError:
        message = Text("A later incident for this beacon is open. Work in that one.")
        raise Conflict.because("later_incident_open", "", message) from None
    incident.entries.create(by=by, action=Entry.Action.REOPENED)
    return incident


@transaction.atomic
def tick_step(incident: Incident, *, by: User, step: str, done: bool) -> Incident:
    """One step at a time, so that two officers do not undo each other's ticks."""
    incident = _open(incident, by)
    if (step in incident.steps_done) != done:
        action = Entry.Action.STEP_DONE if done else Entry.Action.STEP_UNDONE
        incident.entries.create(by=by, action=action, step=Step(step))
    return incident


def _require_officer(user: User) -> None:
    if not user.is_rcc:
        raise PermissionDenied


def _locked(incident: Incident, by: User) -> Incident:
    _require_officer(by)
    return Incident.objects.select_for_update().get(pk=incident.pk)


def _open(incident: Incident, by: User) -> Incident:
    incident = _locked(incident, by)
    if incident.closed_at:
        raise Conflict.because("incident_closed", "", Text("This incident is already closed."))
    return incident
