"""What a form need not ask: the answers that the ID, the register and earlier forms give."""

from typing import Any

from beacons import Decoded, DecodeError, decode
from beacons.filing import Beacon, BeaconType, Encoding, Filing, Kind
from beacons.marks import address_from_mark, mark_key
from beacons.rules.agreement import ENCODING_OF, LOCATING, SELF_LOCATING
from beacons.rules.case import Case
from registry.owners.form.whose import Whose
from registry.owners.holdings import fleet, own_forms
from registry.owners.models import Draft
from registry.records.answers.comparing import answered
from registry.records.casework.announced_changes import SETTLED_BY
from registry.records.lookup.aircraft_register import listed_particulars
from registry.records.models import Aircraft, OutstandingChange, Registration
from registry.shared_pages.answer_fields import Typed, typed_from
from registry.state import current_state

Known = dict[str, Any]


def suggestions(draft: Draft, whose: Whose | None = None) -> Typed:
    whose = whose or Whose(draft)
    record = draft.registration or whose.replaced
    announced = _announced(draft, record)
    known: Known = {
        "changed_at": (announced.changed_at if announced else draft.started_at).isoformat(),
        "signed_by": draft.user.name,
    }
    if draft.registration is None:
        known |= _for_a_newcomer(draft, whose)
    elif draft.is_sale:
        known["owner"] = _buyer(announced)
    elif draft.kind == Kind.INFORMATION_CHANGE:
        known |= draft.registration.details()
        if "aircraft.mark" in draft.typed:
            aircraft, mark = _own_aircraft(draft), _mark(draft.registration)
            if mark_key(mark) != _mark_key(draft):
                aircraft = _with_listed(draft, aircraft)
            known["aircraft"] = aircraft | {"mark": mark}
        return typed_from(known) | {"no_aircraft": draft.registration.aircraft is None}
    return typed_from(known)


def _mark(record: Registration) -> str:
    return record.aircraft.mark if record.aircraft else ""


def _mark_key(draft: Draft) -> str:
    return mark_key(draft.typed.get("aircraft.mark", ""))


def _announced(draft: Draft, record: Registration | None) -> OutstandingChange | None:
    changes = OutstandingChange.objects.open().filter(
        registration=record.pk if record else 0,
        nature__in=SETTLED_BY[Kind(draft.kind)],
        changed_at__lte=draft.started_at,
    )
    return changes.order_by("changed_at").first()


def _buyer(sale: OutstandingChange | None) -> Known:
    buyer = {"country": current_state().code}
    if sale and sale.reported_by.is_owner:
        buyer |= {"name": sale.buyer_name, "email": sale.buyer_email}
        buyer["phone_home"] = sale.buyer_phone
    return buyer


def _for_a_newcomer(draft: Draft, whose: Whose) -> Known:
    """For an ELT that the user does not hold yet. The mark is a cross-check, so never suggested."""
    known = _people(draft, whose) | {"aircraft": _newcomers_aircraft(draft, whose)}
    coded = _read_from_id(draft)
    if draft.is_claim:  # the type decides what is asked of the aircraft
        known["beacon"] = {"type": coded["beacon"].get("type", "")}
    else:
        known["beacon"] = _same_model(draft, coded["beacon"]) | coded["beacon"]
        if whose.replaced:
            known["beacon"].setdefault("type", whose.replaced.type)
        known["aircraft"] = coded["aircraft"] | _with_listed(draft, known["aircraft"])
    known["aircraft"].pop("mark", None)
    return known


def _people(draft: Draft, whose: Whose) -> Known:
    if people := whose.people:
        return {"owner": people.details, "contacts": people.contacts}
    owner = {"country": current_state().code}
    if not whose.is_asked:  # its first form; a private owner's account bears their own name
        owner |= {"name": str(draft.user.organisation), "email": draft.user.email}
    return {"owner": owner}


def _newcomers_aircraft(draft: Draft, whose: Whose) -> Known:
    """Another customer's description of it would bring that customer's name and number."""
    if not whose.is_asked:
        return _own_aircraft(draft)
    owner = whose.people.owner if whose.people else None
    aircraft = owner.aircraft.filter(mark_key=_mark_key(draft)).first() if owner else None
    return answered(aircraft.answers()) if aircraft else {}


def _with_listed(draft: Draft, own: Known) -> Known:
    """The aircraft register fills the gaps in what the owner has said of the aircraft."""
    listed: Known = listed_particulars(_mark_key(draft))
    return listed | own


def _own_aircraft(draft: Draft) -> Known:
    key = _mark_key(draft)
    if not key:
        return {}
    own = Aircraft.objects.filter(owner__organisation=draft.user.organisation_id, mark_key=key)
    if aircraft := own.order_by("pk").last():
        return answered(aircraft.answers())
    waiting = own_forms(draft.user).filter(mark_key=key).order_by("pk").last()
    return answered(waiting.answers.get("aircraft")) if waiting else {}


def _read_from_id(draft: Draft) -> Known:
    try:
        decoded = decode(draft.hex_id)
    except DecodeError:
        return {"beacon": {}, "aircraft": {}}
    case = Case(current_state(), Filing(beacon=Beacon(hex_id=decoded.hex_id)), decoded)
    aircraft = {"operator_designator": decoded.operator_designator}
    # An address that only the ID vouches for would defeat the check against the mark.
    if decoded.aircraft_address == address_from_mark(_mark_key(draft)):
        aircraft["address"] = decoded.aircraft_address
    other = Encoding.OTHER if case.state.uses_inac_form else ""
    is_plb = case.type == BeaconType.PERSONAL
    beacon = {
        "type": case.type,
        "type_approval": decoded.type_approval,
        "encoding": ENCODING_OF.get(decoded.identity, other),
        "coded_serial": decoded.serial_number,
        "elt_number": _elt_number(decoded),
        "homing_121_5": decoded.homing_121_5,
        # An ELT may be coded for a position, and be fitted without a source of one.
        "transmits_position": decoded.protocol in (LOCATING if is_plb else SELF_LOCATING) or None,
    }
    return {"beacon": answered(beacon), "aircraft": answered(aircraft)}


def _elt_number(decoded: Decoded) -> int | None:
    """A suffix on a coded mark counts only as the coding of some type of beacon says."""
    state = current_state()
    cases = (Case(state, Filing(beacon=Beacon(type=each)), decoded) for each in state.beacon_types)
    numbers = (
        case.elt_number for case in cases if case.coding and case.suffix in case.coding.suffixes
    )
    return next(numbers, decoded.elt_number)


def _same_model(draft: Draft, coded: Known) -> Known:
    """One type approval number is one model of ELT."""
    if "type_approval" not in coded:
        return {}
    alike = fleet(draft.user).filter(type_approval=coded["type_approval"]).order_by("pk")
    return answered(alike.values("manufacturer", "model", "transmits_position").last())
