"""The US national format's tables: the reference position, the new rows and the earlier ones."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import islice

from beacons.sit185 import times
from beacons.sit185.coordinates import COORDINATES, MAX_POSITIONS, degrees, unreadable_position
from beacons.sit185.values import Fix, Position, PositionKind
from beacons.text import Text

MAX_EARLIER_FIXES = 50

_KINDS = {
    "A": PositionKind.DOPPLER_A,
    "B": PositionKind.DOPPLER_B,
    "D": PositionKind.DOA,
    "E": PositionKind.GNSS,
}
# Each column may be damaged without the loss of the others. Solution U is unlocated.
_ROW = re.compile(
    r"(?<![^ ])(?:(?:(?P<probability>100|\d\d?)|N/A) (?:<?(?P<error>\d{1,3}(?:\.\d\d?)?)|N/A) )?"
    rf"(?:(?P<solution>[ABDE]) (?=[^ ]?\d|N/A)(?P<place>{COORDINATES})?|U(?: N/A){{0,2}}(?= \d))"
    rf"(?: (?P<day>\d\d?) (?P<clock>\d{{4}}|\d{{6}}) (?P<month>{times.MONTHS})\b"
    r"(?: (?P<satellite>[A-Z][A-Z0-9]{1,3}) \d)?)?"
)
_TIME = re.compile(rf"\b(\d\d?) (\d\d)(\d\d)(\d\d)? ({times.MONTHS})\b")
_REFERENCE = re.compile(
    rf"(?:REFERENCE|CONFIRMED|RESOLVED) POSITION[ *]{{1,40}}(?:[A-Z/][A-Z/_2]{{0,20}} ){{0,8}}"
    rf"{COORDINATES}|{COORDINATES}(?= [\d.]{{1,6}} HRS)"
)
_END_OF_NEWS = re.compile(r"SUPPORTING INFORMATION|PROCESSING TIME|PREVIOUS MESSAGE")
# What follows the earlier rows is another message's, whose beginning was lost.
_END_OF_EARLIER = re.compile(r"PREVIOUS MESSAGE.{0,8000}?(?=\*\*\*|SITE ID)")


@dataclass(frozen=True, slots=True)
class _Row:
    at: datetime | None
    position: Position | None
    unreadable: str = ""  # the solution's letter


def _parts(body: str) -> tuple[str, str]:
    """What is new, and what is repeated from earlier messages."""
    end = _END_OF_NEWS.search(body)
    if end is None:
        return body, ""
    rest = body[end.start() :]
    beyond = _END_OF_EARLIER.match(rest, max(rest.find("PREVIOUS MESSAGE"), 0))
    return body[: end.start()], rest[: beyond.end()] if beyond else rest


def _rows(text: str, sent: datetime | None) -> Iterator[_Row]:
    for row in _ROW.finditer(text):
        solution, at = row["solution"], None
        if sent and row["clock"]:
            clock = row["clock"][:2], row["clock"][2:4], row["clock"][4:] or "0"
            at = times.without_year(sent, row["month"], row["day"], *clock)
        parts = re.fullmatch(COORDINATES, row["place"] or "")
        if place := parts and degrees(*parts.groups()):
            probability = int(row["probability"]) if row["probability"] else None
            error = float(row["error"]) if row["error"] else None
            yield _Row(at, Position(_KINDS[solution], *place, probability, error, at))
        elif solution and (parts or row.start() < row.start("solution")):
            yield _Row(at or _time_after(row, sent), None, solution)
        elif row["clock"]:
            yield _Row(at, None)


def _time_after(row: re.Match[str], sent: datetime | None) -> datetime | None:
    """That of a row whose position is damaged."""
    found = _TIME.search(row.string, row.end(), row.end() + 40)
    if found is None or sent is None:
        return None
    day, hour, minute, second, month = found.groups()
    return times.without_year(sent, month, day, hour, minute, second or "0")


def table(
    header: str, body: str, warnings: list[Text], now: datetime | None = None
) -> tuple[list[Position], datetime | None]:
    """The present positions and their time. `now` gives the year if the header does not."""
    news, sent = _parts(body)[0], times.day_sent(header)
    found = []
    for reference in islice(_REFERENCE.finditer(news), MAX_POSITIONS):
        if place := degrees(*filter(None, reference.groups())):
            found.append(Position(PositionKind.MCC_REFERENCE, *place))
    if not found and "REFERENCE POSITION *" in news:
        warnings.append(unreadable_position("MCC REFERENCE"))
    rows = list(islice(_rows(news, sent or now), MAX_POSITIONS))
    detected_at = next((row.at for row in rows if row.at), None)
    for row in rows:
        if row.position:
            found.append(replace(row.position, at=None) if row.at == detected_at else row.position)
        elif row.unreadable:
            warnings.append(unreadable_position(row.unreadable))
    warnings += (
        times.doubts_of_year(detected_at, sent) if detected_at else [times.unreadable_time()]
    )
    return found, detected_at


def satellite(body: str) -> str:
    return next((each for row in _ROW.finditer(_parts(body)[0]) if (each := row["satellite"])), "")


def earlier_positions(header: str, body: str, now: datetime | None = None) -> list[Position]:
    """Those that the message repeats from earlier ones, each with its own time."""
    rows = _rows(_parts(body)[1], times.day_sent(header) or now)
    return list(islice((row.position for row in rows if row.position), MAX_EARLIER_FIXES))


def earlier_fixes(header: str, body: str) -> Iterator[Fix]:
    return fixes_among(earlier_positions(header, body))


def fixes_among(positions: list[Position]) -> Iterator[Fix]:
    for position in positions:
        if position.at and position.kind is PositionKind.GNSS:
            yield Fix(position.at, position.latitude, position.longitude)
