"""Whether the State registers such an ID, and whether it is coded as the State prescribes."""

from collections.abc import Iterator

from beacons.codec import BeaconKind, Identity, Protocol
from beacons.filing import BeaconType
from beacons.findings import Finding, Level
from beacons.rules.answers import DISTRESS_TRACKING_CLAUSE
from beacons.rules.case import Case
from beacons.text import Text

_CODING = ("protocol_flag", "protocol", "identity")
_NEWER_PROTOCOLS = (Protocol.RLS, Protocol.ELT_DT, Protocol.SECOND_GENERATION)


def check_kind(case: Case) -> Iterator[Finding]:
    clauses = case.state.clauses
    if case.decoded.is_test:
        message = Text(
            "This ID has a test coding, so no rescue centre would be alerted by it. Have the "
            "beacon coded for service, and enter the ID that it then has."
        )
        yield case.finding(Level.ERROR, "test_coded", message, clauses.coding, *_CODING, "is_test")
    elif refusal := _refusal(case):
        yield case.finding(Level.ERROR, "kind_not_registered", refusal, clauses.types, *_CODING)


def _refusal(case: Case) -> Text | None:
    kind, identity = case.decoded.beacon_type, case.decoded.identity
    if kind is BeaconKind.PLB and BeaconType.PERSONAL not in case.state.beacon_types:
        return Text(
            "This is the ID of a personal locator beacon (PLB), which this register does not "
            "take. Ask the authority where to register it."
        )
    if kind in (BeaconKind.EPIRB, BeaconKind.SSAS) or (
        case.type != BeaconType.PERSONAL
        and identity in (Identity.MMSI, Identity.CALL_SIGN)
        # A second-generation ID does not say what it is, and an aircraft has a call sign too.
        and (case.decoded.generation == 1 or identity is Identity.MMSI)
    ):
        return Text("This is the ID of a ship’s beacon. Register it with the maritime authority.")
    if identity is None or identity is Identity.ORBITOGRAPHY:
        return Text("No aircraft’s beacon is coded like this. Check the ID against the label.")
    return None


def check_country(case: Case) -> Iterator[Finding]:
    state, country, code = case.state, case.decoded.country, case.decoded.country_code
    accepted = state.codes_for(case.type)
    if code in accepted:
        return
    expected = accepted[0]
    level, name = Level.ERROR, "foreign_country"
    if country is None:
        message = Text(
            "This ID has the country code %(code)s, which no country has. It should be "
            "%(expected)s. Check the ID against the label.",
            code=code,
            expected=expected,
        )
    elif not state.is_own_code(case.decoded):
        message = Text(
            "This ID belongs to another country: %(country)s (code %(code)s). Register the beacon "
            "there or, if its aircraft is now registered here, have an avionics shop recode it "
            "with country code %(expected)s and enter the new ID.",
            country=country,
            code=code,
            expected=expected,
        )
    else:
        level, name = Level.WARNING, "country_code_not_prescribed"
        message = Text(
            "This ID has the country code %(code)s, but this type of beacon should have "
            "%(expected)s. Have it recoded at its next maintenance.",
            code=code,
            expected=expected,
        )
    yield case.finding(level, name, message, state.clauses.country, "country_code")


def check_coding(case: Case) -> Iterator[Finding]:
    state, decoded = case.state, case.decoded
    yield from _irregularities(case)
    if decoded.protocol in _NEWER_PROTOCOLS:
        yield from _newer(case)
    elif state.prescribes_coding and case.coding is None:
        first = next((each for each in state.codings if case.type in each.types), None)
        # Without a type, or with one that the ID belies, another finding has the word.
        if first and first.binds and first.protocol not in _NEWER_PROTOCOLS:
            message = Text(
                "This ID is valid, but not coded as this State prescribes for this type of beacon: "
                "“%(coding)s”. Have it recoded at its next maintenance.",
                coding=first.name,
            )
            code = "coding_not_prescribed"
            yield case.finding(Level.WARNING, code, message, first.clause, *_CODING)


def _irregularities(case: Case) -> Iterator[Finding]:
    decoded, clause = case.decoded, case.state.clauses.hex_id
    if decoded.position_restored:
        message = Text(
            "The end of this ID holds a position, as when it is cut out of a live message. "
            "Without the position it is %(hex_id)s. Check it against the label.",
            hex_id=decoded.hex_id,
        )
        yield case.finding(Level.WARNING, "position_in_hex_id", message, clause, "default_position")
    elif decoded.warnings and decoded.country:
        yield case.finding(Level.WARNING, "hex_id_irregular", decoded.warnings[0], clause)
    elif decoded.type_approval == 0:
        message = Text("This ID gives the type approval number 0, which no beacon has.")
        parts = ("type_approval_flag", "type_approval")
        yield case.finding(Level.WARNING, "hex_id_irregular", message, clause, *parts)


def _newer(case: Case) -> Iterator[Finding]:
    decoded = case.decoded
    if case.state.prescribes_coding:
        message = Text(
            "This kind of beacon is newer than the State’s coding rules. It is registered as it "
            "is coded."
        )
        yield case.finding(Level.NOTE, "newer_than_rules", message, case.state.clauses.coding)
    if decoded.generation == 2 and len(decoded.hex_id) == 15:
        message = Text(
            "These are the first 15 characters of a second-generation ID. Enter all 23 if you "
            "can: the rest names the aircraft."
        )
        yield case.finding(Level.NOTE, "hex_id_shortened", message, "C/S T.018")
    if (
        case.type == BeaconType.DISTRESS_TRACKING
        and decoded.identity is not Identity.AIRCRAFT_ADDRESS
    ):
        message = Text(
            "This ELT(DT) is not coded with the aircraft’s 24-bit address, which ICAO’s distress "
            "repository needs. Ask your avionics shop about recoding it."
        )
        yield case.finding(Level.NOTE, "elt_dt_without_address", message, DISTRESS_TRACKING_CLAUSE)
