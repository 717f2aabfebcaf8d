"""Aircraft registration marks, and the 24-bit addresses that some States derive from them."""

import re
import unicodedata
from dataclasses import dataclass
from string import ascii_uppercase

from beacons.accents import normalise

_SEPARATORS = re.compile(r"[^A-Z0-9+/]+")


@dataclass(frozen=True, slots=True)
class MarkSeries:
    """How a State writes its marks: CS-DZZ has the prefix CS and the length 3."""

    prefix: str
    length: int = 3
    address_bits: int | None = None  # the first nine, if three letters give the other fifteen


_SERIES: list[MarkSeries] = []


def recognise(series: MarkSeries) -> None:
    """`beacons.states` calls this for each profile, so that no State is named here."""
    _SERIES.append(series)


def _split(mark: str) -> tuple[MarkSeries, str] | None:
    key = mark_key(mark)
    for series in _SERIES:
        if key.startswith(series.prefix) and len(key) == len(series.prefix) + series.length:
            return series, key.removeprefix(series.prefix)
    return None


def _fold(text: str) -> str:
    if text.isascii():
        return text.upper()
    letters = normalise("NFKD", text).upper()
    return "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))


def mark_key(text: str) -> str:
    """What two spellings of one mark have in common: its letters and digits."""
    return re.sub(r"[^A-Z0-9]", "", _fold(text))


def normalise_mark(text: str) -> str:
    """A mark as it is painted: "cs dzz" and "CSDZZ" give "CS-DZZ".

    Other States' marks and military serials keep their own grouping, since where the hyphen goes
    (G-ABCD, EC-KGG, N123AB, 15101) cannot be told from the characters.
    """
    if known := _split(text):
        series, rest = known
        return f"{series.prefix}-{rest}"
    return _SEPARATORS.sub("-", _fold(text)).strip("-")


def address_from_mark(mark: str) -> str | None:
    """Nine State bits, then five per letter with A = 1. None where no formula applies."""
    series, letters = _split(mark) or (None, "")
    if series is None or series.address_bits is None or not letters.isalpha():
        return None
    first, second, third = (ascii_uppercase.index(letter) + 1 for letter in letters)
    return f"{series.address_bits << 15 | first << 10 | second << 5 | third:06X}"


def mark_from_address(address: str) -> str | None:
    """The mark that the formula would give this address to, if any."""
    if not re.fullmatch(r"[0-9A-Fa-f]{6}", address):
        return None
    bits = int(address, 16)
    nationality = next((each.prefix for each in _SERIES if each.address_bits == bits >> 15), None)
    numbers = [bits >> shift & 0b11111 for shift in (10, 5, 0)]
    if nationality is None or not all(1 <= number <= 26 for number in numbers):
        return None
    return f"{nationality}-{''.join(ascii_uppercase[number - 1] for number in numbers)}"
