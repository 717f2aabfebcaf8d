"""Aircraft registration marks, and the 24-bit addresses that some States derive from them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from string import ascii_uppercase
from typing import Self

from beacons.accents import normalise

_NOT_OF_A_KEY = re.compile(r"[^A-Z0-9]")
_SEPARATORS = re.compile(r"[^A-Z0-9+/]+")
_NATIONALITY = re.compile(r"([A-Z0-9]{1,4})(?:(-)([A-Z0-9]{0,2}))?")
_ANY_LENGTH = range(1, 7)


@dataclass(frozen=True, slots=True)
class MarkSeries:
    """How a State writes its marks: CS-DZZ has the prefix CS and the length 3."""

    prefix: str
    length: int = 3  # the usual one
    address_bits: int | None = None  # the first nine, if three letters give the other fifteen
    _: KW_ONLY
    other_lengths: tuple[int, ...] = ()
    hyphen: bool = True
    initial: str = ""  # what every mark has after the hyphen, as F in Canada's C-FABC
    sample: str = ""  # what follows the prefix in an example

    @classmethod
    def painted(cls, opening: str, lengths: Sequence[int] = ()) -> Self:
        """From "G-", "N" or "C-F", and how many characters may follow that: any, if not said."""
        found = _NATIONALITY.fullmatch(re.sub(r"[\u2010-\u2015\u2212]", "-", opening.upper()))
        if found is None or opening.isdigit():
            raise ValueError(f"{opening!r} is not a prefix as it is painted, such as G-, N or C-F.")
        prefix, hyphen, initial = found[1], bool(found[2]), found[3] or ""
        # Most marks have five characters in all, or four digits where there is no hyphen.
        usual = max(5 - len(prefix + initial), 2) if hyphen else 4
        first, *others = sorted(lengths or _ANY_LENGTH, key=lambda length: abs(length - usual))
        return cls(
            prefix,
            len(initial) + first,
            other_lengths=tuple(len(initial) + length for length in others),
            hyphen=hyphen,
            initial=initial,
        )

    @property
    def opening(self) -> str:
        """What each of its marks begins with."""
        return self.write(self.initial)

    @property
    def example(self) -> str:
        filler = ascii_uppercase if self.hyphen else "123456789"
        return self.write(self.sample or (self.initial + filler)[: self.length])

    def write(self, rest: str) -> str:
        return f"{self.prefix}-{rest}" if self.hyphen else self.prefix + rest

    def rest_of(self, mark: str) -> str:
        return mark_key(mark).removeprefix(self.prefix)

    def holds(self, mark: str) -> bool:
        return self._holds_key(mark_key(mark))

    def _holds_key(self, key: str) -> bool:
        if not key.startswith(self.prefix + self.initial):
            return False
        return len(key) - len(self.prefix) in (self.length, *self.other_lengths)


_SERIES: list[MarkSeries] = []


def recognise(*series: MarkSeries) -> None:
    """Called with each profile's series, so that no State is named here.

    The longest prefix is tried first, so that CSDZZ is Portuguese even in Canada.
    """
    _SERIES[:] = sorted(dict.fromkeys([*series, *_SERIES]), key=lambda each: -len(each.prefix))
    address_from_mark.cache_clear()
    mark_from_address.cache_clear()


def _series_of(key: str) -> Iterator[MarkSeries]:
    return (each for each in _SERIES if key.startswith(each.prefix) and each._holds_key(key))


def _fold(text: str) -> str:
    if text.isascii():
        return text.upper()
    letters = normalise("NFKD", text).upper()
    return "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))


def mark_key(text: str) -> str:
    """What two spellings of one mark have in common: its letters and digits."""
    return _NOT_OF_A_KEY.sub("", _fold(text))


def normalise_mark(text: str) -> str:
    """A mark as it is painted: "cs dzz" and "CSDZZ" give "CS-DZZ".

    Other States' marks and military serials keep their own grouping, since where the hyphen goes
    (G-ABCD, EC-KGG, N123AB, 15101) cannot be told from the characters.
    """
    typed, key = _SEPARATORS.sub("-", _fold(text)).strip("-"), mark_key(text)
    for series in _series_of(key):
        # Fiji's DQ-FAB is not Germany's D-QFAB. Where marks have no hyphen, none is a clue.
        is_anothers = series.hyphen and len(series.opening) == 2 and typed.find("-") == 2
        if not is_anothers:
            return series.write(series.rest_of(key))
    return typed


@lru_cache(maxsize=2048)  # the rules and the search keys each ask
def address_from_mark(mark: str) -> str | None:
    """Nine State bits, then five per letter with A = 1. None where no formula applies."""
    key = mark_key(mark)
    for series in _series_of(key):
        letters = key.removeprefix(series.prefix)
        if series.address_bits is not None and len(letters) == 3 and letters.isalpha():
            first, second, third = (ascii_uppercase.index(letter) + 1 for letter in letters)
            return f"{series.address_bits << 15 | first << 10 | second << 5 | third:06X}"
    return None


@lru_cache(maxsize=2048)
def mark_from_address(address: str) -> str | None:
    """The mark that the formula would give this address to, if any."""
    if not re.fullmatch(r"[0-9A-Fa-f]{6}", address):
        return None
    bits = int(address, 16)
    series = next((each for each in _SERIES if each.address_bits == bits >> 15), None)
    numbers = [bits >> shift & 0b11111 for shift in (10, 5, 0)]
    if series is None or not all(1 <= number <= 26 for number in numbers):
        return None
    return series.write("".join(ascii_uppercase[number - 1] for number in numbers))
