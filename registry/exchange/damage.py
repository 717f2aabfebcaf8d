"""What a spreadsheet does to codes that it takes for numbers or dates."""

import re
from contextlib import suppress
from typing import Any

from beacons import DecodeError, decode
from beacons.findings import Level
from beacons.marks import address_from_mark
from beacons.text import Text
from registry.exchange.columns import Column
from registry.exchange.sheets.lines import Line
from registry.records.answers.items import Shape

SERIALS = {"beacon.serial_number", "beacon.additional_serial_number"}
TEXT_CODES = {*SERIALS, "owner.postal_code"}
CODES = (Shape.HEX, Shape.ADDRESS, Shape.PHONE)
SCIENTIFIC = re.compile(r"\d(?:[.,]\d+E[+-]?|E\+)\d+", re.I)
WITH_DECIMALS = re.compile(r"\d+[.,]00?")
DATE = re.compile(
    r"\d{1,2}([./-])\d{1,2}\1(?:19|20)\d\d|(?:19|20)\d\d-[01]\d-[0-3]\d|\d{1,2}/\d{1,2}/\d\d"
    r"|(?:\d\d?[/-])?(?:jan|fe[bv]|m[aä][riyj]|a[bpv]r|ju[nl]|a[ug][go]|se[pt]|o[uck]t|nov|de[cz])"
    r"(?:[/-]\d\d(?:\d\d)?)?(?: 00:00(?::00)?)?",
    re.I,
)
FORMULA_ERROR = re.compile(r"#{3,}|#(?:N/[AD]|[A-ZÄÖ/0]{3,10}[!?])")
GARBLED = re.compile("\ufffd|Ã[\xa1-\xbf‡‰ƒ]")
REPAIR = Text("Format the column as text, and type the value again from the papers.")

Damage = tuple[Level, Text]


def _error(cause: Text, level: Level = Level.ERROR) -> Damage:
    return level, Text("%(cause)s %(repair)s", cause=cause, repair=REPAIR)


def damage_to(column: Column, text: str, place: int, line: Line) -> Damage | None:
    """What the cell by itself shows."""
    if text[0] == "#" and FORMULA_ERROR.fullmatch(text):
        return _error(Text("The spreadsheet has saved an error sign in place of the value."))
    if not text.isascii() and GARBLED.search(text):
        message = Text("Its accents were garbled by an earlier change of encoding. Type it again.")
        return Level.WARNING, message
    shape = column.item.shape
    if shape not in CODES and column.path not in TEXT_CODES:
        return None
    if SCIENTIFIC.fullmatch(text):
        return _error(
            Text("The spreadsheet took it for a number, and rounded it to scientific notation.")
        )
    if place in line.dates:
        return _error(Text("The spreadsheet has turned it into a date."))
    if column.path in SERIALS and DATE.fullmatch(text):
        return _error(Text("The spreadsheet seems to have turned it into a date."), Level.WARNING)
    is_cut_short = shape is Shape.ADDRESS and text.isdigit() and len(text) not in (6, 24)
    if is_cut_short or (shape is not Shape.PHONE and WITH_DECIMALS.fullmatch(text)):
        return _error(
            Text(
                "The spreadsheet took it for a number: it drops leading zeros, and reads an E "
                "between digits as a power of ten."
            )
        )
    return None


def address_as_number(text: str, answers: dict[str, Any]) -> Damage | None:
    """4951E2 becomes 495100, which only the mark or the ID can tell from a true address."""
    if len(text) > 5 and not text.endswith("00"):
        return None
    expected = [address_from_mark(answers["aircraft"].get("mark", ""))]
    with suppress(DecodeError):
        expected.append(decode(answers["beacon"].get("hex_id", "")).aircraft_address)
    for address in () if text in expected else expected:
        if address and re.fullmatch(r"\d+E\d+", address) and float(address) == float(text):
            cause = Text(
                "The spreadsheet took the address %(address)s for a number.", address=address
            )
            return _error(cause)
    return None


def lost_zeros(text: str, width: int, *, is_number: bool) -> Damage | None:
    """`width` is that of the model's other serial numbers, where they have leading zeros."""
    if text.isdigit() and not text.startswith("0") and len(text) < width:
        cause = Text(
            "Other serial numbers of this model have %(count)s digits, so the spreadsheet may "
            "have dropped leading zeros.",
            count=width,
        )
        return _error(cause, Level.WARNING)
    if is_number:
        message = Text("The spreadsheet holds it as a number, so any leading zeros are lost.")
        return Level.NOTE, message
    return None
