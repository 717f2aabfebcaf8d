"""Reads an OpenDocument spreadsheet.

calamine would hold it whole in memory, and shows neither its comments nor what is struck through.
"""

import re
from collections.abc import Iterator

from registry.exchange.sheets.lines import (
    MAX_CELL_LENGTH,
    MAX_COLUMNS,
    Limits,
    Line,
    Merges,
    Unreadable,
    put,
    too_many_rows,
    too_wide,
)
from registry.exchange.sheets.packed_xml import (
    MAX_DEPTH,
    NOT_A_WORKBOOK,
    Attributes,
    Package,
    as_workbook,
)

CELLS = ("table:table-cell", "table:covered-table-cell")
SPACES = {"text:s": " ", "text:tab": " ", "text:line-break": "\n"}
# A number whose format shows it as a code: 002024, 912 000 001 or 1700-008.
SHOWN_AS_CODE = re.compile(r"0\d[\d -]*|\d+-[\d-]+")


def read_ods(package: Package, limits: Limits) -> Iterator[tuple[str, bool] | Line]:
    """Each sheet's name and whether it is hidden, followed by its lines."""
    content = _Content(limits)
    with as_workbook():
        for part in sorted(package.names & {"styles.xml", "content.xml"}, reverse=True):
            for _block in package.parse(part, content.start, content.end, content.text):
                yield from content.found
                content.found.clear()


class _Content:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.found: list[tuple[str, bool] | Line] = []
        self.open: list[tuple[str, Attributes]] = []
        self.style = ""  # the one being defined
        self.struck_styles: set[str] = set()
        self.hidden_styles: set[str] = set()
        self.column_styles: list[str] = []
        self.merges, self.line, self.place, self.rows = Merges(), Line(1, [], [], []), 0, 0
        self.texts = dict.fromkeys(("words", "struck", "comment"), "")

    def start(self, tag: str, found: Attributes) -> None:
        self.open.append((tag, found))
        if len(self.open) > MAX_DEPTH:
            raise Unreadable(NOT_A_WORKBOOK)
        if tag in CELLS:
            self.texts = dict.fromkeys(self.texts, "")
        elif tag in SPACES:
            self.text(SPACES[tag])
        elif tag == "table:table":
            self.merges, self.line, self.column_styles = Merges(), Line(1, [], [], []), []
            is_hidden = found.get("table:style-name") in self.hidden_styles
            self.found.append((found.get("table:name", ""), is_hidden))
        elif tag == "table:table-column" and len(self.column_styles) < MAX_COLUMNS:
            count = min(int(found.get("table:number-columns-repeated", 1)), MAX_COLUMNS)
            self.column_styles += [found.get("table:default-cell-style-name", "")] * count
        elif tag == "style:style":
            self.style = found.get("style:name", "")
            if found.get("style:parent-style-name") in self.struck_styles:
                self.struck_styles.add(self.style)
        elif found.get("style:text-line-through-style", "none") != "none":
            if self.open[-2:][0][0] == "style:style":
                self.struck_styles.add(self.style)
        elif tag == "style:table-properties" and found.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def text(self, text: str) -> None:
        tags = [tag for tag, _found in self.open]
        if "text:p" in tags:
            is_struck = self.open[-1][1].get("text:style-name") in self.struck_styles
            kind = "comment" if "office:annotation" in tags else "struck" if is_struck else "words"
            self.texts[kind] += text
            if len(self.texts[kind]) > MAX_CELL_LENGTH and not set(CELLS).isdisjoint(tags):
                raise too_wide(self.line.number)

    def end(self, tag: str) -> None:
        if tag == "text:p":
            self.text("\n")
        _tag, found = self.open.pop()
        if tag in CELLS:
            self._end_cell(found)
        elif tag == "table:table-row":
            line, count = self.line, int(found.get("table:number-rows-repeated", 1))
            if line.cells or line.comments:
                self.rows += count
                if count > 1 and self.rows > self.limits.rows:
                    raise too_many_rows(self.limits.rows)
                for number in range(line.number, line.number + count):
                    copy = line._replace(number=number, cells=list(line.cells))
                    self.found.append(self.merges.fill(copy))
            self.line, self.place = Line(line.number + count, [], [], []), 0

    def _end_cell(self, found: Attributes) -> None:
        first, line = self.place, self.line
        self.place += int(found.get("table:number-columns-repeated", 1))
        words, struck, comment = (text.strip() for text in self.texts.values())
        value, kinds = _value(found, words or struck, line)
        if comment:
            put(line, first, "")
            line = line._replace(comments=[*line.comments, (first, comment)])
        if words and struck:
            line = line._replace(struck_words=[*line.struck_words, (first, struck)])
        for place in range(first, self.place) if value else ():
            put(line, place, value)
            kinds.append(place)
            style = found.get("table:style-name") or "".join(self.column_styles[place : place + 1])
            if style in self.struck_styles or (struck and not words):
                line = line._replace(struck=[*line.struck, place])
            last = line.number + int(found.get("table:number-rows-spanned", 1)) - 1
            self.merges.add(place, line.number, last)
        self.line = line


def _value(found: Attributes, shown: str, line: Line) -> tuple[str, list[int]]:
    """The cell's text, and the line's list of the places of its kind."""
    if moment := found.get("office:date-value"):
        return moment.removesuffix("T00:00:00"), line.dates
    if (number := found.get("office:value")) and not SHOWN_AS_CODE.fullmatch(shown):
        return (shown, []) if shown[:1] == "#" else (f"{float(number):.15G}", line.numbers)
    return found.get("office:boolean-value", shown), []
