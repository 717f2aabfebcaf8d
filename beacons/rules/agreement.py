"""Whether the ID agrees with the aircraft and with the form's other answers."""

from collections.abc import Iterator

from beacons.codec import BeaconKind, Homing, Identity, Protocol
from beacons.filing import BeaconType, Encoding
from beacons.findings import Finding, Level
from beacons.marks import mark_from_address, normalise_mark
from beacons.rules.case import Case
from beacons.text import Text

NO_DESIGNATOR = "ZGA"  # coded by an operator that has none

ENCODING_OF: dict[Identity | None, Encoding] = {
    Identity.SERIAL: Encoding.SERIAL,
    Identity.AIRCRAFT_ADDRESS: Encoding.AIRCRAFT_ADDRESS,
}
# These have a receiver of their own. The other location protocols may have no position to send.
SELF_LOCATING = (Protocol.RLS, Protocol.ELT_DT)
LOCATING = (Protocol.STANDARD_LOCATION, Protocol.NATIONAL_LOCATION, *SELF_LOCATING)
NATIONAL_RLS_NUMBERS = range(920, 949)  # C/S T.001


def check(case: Case) -> Iterator[Finding]:
    if case.decoded.aircraft_address or case.coded_mark:
        yield from _aircraft(case)
    yield from _spelling(case)
    yield from _type(case)
    yield from _values(case)
    yield from _elt_number(case)
    yield from _signals(case)


def _aircraft(case: Case) -> Iterator[Finding]:
    address, mark, clauses = case.decoded.aircraft_address, case.aircraft.mark, case.state.clauses
    if case.has_its_mark or (address and address == case.address):
        return
    named = mark_from_address(address) if address else normalise_mark(case.coded_mark)
    if not mark and not case.address:
        if case.filing.aircraft is None:
            message = Text(
                "This ID names an aircraft (%(aircraft)s). If the beacon is fitted to it, add the "
                "aircraft. If it goes into another, it must be recoded first.",
                aircraft=named or address or case.coded_mark,
            )
            yield case.finding(
                Level.NOTE, "aircraft_not_given", message, clauses.coding, field="aircraft.mark"
            )
    elif address:
        yield _other_address(case, address, named)
    elif mark:
        message = _belongs_to(named or case.coded_mark, mark)
        parts = "registration_mark"
        yield case.finding(Level.ERROR, "aircraft_mismatch", message, clauses.coding, parts)


def _other_address(case: Case, address: str, named: str | None) -> Finding:
    """No message gives the coded address: copied into the form, it would vouch for a slip."""
    mark, given = case.aircraft.mark, case.aircraft.address
    level, code = Level.ERROR, "aircraft_mismatch"
    if named and named != mark and mark:
        message = _belongs_to(named, mark)
    else:
        message = _belongs_to(Text("another aircraft"), mark)
        # An address that could be this aircraft's is only in doubt: the formula has exceptions.
        own = case.state.is_own_address(address)
        if not given and case.formula_address is None:
            level, code = Level.NOTE if own else Level.WARNING, "address_unconfirmed"
        elif not given and own:
            level, code = Level.WARNING, "address_off_formula"
        if level is not Level.ERROR:
            message = Text(
                "The 24-bit address in this ID does not follow from the mark %(mark)s. Check the "
                "ID, and enter the address from the aircraft’s papers.",
                mark=mark,
            )
        elif given:
            message = Text(
                "This ID does not hold the aircraft’s 24-bit address %(given)s: check both, and if "
                "they are right, file the ELT as miscoded.",
                given=given,
            )
    return case.finding(level, code, message, case.state.clauses.address, "aircraft_address")


def _belongs_to(named: str | Text, mark: str) -> Text:
    return Text(
        "This ID belongs to %(named)s, not %(mark)s: check both, and if they are right, file the "
        "ELT as miscoded.",
        named=named,
        mark=mark,
    )


def _spelling(case: Case) -> Iterator[Finding]:
    """Marks are compared by their letters and digits, which a slip can leave as they were."""
    is_anothers = case.coded_mark and case.aircraft.mark and not case.has_its_mark
    if case.decoded.registration_mark and not (case.is_mark_well_written or is_anothers):
        message = Text(
            "The mark in this ID reads “%(coded)s”, which is not how a mark is coded.",
            coded=case.decoded.registration_mark,
        )
        clause = case.state.clauses.coding
        yield case.finding(Level.WARNING, "mark_irregular", message, clause, "registration_mark")


def _type(case: Case) -> Iterator[Finding]:
    kind, answer = case.decoded.beacon_type, case.beacon.type
    coded = {BeaconKind.PLB: "PLB", BeaconKind.ELT_DT: "ELT(DT)", BeaconKind.ELT: "ELT"}
    if kind not in coded or not answer:
        return
    plain_elt = answer not in (BeaconType.PERSONAL, BeaconType.DISTRESS_TRACKING)
    if not (plain_elt if kind is BeaconKind.ELT else answer == case.type):
        message = Text(
            "The ID is coded for the type %(coded)s, but the form says %(answer)s. Check both.",
            coded=coded[kind],
            answer="PLB" if answer == BeaconType.PERSONAL else f"ELT({answer})",
        )
        yield _differs(case, "beacon.type", message, "protocol", "identity")


def _values(case: Case) -> Iterator[Finding]:
    beacon, decoded = case.beacon, case.decoded
    if _conflict(decoded.type_approval, beacon.type_approval) and not _is_its_rls_number(case):
        message = Text(
            "The ID holds the type approval number %(coded)s, but the form says %(answer)s. "
            "Check both.",
            coded=str(decoded.type_approval),
            answer=str(beacon.type_approval),
        )
        yield _differs(case, "beacon.type_approval", message, "type_approval")
    if _conflict(decoded.serial_number, beacon.coded_serial):
        message = Text(
            "The ID holds the serial number %(coded)s, but the form says %(answer)s. Check both.",
            coded=str(decoded.serial_number),
            answer=str(beacon.coded_serial),
        )
        yield _differs(case, "beacon.coded_serial", message, "serial_number")
    designator = case.aircraft.operator_designator or None
    if decoded.operator_designator != NO_DESIGNATOR and _conflict(
        decoded.operator_designator, designator
    ):
        message = Text(
            "The ID names the operator %(coded)s, but the form says %(answer)s. Check both.",
            coded=str(decoded.operator_designator),
            answer=str(designator),
        )
        yield _differs(case, "aircraft.operator_designator", message, "operator_designator")
    encoding = ENCODING_OF.get(decoded.identity, Encoding.OTHER)
    if decoded.generation == 1 and beacon.encoding not in ("", encoding):
        message = Text("The ID is not coded in the way that the form says. Check both.")
        yield _differs(case, "beacon.encoding", message, "protocol", "identity")


def _elt_number(case: Case) -> Iterator[Finding]:
    coded, answer = case.elt_number, case.beacon.elt_number
    if coded is None or answer in {coded, case.decoded.elt_number} | case.numbers_of(case.suffix):
        return
    if answer is not None:
        message = Text(
            "The ID holds the ELT number %(coded)s, but the form says %(answer)s. An aircraft’s "
            "first ELT has the number 0. Check both.",
            coded=coded,
            answer=answer,
        )
        yield _differs(case, "beacon.elt_number", message, "elt_number")
    elif case.decoded.elt_number:
        message = Text(
            "The ID holds the ELT number %(coded)s, so this is not the aircraft’s first ELT. If it "
            "is the only one, check the ID.",
            coded=coded,
        )
        clause = case.state.clauses.coding
        yield case.finding(Level.NOTE, "further_elt", message, clause, "elt_number")


def _signals(case: Case) -> Iterator[Finding]:
    homing, answer = case.decoded.homing, case.beacon.homing_121_5
    if homing is Homing.MHZ_121_5 and answer is False:
        message = Text(
            "The ID says that the beacon also transmits on 121.5 MHz, but the form says that it "
            "does not. Check both."
        )
        yield _differs(case, "beacon.homing_121_5", message, "homing")
    elif homing not in (None, Homing.MHZ_121_5) and answer:
        message = Text(
            "The ID says that the beacon does not transmit on 121.5 MHz, but the form says that it "
            "does. Check both."
        )
        yield _differs(case, "beacon.homing_121_5", message, "homing")
    elif homing in (Homing.SART, Homing.OTHER):
        message = Text(
            "The ID says that the beacon has a homing signal other than 121.5 MHz, which is rare "
            "on an aircraft. Check its last character."
        )
        clause = case.state.clauses.coding
        yield case.finding(Level.WARNING, "homing_unusual", message, clause, "homing")
    if case.beacon.transmits_position is False and case.decoded.protocol in SELF_LOCATING:
        message = Text(
            "The ID is that of a beacon that can transmit its position, but the form says that it "
            "does not. Check both."
        )
        yield _differs(case, "beacon.transmits_position", message, "protocol_flag", "protocol")


def _is_its_rls_number(case: Case) -> bool:
    """A return-link ID holds a certificate's last three digits, or a national number instead."""
    number = (case.decoded.type_approval or 0) % 1000
    is_same = number == (case.beacon.type_approval or 0) % 1000
    return case.decoded.protocol is Protocol.RLS and (is_same or number in NATIONAL_RLS_NUMBERS)


def _conflict(coded: object, answer: object) -> bool:
    return coded is not None and answer is not None and coded != answer


def _differs(case: Case, field: str, message: Text, *parts: str) -> Finding:
    code = f"{field.partition('.')[2]}_differs"
    return case.finding(
        Level.WARNING, code, message, case.state.clauses.coding, *parts, field=field
    )
