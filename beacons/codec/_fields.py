"""A run of bits with a meaning. Decoding, encoding and the diagram all follow the same fields.

Bits are numbered as in the specifications: from 1, left to right, both ends included.
"""

from collections.abc import Callable
from typing import Any

from beacons.codec import _baudot


class Field:
    """With `read`, the field gives the attribute of `Decoded` that it is named after.

    With `fixed`, it must hold that value. With neither, it is only shown.
    """

    __slots__ = ("first", "fixed", "last", "mask", "name", "read")

    def __init__(
        self,
        name: str,
        first: int,
        last: int,
        read: Callable[[int], Any] | None = None,
        *,
        fixed: int | None = None,
    ) -> None:
        self.name = name
        self.first = first
        self.last = last
        self.read = read
        self.fixed = fixed
        self.mask = (1 << last - first + 1) - 1

    def moved(self, distance: int) -> "Field":
        first, last = self.first + distance, self.last + distance
        return Field(self.name, first, last, self.read, fixed=self.fixed)


def flag(name: str, bit: int) -> Field:
    return Field(name, bit, bit, bool)


def one_of(*meanings: object) -> Callable[[int], object]:
    """Reads 0 as the first meaning, 1 as the second; values past the last are spare."""
    return dict(enumerate(meanings)).get


def address(bits: int) -> str:
    return f"{bits:06X}"


def characters(count: int) -> Callable[[int], str | None]:
    return lambda bits: _baudot.read(bits, count).strip() or None


def designator_if_any(bits: int) -> str | None:
    return _baudot.read_designator(bits) if bits else None


def unless(absent: int, read: Callable[[int], object] = int) -> Callable[[int], object]:
    return lambda bits: None if bits == absent else read(bits)
