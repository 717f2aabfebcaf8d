"""Finds each field of a message by its label, never by its line or paragraph number.

The text has been through `paste.plain`.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from beacons import DecodeError, decode
from beacons.sit185.values import Fix, Position, PositionKind
from beacons.text import Text

MAX_POSITIONS = 10  # a message has at most five
MAX_EARLIER_FIXES = 50
MAX_IDS = 10

_MONTHS = "JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC"
_MONTH_NUMBERS = {name: number for number, name in enumerate(_MONTHS.split("|"), 1)}
_AFTER_LABEL = r" ?[:=-]? ?"
_NO_VALUE = re.compile(r"NIL|\(?DEFAULT|UNKNOWN|N/A")

_GROUPS = r"((?:[0-9A-FO]{1,30}\b ?){1,15})"
_LABELLED_ID = re.compile(rf"\b(?:HEX|BEACON) ID{_AFTER_LABEL}{_GROUPS}")
_REFERENCE_ID = re.compile(rf"\bREF(?: NO\.?)?{_AFTER_LABEL}([0-9A-F]{{15}})\b")
_HEADER_ID = re.compile(r"/925/\w{4} ?/([0-9A-F]{15})\b")
_WHOLE_MESSAGE = re.compile(rf"\b30 ?- ?HEX MSG{_AFTER_LABEL}{_GROUPS}")

_TIME = re.compile(
    rf"(\d\d?) ({_MONTHS}) (\d{{4}}|\d\d) (\d\d):?(\d\d)(?::?(\d\d)| (\d\d)(?![.\d]))?(?!\d)"
)
_DETECTED = re.compile(rf"(?<!LAST )DETECTED AT{_AFTER_LABEL}")
_LAST_DETECTED = re.compile(rf"LAST DETECTED AT{_AFTER_LABEL}")

_COORDINATES = (
    r"(\d\d?) (\d\d?(?:[.,]\d{1,4})?) ?([NS]) ?-? ?(\d{1,3}) (\d\d?(?:[.,]\d{1,4})?) ?([EW])\b"
)
_POSITION_KINDS = {
    "MCC REFERENCE": PositionKind.MCC_REFERENCE,
    "CONFIRMED": PositionKind.MCC_REFERENCE,
    "RESOLVED": PositionKind.MCC_REFERENCE,
    "GNSS": PositionKind.GNSS,
    "ENCODED": PositionKind.GNSS,
    "DOA": PositionKind.DOA,
    "DOPPLER A": PositionKind.DOPPLER_A,
    "DOPPLER B": PositionKind.DOPPLER_B,
}
_KIND = "|".join(_POSITION_KINDS)
# A label with a value. After an empty one comes the next label, or the next paragraph's number.
_POSITION_LABEL = re.compile(
    rf"\b({_KIND})(?: ?[:-] ?(?! |$)| (?=\d))"
    rf"(?!{_NO_VALUE.pattern}|{_KIND}|\d\d?\. ?[A-Z]|\d\d? (?:{_MONTHS}))"
)
_POSITION = re.compile(
    rf"{_COORDINATES}(?: PROB(?:ABILITY)?{_AFTER_LABEL}(\d{{1,3}})\b)?"
    rf"(?: ESTIMATED ERROR{_AFTER_LABEL}(\d{{1,4}}(?:\.\d{{1,3}})?) ?NM)?"
)
_TABLE_KINDS = {
    "A": PositionKind.DOPPLER_A,
    "B": PositionKind.DOPPLER_B,
    "D": PositionKind.DOA,
    "E": PositionKind.GNSS,
}
_TABLE_ROW = re.compile(
    rf"(?:\b(\d{{1,3}})|N/A) \S{{1,5}} ([ABDE]) {_COORDINATES} "
    rf"(\d\d) (\d\d)(\d\d)(\d\d) ({_MONTHS})"
)
_REGISTRY = re.compile(
    r"REGISTRATION AT ([A-Z0-9 /().-]{1,40}?) (?:AFTN:[A-Z ]{0,20}?)?"
    r"PHONE: ?\+?(\d[\d ()-]{5,22}\d)(?![.\d])"
)
_SENT = re.compile(r"/\d{5} \d{5}/\w{4}/(\d\d) (\d{3}) \d{4}")


def value(pattern: str, text: str) -> str:
    """The first group of `pattern`, where a tilde stands for whatever may follow a label."""
    match = re.search(pattern.replace("~", _AFTER_LABEL), text)
    return "" if match is None or _NO_VALUE.match(match[1]) else match[1].strip()


def hex_ids(header: str, body: str) -> list[str]:
    """The distinct IDs that a message gives, the most dependable first."""
    found = [
        *(_join(groups, (23, 15)) for groups in _LABELLED_ID.findall(body)[:MAX_IDS]),
        *_REFERENCE_ID.findall(body)[:MAX_IDS],
        *_HEADER_ID.findall(header)[-1:],
    ]
    for groups in _WHOLE_MESSAGE.findall(body)[:MAX_IDS]:
        with suppress(DecodeError):
            found.append(decode(_join(groups, (30,))).hex_id)
    distinct: dict[str, str] = {}
    for hex_id in map(_without_position, filter(None, found)):
        # The first 15 digits of a second-generation ID name the same beacon.
        distinct.setdefault(hex_id[:15], hex_id)
    return list(distinct.values())


def _join(groups: str, lengths: tuple[int, ...]) -> str:
    """The longest run of whole groups that has one of the lengths."""
    run = longest = ""
    for group in groups.replace("O", "0").split():
        run += group
        if len(run) in lengths:
            longest = run
    return longest


def _without_position(hex_id: str) -> str:
    try:
        return decode(hex_id).hex_id
    except DecodeError:
        return hex_id  # an unreliable ID is looked up all the same


def registry(body: str) -> tuple[str, str]:
    """The name of the registry that the MCC points to, and the digits of its telephone number."""
    match = _REGISTRY.search(body)
    return (match[1], re.sub(r"\D", "", match[2])) if match else ("", "")


def detection_times(body: str, warnings: list[Text]) -> tuple[datetime | None, datetime | None]:
    """When the beacon was detected, and when it was last detected."""
    first, last = _DETECTED.search(body), _LAST_DETECTED.search(body)
    detected_at = _time(body, first.end()) if first else None
    last_detected_at = _time(body, last.end()) if last else None
    if detected_at is None or (last and last_detected_at is None):
        warnings.append(unreadable_time())
    return detected_at, last_detected_at


def unreadable_time() -> Text:
    return Text("The time of detection could not be read. Check it in the message.")


def _time(body: str, start: int) -> datetime | None:
    match = _TIME.match(body, start)
    if match is None:
        return None
    day, month, year, hour, minute, joined, apart = match.groups()
    return _moment(2000 + int(year) % 100, month, day, hour, minute, joined or apart or "0")


def _moment(
    year: int, month: str, day: str, hour: str, minute: str, second: str
) -> datetime | None:
    try:
        clock = int(hour), int(minute), int(second)
        return datetime(year, _MONTH_NUMBERS[month], int(day), *clock, tzinfo=UTC)
    except ValueError:
        return None


def positions(body: str, warnings: list[Text]) -> Iterator[Position]:
    # The next-pass paragraph repeats the labels, with times for values.
    body = body.partition("NEXT PASS")[0]
    for _, label in zip(range(MAX_POSITIONS), _POSITION_LABEL.finditer(body), strict=False):
        match = _POSITION.match(body, label.end())
        place = _degrees(*match.groups()[:6]) if match else None
        if match is None or place is None:
            warnings.append(_unreadable_position(label[1]))
            continue
        probability = int(match[7]) if match[7] else None
        error = float(match[8]) if match[8] else None
        yield Position(_POSITION_KINDS[label[1]], *place, probability, error)


def _unreadable_position(label: str) -> Text:
    return Text("The %(label)s position could not be read. Check it in the message.", label=label)


def _degrees(*parts: str) -> tuple[float, float] | None:
    axes = []
    for (degrees, minutes, side), limit in ((parts[:3], 90), (parts[3:], 180)):
        fraction = float(minutes.replace(",", ".")) / 60
        size = int(degrees) + fraction
        if fraction >= 1 or size > limit:
            return None
        axes.append(round(-size if side in "SW" else size, 6))
    return axes[0], axes[1]


def table(header: str, body: str, warnings: list[Text]) -> tuple[list[Position], datetime | None]:
    """The US national format's present positions, and their time."""
    found, detected_at = [], None
    rows = _TABLE_ROW.findall(body.partition("PREVIOUS MESSAGE")[0])[:MAX_POSITIONS]
    for probability, kind, *rest in rows:
        detected_at = detected_at or _dated_by_header(header, *rest[6:])
        if place := _degrees(*rest[:6]):
            chance = int(probability) if probability else None
            found.append(Position(_TABLE_KINDS[kind], *place, chance))
        else:
            warnings.append(_unreadable_position(kind))
    if detected_at is None:
        warnings.append(unreadable_time())
    return found, detected_at


def earlier_fixes(header: str, body: str) -> Iterator[Fix]:
    """The GNSS positions that the US national format repeats from earlier messages."""
    rows = _TABLE_ROW.findall(body.partition("PREVIOUS MESSAGE")[2])[:MAX_EARLIER_FIXES]
    for _probability, kind, *rest in rows:
        at, place = _dated_by_header(header, *rest[6:]), _degrees(*rest[:6])
        if at and place and _TABLE_KINDS[kind] is PositionKind.GNSS:
            yield Fix(at, *place)


def _dated_by_header(
    header: str, day: str, hour: str, minute: str, second: str, month: str
) -> datetime | None:
    """A row has no year. Take the one in which the message was sent, unless that was New Year."""
    sent = _SENT.search(header)
    if sent is None:
        return None
    year = 2000 + int(sent[1])
    latest = datetime(year, 1, 1, tzinfo=UTC) + timedelta(days=int(sent[2]) + 1)
    moment = _moment(year, month, day, hour, minute, second)
    if moment and moment > latest:
        return _moment(year - 1, month, day, hour, minute, second)
    return moment
