"""What reading a file gives, and what stops it."""

from collections.abc import Callable, Generator, Sequence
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
    formulas: Sequence[int] = ()  # those that were saved without their result
    struck: Sequence[int] = ()
    # By place: comments, and the words struck out of a cell whose other words stand.
    comments: Sequence[tuple[int, str]] = ()
    struck_words: Sequence[tuple[int, str]] = ()
    # Where an import found it: see `exchange.table`.
    table: int = 0
    sheet: int = 0
    beacon: int = 0  # which of the line's beacons is meant
    heading: str = ""  # a title above it, or its sheet's name, that speaks of an ending
    below: str = ""  # what lines without a beacon of their own add underneath
    is_echo: bool = False  # an earlier chunk has it too
    notes: Sequence[str] = ()  # what tables without IDs say of its aircraft


Lines = Generator[Line, None, None]
Reader = Callable[[], Lines]


class Sheet(NamedTuple):
    name: str
    hidden: bool
    lines: Reader  # those that hold anything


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


def too_many_rows(limit: int) -> Unreadable:
    return Unreadable(Text("The file has more than %(limit)s rows. Split it.", limit=limit))


def refuse_if_too_large(size: int, limits: Limits) -> None:
    if size > limits.megabytes * MEGABYTE:
        message = Text("The file is larger than %(size)s MB. Split it.", size=limits.megabytes)
        raise Unreadable(message)


def put(line: Line, place: int, text: str) -> None:
    """Fills a cell that is empty, or beyond the line's end."""
    if place >= MAX_COLUMNS or len(text) > MAX_CELL_LENGTH:
        raise too_wide(line.number)
    line.cells.extend([""] * (place + 1 - len(line.cells)))
    line.cells[place] = line.cells[place] or text


class Merges:
    """Cells that are merged downwards give their value to each line."""

    def __init__(self) -> None:
        self.starts: dict[int, list[tuple[int, int]]] = {}
        self.carried: dict[int, tuple[int, str, bool]] = {}

    def add(self, place: int, first: int, last: int) -> None:
        if last > first:
            self.starts.setdefault(first, []).append((place, last))

    def fill(self, line: Line) -> Line:
        for place, (last, value, is_struck) in list(self.carried.items()):
            if line.number > last:
                del self.carried[place]
            else:
                put(line, place, value)
                if is_struck:
                    line = line._replace(struck=[*line.struck, place])
        for place, last in self.starts.pop(line.number, ()):
            if place < len(line.cells) and line.cells[place]:
                self.carried[place] = last, line.cells[place], place in line.struck
        return line
