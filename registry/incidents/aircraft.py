"""Which aircraft an incident is about, and that aircraft's other incidents."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import TypedDict

from django.db.models import Q

from beacons import DecodeError, decode
from beacons.codec import BeaconKind
from beacons.filing import BeaconType
from beacons.marks import address_from_mark, mark_from_address, mark_key, normalise_mark
from registry.incidents.models import Incident
from registry.incidents.whereabouts import Whereabouts
from registry.records.models import AircraftLink, Registration, Submission

MAX_RELATED = 10
SAME_EVENT = timedelta(hours=24)
OVERLAP = timedelta(minutes=2)  # an impact sets off both, and either may be heard first


class AircraftKeys(TypedDict):
    aircraft_mark: str
    mark_key: str
    address_key: str


def keys_of(hex_id: str = "", *, mark: str = "", address: str = "") -> AircraftKeys:
    """By the live record, or else by the ID, the alert, a submission or an ended record."""
    with suppress(DecodeError):
        decoded = decode(hex_id)
        address = decoded.aircraft_address or address
        mark = (decoded.registration_mark or mark).partition("/")[0]
    mark = mark or mark_from_address(address) or ""
    found = Registration.objects.for_hex(hex_id).exclude(aircraft=None)
    record = found.values_list("status", "aircraft__mark", "address_key").first()
    if record and record[0] == Registration.Status.ACTIVE:
        mark, address = record[1], record[2] or address
    elif hex_id and not mark:
        filed = Submission.objects.open().filter(short_id=hex_id[:15]).exclude(mark_key="")
        mark = filed.values_list("mark_key", flat=True).first() or (record[1] if record else "")
    return {
        "aircraft_mark": normalise_mark(mark or "")[:12],
        "mark_key": mark_key(mark or "")[:12],
        "address_key": address or address_from_mark(mark or "") or "",
    }


def of_same_aircraft(incident: Incident) -> list[Incident]:
    """Other beacons' incidents that are open, or were so within a day of this one."""
    live = Registration.objects.live()
    own = live.filter(short_id=incident.short_id).values_list("mark_key", "links__mark_key")
    marks = {incident.mark_key, *(key for row in own for key in row)} - {"", None}
    addresses = {incident.address_key} - {""}
    named = Q(mark_key__in=marks) | Q(address_key__in=addresses)
    carried = AircraftLink.objects.filter(mark_key__in=marks).values("registration__short_id")
    others = Incident.objects.filter(
        named | Q(short_id__in=live.filter(named).values("short_id")) | Q(short_id__in=carried)
    ).exclude(short_id=incident.short_id)
    others = others.filter(Q(closed_at=None) | Q(closed_at__gte=incident.opened_at - SAME_EVENT))
    if incident.closed_at:
        others = others.filter(opened_at__lte=incident.closed_at + SAME_EVENT)
    return list(others.order_by("-pk")[:MAX_RELATED])


@dataclass(frozen=True)
class Related:
    incident: Incident
    whereabouts: Whereabouts
    distress_tracking: bool
    is_now: bool  # not an incident left open long before or after
    suggests_crash: bool  # of the two beacons, the ELT(DT) was heard and then the other


def related_to(incident: Incident, own: Whereabouts) -> list[Related]:
    found = []
    others = of_same_aircraft(incident)
    own_tracking = bool(others) and _is_tracking(incident, own)
    for other in others:
        theirs = Whereabouts.of_incident(other)
        tracking = _is_tracking(other, theirs)
        pair = (theirs, own) if tracking else (own, theirs)
        are_beacons = bool(incident.hex_id and other.hex_id)
        crash = are_beacons and tracking != own_tracking and _follows(*pair)
        (start, end), (own_start, own_end) = _span(other, theirs), _span(incident, own)
        is_now = max(start, own_start) - min(end, own_end) <= SAME_EVENT
        found.append(Related(other, theirs, tracking, is_now, is_now and crash))
    return found


def _span(incident: Incident, whereabouts: Whereabouts) -> tuple[datetime, datetime]:
    times = [alert.at for alert in whereabouts.present.ranked] or [incident.opened_at]
    return min(times), max(times)


def _is_tracking(incident: Incident, whereabouts: Whereabouts) -> bool:
    if any(alert.distress_tracking for alert in whereabouts.alerts):
        return True
    with suppress(DecodeError):
        if decode(incident.hex_id).beacon_type is BeaconKind.ELT_DT:
            return True
    records = Registration.objects.live().filter(short_id=incident.short_id)
    return records.filter(type=BeaconType.DISTRESS_TRACKING).exists()


def _follows(flight: Whereabouts, fixed: Whereabouts) -> bool:
    """An alert without a time is judged by its arrival: better asked about than missed."""
    flown, heard = ([a.at for a in each.present.ranked] for each in (flight, fixed))
    if not flown or not heard or flight.is_cancelled:
        return False
    return min(flown) - OVERLAP <= max(heard)
