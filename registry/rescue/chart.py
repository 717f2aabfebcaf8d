"""Lays out an incident's positions for `rescue/chart.svg`, a map that needs no outside server.

The projection is centred on the positions, so the antimeridian and the poles need no special case.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import cos, hypot, pi, radians

from registry.incidents.geography import (
    EARTH_RADIUS_NM,
    KM_PER_NM,
    Located,
    Place,
    distance_nm,
    middle,
    offset_nm,
)
from registry.rescue.outlines import outlines

WIDTH, HEIGHT = 480, 360
INSET = 96
INSET_SPAN_NM = 1800
NARROWEST_NM = 60  # the outlines are too coarse for a closer view
USED = 0.6  # the share of the map that the positions may span, leaving room for labels
HALF_WAY_ROUND_NM = pi * EARTH_RADIUS_NM
ROUND_DISTANCES = (5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
GRID_STEPS = (0.25, 0.5, 1, 2, 5, 10, 15, 30)

Point = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Pin:
    place: Located
    label: str
    kind: str
    error_nm: float | None = None


@dataclass(frozen=True, slots=True)
class Mark:
    x: int
    y: int
    label: str
    kind: str = ""
    radius: int = 0
    label_y: int = 0


@dataclass(frozen=True, slots=True)
class Chart:
    land: str  # SVG path data, as are the next three
    inset: str
    grid: str
    track: str
    grid_labels: list[Mark]
    marks: list[Mark]
    scale_nm: int
    scale_km: int
    scale_length: int


@dataclass(frozen=True, slots=True)
class View:
    centre: Place
    nm_per_unit: float
    width: int = WIDTH
    height: int = HEIGHT

    @property
    def reach_nm(self) -> float:
        return hypot(self.width, self.height) / 2 * self.nm_per_unit

    def point(self, place: Located) -> Point:
        east, north = offset_nm(self.centre, place)
        return (
            round(self.width / 2 + east / self.nm_per_unit),
            round(self.height / 2 - north / self.nm_per_unit),
        )

    def sides_beyond(self, point: Point) -> int:
        """One bit for each edge that the point lies outside."""
        x, y = point
        return (x < -2) | (x > self.width + 2) << 1 | (y < -2) << 2 | (y > self.height + 2) << 3

    def path(self, places: Iterable[Located]) -> str:
        """Leaves out repeated points, and those whose absence cannot show."""
        kept: list[tuple[Point, int]] = []
        for point in map(self.point, places):
            if kept and point == kept[-1][0]:
                continue
            sides = self.sides_beyond(point)
            if len(kept) > 1 and sides & kept[-1][1] & kept[-2][1]:
                kept.pop()
            kept.append((point, sides))
        return "M" + " ".join(f"{x},{y}" for (x, y), _ in kept) if len(kept) > 1 else ""

    def land(self) -> str:
        rings = []
        for outline in outlines():
            away = distance_nm(self.centre, outline.centre)
            # A ring round the far side of the Earth would be drawn inside out.
            behind = away + outline.radius_nm / 1.5 > HALF_WAY_ROUND_NM
            if away - outline.radius_nm < self.reach_nm and not behind:
                rings.append(self.path(outline))
        return "".join(f"{ring}Z" for ring in rings if ring)


def draw(pins: Sequence[Pin], track: Sequence[Located] = ()) -> Chart | None:
    places = [*(pin.place for pin in pins), *track]
    if not places:
        return None
    view = _framing(places)
    wide = view.nm_per_unit * WIDTH > INSET_SPAN_NM / 3
    scale = max(nm for nm in ROUND_DISTANCES if nm / view.nm_per_unit <= WIDTH / 3)
    lines = list(_grid(view))
    return Chart(
        land=view.land(),
        inset="" if wide else View(view.centre, INSET_SPAN_NM / INSET, INSET, INSET).land(),
        grid="".join(path for path, _ in lines),
        track=view.path(track),
        grid_labels=[label for _, label in lines if label],
        marks=_marks(view, pins),
        scale_nm=scale,
        scale_km=round(scale * KM_PER_NM),
        scale_length=round(scale / view.nm_per_unit),
    )


def _framing(places: Sequence[Located]) -> View:
    centre = middle(places)
    offsets = [offset_nm(centre, place) for place in places]
    needed = max(max(abs(east) / WIDTH, abs(north) / HEIGHT) for east, north in offsets) * 2 / USED
    return View(centre, max(needed, NARROWEST_NM / WIDTH))


def _marks(view: View, pins: Sequence[Pin]) -> list[Mark]:
    marks: list[Mark] = []
    for pin in pins:
        x, y = view.point(pin.place)
        # The track runs towards the middle, so a label goes on the side away from it.
        above = [y - 14] if y <= HEIGHT / 2 else []
        # Positions that agree would print their labels over each other.
        label_y = next(
            candidate
            for candidate in (*above, *range(y + 26, y + 26 + 18 * 2 * len(pins), 18))
            if not pin.label
            or all(abs(m.x - x) > 110 or abs(m.label_y - candidate) >= 18 for m in marks if m.label)
        )
        radius = round((pin.error_nm or 0) / view.nm_per_unit)
        marks.append(Mark(x, y, pin.label, pin.kind, radius, label_y))
    return marks


def _grid(view: View) -> Iterator[tuple[str, Mark | None]]:
    """Parallels and meridians, labelled where they enter from the left and from the top."""
    north_reach = view.reach_nm / 60
    south = max(-89.0, view.centre.latitude - north_reach)
    north = min(89.0, view.centre.latitude + north_reach)
    east_reach = min(180.0, north_reach / cos(radians(max(-south, north))))
    west, east = view.centre.longitude - east_reach, view.centre.longitude + east_reach

    for latitude in _round_values(south, north):
        line = [Place(latitude, longitude) for longitude in _spread(west, east)]
        y = next((y for x, y in map(view.point, line) if x >= 0), 0)
        label = Mark(4, y - 4, _degrees(latitude, "NS"))
        yield view.path(line), label if 40 < y < HEIGHT - 50 else None
    for longitude in _round_values(west, east):
        line = [Place(latitude, longitude) for latitude in _spread(north, south)]
        x, y = next(((x, y) for x, y in map(view.point, line) if y >= 0), (0, 0))
        label = Mark(x + 4, 14, _degrees((longitude + 180) % 360 - 180, "EW"))
        yield view.path(line), label if 0 < x < WIDTH - 60 and y < 40 else None


def _spread(start: float, end: float, steps: int = 48) -> list[float]:
    return [start + (end - start) * step / steps for step in range(steps + 1)]


def _round_values(low: float, high: float) -> list[float]:
    step = next((step for step in GRID_STEPS if (high - low) / step <= 7), GRID_STEPS[-1])
    return [step * n for n in range(int(low // step) + 1, int(high // step) + 1)]


def _degrees(value: float, sides: str) -> str:
    whole, minutes = divmod(round(abs(value) * 60), 60)
    side = sides[value < 0] if abs(value) not in (0, 180) else ""
    return f"{whole}°{minutes:02}′{side}" if minutes else f"{whole}°{side}"
