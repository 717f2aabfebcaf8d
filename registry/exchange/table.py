"""Finds the tables of beacons in a file, and gives their lines: one for each beacon."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import IO

from beacons.text import Text
from registry.exchange.beacon_lines import beacon_lines
from registry.exchange.columns import ALL_COLUMNS, FURTHER_COLUMNS, columns_for
from registry.exchange.grids import Grids, headers_in
from registry.exchange.layout import Layout, LeftOut, Options
from registry.exchange.sheets.book import open_book
from registry.exchange.sheets.lines import (
    FLEET_LIMITS,
    REGISTER_LIMITS,
    Limits,
    Line,
    Sheet,
    Unreadable,
    too_many_rows,
)
from registry.exchange.side_tables import MARK, SideTables, mark_in
from registry.exchange.table_parts import Part, side_by_side
from registry.records.answers.values import clean_line

NO_ID_COLUMN = Text(
    "No column was recognised as the hex ID. Say which one holds it, or start from the template."
)


def limits_for(*, fleet: bool) -> Limits:
    return FLEET_LIMITS if fleet else REGISTER_LIMITS


class Table:
    """`layout` holds as much as is known, even when `find` has had to stop and ask."""

    def __init__(self, file: IO[bytes], options: Options, *, fleet: bool) -> None:
        self.file, self.options, self.fleet = file, options, fleet
        self.limits = limits_for(fleet=fleet)
        self.allowed = {"", *(c.path for c in (*columns_for(fleet=fleet), *FURTHER_COLUMNS))}
        self.layout = Layout()
        self.parts: list[Part] = []
        self.beside = SideTables(set())

    def find(self) -> None:
        """Reads the whole file, since a column or a sheet may have nothing in its first rows."""
        book = open_book(self.file, self.limits, self.options.encoding, headers_in)
        names = [clean_line(sheet.name[:400])[:100] for sheet in book.sheets]
        self.layout = Layout(book.file_format, book.encoding, sheets=list(filter(None, names)))
        left_out = LeftOut(names)
        self.grids = Grids(self.limits, left_out)
        self._read(book.sheets, names)
        if not (self.grids.found or left_out.found):
            raise Unreadable(Text("The file is empty."))
        parts = [
            Part(index, grid, span, names, self.allowed, is_csv=book.file_format == "csv")
            for index, grid in enumerate(self.grids.found)
            for span in side_by_side(grid)
        ]
        # Those without IDs come last, where they can still be given an ID column by hand.
        self.parts = sorted(parts, key=lambda part: not part.has_ids)
        for number, part in enumerate(self.parts[1:], start=2):
            part.layout.prefix = f"{number}:"
        fault = self._apply_choices()
        self._account_for_cells(left_out)
        self._describe(left_out, [n for n, s in zip(names, book.sheets, strict=True) if s.hidden])
        if question := fault or self._question():
            raise Unreadable(question, "columns" if self.parts else "")

    def lines(self) -> Iterator[Line]:
        of_grid: dict[int, list[int]] = {}
        for number, part in enumerate(self.parts):
            if part.has_ids:
                of_grid.setdefault(part.index, []).append(number)
        rows = (
            line if part.is_whole and number == line.table else part.cut(line, number)
            for line in self.grids.rows.lines(0, len(self.grids.rows))
            for number in of_grid.get(line.table, ())
            for part in [self.parts[number]]
        )
        for count, line in enumerate(beacon_lines(rows, self.layout), start=1):
            if count > self.limits.rows:
                raise too_many_rows(self.limits.rows)
            layout = self.parts[line.table].layout
            yield self.beside.added_to(line, layout) if self.beside.notes else line

    def _read(self, sheets: list[Sheet], names: list[str]) -> None:
        chosen = self.options.sheet.casefold() if self.layout.sheets else ""
        if chosen and chosen not in map(str.casefold, names):
            message = Text(
                "Say which of the workbook’s sheets to import: %(sheets)s.", sheets=", ".join(names)
            )
            raise Unreadable(message, "sheet")
        for number, sheet in enumerate(sheets):
            if chosen in ("", names[number].casefold()):
                self.grids.read(number, sheet._replace(name=names[number]))
            else:
                for line in sheet.lines():
                    self.grids.set_aside(number, line)

    def _apply_choices(self) -> Text | None:
        for name, path in self.options.columns.items():
            places = [(part, part.by_letter(name)) for part in self.parts]
            if all(place is None for _part, place in places):
                places = [(part, part.by_header(name)) for part in self.parts]
            if path not in self.allowed or all(place is None for _part, place in places):
                return Text(
                    "The column “%(column)s” cannot be read as “%(field)s”. Check both names.",
                    column=name,
                    field=path,
                )
            for part, place in places:
                if place is not None:
                    part.choose(place, path)
        return None

    def _account_for_cells(self, left_out: LeftOut) -> None:
        """Counts every column's cells, and keeps a column of telephone numbers as notes."""
        of_grid: dict[int, list[Part]] = {}
        for part in self.parts:
            of_grid.setdefault(part.index, []).append(part)
        if any(MARK in part.layout.paths and not part.has_ids for part in self.parts):
            self.beside = SideTables(
                {
                    mark_in(line, part.layout)
                    for line in self.grids.rows.lines(0, len(self.grids.rows))
                    for part in of_grid[line.table]
                    if part.has_ids
                }
            )
        for line in self.grids.rows.lines(0, len(self.grids.rows)):
            for part in of_grid[line.table]:
                if part.has_ids or not self.beside.takes(line, part.layout):
                    part.count(line, left_out)
        for part in self.parts:
            part.settle_notes(left_out)

    def _describe(self, left_out: LeftOut, hidden: list[str]) -> None:
        whole = self.layout
        if self.parts:
            self.layout = self.parts[0].layout
        layout = self.layout
        layout.file_format, layout.encoding = whole.file_format, whole.encoding
        layout.sheets, layout.left_out = whole.sheets, left_out.listed()
        layout.further = [asdict(part.layout) for part in self.parts[1:]]
        read = {name for part in self.parts if part.has_ids for name in part.sheets}
        layout.hidden = [name for name in hidden if name in read]

    def _question(self) -> Text | None:
        if not any(part.has_ids for part in self.parts):
            return NO_ID_COLUMN
        if not (self.options.columns or any(part.knows_headers for part in self.parts)):
            return Text(
                "The hex IDs were found, but no header was recognised. Say what each column holds."
            )
        for part in self.parts:
            for one, other in part.open_rivals() if part.has_ids else ():
                layout = part.layout
                return Text(
                    "Columns %(one)s and %(other)s could both be “%(field)s”. Say which it is, "
                    "and what the other holds.",
                    one=part.name_of(one),
                    other=part.name_of(other),
                    field=ALL_COLUMNS[layout.paths[one]].label,
                )
        return None
