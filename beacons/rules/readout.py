"""What a beacon tester heard, beside the label: a programming dongle can recode an ELT unseen."""

import re
from collections.abc import Iterator

from beacons.accents import normalise
from beacons.codec import Decoded, DecodeError, Protocol, decode
from beacons.findings import Finding, Level
from beacons.marks import mark_from_address
from beacons.rules.case import Case
from beacons.rules.slips import differing
from beacons.text import Text

FIELD = "tester_readout"
_LENGTHS = (63, 51, 36, 30, 28, 23, 22, 15)
# Groups of hex digits on one line, as in "A0EDD 244D6 801C1" or "FF FE 2F …".
_RUN = re.compile(r"(?<![0-9A-Z])[0-9A-F]+(?:[ \t:-]{1,2}[0-9A-F]+)*(?![0-9A-Z])")
_GROUP = re.compile(r"[0-9A-F]+")


def check(case: Case) -> Iterator[Finding]:
    if not case.filing.tester_readout:
        return
    label, clause = case.decoded, case.state.clauses.hex_id
    heard = list(_beacons_in(case.filing.tester_readout, label))
    if not heard:
        message = Text(
            "No hex ID or beacon message was found in this read-out, so nothing was compared. "
            "Paste the line that shows one."
        )
        yield Finding(Level.WARNING, "readout_unreadable", FIELD, message, clause)
    elif other := next((each for each in heard if not _same(each, label)), None):
        named = other.registration_mark or mark_from_address(other.aircraft_address or "")
        message = Text(
            "The tester heard %(heard)s, not %(label)s. A programming dongle may have recoded the "
            "beacon. Rescue centres get what it sends: have it checked, and register that ID.",
            heard=f"{other.hex_id} ({named})" if named else other.hex_id,
            label=label.hex_id,
        )
        positions = differing(label.hex_id, other.hex_id)
        yield Finding(Level.WARNING, "readout_differs", FIELD, message, clause, positions)
    else:
        yield from _position(case, [each for each in heard if each.is_message])


def confirms(case: Case) -> bool:
    text = case.filing.tester_readout
    heard = list(_beacons_in(text, case.decoded)) if text else []
    return bool(heard) and all(_same(each, case.decoded) for each in heard)


def _position(case: Case, messages: list[Decoded]) -> Iterator[Finding]:
    """The user and user-location protocols share their IDs: only a message tells them apart."""
    answer = case.beacon.transmits_position
    if answer and {each.protocol for each in messages} == {Protocol.USER}:
        message = Text(
            "The tester heard a short message, which has no room for a position, but the form "
            "says that the beacon transmits one. If it can, have it coded with the user-location "
            "protocol."
        )
    elif answer is False and any(each.latitude is not None for each in messages):
        message = Text(
            "The tester heard a position, but the form says that the beacon transmits none. Check "
            "the answer."
        )
    else:
        return
    field, clause = "beacon.transmits_position", case.state.clauses.coding
    yield Finding(Level.WARNING, "transmits_position_differs", field, message, clause)


def _same(heard: Decoded, label: Decoded) -> bool:
    return not differing(heard.hex_id, label.hex_id)  # as far as the shorter goes


def _beacons_in(text: str, label: Decoded) -> Iterator[Decoded]:
    text = re.sub(r"\b0X", "", normalise("NFKC", text).upper())
    for run in _RUN.findall(text):
        groups = _GROUP.findall(run)
        if whole := [found for group in groups if (found := _read(group, label))]:
            yield from whole
            continue
        # The run may begin or end with a stray number, as in "15: A0EDD 244D6 801C1".
        spans = [groups[a : len(groups) - b] for a in (0, 1) for b in (0, 1)]
        joined = [found for span in spans if (found := _read("".join(span), label))]
        yield from sorted(joined, key=lambda found: not _same(found, label))[:1]


def _read(digits: str, label: Decoded) -> Decoded | None:
    # Dates and serial numbers can have an ID's length, but they have no letters.
    if len(digits) not in _LENGTHS or (digits.isdecimal() and digits != label.hex_id):
        return None
    try:
        return decode(digits)
    except DecodeError:
        return None
