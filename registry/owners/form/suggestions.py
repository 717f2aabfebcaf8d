"""What a form need not ask: the answers that the ID, the register and earlier forms give."""

from typing import Any

from beacons import Decoded, DecodeError, decode
from beacons.filing import Beacon, Encoding, Filing, Kind
from beacons.marks import address_from_mark, mark_key
from beacons.rules.agreement import ENCODING_OF, LOCATING
from beacons.rules.case import Case
from registry.owners.holdings import fleet, own_forms
from registry.owners.models import Draft
from registry.records.answers.comparing import answered
from registry.records.casework.announced_changes import SETTLED_BY
from registry.records.models import Aircraft, OutstandingChange, Registration
from registry.shared_pages.answer_fields import Typed, typed_from
from registry.state import current_state

Known = dict[str, Any]


def suggestions(draft: Draft) -> Typed:
    record = draft.registration or _replaced(draft)
    announced = _announced(draft, record)
    known: Known = {
        "changed_at": (announced.changed_at if announced else draft.started_at).isoformat(),
        "signed_by": draft.user.name,
    }
    if draft.registration is None:
        known |= _for_a_newcomer(draft, record)
    elif draft.is_sale:
        known["owner"] = _buyer(announced)
    elif draft.kind == Kind.INFORMATION_CHANGE:
        known |= draft.registration.details()
        if "aircraft.mark" in draft.typed:
            known["aircraft"] = _own_aircraft(draft) | {"mark": _mark(draft.registration)}
        return typed_from(known) | {"no_aircraft": draft.registration.aircraft is None}
    return typed_from(known)


def _mark(record: Registration) -> str:
    return record.aircraft.mark if record.aircraft else ""


def _mark_key(draft: Draft) -> str:
    return mark_key(draft.typed.get("aircraft.mark", ""))


def _replaced(draft: Draft) -> Registration | None:
    hex_id = draft.typed.get("replaces") if draft.kind == Kind.NEW else None
    return fleet(draft.user).for_hex(hex_id).first() if hex_id else None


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


def _for_a_newcomer(draft: Draft, replaced: Registration | None) -> Known:
    """For an ELT that the user does not hold yet. The mark is a cross-check, so never suggested."""
    known = _people(draft, replaced) | {"aircraft": _own_aircraft(draft)}
    coded = _read_from_id(draft)
    if draft.is_claim:  # the type decides what is asked of the aircraft
        known["beacon"] = {"type": coded["beacon"].get("type", "")}
    else:
        known["beacon"] = _same_model(draft, coded["beacon"]) | coded["beacon"]
        if replaced:
            known["beacon"].setdefault("type", replaced.type)
        known["aircraft"] = coded["aircraft"] | known["aircraft"]
    known["aircraft"].pop("mark", None)
    return known


def _people(draft: Draft, replaced: Registration | None) -> Known:
    """Those of the same aircraft if there are any, or else the latest."""
    user, key = draft.user, _mark_key(draft)
    if replaced:
        return {"owner": replaced.owner.answers(), "contacts": replaced.contacts}
    for same_aircraft in ({"mark_key": key}, {}) if key else ({},):
        if record := fleet(user).filter(**same_aircraft).order_by("pk").last():
            return {"owner": record.owner.answers(), "contacts": record.contacts}
        waiting = own_forms(user).filter(decided_at=None, **same_aircraft).order_by("pk").last()
        if waiting and waiting.answers.get("owner") and waiting.answers.get("contacts"):
            return {part: waiting.answers[part] for part in ("owner", "contacts")}
    name = str(user.organisation)  # a private owner's bears their own name
    return {"owner": {"name": name, "email": user.email, "country": current_state().code}}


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
    beacon = {
        "type": case.type,
        "type_approval": decoded.type_approval,
        "encoding": ENCODING_OF.get(decoded.identity, other),
        "coded_serial": decoded.serial_number,
        "elt_number": _elt_number(decoded),
        "homing_121_5": decoded.homing_121_5,
        "transmits_position": decoded.protocol in LOCATING or None,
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
