"""Finds a mistyped character by working out the ID that the form's other answers imply.

The ID is never corrected: the label may be right and the beacon miscoded.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from beacons.codec import DecodeError, Homing, Identity
from beacons.codings import Particulars
from beacons.filing import Aircraft, Filing
from beacons.findings import Finding, Level
from beacons.profile import Profile
from beacons.rules.agreement import NO_DESIGNATOR
from beacons.rules.case import HEX_ID, Case
from beacons.text import Text

MOST_CHARACTERS_IN_A_SLIP = 2  # neighbours swapped


def differing(typed: str, other: str) -> tuple[int, ...]:
    pairs = zip(typed, other, strict=False)
    return tuple(position for position, (a, b) in enumerate(pairs, start=1) if a != b)


def listed(positions: tuple[int, ...]) -> str:
    return ", ".join(map(str, positions))


def unreadable(state: Profile, filing: Filing, error: DecodeError) -> Finding:
    positions = (error.position,) if error.position else ()
    clause = state.clauses.hex_id
    finding = Finding(Level.ERROR, "hex_id_unreadable", HEX_ID, error.message, clause, positions)
    typed = filing.beacon.hex_id
    implied = _nearly(typed, _implied_ids(state, _as_answered(filing)))
    return _pointing(finding, typed, implied) if implied else finding


def point_at_slip(case: Case, findings: list[Finding]) -> list[Finding]:
    """Narrows the findings to the characters at fault, or adds one if no rule saw the slip."""
    serious = [finding for finding in findings if finding.level is not Level.NOTE]
    if not serious and case.names_its_aircraft and not _may_hide_a_slip(case):
        return findings
    if case.state.is_foreign(case.aircraft.mark) and not case.state.is_own_code(case.decoded):
        return findings  # A foreign aircraft's foreign code is no slip.
    typed = case.decoded.digits
    particulars = _completed_from_id(case)
    implied = _nearly(typed, _implied_ids(case.state, particulars, case.decoded.country_code))
    implied = implied or _by_serial_on_case(case, particulars)
    if implied is None:
        return findings
    positions = differing(typed, implied)
    related = [each for each in serious if not each.positions or {*each.positions} & {*positions}]
    related = [each for each in related if each.positions or each.field == HEX_ID]
    if not related:
        message = Text("This ID is valid, but it may have been mistyped.")
        related = [
            case.finding(Level.WARNING, "hex_id_differs", message, case.state.clauses.hex_id)
        ]
    first = next((each for each in related if each.level is Level.ERROR), related[0])
    return [
        _pointing(first, typed, implied),
        *(replace(each, positions=positions) for each in related if each is not first),
        *(each for each in findings if each not in related),
    ]


def _by_serial_on_case(case: Case, particulars: Particulars) -> str | None:
    """The coded serial need not be that on the case, but is seldom exactly one slip from it."""
    printed = case.beacon.serial_number
    is_units_own = case.decoded.identity is Identity.SERIAL or case.decoded.generation == 2
    if particulars.serial is not None or not (is_units_own and re.fullmatch("[0-9]{1,9}", printed)):
        return None
    as_printed = replace(particulars, serial=int(printed))
    return _one_slip_from(case, as_printed)


def earlier_in_series(case: Case) -> Iterator[tuple[str, Finding]]:
    """Each lower-numbered ID that is a slip away, with the warning to give if nobody has it."""
    particulars, typed = _completed_from_id(case), case.decoded.digits
    suffixes = case.coding.suffixes if case.coding else ()
    for number in range(particulars.elt_number if case.suffix in suffixes else 0):
        if implied := _one_slip_from(case, replace(particulars, elt_number=number)):
            message = Text(
                "The coded mark ends in %(suffix)s, but the aircraft has none that ends in "
                "%(earlier)s.",
                suffix=case.suffix,
                earlier=suffixes[number],
            )
            clause = case.state.clauses.coding
            finding = case.finding(Level.WARNING, "number_skipped", message, clause)
            yield implied, _pointing(finding, typed, implied)


def _one_slip_from(case: Case, particulars: Particulars) -> str | None:
    typed = case.decoded.digits
    implied = _nearly(typed, _implied_ids(case.state, particulars, case.decoded.country_code))
    if implied is None:
        return None
    at, *others = differing(typed, implied)
    swapped = typed[: at - 1] + typed[at - 1 : at + 1][::-1] + typed[at + 1 :]
    return implied if not others or swapped == implied else None


def _may_hide_a_slip(case: Case) -> bool:
    """Without a type approval number, an ID has bits that no other rule compares."""
    return case.decoded.type_approval is None and case.decoded.homing is not None


def _as_answered(filing: Filing) -> Particulars:
    beacon, aircraft = filing.beacon, filing.aircraft or Aircraft()
    return Particulars(
        type=beacon.type,
        mark=aircraft.mark,
        address=aircraft.address,
        type_approval=beacon.type_approval,
        elt_number=beacon.elt_number or 0,
        serial=beacon.coded_serial,
        operator_designator=aircraft.operator_designator,
        homing_121_5=beacon.homing_121_5 is not False,
    )


def _completed_from_id(case: Case) -> Particulars:
    """An unanswered item cannot differ from the ID, so it takes the ID's value."""
    beacon, decoded = case.beacon, case.decoded
    answered = _as_answered(case.filing)
    taken = beacon.elt_number in {None, decoded.elt_number} | case.numbers_of(case.suffix)
    designator = answered.operator_designator or decoded.operator_designator
    if decoded.generation == 2 and decoded.operator_designator in (None, NO_DESIGNATOR):
        designator = decoded.operator_designator  # coding it beside the address is optional
    return replace(
        answered,
        type_approval=beacon.type_approval or decoded.type_approval,
        operator_designator=designator or "",
        elt_number=(case.elt_number or 0) if taken else answered.elt_number,
        homing_121_5=(
            decoded.homing is not Homing.NONE
            if beacon.homing_121_5 is None
            else beacon.homing_121_5
        ),
    )


def _implied_ids(state: Profile, particulars: Particulars, typed_code: int = 0) -> Iterator[str]:
    """Coding the type approval number is optional, so the ID without it counts too.

    Of several equal country codes, the typed one is as good as any.
    """
    equal = state.equal_country_codes
    for code in (typed_code,) if typed_code in equal or not equal else equal:
        for variant in (particulars, replace(particulars, type_approval=None)):
            yield from (each.hex_id for each in state.suggest_codings(variant, code) if each.hex_id)


def _nearly(typed: str, implied_ids: Iterator[str]) -> str | None:
    """The implied ID that `typed` is a slip away from, unless it is one of them."""
    nearest, distance = None, MOST_CHARACTERS_IN_A_SLIP + 1
    for implied in implied_ids:
        if implied == typed:
            return None
        if len(implied) == len(typed) and (count := len(differing(typed, implied))) < distance:
            nearest, distance = implied, count
    return nearest


def _pointing(finding: Finding, typed: str, implied: str) -> Finding:
    positions = differing(typed, implied)
    if len(positions) == 1:
        where = Text(
            "Character %(position)s is %(typed)s, where your other answers imply %(implied)s.",
            position=positions[0],
            typed=typed[positions[0] - 1],
            implied=implied[positions[0] - 1],
        )
    else:
        first, second = positions
        where = Text(
            "Characters %(first)s and %(second)s are %(typed)s, where your other answers imply "
            "%(implied)s.",
            first=first,
            second=second,
            typed=f"{typed[first - 1]} {typed[second - 1]}",
            implied=f"{implied[first - 1]} {implied[second - 1]}",
        )
    message = Text("%(where)s %(finding)s", where=where, finding=finding.message)
    if finding.level is not Level.ERROR:
        message = Text(
            "%(where)s %(finding)s Always give the ID that the beacon really has.",
            where=where,
            finding=finding.message,
        )
    return replace(finding, message=message, positions=positions)
