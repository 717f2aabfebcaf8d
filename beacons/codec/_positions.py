"""Where a first-generation message keeps its position (C/S T.001 A3.3)."""

from dataclasses import dataclass
from typing import NamedTuple

from beacons.codec._fields import Field
from beacons.codec._reading import Reading

DEGREE, MINUTE = 3600, 60  # in seconds of arc, so that sums stay exact


class Angle(NamedTuple):
    """A sign bit, then parts given as (number of bits, seconds of arc for each unit)."""

    sign_bit: int
    parts: tuple[tuple[int, int], ...]

    @property
    def last(self) -> int:
        return self.sign_bit + sum(width for width, _ in self.parts)

    def sign(self, reading: Reading) -> int:
        return reading.peek(self.sign_bit, self.sign_bit)

    def seconds(self, reading: Reading) -> int:
        total, last = 0, self.sign_bit
        for width, unit in self.parts:
            total += unit * reading.peek(last + 1, last + width)
            last += width
        return total

    def as_offset(self, reading: Reading) -> int | None:
        """Sign 1 adds. The default, which is sign 1, no minutes and 1111, is no offset."""
        if reading.peek(self.sign_bit, self.last) == 1 << self.last - self.sign_bit | 0b1111:
            return None
        return self.seconds(reading) if self.sign(reading) else -self.seconds(reading)


@dataclass(frozen=True, slots=True)
class Grid:
    latitude: Angle
    longitude: Angle
    offsets: tuple[Angle, ...] = ()
    default: int = 0  # what the 15 Hex ID holds in place of the coarse position

    def fields(self) -> list[Field]:
        return _fields(("latitude", "longitude"), (self.latitude, self.longitude))

    def read(self, reading: Reading, *, with_offsets: bool = False) -> None:
        offsets: list[int | None] = [None, None]
        if with_offsets:
            reading.read(_fields(("latitude_offset", "longitude_offset"), self.offsets))
            offsets = [angle.as_offset(reading) for angle in self.offsets]
        position = {}
        axes = (("latitude", self.latitude, 90), ("longitude", self.longitude, 180))
        for (name, angle, limit), offset in zip(axes, offsets, strict=True):
            coarse = angle.seconds(reading)
            size = coarse + (offset or 0)
            # The defaults, which mean "no position", are out of range too.
            if max(coarse, size) > limit * DEGREE:
                return
            position[name] = round((-size if angle.sign(reading) else size) / DEGREE, 6)
        reading.values.update(position, coarse_position=None in offsets)


def _fields(names: tuple[str, str], angles: tuple[Angle, ...]) -> list[Field]:
    return [Field(name, a.sign_bit, a.last) for name, a in zip(names, angles, strict=True)]


def _offsets(latitude: int, longitude: int, minute_bits: int) -> tuple[Angle, ...]:
    parts = ((minute_bits, MINUTE), (4, 4))
    return Angle(latitude, parts), Angle(longitude, parts)


USER_GRID = Grid(
    Angle(108, ((7, DEGREE), (4, 4 * MINUTE))),
    Angle(120, ((8, DEGREE), (4, 4 * MINUTE))),
)
STANDARD_GRID = Grid(
    Angle(65, ((9, DEGREE // 4),)),
    Angle(75, ((10, DEGREE // 4),)),
    _offsets(113, 123, minute_bits=5),
    default=0b0_111111111_0_1111111111,
)
NATIONAL_GRID = Grid(
    Angle(59, ((7, DEGREE), (5, 2 * MINUTE))),
    Angle(72, ((8, DEGREE), (5, 2 * MINUTE))),
    _offsets(113, 120, minute_bits=2),
    default=0b0_1111111_00000_0_11111111_00000,
)
# Shared by the RLS and ELT(DT) protocols.
HALF_DEGREE_GRID = Grid(
    Angle(67, ((8, DEGREE // 2),)),
    Angle(76, ((9, DEGREE // 2),)),
    _offsets(115, 124, minute_bits=4),
    default=0b0_11111111_0_111111111,
)
