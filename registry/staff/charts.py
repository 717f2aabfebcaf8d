"""The geometry of the dashboard's charts. Widths are percentages, so that text keeps its size."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from babel.dates import format_date

from registry.language import current_locale

BASELINE = 150
TALLEST = 125
THINNEST = 2  # one in a thousand must still show


@dataclass(frozen=True)
class Bar:
    label: Any
    count: int
    tone: str
    width: str


@dataclass(frozen=True)
class Column:
    """One month, with what was late stacked on what was in time."""

    start: date
    in_time: int
    late: int
    place: int
    places: int
    most: int

    def month(self) -> str:
        return format_date(self.start, "LLL", current_locale()).rstrip(".")

    def month_and_year(self) -> str:
        return format_date(self.start, "LLLL y", current_locale())

    def total(self) -> int:
        return self.in_time + self.late

    def _across(self, part: float) -> str:
        return f"{100 * part / self.places:.2f}%"

    def left(self) -> str:
        return self._across(self.place + 0.17)

    def middle(self) -> str:
        return self._across(self.place + 0.5)

    def width(self) -> str:
        return self._across(0.66)

    def _height(self, count: int) -> int:
        return max(round(TALLEST * count / self.most), THINNEST) if count else 0

    def in_time_height(self) -> int:
        return self._height(self.in_time)

    def late_height(self) -> int:
        return self._height(self.late)

    def in_time_top(self) -> int:
        return BASELINE - self.in_time_height()

    def top(self) -> int:
        return self.in_time_top() - self.late_height()


def bars(*rows: tuple[Any, int, str]) -> list[Bar]:
    most = max(count for _label, count, _tone in rows)
    return [
        Bar(label, count, tone, f"{max(100 * count / most, 1):.1f}%" if count else "0")
        for label, count, tone in rows
    ]


def columns(months: Sequence[tuple[date, int, int]]) -> list[Column]:
    most = max(in_time + late for _start, in_time, late in months)
    return [Column(*month, place, len(months), most) for place, month in enumerate(months)]
