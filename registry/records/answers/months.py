"""Expiry dates as labels print them: mostly a month and a year, which last to the month's end."""

import calendar
import re
from datetime import date
from functools import cache

from django.conf import settings

from beacons.accents import normalise
from registry.language import locale_of

# What stands around the date on a label, and between its parts.
FILLER = frozenset(
    {"exp", "expiry", "expires", "expiration", "date", "batt", "battery", "replace", "by", "val",
     "validade", "de", "of"}
)  # fmt: skip
LONGEST = 60


def _words(text: str) -> list[str]:
    plain = re.sub(r"[\u0300-\u036f]", "", normalise("NFKD", text.casefold()))
    return re.findall(r"[^\W\d_]+|\d+", plain)


@cache
def month_numbers() -> dict[str, int]:
    """By their names in every installed language, in lower case and without accents."""
    months = {"sept": 9}
    for language, _name in settings.LANGUAGES:
        names = locale_of(language).months["format"]
        for number in range(1, 13):
            wide, short = (_words(names[width][number])[0] for width in ("wide", "abbreviated"))
            months |= {wide: number, short: number, wide[:3]: number}
    months.pop("jui", None)  # juin or juillet
    return months


def _parts(text: str) -> tuple[list[int], list[str]]:
    """The months that it names, and its numbers. Neither, if it has any other word."""
    words = [word for word in _words(text) if word not in FILLER] if len(text) <= LONGEST else []
    months = [month_numbers()[word] for word in words if word in month_numbers()]
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    return (months, numbers) if len(months) + len(numbers) == len(words) else ([], [])


def _day(year: str, month: int | str, day: str = "") -> date | None:
    if len(year) not in (2, 4) or len(str(month)) > 2 or len(day) > 2:
        return None
    number = int(year) + (2000 if len(year) == 2 else 0)
    try:
        return date(number, int(month), int(day or calendar.monthrange(number, int(month))[1]))
    except ValueError:
        return None


def end_of_month(text: str) -> date | None:
    """The last day of "03/29", "3.2029", "2029-03", "032029" or "EXP MAR 2029"."""
    match _parts(text):
        case [month], [year] if len(year) == 4 or _words(text)[-1] == year:  # "12 May" is a day
            return _day(year, month)
        case [], [year, month] if len(year) == 4:
            return _day(year, month)
        case [], [month, year]:
            return _day(year, month)
        case [], [both] if len(both) == 6 and both[2:4] == "20":
            return _day(both[2:], both[:2])
    return None


def read_expiry(text: str) -> date | None:
    """A month, or a whole date that can be read in one way only."""
    match _parts(text):
        case [month], [year, day] if len(year) == 4:
            return _day(year, month, day)
        case [month], [day, year]:
            return _day(year, month, day)
        case [], [year, middle, day] if len(year) == 4:
            return _day(year, middle, day)
        case [], [first, second, year]:
            days = {_day(year, second, first), _day(year, first, second)}
            if len(year) == 2:
                days.add(_day(first, second, year))
            days.discard(None)
            return days.pop() if len(days) == 1 else None
    return end_of_month(text)


def as_on_a_label(day: date) -> str:
    """The shortest text that reads back as this day."""
    is_last = day.day == calendar.monthrange(day.year, day.month)[1]
    return f"{day:%m/%Y}" if is_last else day.isoformat()
