"""An aircraft leaves the register, and its beacons go with it (LFS 2007:30 § 25)."""

from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from beacons.filing import BeaconType, Kind, Reason
from beacons.marks import mark_key
from beacons.text import Text
from registry.records import due
from registry.records.aircraft.carriage import beacons_by_mark, open_deregistrations
from registry.records.aircraft.listing import current_aircraft
from registry.records.aircraft.portables import marks_of, place_beacon
from registry.records.answers.choices import REASONS
from registry.records.assessment import CLOCK_TOLERANCE
from registry.records.casework.decide import approve
from registry.records.casework.submit import file_submission
from registry.records.errors import Conflict, Refused
from registry.records.models import Aircraft, Departure, Registration, Submission
from registry.records.writing import writing

DEPARTURE_REASONS = {
    reason.value: REASONS[reason] for reason in (Reason.SOLD_ABROAD, Reason.DESTROYED, Reason.OTHER)
}


@dataclass(frozen=True)
class Aboard:
    """What becomes of an aircraft's beacons if it leaves."""

    leaving: list[Registration]
    staying: list[Registration]  # PLBs that are used elsewhere too, and are only unlinked


def beacons_aboard(aircraft: Aircraft, user: User) -> Aboard:
    aboard = Aboard([], [])
    for beacon in beacons_by_mark([aircraft.mark_key], user)[aircraft.mark_key]:
        stays = beacon.type == BeaconType.PERSONAL and (
            beacon.rented_out or len(marks_of(beacon)) > 1 or beacon.owner_id != aircraft.owner_id
        )
        (aboard.staying if stays else aboard.leaving).append(beacon)
    return aboard


def record_departure(
    aircraft: Aircraft, *, by: User, channel: str, reason: str, left_at: datetime | None = None
) -> list[Submission]:
    """De-register all that leaves with it, or nothing, and tell each holder to erase the coding.

    An owner's report files the de-registrations. Staff's enters them, the owner's included.
    """
    left_at = left_at or timezone.now()
    if reason not in DEPARTURE_REASONS:
        raise Refused.because("required", "reason", Text("Say why the aircraft has left."))
    if left_at.year < 1900 or left_at > timezone.now() + CLOCK_TOLERANCE:
        raise Refused.because("invalid", "left_at", Text("Give a time that has passed."))
    with writing():
        aircraft = current_aircraft(aircraft, by)
        aboard = beacons_aboard(aircraft, by)
        waiting = open_deregistrations().filter(registration__in=aboard.leaving)
        filed = {submission.registration_id: submission for submission in waiting}
        unreported = [beacon for beacon in aboard.leaving if beacon.pk not in filed]
        was_reported = hasattr(aircraft, "departure")
        if was_reported and not (unreported or aboard.staying or (filed and by.is_staff)):
            message = Text("It is already recorded that this aircraft has left the register.")
            raise Conflict.because("already_left", "", message)

        for beacon in aboard.staying:
            others = [mark for mark in marks_of(beacon) if mark_key(mark) != aircraft.mark_key]
            place_beacon(beacon, by=by, channel=channel, marks=others)
        for beacon in unreported:
            answers = {
                "kind": Kind.DEREGISTRATION.value,
                "beacon": {"hex_id": beacon.hex_id},
                "changed_at": left_at.isoformat(),
                "reason": reason,
                "remarks": _("%(mark)s has left the aircraft register.") % {"mark": aircraft.mark},
            }
            filed[beacon.pk] = file_submission(answers, by=by, channel=channel, quiet=by.is_staff)
            due.schedule(due.Job.ERASE_CODING, filed[beacon.pk].pk)
        submissions = list(filed.values())
        if by.is_staff:
            note = _("De-registered together with the aircraft’s other beacons.")
            submissions = [approve(s, by=by, note=note) if s.is_open else s for s in submissions]
        Departure.objects.update_or_create(
            aircraft=aircraft, defaults={"reason": reason, "left_at": left_at, "reported_by": by}
        )
    return submissions
