"""Reads a workbook as a stream.

openpyxl builds an object for each cell, which alone would take the time allowed for an import.
"""

import posixpath
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import IO
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel

from beacons.text import Text
from registry.exchange.sheets.lines import (
    MAX_CELL_LENGTH,
    MAX_COLUMNS,
    MEGABYTE,
    Limits,
    Line,
    Lines,
    Unreadable,
    too_wide,
    unpacks_too_far,
)

BLOCK = 64 * 1024
MAX_DEPTH = 50
MAX_DESCRIPTION = 10 * MEGABYTE  # of the list of sheets, or of styles
MAX_PACKING_RATIO = 200  # real sheets pack 5 to 30 times
ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
MERGED = re.compile(rb"mergeCell ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
DATE = "date"
NOT_A_WORKBOOK = Text(
    "This file is damaged, or is not an XLSX workbook. Open it in your spreadsheet program and "
    "save it as XLSX or CSV."
)
Attributes = dict[str, str]


@contextmanager
def _as_workbook() -> Iterator[None]:
    try:
        yield
    except (
        BadZipFile, EOFError, LookupError, OSError, OverflowError, RuntimeError, ValueError,
        expat.ExpatError, zlib.error,
    ):  # fmt: skip
        raise Unreadable(NOT_A_WORKBOOK) from None


class Workbook:
    def __init__(self, file: IO[bytes], limits: Limits) -> None:
        with _as_workbook():
            self.archive = ZipFile(file)
            most = limits.unpacked_megabytes * MEGABYTE
            self._refuse_if_too_large(most)
            book = self._related("_rels/.rels", "")["officeDocument"]
            folder, name = posixpath.split(book)
            self.parts = self._related(posixpath.join(folder, "_rels", f"{name}.rels"), folder)
            self.epoch: datetime = CALENDAR_WINDOWS_1900
            self.sheets: dict[str, str] = {}
            for tag, found in self._elements(book):
                if tag == "workbookPr" and found.get("date1904") in ("1", "true"):
                    self.epoch = CALENDAR_MAC_1904
                elif tag == "sheet" and found.get("state", "visible") == "visible":
                    part = next(value for key, value in found.items() if key.endswith(":id"))
                    self.sheets[found["name"]] = self.parts[part]
            self.formats = self._number_formats()
            self.strings: list[str] = []
            if part := self.parts.get("sharedStrings", ""):
                if (size := self.archive.getinfo(part).file_size) > most // 8:  # held in memory
                    raise unpacks_too_far(size)
                cells = _Cells(self)
                for _block in self._parse(part, cells.start, cells.end, cells.text):
                    pass

    def _refuse_if_too_large(self, most: int) -> None:
        """`zipfile` never gives more of a part than the size that is declared for it."""
        parts = self.archive.infolist()
        unpacked = sum(part.file_size for part in parts)
        packed = sum(part.compress_size for part in parts)
        if unpacked > min(most, max(packed * MAX_PACKING_RATIO, most // 50)):
            raise unpacks_too_far(unpacked)

    def _parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> Iterator[None]:
        def refuse(*_doctype: object) -> None:
            raise Unreadable(NOT_A_WORKBOOK)  # no workbook has one, and entities can multiply

        parser = expat.ParserCreate()
        parser.buffer_text, parser.StartDoctypeDeclHandler = True, refuse
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = text
        with self.archive.open(part) as stream:
            while block := stream.read(BLOCK):
                parser.Parse(block)
                if stream.tell() - parser.CurrentByteIndex > MEGABYTE:  # one endless tag
                    refuse()
                yield
            parser.Parse(b"", True)
            yield

    def _elements(self, part: str) -> Iterator[tuple[str, Attributes]]:
        if self.archive.getinfo(part).file_size > MAX_DESCRIPTION:
            raise Unreadable(NOT_A_WORKBOOK)
        found: list[tuple[str, Attributes]] = []
        for _block in self._parse(part, lambda tag, a: found.append((tag.rpartition(":")[2], a))):
            yield from found
            found.clear()

    def _related(self, part: str, folder: str) -> dict[str, str]:
        """The paths of a part's relations, by ID and by kind."""
        paths = {}
        for tag, found in self._elements(part):
            if tag == "Relationship":
                path = posixpath.normpath(posixpath.join(folder, found["Target"])).lstrip("/")
                paths[found["Id"]] = paths[found["Type"].rpartition("/")[2]] = path
        return paths

    def _number_formats(self) -> dict[str, str]:
        """By style: `DATE`, or a pattern such as 000000 that shows a code's leading zeros."""
        codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        styles, section = [], ""
        for tag, found in self._elements(self.parts["styles"]) if "styles" in self.parts else ():
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[found["numFmtId"]] = found["formatCode"]
            elif (section, tag) == ("cellXfs", "xf"):
                styles.append(codes.get(found.get("numFmtId", ""), ""))
        formats = {}
        for style, code in enumerate(styles):
            if is_date_format(code):
                formats[str(style)] = DATE
            elif re.fullmatch(r"0[0 -]*0", pattern := code.replace("\\", "")):
                formats[str(style)] = pattern
        return formats

    def lines(self, sheet: str) -> Lines:
        """The lines that hold anything. Cells merged downwards give their value to each line."""
        with _as_workbook():
            part, cells = self.sheets[sheet], _Cells(self)
            merged = self._merged_downwards(part)
            carried: dict[int, tuple[int, str]] = {}
            for _block in self._parse(part, cells.start, cells.end, cells.text):
                for line in cells.lines:
                    for place, (last, value) in carried.items():
                        if line.number <= last:
                            line.cells.extend([""] * (place + 1 - len(line.cells)))
                            line.cells[place] = line.cells[place] or value
                    for place, last in merged.get(line.number, ()):
                        if place < len(line.cells):
                            carried[place] = last, line.cells[place]
                    yield line
                cells.lines.clear()

    def _merged_downwards(self, part: str) -> dict[int, list[tuple[int, int]]]:
        """They are listed after the cells, so a quick search of the bytes comes first."""
        ranges, tail = set(), b""
        with self.archive.open(part) as stream:
            while block := stream.read(MEGABYTE):
                whole, _end, rest = (tail + block).rpartition(b">")
                ranges.update(MERGED.findall(whole))
                tail = rest[-100:]
        merged: dict[int, list[tuple[int, int]]] = {}
        for column, first, _last_column, last in (range_boundaries(r.decode()) for r in ranges):
            if column and first and last and last > first:
                merged.setdefault(first, []).append((column - 1, last))
        return merged


class _Cells:
    """The parser's handlers, for a sheet and for the shared strings."""

    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self.lines: list[Line] = []
        self.line = Line(0, [], [], [])
        self.cell: Attributes = {}
        self.place, self.depth = -1, 0
        self.value = self.formula = self.within = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise Unreadable(NOT_A_WORKBOOK)
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c" or tag == "si":
            self.cell, self.value, self.formula, self.within = attributes, "", "", ""
        elif tag == "row":
            self.line = Line(int(attributes.get("r", self.line.number + 1)), [], [], [])
            self.place = -1
        elif self.within != "rPh":  # a pronunciation, which follows the text itself
            self.within = tag

    def text(self, text: str) -> None:
        if self.within == "v" or self.within == "t":
            self.value += text
            if len(self.value) > MAX_CELL_LENGTH:
                raise too_wide(self.line.number)
        elif self.within == "f":
            self.formula = f"={text}"

    def end(self, tag: str) -> None:
        self.depth -= 1
        if self.within != "rPh":
            self.within = ""
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            column = self.cell.get("r", "").rstrip("0123456789")
            self.place = column_index_from_string(column) - 1 if column else self.place + 1
            if (self.value or self.formula) and (value := self._shown()).strip():
                cells = self.line.cells
                if not len(cells) <= self.place < MAX_COLUMNS:
                    raise too_wide(self.line.number)
                cells += [""] * (self.place - len(cells))
                cells.append(value)
        elif tag == "si":
            self.workbook.strings.append(_unescaped(self.value))
        elif tag == "row" and self.line.cells:
            self.lines.append(self.line)

    def _shown(self) -> str:
        kind, value = self.cell.get("t", "n"), self.value
        if not value:  # a formula that was never worked out, unless it gave an empty text
            return "" if kind == "str" else self.formula
        if kind == "s":
            return self.workbook.strings[int(value)]
        if kind == "b":
            return "true" if value == "1" else "false"
        if kind == "d":
            self.line.dates.append(self.place)
        return self._number(float(value)) if kind == "n" else _unescaped(value)

    def _number(self, number: float) -> str:
        pattern = self.workbook.formats.get(self.cell.get("s", "0"), "")
        if pattern == DATE and 1 <= number < 2_900_000:
            self.line.dates.append(self.place)
            moment = from_excel(number, self.workbook.epoch)
            return moment.isoformat().removesuffix("T00:00:00") if moment else ""
        digits = f"{number:.15G}"
        if pattern not in ("", DATE) and digits.isdigit() and len(digits) <= pattern.count("0"):
            padded = iter(digits.zfill(pattern.count("0")))
            return "".join(next(padded) if each == "0" else each for each in pattern)
        self.line.numbers.append(self.place)
        return digits


def _unescaped(text: str) -> str:
    return ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
