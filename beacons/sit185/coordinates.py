"""Latitudes and longitudes: those that can be read, and whatever else has their shape."""

import re
from collections.abc import Iterable

from beacons.sit185.paste import plain
from beacons.sit185.values import Position
from beacons.text import Text

MAX_POSITIONS = 10  # a message has at most five
MAX_NAMED = 60

_MINUTES = r"(\d\d?(?:[.,]\d{1,4})?)"
COORDINATES = rf"(?<![\d.])(\d\d?) {_MINUTES} ?([NS]) ?-? ?(\d{{1,3}}) {_MINUTES} ?([EW])\b"

_MARK = r"[°º'′’\"″”]"
_ANGLE = rf"\d{{1,7}}(?:(?:{_MARK} ?|[ :-])\d\d?){{0,2}}(?:[.,]\d{{1,8}})?{_MARK}{{0,2}}"
_BETWEEN = r" ?[,;/-]? ?(?:LONG?(?:ITUDE)?[.:=]? ?)?"
_DECIMAL = r"[+-]?\d{1,3}\.\d{2,15}°?"
_SHAPED = re.compile(
    rf"(?=[\dNS+-])(?<![\d.])(?:{_ANGLE} ?[NS]{_BETWEEN}{_ANGLE} ?[EWO]\b"
    rf"|\b[NS] ?{_ANGLE}{_BETWEEN}[EW] ?{_ANGLE}"
    rf"|(?!\d{{3}}){_DECIMAL}(?=[ ,;/]){_BETWEEN}{_DECIMAL}"
    # One half, where the other is damaged.
    rf"|\d{{1,3}} \d\d?[.,]\d{{1,4}} ?[NSEW](?![A-Z/]))"
)
_FIGURES = r"\d(?:[\d ,.]{0,20}\d)?"
_SIDE_LAST = re.compile(
    rf"(?P<north>{_FIGURES}) ?(?P<ns>[NS]){_BETWEEN}(?P<east>{_FIGURES}) ?(?P<ew>[EW])"
)
_SIDE_FIRST = re.compile(
    rf"(?P<ns>[NS]) ?(?P<north>{_FIGURES}){_BETWEEN}(?P<ew>[EW]) ?(?P<east>{_FIGURES})"
)
_SIGNED = re.compile(r"([+-]?\d\d?[.,]\d+)(?: ?[,;/] ?| )([+-]?\d{1,3}[.,]\d+)")


def degrees(*parts: str) -> tuple[float, float] | None:
    """From the six groups of `COORDINATES`. None if they are out of range."""
    axes = []
    for (whole, minutes, side), limit in ((parts[:3], 90), (parts[3:], 180)):
        fraction = float(minutes.replace(",", ".")) / 60
        size = int(whole) + fraction
        if fraction >= 1 or size > limit:
            return None
        axes.append(round(-size if side in "SW" else size, 6))
    return axes[0], axes[1]


def read_place(typed: str) -> tuple[float, float] | None:
    """Degrees north and east from degrees, minutes and seconds as they are typed or dictated."""
    text = " ".join(re.sub(_MARK, " ", plain(typed[:100])).split())
    if match := _SIGNED.fullmatch(text):
        north, east = (float(each.replace(",", ".")) for each in match.groups())
        return (north, east) if abs(north) <= 90 and abs(east) <= 180 else None
    match = _SIDE_LAST.fullmatch(text) or _SIDE_FIRST.fullmatch(text)
    if match is None:
        return None
    latitude = _axis(match["north"], match["ns"], width=2, limit=90)
    longitude = _axis(match["east"], match["ew"], width=3, limit=180)
    return None if latitude is None or longitude is None else (latitude, longitude)


def _axis(figures: str, side: str, width: int, limit: int) -> float | None:
    # A flight plan runs the parts together: 3841N00921W.
    if joined := re.fullmatch(rf"(\d{{{width}}})(\d\d(?:[.,]\d+)?)(\d\d)?", figures):
        figures = " ".join(filter(None, joined.groups()))
    if not re.fullmatch(r"(?:\d+ ){0,2}\d+(?:[.,]\d+)?", figures):
        return None
    parts = [float(each) for each in figures.replace(",", ".").split()]
    size = sum(part / 60**place for place, part in enumerate(parts))
    if size > limit or any(part >= 60 for part in parts[1:]):
        return None
    return round(-size if side in "SW" else size, 6)


def unreadable_position(label: str) -> Text:
    return Text("The %(label)s position could not be read. Check it in the message.", label=label)


def left_out(text: str, used: Iterable[Position]) -> list[str]:
    """All that is shaped like coordinates and is none of these positions."""
    places = {(position.latitude, position.longitude) for position in used}
    rest = re.sub(COORDINATES, lambda m: "*" if degrees(*m.groups()) in places else m[0], text)
    return list(dict.fromkeys(_SHAPED.findall(rest)))


def left_out_warning(found: list[str]) -> Text:
    return Text(
        "The text also holds %(coordinates)s, which was not taken as a position. "
        "Check it in the message.",
        coordinates="; ".join(found[:MAX_NAMED]) + ("…" if found[MAX_NAMED:] else ""),
    )
