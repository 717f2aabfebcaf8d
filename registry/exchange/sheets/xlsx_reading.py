"""Reads a workbook as a stream.

openpyxl builds an object for each cell, which alone would take the time allowed for an import.
"""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime
from typing import IO

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string, coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel

from registry.exchange.sheets.lines import (
    MAX_CELL_LENGTH,
    MAX_COLUMNS,
    MEGABYTE,
    Limits,
    Line,
    Lines,
    Merges,
    Unreadable,
    put,
    too_wide,
    unpacks_too_far,
)
from registry.exchange.sheets.packed_xml import (
    MAX_DEPTH,
    NOT_A_WORKBOOK,
    Attributes,
    Package,
    as_workbook,
)

MAX_DESCRIPTION = 10 * MEGABYTE  # of the list of sheets, of styles, or of a sheet's comments
ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
MERGED = re.compile(rb"mergeCell ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
REFERENCE = re.compile(r"=\$?([A-Z]{1,2})\$?(\d+)")
DATE = "date"


class Workbook:
    def __init__(self, file: IO[bytes], limits: Limits) -> None:
        with as_workbook():
            self.package = Package(file, limits)
            self.archive = self.package.archive
            book = self._related("")["officeDocument"]
            self.parts = self._related(book)
            self.epoch: datetime = CALENDAR_WINDOWS_1900
            self.sheets: dict[str, str] = {}
            self.hidden: set[str] = set()
            for tag, found in self._elements(book):
                if tag == "workbookPr" and found.get("date1904") in ("1", "true"):
                    self.epoch = CALENDAR_MAC_1904
                elif tag == "sheet":
                    part = next(value for key, value in found.items() if key.endswith(":id"))
                    self.sheets[found["name"]] = self.parts[part]
                    if found.get("state", "visible") != "visible":
                        self.hidden.add(found["name"])
            self.formats: dict[str, str] = {}
            self.struck_styles: set[str] = set()
            self._read_styles()
            self.strings: list[str] = []
            self.struck_words: dict[int, str] = {}  # by the number of the string
            if part := self.parts.get("sharedStrings", ""):
                size = self.archive.getinfo(part).file_size
                if size > limits.unpacked_megabytes * MEGABYTE // 8:  # held in memory
                    raise unpacks_too_far(size)
                self._read_whole(part)

    def _read_whole(self, part: str) -> "_Cells":
        cells = _Cells(self)
        for _block in self.package.parse(part, cells.start, cells.end, cells.text):
            pass
        return cells

    def _described(self, part: str) -> str:
        if self.archive.getinfo(part).file_size > MAX_DESCRIPTION:
            raise Unreadable(NOT_A_WORKBOOK)
        return part

    def _elements(self, part: str) -> Iterator[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []
        for _block in self.package.parse(
            self._described(part), lambda tag, a: found.append((tag.rpartition(":")[2], a))
        ):
            yield from found
            found.clear()

    def _related(self, part: str) -> dict[str, str]:
        """The paths of a part's relations, by ID and by kind."""
        folder, name = posixpath.split(part)
        relations, paths = posixpath.join(folder, "_rels", f"{name}.rels"), {}
        for tag, found in self._elements(relations) if relations in self.package.names else ():
            if tag == "Relationship":
                path = posixpath.normpath(posixpath.join(folder, found["Target"])).lstrip("/")
                paths[found["Id"]] = paths[found["Type"].rpartition("/")[2]] = path
        return paths

    def _read_styles(self) -> None:
        """A format is `DATE`, or a pattern such as 000000 that shows a code's leading zeros."""
        codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        styles, section, font, struck_fonts = [], "", -1, set()
        for tag, found in self._elements(self.parts["styles"]) if "styles" in self.parts else ():
            if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[found["numFmtId"]] = found["formatCode"]
            elif (section, tag) == ("fonts", "font"):
                font += 1
            elif (section, tag) == ("fonts", "strike") and _is_on(found):
                struck_fonts.add(str(font))
            elif (section, tag) == ("cellXfs", "xf"):
                styles.append(found)
        for style, found in enumerate(styles):
            code = codes.get(found.get("numFmtId", ""), "")
            if is_date_format(code):
                self.formats[str(style)] = DATE
            elif re.fullmatch(r"0[0 -]*0", pattern := code.replace("\\", "")):
                self.formats[str(style)] = pattern
            if found.get("fontId") in struck_fonts:
                self.struck_styles.add(str(style))

    def lines(self, sheet: str) -> Lines:
        """The lines that hold anything, if only a comment."""
        with as_workbook():
            part, cells = self.sheets[sheet], _Cells(self)
            merges, comments = self._merges(part), self._comments(part)
            waiting = sorted(comments, reverse=True)
            for _block in self.package.parse(part, cells.start, cells.end, cells.text):
                for line in cells.lines:
                    while waiting and waiting[-1] <= line.number:
                        if (number := waiting.pop()) == line.number:
                            line = line._replace(comments=comments[number])
                        else:
                            yield Line(number, [], [], [], comments=comments[number])
                    yield merges.fill(line)
                cells.lines.clear()
            for number in reversed(waiting):
                yield Line(number, [], [], [], comments=comments[number])

    def _comments(self, part: str) -> dict[int, list[tuple[int, str]]]:
        """A threaded comment also has a plain copy, which starts with a notice of Excel's."""
        related, by_cell = self._related(part), dict[str, str]()
        for kind in ("comments", "threadedComment"):
            if related.get(kind) in self.package.names:
                by_cell |= self._read_whole(self._described(related[kind])).comments
        by_line: dict[int, list[tuple[int, str]]] = {}
        for reference, text in by_cell.items():
            number, column = coordinate_to_tuple(reference.partition(":")[0])
            if column > MAX_COLUMNS:
                raise too_wide(number)
            if text:
                by_line.setdefault(number, []).append((column - 1, text))
        return by_line

    def _merges(self, part: str) -> Merges:
        """They are listed after the cells, so a quick search of the bytes comes first."""
        ranges, tail, merges = set(), b"", Merges()
        with self.archive.open(part) as stream:
            while block := stream.read(MEGABYTE):
                whole, _end, rest = (tail + block).rpartition(b">")
                ranges.update(MERGED.findall(whole))
                tail = rest[-100:]
        for column, first, _last_column, last in (range_boundaries(r.decode()) for r in ranges):
            if column and first and last:
                merges.add(column - 1, first, last)
        return merges


def _is_on(attributes: Attributes) -> bool:
    return attributes.get("val", "1") in ("1", "true")


class _Cells:
    """The parser's handlers: for a sheet, for the shared strings and for comments."""

    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self.lines: list[Line] = []
        self.comments: dict[str, str] = {}
        self.line = Line(0, [], [], [])
        self.cell: Attributes = {}
        self.place, self.depth = -1, 0
        # A cell's <v>; its text, in <t>; and the runs of that text that are struck through.
        self.value = self.words = self.struck = self.formula = self.within = ""
        self.is_striking = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise Unreadable(NOT_A_WORKBOOK)
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag in {"c", "si", "comment", "threadedComment"}:
            self.cell = attributes
            self.value = self.words = self.struck = self.formula = self.within = ""
        elif tag == "row":
            self.line = Line(int(attributes.get("r", self.line.number + 1)), [], [], [])
            self.place = -1
        elif tag == "strike":
            self.is_striking = _is_on(attributes)
        elif self.within != "rPh":  # a pronunciation, which follows the text itself
            self.within = tag

    def text(self, text: str) -> None:
        if self.within == "v":
            self.value += text
        elif self.within == "t" and self.is_striking:
            self.struck += text
        elif self.within == "t" or (self.within == "text" and "personId" in self.cell):
            self.words += text
        elif self.within == "f":
            self.formula = f"={text}"
        if len(self.value) + len(self.words) + len(self.struck) > MAX_CELL_LENGTH:
            raise too_wide(self.line.number)

    def end(self, tag: str) -> None:
        self.depth -= 1
        if self.within != "rPh":
            self.within = ""
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            self._end_cell()
        elif tag == "r":
            self.is_striking = False
        elif tag == "si":
            if self.struck:
                self.workbook.struck_words[len(self.workbook.strings)] = _unescaped(self.struck)
            self.workbook.strings.append(_unescaped(self.words))
        elif tag == "row" and self.line.cells:
            self.lines.append(_with_references(self.line) if self.line.formulas else self.line)
        elif tag == "comment" or tag == "threadedComment":
            earlier = self.comments.get(self.cell["ref"], "")
            text = f"{earlier} {_unescaped(self.words or self.struck)}".strip()
            self.comments[self.cell["ref"]] = text[:MAX_CELL_LENGTH]

    def _end_cell(self) -> None:
        column = self.cell.get("r", "").rstrip("0123456789")
        place = self.place = column_index_from_string(column) - 1 if column else self.place + 1
        if not (self.value or self.words or self.struck or self.formula):
            return
        value, line = self._shown(), self.line
        if self.struck.strip() and value.strip():
            self.line = line._replace(struck_words=[*line.struck_words, (place, self.struck)])
        elif self.struck or (value and self.cell.get("s") in self.workbook.struck_styles):
            value = self.struck or value
            self.line = line._replace(struck=[*line.struck, place])
        if value.strip():
            if place < len(line.cells):
                raise too_wide(line.number)
            put(line, place, value)

    def _shown(self) -> str:
        kind, value = self.cell.get("t", "n"), self.value
        # Some programs write a value beside the inline text. Excel shows the one that `t` names.
        if (self.words or self.struck) and (kind == "inlineStr" or not value):
            return _unescaped(self.words)
        if not value:  # a formula that was never worked out, unless it gave an empty text
            if kind == "str":
                return ""
            self.line = self.line._replace(formulas=[*self.line.formulas, self.place])
            return self.formula
        if kind == "s":
            self.struck = self.workbook.struck_words.get(int(value), "")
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


def _with_references(line: Line) -> Line:
    """Works out the one formula that needs no spreadsheet: =K6, on line 6."""
    unworked = []
    for place in line.formulas:
        found = REFERENCE.fullmatch(line.cells[place])
        source = column_index_from_string(found[1]) - 1 if found else place
        if found and int(found[2]) == line.number and source not in line.formulas:
            line.cells[place] = line.cells[source] if source < len(line.cells) else ""
        else:
            unworked.append(place)
    return line._replace(formulas=unworked)


def _unescaped(text: str) -> str:
    return ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
