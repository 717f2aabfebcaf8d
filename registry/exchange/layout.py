"""How a file is read. It is plain data, so that a job can keep it."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypedDict

from openpyxl.utils.cell import get_column_letter

from registry.exchange.cells import clean_cells
from registry.exchange.columns import ALL_COLUMNS, FREE_TEXTS, HEX_ID, Column
from registry.exchange.contents import speaks_of_ending
from registry.exchange.headers import OWN, is_returned_header
from registry.exchange.sheets.csv_reading import WESTERN
from registry.exchange.sheets.lines import Line
from registry.records.answers.values import clean_line

SAMPLES = 3
MAX_LEFT_OUT = 200  # entries; the cells of further ones are counted together


@dataclass
class Options:
    """What the person importing has settled. Empty means: work it out, or ask."""

    encoding: str = ""
    date_order: str = ""
    sheet: str = ""
    columns: dict[str, str] = field(default_factory=dict)  # header or letter: path, or "" to skip
    overwrite: bool = False


class Omission(TypedDict):
    """Cells of one column that are not imported."""

    sheet: str
    letter: str
    header: str  # empty for titles, totals and whatever else stands outside the tables
    cells: int
    samples: list[str]


Origin = tuple[int, int, str, str]  # a sheet, a place, its header, and its table's prefix


def sample_of(cell: str) -> str:
    return clean_line(cell[:200])[:60]


class LeftOut:
    def __init__(self, sheets: list[str]) -> None:
        self.sheets = sheets
        self.found: dict[Origin, Omission] = {}

    def add(self, sheet: int, line: Line) -> None:
        for place, cell in (*enumerate(line.cells), *line.comments, *line.struck_words):
            if cell.strip():
                self.count((sheet, place, "", ""), cell)

    def count(self, key: Origin, cell: str) -> None:
        if key not in self.found:
            sheet, place, header, _prefix = key
            name, letter = self.sheets[sheet], get_column_letter(place + 1)
            self.found[key] = Omission(
                sheet=name, letter=letter, header=header, cells=0, samples=[]
            )
        omission = self.found[key]
        omission["cells"] += 1
        if omission["cells"] < 50 and len(samples := omission["samples"]) < SAMPLES:
            samples += {sample_of(cell)} - set(samples)

    def listed(self) -> list[Omission]:
        """The tables' columns first."""
        found = [self.found[key] for key in sorted(self.found, key=lambda k: (not k[2], k))]
        if rest := sum(each["cells"] for each in found[MAX_LEFT_OUT:]):
            found[MAX_LEFT_OUT:] = [
                Omission(sheet="", letter="…", header="", cells=rest, samples=[])
            ]
        return found

    def forget(self, place: int, prefix: str) -> None:
        """For a column that is kept after all."""
        for key in [key for key in self.found if key[2] and (key[1], key[3]) == (place, prefix)]:
            del self.found[key]


@dataclass
class Layout:
    """One table's columns. A file's first table also holds what is true of the whole file.

    Tables with the same headers count as one, whichever sheets they are on.
    """

    file_format: str = "csv"
    encoding: str = ""
    sheet: str = ""  # the names of those that the table is on
    sheets: list[str] = field(default_factory=list)
    header_line: int = 0
    headers: list[str] = field(default_factory=list)
    samples: list[list[str]] = field(default_factory=list)
    paths: list[str] = field(default_factory=list)  # "" where a column is not imported
    date_order: str = ""
    serial_widths: dict[str, int] = field(default_factory=dict)  # by model, with leading zeros
    hints: list[str] = field(default_factory=list)  # for each column, as `headers.Meaning` has
    counts: list[int] = field(default_factory=list)  # of each column's filled cells
    prefix: str = ""  # before the letters of a later table's columns: "2:"
    further: list[dict[str, Any]] = field(default_factory=list)  # the later tables
    hidden: list[str] = field(default_factory=list)  # hidden sheets that are imported
    left_out: list[Omission] = field(default_factory=list)

    @cached_property
    def tables(self) -> list["Layout"]:
        """By a line's `table`. Ask only once the layout is complete."""
        shared = {name: getattr(self, name) for name in ("sheets", "date_order", "serial_widths")}
        return [self, *(Layout(**each | shared) for each in self.further)]

    @cached_property
    def columns(self) -> list[tuple[int, Column]]:
        return [(place, ALL_COLUMNS[path]) for place, path in enumerate(self.paths) if path]

    @cached_property
    def beacons(self) -> dict[int, list[tuple[int, Column]]]:
        """For each beacon that a row may have, the columns that speak of it."""
        numbers = sorted({c.beacon for _place, c in self.columns if c.item.path == HEX_ID})
        apart = {column.item.path for _place, column in self.columns if column.beacon}
        return {
            number: [
                (place, column)
                for place, column in self.columns
                if column.beacon == number
                or (column.section != "beacon" and column.item.path not in apart)
            ]
            for number in numbers
        }

    @cached_property
    def contact_places(self) -> set[int]:
        return {column.contact for _place, column in self.columns if column.contact is not None}

    def place_of(self, path: str, beacon: int = 0) -> int | None:
        return self._places.get((path, beacon))

    @cached_property
    def _places(self) -> dict[tuple[str, int], int]:
        return {
            (column.item.path if column.beacon else column.path, beacon): place
            for beacon, columns in self.beacons.items()
            for place, column in reversed(columns)
        }

    def column_at(self, place: int) -> Column:
        return ALL_COLUMNS[self.paths[place]]

    def field_at(self, place: int) -> str:
        """As a finding names it."""
        if not "".join(self.paths[place : place + 1]):
            return ""
        column = self.column_at(place)
        return column.item.path if column.beacon else column.path

    def is_of(self, place: int, beacon: int) -> bool:
        """False only for a column of another of the row's beacons."""
        return not self.field_at(place) or any(place == at for at, _c in self.beacons[beacon])

    @cached_property
    def identifying(self) -> list[int]:
        """The places that say which beacon, aircraft or owner a line is about."""
        own = ("aircraft.mark", "owner.name")
        return [at for at, c in self.columns if c.section == "beacon" or c.path in own]

    @cached_property
    def unread(self) -> list[int]:
        places = (place for place, path in enumerate(self.paths) if not path)
        return [place for place in places if not is_returned_header(self.headers[place])]

    @cached_property
    def of_endings(self) -> list[int]:
        """Those of them with a header such as "Date sold"."""
        return [place for place in self.unread if speaks_of_ending(self.headers[place])]

    @cached_property
    def either_phone(self) -> set[int]:
        """The contacts whose two columns of numbers do not say which comes first."""
        return {
            column.contact
            for place, column in self.columns
            if column.contact is not None
            and column.name == "other_phone"
            and self.hint_at(place) != OWN
            and f"contacts.{column.contact}.phone" in self.paths
        }

    @cached_property
    def remembered(self) -> list[dict[str, Any]]:
        """For each column, the clean values of cells already read: most recur."""
        return [{} for _path in self.paths]

    @cached_property
    def steps(self) -> dict[int, list[tuple[int, Column, dict[str, Any], re.Pattern[str]]]]:
        """For each beacon its columns, each with `remembered` and the cells that are clean."""
        return {
            beacon: [
                (at, c, self.remembered[at], clean_cells(c, is_alone=self.paths.count(c.path) == 1))
                for at, c in columns
            ]
            for beacon, columns in self.beacons.items()
        }

    @cached_property
    def plain(self) -> set[int]:
        """The places whose cells give one value of the beacon, owner or aircraft, and no more."""
        return {
            place
            for place, column in self.columns
            if column.contact is None
            and column.item.path not in FREE_TEXTS
            and self.paths.count(column.path) == 1
        }

    def hint_at(self, place: int) -> str:
        return self.hints[place] if place < len(self.hints) else ""

    @property
    def is_western(self) -> bool:
        return self.encoding == WESTERN

    def name_of(self, place: int) -> str:
        return "".join(self.headers[place : place + 1]) or get_column_letter(place + 1)

    def sheet_of(self, line: Line) -> str:
        """Empty where the file has only one."""
        return self.sheets[line.sheet] if len(self.sheets) > 1 else ""

    def own_columns(self) -> list[dict[str, Any]]:
        """Each of the user's columns that has a header or a value, for showing how it is read."""
        return [
            {
                "letter": self.prefix + get_column_letter(place + 1),
                "header": header,
                "samples": self.samples[place],
                "cells": self.counts[place] if self.counts else None,
                "field": self.paths[place],
                "label": ALL_COLUMNS[self.paths[place]].label if self.paths[place] else "",
            }
            for place, header in enumerate(self.headers)
            if (header or self.samples[place]) and not is_returned_header(header)
        ]

    def described(self) -> list[dict[str, Any]]:
        """The same, for all the file's tables."""
        return [column for table in self.tables for column in table.own_columns()]
