"""What reading a file gives, and what stops it."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import NamedTuple

from beacons.text import Text
from registry.language import say

MEGABYTE = 1024 * 1024
MAX_COLUMNS = 500
MAX_CELL_LENGTH = 32_767  # as in Excel


class Line(NamedTuple):
    number: int  # as the spreadsheet or editor shows it
    cells: list[str]
    # The places of the cells that a workbook holds as something other than text.
    numbers: list[int]
    dates: list[int]


Lines = Generator[Line, None, None]


@dataclass(frozen=True)
class Limits:
    megabytes: int
    unpacked_megabytes: int
    rows: int


REGISTER_LIMITS = Limits(megabytes=250, unpacked_megabytes=1000, rows=500_000)
FLEET_LIMITS = Limits(megabytes=10, unpacked_megabytes=100, rows=5_000)


class Unreadable(Exception):
    """The file as a whole cannot be imported. `option` names the choice that would settle it."""

    def __init__(self, message: Text, option: str = "") -> None:
        super().__init__(say(message))
        self.message, self.option = message, option


def unpacks_too_far(size: int) -> Unreadable:
    return Unreadable(
        Text(
            "This workbook unpacks to %(size)s MB, which is too much. Save it as CSV, or split it.",
            size=size // MEGABYTE,
        )
    )


def too_wide(line: int) -> Unreadable:
    return Unreadable(
        Text(
            "Line %(line)s has more than %(columns)s columns, or a cell of more than %(length)s "
            "characters. Remove what does not belong to the table.",
            line=line,
            columns=MAX_COLUMNS,
            length=MAX_CELL_LENGTH,
        )
    )
