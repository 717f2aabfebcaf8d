"""The holder's own list of where its life rafts and PLBs are (LFS 2007:30 §§ 23-24, 29-32)."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.models import User
from beacons.filing import BeaconType, Kind
from beacons.marks import mark_key
from beacons.text import Text
from registry.records.aircraft.carriage import fleet_of
from registry.records.answers.comparing import answered
from registry.records.assessment import review
from registry.records.assessment.people import NOBODY_LEFT
from registry.records.casework.decide import Move, enter_submission, move
from registry.records.casework.submit import file_submission
from registry.records.errors import Conflict, Refused
from registry.records.models import Aircraft, AircraftLink, Registration, Submission
from registry.records.writing import clean_answer, live_registration, writing
from registry.state import current_state


def portables_of(user: User) -> QuerySet[Registration]:
    portables = Registration.objects.live().filter(type__in=current_state().portable_types)
    return portables.visible_to(user).with_details().order_by("-type", "hex_id")


def marks_of(registration: Registration) -> list[str]:
    """Every aircraft that carries it; first the one whose details its card shows."""
    first = [registration.aircraft.mark] if registration.aircraft else []
    return list(dict.fromkeys([*first, *registration.linked_marks]))


def place_beacon(
    registration: Registration,
    *,
    by: User,
    channel: str,
    marks: str | Sequence[str],
    details: Mapping[str, Any] | None = None,
) -> Submission:
    """Say which aircraft carry it now; `details` may give `whereabouts` and `rented_out`.

    It is entered at once, unless it names an aircraft that has another holder's beacon: nobody
    gets onto a stranger's card without staff.
    """
    named = clean_answer("beacon.linked_marks", marks, "marks")
    with writing():
        registration = live_registration(registration, by)
        if registration.type not in current_state().portable_types:
            message = Text("To move this beacon, report a change of information.")
            raise Conflict.because("not_portable", "", message)
        aircraft = _main_aircraft(registration, named, by)
        linked = [m for m in named if not aircraft or mark_key(m) != aircraft.mark_key]
        # Words about where it was are wrong once it has moved.
        has_moved = set(named) != set(marks_of(registration))
        stale = {"whereabouts": ""} if has_moved else {}
        answers = {
            "kind": Kind.INFORMATION_CHANGE.value,
            "changed_at": timezone.now().isoformat(),
            "beacon": {
                **stale,
                **(details or {}),
                "hex_id": registration.hex_id,
                "linked_marks": linked,
            },
            "aircraft": _as_answers(aircraft, registration),
        }
        at_once = by.is_staff or not _names_a_strangers_aircraft(registration, named)
        submission = file_submission(answers, by=by, channel=channel, quiet=at_once)
        is_stranded = any(each.code == NOBODY_LEFT for each in submission.filed_findings())
        if at_once and submission.is_open and not is_stranded:
            submission = move(submission, Move.APPROVE, by)
            enter_submission(submission, review(submission).proposal, by=by)
    return submission


def _main_aircraft(registration: Registration, marks: list[str], by: User) -> Aircraft | None:
    keys = [mark_key(mark) for mark in marks]
    is_raft = registration.type != BeaconType.PERSONAL
    if is_raft and len(keys) > 1:
        raise Refused.because("invalid", "marks", Text("A life raft is in one aircraft at a time."))
    if registration.aircraft and registration.mark_key in keys:
        return registration.aircraft
    own = fleet_of(by).filter(_of_its_holder(registration), mark_key__in=keys)
    aircraft = min(own, key=lambda row: row.owner_id != registration.owner_id, default=None)
    if is_raft and keys and aircraft is None:
        message = Text(
            "%(mark)s is not in your list of aircraft. Check the mark, or add the aircraft first.",
            mark=marks[0],
        )
        raise Refused.because("unknown_aircraft", "marks", message)
    return aircraft


def _of_its_holder(registration: Registration) -> Q:
    if organisation_id := registration.owner.organisation_id:
        return Q(owner__organisation=organisation_id)
    return Q(owner=registration.owner_id)


def _as_answers(aircraft: Aircraft | None, registration: Registration) -> dict[str, Any] | None:
    if aircraft is None:
        return None
    if aircraft.owner_id == registration.owner_id:
        return {"mark": aircraft.mark}
    return answered(aircraft.answers())  # listed under another of the organisation's names


def _names_a_strangers_aircraft(registration: Registration, marks: list[str]) -> bool:
    new = {mark_key(mark) for mark in marks} - {mark_key(mark) for mark in marks_of(registration)}
    strangers = Registration.objects.live().exclude(_of_its_holder(registration))
    links = AircraftLink.objects.filter(mark_key__in=new, registration__in=strangers)
    return strangers.filter(mark_key__in=new).exists() or links.exists()
