"""Dates as sheets spell them. The order of day and month is settled once, for a whole file."""

import calendar
import re
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from itertools import combinations

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from beacons.text import Text
from registry.exchange.sheets.lines import Unreadable
from registry.records.answers.months import month_numbers
from registry.records.answers.values import BadValue, fold

ORDERS = {
    "dmy": _("Day first: 03/04/2025 is 3 April"),
    "mdy": _("Month first: 03/04/2025 is 4 March"),
    "ymd": _("Year first: 25-04-03 is 3 April 2025"),
}
SERIAL_EPOCH = date(1899, 12, 30)
YEARS_AHEAD = 20  # no battery lasts longer, so a two-digit year beyond that is of the last century
TIME = re.compile(
    r"(?:T|,?\s+)(\d{1,2})([:h]\d\d(?::\d\d(?:\.\d+)?)?)\s*([AP]M)?\s*(Z|UTC|[+-]\d\d:?\d\d)?\Z",
    re.I,
)
NUMERIC = re.compile(r"(\d{1,2})\s*([./ -])\s*(\d{1,2})\s*[./ -]\s*(\d\d|\d{4})\.?")
UNSEPARATED = re.compile(r"(\d\d)()(0\d|1[0-2])(\d\d)")  # 220815, but not the month 052031
YEAR_FIRST = re.compile(r"(\d{4})[./ -]+(\d{1,2})[./ -]+(\d{1,2})\.?|(\d{4})(\d\d)(\d\d)")
MONTH_ONLY = re.compile(r"(?P<month>\d{1,2})[./ -](?P<year>\d{4})|(?P<y>\d{4})[./-](?P<m>\d{1,2})")
FILLER = {"de", "of", "den", "er", "st", "nd", "rd", "th", "o", "e", "a"}


def _date(year: str, month: str | int, day: str | None) -> date | None:
    """A month alone, as on a battery's label, lasts to its end."""
    number = int(year)
    if len(year) == 2:
        number += 2000 if 2000 + number <= timezone.now().year + YEARS_AHEAD else 1900
    with suppress(ValueError):
        last = calendar.monthrange(number, int(month))[1]
        return date(number, int(month), int(day) if day else last)
    return None


@lru_cache(maxsize=20_000)
def _readings(text: str) -> dict[str, date]:
    """By order, what a date made of three numbers could be."""
    if not (found := NUMERIC.fullmatch(text) or UNSEPARATED.fullmatch(text)):
        return {}
    first, separator, second, third = found.groups()
    readings = {"dmy": _date(third, second, first), "mdy": _date(third, first, second)}
    if separator in ("-", "") and len(first) == len(third) == 2:
        readings["ymd"] = _date(first, second, third)
    return {order: day for order, day in readings.items() if day}


def _plain_date(text: str) -> date | None:
    if found := YEAR_FIRST.fullmatch(text):
        return _date(*filter(None, found.groups()))
    if found := MONTH_ONLY.fullmatch(text):
        return _date(found["year"] or found["y"], found["month"] or found["m"], None)
    if re.fullmatch(r"[1-7][0-9]{4}(?:[.,][0-9]+)?", text):  # a date that has lost its format
        return SERIAL_EPOCH + timedelta(days=int(text[:5]))
    words = [word for word in re.findall(r"[a-z]+|[0-9]+", fold(text)) if word not in FILLER]
    months = [month_numbers()[word] for word in words if word in month_numbers()]
    numbers = [word for word in words if word.isdigit()]
    if len(months) != 1 or len(numbers) not in (1, 2) or max(map(len, numbers)) not in (2, 4):
        return None
    if len(numbers) == 1:  # in "3 May" or "May 12" the number may be a day
        is_year = len(numbers[0]) == 4 or words[0] in month_numbers()
        return _date(numbers[0], months[0], None) if is_year else None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _date(year, months[0], day)


def _without_time(text: str) -> tuple[str, str]:
    """The date as written, and the time as ISO 8601 has it."""
    if not (found := TIME.search(text)):
        return text, ""
    hour, rest, half, zone = found.groups("")
    hours = int(hour) % 12 + 12 * (half.upper() == "PM") if half else int(hour)
    return text[: found.start()], f"T{hours:02}:{rest[1:]}{zone.upper().replace('UTC', 'Z')}"


def read_date(text: str, order: str) -> tuple[str, str]:
    """The ISO date and time of day. `order` is the file's, if it has dates that need one."""
    written, time = _without_time(text[:100])
    readings = _readings(written)
    days = set(readings.values())
    day = readings.get(order) or (days.pop() if len(days) == 1 else _plain_date(written))
    if day is None:
        raise BadValue(Text("Give a real date as year, month and day, such as 2031-05-31."))
    return day.isoformat(), time


class DateSurvey:
    """Sees every date of a file. One such as 31/05/2025 settles the order for the rest."""

    def __init__(self) -> None:
        self.possible = set(ORDERS)
        self.unseparated: set[str] | None = None  # the orders that dates such as 220815 allow
        self.seen: set[str] = set()
        self.doubts: dict[frozenset[str], tuple[int, str]] = {}

    def see(self, line: int, text: str) -> None:
        if text in self.seen:
            return
        if len(self.seen) < 50_000:
            self.seen.add(text[:100])
        readings = _readings(_without_time(text[:100])[0])
        if readings and UNSEPARATED.match(text):  # It may be no date, so it stops no import.
            allowed = ORDERS if self.unseparated is None else self.unseparated
            self.unseparated = readings.keys() & allowed
        elif readings:
            self.possible.intersection_update(readings)
            for one, other in combinations(readings, 2):
                if readings[one] != readings[other]:
                    self.doubts.setdefault(frozenset((one, other)), (line, text[:100]))

    def order(self) -> str:
        # A file that has both 31/05 and 05/31 settles nothing.
        doubts = [
            d for pair, d in self.doubts.items() if pair <= self.possible or not self.possible
        ]
        if doubts:
            line, value = min(doubts)
            message = Text(
                "The date %(value)s on line %(line)s can be read in more than one way, and the "
                "other dates do not settle it. Say in which order the file has day and month.",
                value=value,
                line=line,
            )
            raise Unreadable(message, "date_order")
        if self.doubts:
            return min(self.possible)
        fitting = self.possible & (self.unseparated or set())
        return fitting.pop() if len(fitting) == 1 else ""
