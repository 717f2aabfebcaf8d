"""The countries of the world, read from the TopoJSON file that ships with the registry."""

import json
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from pathlib import Path

from registry.incidents.geography import Place, distance_nm, middle

SOURCE = Path(__file__).parent / "natural_earth" / "countries-50m.json"


@dataclass(frozen=True, slots=True)
class Outline:
    """One closed ring, and a circle round it by which a map can skip it."""

    latitudes: "array[float]"
    longitudes: "array[float]"
    centre: Place
    radius_nm: float

    def __iter__(self) -> Iterator[Place]:
        return map(Place, self.latitudes, self.longitudes)


@cache
def outlines() -> list[Outline]:
    topology = json.loads(SOURCE.read_bytes())
    x_scale, y_scale = topology["transform"]["scale"]
    x_start, y_start = topology["transform"]["translate"]

    def arc(index: int) -> list[Place]:
        """Arcs hold steps from point to point. A negative index runs one backwards."""
        xs, ys = map(accumulate, zip(*topology["arcs"][max(index, ~index)], strict=True))
        places = [
            Place(y * y_scale + y_start, x * x_scale + x_start) for x, y in zip(xs, ys, strict=True)
        ]
        return places if index >= 0 else places[::-1]

    return [
        _outline([place for index in ring for place in arc(index)])
        for country in topology["objects"]["countries"]["geometries"]
        for polygon in (country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]])
        for ring in polygon
    ]


def _outline(places: list[Place]) -> Outline:
    sample = places[:: 1 + len(places) // 40]
    centre = middle(sample)
    # The margin covers the points that the sample left out.
    radius = 1.5 * max(distance_nm(centre, place) for place in sample)
    latitudes, longitudes = zip(*places, strict=True)
    return Outline(array("f", latitudes), array("f", longitudes), centre, radius)
