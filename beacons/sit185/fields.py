"""Finds each field of a message by its label, never by its line or paragraph number.

The text has been through `paste.plain`.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from itertools import islice

from beacons import Decoded, DecodeError, decode
from beacons.sit185.coordinates import COORDINATES, MAX_POSITIONS, degrees, unreadable_position
from beacons.sit185.times import MONTHS, moment, unreadable_time
from beacons.sit185.us_tables import MAX_EARLIER_FIXES, earlier_fixes, table
from beacons.sit185.values import Position, PositionKind
from beacons.text import Text

# Released under this module's name, and `beacons` is also used without `registry.moved`.
__all__ = ["MAX_EARLIER_FIXES", "earlier_fixes", "table"]

MAX_IDS = 60
MAX_REGISTRY_NAME = 120

_AFTER_LABEL = r" ?[:=-]? ?"
_NO_VALUE = re.compile(r"NIL|\(?DEFAULT|UNKNOWN|N/A")

# The next paragraph's number must not make up for a digit that was lost.
_GROUPS = r"((?:(?!\d\d?\. ?[A-Z])[0-9A-FO]{1,30}\b[ -]?){1,15})"
_ID_LABEL = rf"\b(?:HEX|BEACON) ?ID{_AFTER_LABEL}"
_LABELLED_ID = re.compile(_ID_LABEL + _GROUPS)
_LABELLED_ANYTHING = re.compile(
    rf"{_ID_LABEL}((?:(?!\d\d?\. ?[A-Z])(?=[^ ]{{0,30}}\d|[A-F]{{5}} )[^ ]{{1,40}} ?){{1,5}})"
)
_REFERENCE_ID = re.compile(rf"\bREF(?: NO\.?)?{_AFTER_LABEL}([0-9A-F]{{15}})\b")
_HEADER_ID = re.compile(r"/925/\w{4} ?/([0-9A-F]{15})\b")
_WHOLE_MESSAGE = re.compile(rf"\b30 ?- ?HEX MSG{_AFTER_LABEL}{_GROUPS}")
_SHAPED_LIKE_ID = re.compile(
    r"\b(?:X{23}|X{15}|X{12} X{11}|X{6} X{6} X{6} X{5}|X{5} X{5} X{5})\b".replace("X", "[0-9A-F]")
)

_TIME = re.compile(
    rf"(\d\d?) ({MONTHS}) (\d{{4}}|\d\d) (\d\d):?(\d\d)(?::?(\d\d)| (\d\d)(?![.\d]))?(?!\d)"
)
_DETECTED = re.compile(rf"(?<!LAST )DETECTED AT{_AFTER_LABEL}")
_LAST_DETECTED = re.compile(rf"LAST DETECTED AT{_AFTER_LABEL}")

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
    rf"(?!{_NO_VALUE.pattern}|{_KIND}|\d\d?\. ?[A-Z]|\d\d? (?:{MONTHS})|UPDATE TIME|ALTITUDE)"
)
_POSITION = re.compile(
    rf"{COORDINATES}(?: PROB(?:ABILITY)?{_AFTER_LABEL}(\d{{1,3}})\b(?: PERCENT)?)?"
    rf"(?: ESTIMATED ERROR{_AFTER_LABEL}(\d{{1,4}}(?:\.\d{{1,3}})?) ?NM)?"
)
_REGISTRY = re.compile(r"REGISTRATION (?:INFORMATION )?AT:? ([^*]{1,400})")
_REGISTRY_LABEL = re.compile(r" (?:AFTN|TELEX|FAX|FACSIMILE|E-?MAIL|WEB|(?:TELE)?PHONE|TEL) ?:")
_REGISTRY_PHONE = re.compile(r"(?:PHONE|TEL) ?: ?\(?\+?(\d[\d ()-]{5,22}\d)(?![.\d])")


def value(pattern: str, text: str) -> str:
    """The first group of `pattern`, where a tilde stands for whatever may follow a label."""
    match = re.search(pattern.replace("~", _AFTER_LABEL), text)
    return "" if match is None or _NO_VALUE.match(match[1]) else match[1].strip()


def hex_ids(header: str, body: str) -> list[str]:
    """The distinct IDs that a message gives, the most dependable first."""
    return distinct_ids(
        *(_join(groups, (23, 15)) for groups in _LABELLED_ID.findall(body)[:MAX_IDS]),
        *_REFERENCE_ID.findall(body)[:MAX_IDS],
        *_HEADER_ID.findall(header)[-1:],
        *(message.hex_id for message in whole_messages(body)),
    )


def ids_anywhere(text: str) -> list[str]:
    """Those with a known label, and whatever else has an ID's shape and a letter or a country."""
    shaped = (each.replace(" ", "") for each in dict.fromkeys(_SHAPED_LIKE_ID.findall(text)))
    likely = (each for each in shaped if not each.isdigit() or _is_sound(each))
    return distinct_ids(*hex_ids("", text), *islice(likely, MAX_IDS))


def unreadable_ids(text: str) -> list[str]:
    """What stands after an ID's label and is no ID."""
    found = []
    for label in islice(_LABELLED_ANYTHING.finditer(text), MAX_IDS):
        groups = _LABELLED_ID.match(text, label.start())
        if not (groups and _join(groups[1], (23, 15))):
            found.append(label[1].strip())
    for groups in _WHOLE_MESSAGE.findall(text)[:MAX_IDS]:
        if not whole_messages(f"30-HEX MSG {groups}"):
            found.append(groups.strip())
    return list(dict.fromkeys(found))


def distinct_ids(*found: str) -> list[str]:
    distinct: dict[str, str] = {}
    for hex_id in map(_without_position, filter(None, dict.fromkeys(found))):
        # The first 15 digits of a second-generation ID name the same beacon.
        distinct.setdefault(hex_id[:15], hex_id)
    return list(distinct.values())


def whole_messages(body: str) -> list[Decoded]:
    found = []
    for groups in _WHOLE_MESSAGE.findall(body)[:MAX_IDS]:
        with suppress(DecodeError):
            found.append(decode(_join(groups, (30,))))
    return found


def _join(groups: str, lengths: tuple[int, ...]) -> str:
    """The longest run of whole groups that has one of the lengths."""
    run = longest = ""
    for group in groups.replace("O", "0").replace("-", " ").split():
        run += group
        if len(run) in lengths:
            longest = run
    return longest


def _is_sound(hex_id: str) -> bool:
    try:
        return decode(hex_id).country is not None
    except DecodeError:
        return False


def _without_position(hex_id: str) -> str:
    try:
        return decode(hex_id).hex_id
    except DecodeError:
        return hex_id  # an unreliable ID is looked up all the same


def registry(body: str) -> tuple[str, str]:
    """The name of the registry that the MCC points to, and the digits of its telephone number."""
    block = _REGISTRY.search(body)
    phone = _REGISTRY_PHONE.search(block[1]) if block else None
    if block is None or phone is None:
        return "", ""
    return _REGISTRY_LABEL.split(block[1])[0][:MAX_REGISTRY_NAME], re.sub(r"\D", "", phone[1])


def detection_times(body: str, warnings: list[Text]) -> tuple[datetime | None, datetime | None]:
    """When the beacon was detected, and when it was last detected."""
    first, last = _DETECTED.search(body), _LAST_DETECTED.search(body)
    detected_at = _time(body, first.end()) if first else None
    last_detected_at = _time(body, last.end()) if last else None
    if detected_at is None or (last and last_detected_at is None):
        warnings.append(unreadable_time())
    return detected_at, last_detected_at


def _time(body: str, start: int) -> datetime | None:
    match = _TIME.match(body, start)
    if match is None:
        return None
    day, month, year, hour, minute, joined, apart = match.groups()
    return moment(2000 + int(year) % 100, month, day, hour, minute, joined or apart or "0")


def positions(body: str, warnings: list[Text]) -> Iterator[Position]:
    # The next-pass paragraph repeats the labels, with times for values.
    body = body.partition("NEXT PASS")[0]
    for label in islice(_POSITION_LABEL.finditer(body), MAX_POSITIONS):
        match = _POSITION.match(body, label.end())
        place = degrees(*match.groups()[:6]) if match else None
        if match is None or place is None:
            warnings.append(unreadable_position(label[1]))
            continue
        probability = int(match[7]) if match[7] else None
        error = float(match[8]) if match[8] else None
        yield Position(_POSITION_KINDS[label[1]], *place, probability, error)
