"""Distances and bearings on a spherical Earth, and positions as an officer reads them out."""

from collections.abc import Iterable
from math import atan2, cos, degrees, hypot, radians, sin
from typing import NamedTuple, Protocol

EARTH_RADIUS_NM = 3440.065
KM_PER_NM = 1.852


class Located(Protocol):
    @property
    def latitude(self) -> float: ...

    @property
    def longitude(self) -> float: ...


class Place(NamedTuple):
    latitude: float
    longitude: float


def offset_nm(origin: Located, place: Located) -> tuple[float, float]:
    """East and north from `origin`, true in distance and bearing (azimuthal equidistant)."""
    start, end = radians(origin.latitude), radians(place.latitude)
    apart = radians(place.longitude - origin.longitude)
    east = cos(end) * sin(apart)
    north = cos(start) * sin(end) - sin(start) * cos(end) * cos(apart)
    up = sin(start) * sin(end) + cos(start) * cos(end) * cos(apart)
    level = hypot(east, north)
    stretch = EARTH_RADIUS_NM * atan2(level, up) / level if level else 0.0
    return east * stretch, north * stretch


def distance_nm(origin: Located, place: Located) -> float:
    return hypot(*offset_nm(origin, place))


def bearing(origin: Located, place: Located) -> int:
    """Degrees true, from 0 to 359."""
    return round(degrees(atan2(*offset_nm(origin, place)))) % 360


def middle(places: Iterable[Located]) -> Place:
    """The centre of the places' extent, taken in space so that 180° and the poles are no edge."""
    vectors = [
        (cos(north) * cos(east), cos(north) * sin(east), sin(north))
        for north, east in ((radians(p.latitude), radians(p.longitude)) for p in places)
    ]
    x, y, z = (min(axis) + max(axis) for axis in zip(*vectors, strict=True))
    return Place(degrees(atan2(z, hypot(x, y))), degrees(atan2(y, x)))


def in_minutes(place: Located) -> str:
    """As SIT 185 spells it: 38 46.47N 009 08.07W."""

    def axis(value: float, width: int, sides: str) -> str:
        whole, hundredths = divmod(round(abs(value) * 6000), 6000)
        return f"{whole:0{width}} {hundredths / 100:05.2f}{sides[value < 0]}"

    return f"{axis(place.latitude, 2, 'NS')} {axis(place.longitude, 3, 'EW')}"


def in_degrees(place: Located) -> str:
    return f"{place.latitude:.4f}, {place.longitude:.4f}"
