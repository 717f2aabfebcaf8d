"""Finds the table in a file: its sheet, separator, header line and columns."""

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice, zip_longest
from typing import IO, Any

from openpyxl.utils.cell import get_column_letter

from beacons.text import Text
from registry.exchange.columns import COLUMNS, HEX_ID, Column, columns_for
from registry.exchange.headers import is_hex_id, is_returned_header, meaning_of, recognise
from registry.exchange.sheets.csv_reading import SEPARATORS, WESTERN, encoding_of, read_csv
from registry.exchange.sheets.lines import (
    FLEET_LIMITS,
    MEGABYTE,
    REGISTER_LIMITS,
    Limits,
    Line,
    Lines,
    Unreadable,
)
from registry.exchange.sheets.xlsx_reading import Workbook
from registry.records.answers.values import clean_line, fold

LINES_SEARCHED = 40
SAMPLES = 3
MAX_SHEETS = 50
OTHER_FORMATS = (b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b", b"\x89PNG", b"\xff\xd8\xff", b"<?xml")

Reader = Callable[[], Lines]


@dataclass
class Options:
    """What the person importing has settled. Empty means: work it out, or ask."""

    encoding: str = ""
    date_order: str = ""
    sheet: str = ""
    columns: dict[str, str] = field(default_factory=dict)  # header or letter: path, or "" to skip
    overwrite: bool = False


@dataclass
class Layout:
    """What was found out about a file. It is plain data, so a job can keep it."""

    file_format: str = "csv"
    encoding: str = ""
    sheet: str = ""
    sheets: list[str] = field(default_factory=list)
    header_line: int = 0
    headers: list[str] = field(default_factory=list)
    samples: list[list[str]] = field(default_factory=list)
    paths: list[str] = field(default_factory=list)  # "" where a column is not imported
    date_order: str = ""
    serial_widths: dict[str, int] = field(default_factory=dict)  # by model, with leading zeros

    @cached_property
    def columns(self) -> list[tuple[int, Column]]:
        return [(place, COLUMNS[path]) for place, path in enumerate(self.paths) if path]

    @cached_property
    def contact_places(self) -> set[int]:
        return {column.contact for _place, column in self.columns if column.contact is not None}

    def place_of(self, path: str) -> int | None:
        return self.paths.index(path) if path in self.paths else None

    @property
    def is_western(self) -> bool:
        return self.encoding == WESTERN

    def name_of(self, place: int) -> str:
        return self.headers[place] or get_column_letter(place + 1)

    def described(self) -> list[dict[str, Any]]:
        """Each of the user's columns that has a header or a value, for showing how it is read."""
        return [
            {
                "letter": get_column_letter(place + 1),
                "header": header,
                "samples": self.samples[place],
                "field": self.paths[place],
                "label": COLUMNS[self.paths[place]].label if self.paths[place] else "",
            }
            for place, header in enumerate(self.headers)
            if (header or self.samples[place]) and not is_returned_header(header)
        ]


def limits_for(*, fleet: bool) -> Limits:
    return FLEET_LIMITS if fleet else REGISTER_LIMITS


def refuse_if_too_large(size: int, limits: Limits) -> None:
    if size > limits.megabytes * MEGABYTE:
        message = Text("The file is larger than %(size)s MB. Split it.", size=limits.megabytes)
        raise Unreadable(message)


class Table:
    """`layout` holds as much as is known, even when `find` has had to stop and ask."""

    def __init__(self, file: IO[bytes], options: Options, *, fleet: bool) -> None:
        self.file, self.options, self.fleet = file, options, fleet
        self.limits = limits_for(fleet=fleet)
        self.layout = Layout()
        self.header_cells: list[str] = []

    def find(self) -> None:
        refuse_if_too_large(self.file.seek(0, 2), self.limits)
        self.file.seek(0)
        start = self.file.read(8)
        if start.startswith(OTHER_FORMATS):
            message = Text(
                "This is not a CSV or XLSX file, or it has a password. Open it in your "
                "spreadsheet program and save it as XLSX, without a password."
            )
            raise Unreadable(message)
        self._read = (
            self._choose_sheet() if start.startswith(b"PK\3\4") else self._choose_separator()
        )
        top = _top(self._read())
        if not top:
            raise Unreadable(Text("The file is empty."))
        self._read_headers(top)
        self._apply_choices()

    def lines(self) -> Iterator[Line]:
        """Those below the header, less the header's repeats on later pages."""
        count = 0
        for line in self._read():
            if line.number > self.layout.header_line and line.cells != self.header_cells:
                count += 1
                if count > self.limits.rows:
                    limit = self.limits.rows
                    raise Unreadable(
                        Text("The file has more than %(limit)s rows. Split it.", limit=limit)
                    )
                yield line

    def _choose_separator(self) -> Reader:
        self.layout.encoding = encoding = encoding_of(self.file, self.options.encoding)

        def merit(separator: str) -> tuple[int, int]:
            seen: list[Line] = []
            with closing(read_csv(self.file, encoding, separator)) as lines, suppress(Unreadable):
                for line in islice(lines, LINES_SEARCHED):
                    seen.append(line)
            # With the right separator, a first line that is too wide leaves nothing seen.
            widest = max((len(line.cells) for line in seen), default=2)
            return max(map(_headers_in, seen), default=0) if widest > 1 else 0, widest

        return partial(read_csv, self.file, encoding, max(SEPARATORS, key=merit))

    def _choose_sheet(self) -> Reader:
        workbook, layout = Workbook(self.file, self.limits), self.layout
        names = {clean_line(name)[:100]: name for name in islice(workbook.sheets, MAX_SHEETS)}
        layout.file_format, layout.sheets = "xlsx", list(names)
        if self.options.sheet:
            chosen = [name for name in names if name.casefold() == self.options.sheet.casefold()]
        elif len(names) > 1:
            tops = {name: _top(workbook.lines(names[name])) for name in names}
            chosen = [name for name, top in tops.items() if any(map(_has_an_id, top))]
            chosen = chosen or [name for name, top in tops.items() if top] or list(names)[:1]
        else:
            chosen = list(names)
        if len(chosen) != 1:
            message = Text(
                "Say which of the workbook’s sheets to import: %(sheets)s.",
                sheets=", ".join(chosen or names),
            )
            raise Unreadable(message, "sheet")
        layout.sheet = chosen[0]
        return partial(workbook.lines, names[chosen[0]])

    def _read_headers(self, top: list[Line]) -> None:
        layout = self.layout
        first_row = next((at for at, line in enumerate(top) if _has_an_id(line)), len(top))
        above = top[:first_row]
        header = max(above, key=lambda line: (_headers_in(line), len(line.cells)), default=None)
        below = top
        if header and (_headers_in(header) or len(header.cells) > 1 or first_row == len(top)):
            at = top.index(header)
            below = top[at + 1 :]
            # A line that groups the headers, under "ELT", "Aircraft" and "Owner" for example.
            groups = top[at - 1].cells if at and _headers_in(top[at - 1]) > 1 else []
            layout.header_line, self.header_cells = header.number, header.cells
            layout.headers = _under_groups(groups, header.cells)
        if layout.file_format == "xlsx" or not layout.headers:  # in CSV, more cells are a slip
            width = max(len(line.cells) for line in top)
            layout.headers += [""] * (width - len(layout.headers))
        for place in range(len(layout.headers)):
            cells = (clean_line(line.cells[place]) for line in below if place < len(line.cells))
            layout.samples.append([c[:60] for c in dict.fromkeys(filter(None, cells))][:SAMPLES])
        columns = recognise(layout.headers, layout.samples, columns_for(fleet=self.fleet))
        layout.paths = [column.path if column else "" for column in columns]
        layout.headers = [clean_line(header)[:100] for header in layout.headers]

    def _apply_choices(self) -> None:
        layout = self.layout
        letters = {get_column_letter(place + 1): place for place in range(len(layout.headers))}
        headers = {fold(header): place for place, header in enumerate(layout.headers) if header}
        allowed = {"", *(column.path for column in columns_for(fleet=self.fleet))}
        for name, path in self.options.columns.items():
            place = letters.get(name, headers.get(fold(name)))
            if place is None or path not in allowed:
                message = Text(
                    "The column “%(column)s” cannot be read as “%(field)s”. Check both names.",
                    column=name,
                    field=path,
                )
                raise Unreadable(message, "columns")
            layout.paths = ["" if other == path else other for other in layout.paths]
            layout.paths[place] = path
        if HEX_ID not in layout.paths:
            message = Text(
                "No column was recognised as the hex ID. Say which one holds it, or start from "
                "the template."
            )
            raise Unreadable(message, "columns")


def _top(lines: Lines) -> list[Line]:
    with closing(lines):
        return list(islice(lines, LINES_SEARCHED))


def _headers_in(line: Line) -> int:
    return sum(meaning_of(cell) is not None for cell in line.cells if cell)


def _has_an_id(line: Line) -> bool:
    return any(map(is_hex_id, line.cells))


def _under_groups(groups: list[str], cells: list[str]) -> list[str]:
    headers, group = [], ""
    for above, cell in zip_longest(groups, cells, fillvalue=""):
        group = above or group
        both = f"{group} {cell}".strip()
        headers.append(both if cell and cell != group and meaning_of(both) else cell or above)
    return headers
