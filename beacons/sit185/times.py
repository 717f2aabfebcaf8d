"""Times of detection, which are always in UTC."""

import re
from datetime import UTC, datetime, timedelta

from beacons.text import Text

MONTHS = "JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC"
_MONTH_NUMBERS = {name: number for number, name in enumerate(MONTHS.split("|"), 1)}
_SENT = re.compile(r"\b\d{5} \d{5}/\w{4}/(\d\d) ([0-3]\d\d) \d{4}")
# A row a little after its header is a slip to be shown, and not a detection of a year before.
_SLIP = timedelta(days=31)

YEAR_ASSUMED = Text("The message has no header to give its year. The latest that fits was taken.")


def unreadable_time() -> Text:
    return Text("The time of detection could not be read. Check it in the message.")


def moment(year: int, month: str, day: str, hour: str, minute: str, second: str) -> datetime | None:
    try:
        clock = int(hour), int(minute), int(second)
        return datetime(year, _MONTH_NUMBERS[month], int(day), *clock, tzinfo=UTC)
    except ValueError:
        return None


def day_sent(header: str) -> datetime | None:
    """The start of the day on which the MCC sent the message."""
    for year, day in _SENT.findall(header)[-1:]:
        return datetime(2000 + int(year), 1, 1, tzinfo=UTC) + timedelta(days=int(day) - 1)
    return None


def without_year(
    sent: datetime, month: str, day: str, hour: str, minute: str, second: str
) -> datetime | None:
    """The last such time before `sent`, which at New Year lies in another year."""
    years = (sent.year + 1, sent.year, sent.year - 1)
    moments = (moment(year, month, day, hour, minute, second) for year in years)
    return next((each for each in moments if each and each <= sent + _SLIP), None)


def doubts_of_year(detected_at: datetime, sent: datetime | None) -> list[Text]:
    if sent is None:
        return [YEAR_ASSUMED]
    if detected_at > sent + timedelta(days=2) or detected_at.year < (sent - _SLIP).year:
        return [
            Text(
                "The date of detection does not fit the header, which is dated %(day)s. "
                "Check it with your MCC.",
                day=sent.date().isoformat(),
            )
        ]
    return []
