"""Cuts a file's sheets into grids: the rows under one set of headers, wherever they stand."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, pairwise

from beacons.text import Text
from registry.exchange.contents import (
    PLAIN_ID,
    SEVEN_DIGITS,
    holds_an_id,
    ids_in,
    is_heading_of_endings,
    is_mark,
    speaks_of_ending,
)
from registry.exchange.headers import gist_of_group, meaning_of
from registry.exchange.layout import LeftOut
from registry.exchange.sheets.book import LINES_SEARCHED, SPARE_LINES
from registry.exchange.sheets.lines import Limits, Line, Sheet, Unreadable, too_many_rows
from registry.exchange.sheets.spool import Spool
from registry.exchange.spellings import WORDS, words_of

SAMPLES_JUDGED = 20
MAX_GRIDS = 50
LIKE_A_CODE = re.compile(r"(?=.*\d)(?:.*[0-9A-F]{5}|\d[.,]\d+E)", re.I)
KEYS = {"beacon.hex_id", "aircraft.mark", "owner.name"}  # a later table's headers name one of these
NO_LINE = Line(0, [], [], [])


@dataclass
class Grid:
    header: Line  # without cells, if there is none
    groups: list[str]  # a line above it, such as "ELT", "Aircraft" and "Owner"
    sheets: list[int] = field(default_factory=list)
    samples: list[dict[str, None]] = field(default_factory=list)  # each column's first values
    wanting: list[int] = field(default_factory=list)  # the places that have too few of them
    id_places: list[int] = field(default_factory=list)

    def has_an_id(self, line: Line) -> bool:
        cells = line.cells
        for place in self.id_places:
            if place < len(cells) and (PLAIN_ID.fullmatch(cells[place]) or ids_in(cells[place])[0]):
                return True
        return any(map(holds_an_id, cells))

    def sample(self, line: Line) -> None:
        """A column that starts late, or whose first rows are odd, is judged like any other."""
        cells, samples = line.cells, self.samples
        for place in range(len(samples), len(cells)):
            samples.append({})
            self.wanting.append(place)
        for place in self.wanting:
            if place < len(cells) and (cell := cells[place]) and cell not in samples[place]:
                samples[place][cell] = None
                if place not in self.id_places and holds_an_id(cell):
                    self.id_places.append(place)
                if len(samples[place]) == SAMPLES_JUDGED:
                    self.wanting = [other for other in self.wanting if other != place]
        for place, cell in () if self.id_places else enumerate(cells):
            if holds_an_id(cell):
                samples[place][cell] = None
                self.id_places.append(place)


class Grids:
    """Every line goes to a grid, or is a header, or is counted in `left_out`."""

    def __init__(self, limits: Limits, left_out: LeftOut) -> None:
        self.limits, self.left_out = limits, left_out
        self.found: list[Grid] = []
        self.rows = Spool(limits)
        self.others = 0

    def read(self, number: int, sheet: Sheet) -> None:
        lines, top = sheet.lines(), list[Line]()
        for line in lines:
            top.append(line)
            if len(top) == LINES_SEARCHED or any(map(holds_an_id, line.cells)):
                break
        first = _first_header(top)
        grid, index = Grid(NO_LINE, []), None
        of_sheet = sheet.name if is_heading_of_endings(sheet.name) else ""
        heading, titles, before = "", set[str](), NO_LINE
        for above, line, below in _with_neighbours(chain(top, lines)):
            is_early = line.number < first.number
            if not is_early and line is not first and grid.has_an_id(line):
                pass
            elif (below is first or (not is_early and _is_header(below))) and _groups(line, below):
                before = line
                self.set_aside(number, line._replace(cells=[]))
                continue
            elif line is first or (not is_early and _is_header(line, grid)):
                if line.cells != grid.header.cells or before is above:
                    grid, index = Grid(line, before.cells if before is above else []), None
                self.set_aside(number, line._replace(cells=[]))
                continue
            elif is_early or _is_no_row(line, above):
                title = " ".join(filter(None, line.cells)).strip()
                # "2015" under "ANULADOS" is still of endings, and so is each page's title.
                is_new = title not in titles and _is_header(below, grid)
                if is_heading_of_endings(title):
                    heading = title
                elif (is_new and not is_early) or _is_heading_of_live(title):
                    heading = ""
                titles.add(title)
                self.set_aside(number, line)
                continue
            if index is None:
                index = self._index_of(grid)
                grid = self.found[index]
            if number not in grid.sheets:
                grid.sheets.append(number)
            grid.sample(line)
            if index or number or heading or of_sheet:
                line = line._replace(table=index, sheet=number, heading=heading or of_sheet)
            self.rows.add(line)
            if len(self.rows) > self.limits.rows:
                raise too_many_rows(self.limits.rows)
        if index is None and first.cells and not self.found:
            self.found.append(grid)  # a template that has not been filled in
        elif index is None:
            self.set_aside(number, grid.header._replace(comments=()))

    def set_aside(self, sheet: int, line: Line) -> None:
        self.left_out.add(sheet, line)
        self.others += 1
        if self.others > self.limits.rows + SPARE_LINES:
            raise too_many_rows(self.limits.rows)

    def _index_of(self, grid: Grid) -> int:
        for index, other in enumerate(self.found):
            if (other.header.cells, other.groups) == (grid.header.cells, grid.groups):
                return index
        if len(self.found) == MAX_GRIDS:
            message = Text(
                "The file has more than %(limit)s tables with different headers. Split it.",
                limit=MAX_GRIDS,
            )
            raise Unreadable(message)
        self.found.append(grid)
        return len(self.found) - 1


def _with_neighbours(lines: Iterator[Line]) -> Iterator[tuple[Line, Line, Line]]:
    above = NO_LINE._replace()
    for line, below in pairwise(chain(lines, [NO_LINE._replace()])):
        yield above, line, below
        above = line


def _is_heading_of_live(title: str) -> bool:
    return not (WORDS["live"].isdisjoint(words_of(title[:200])) or speaks_of_ending(title))


def headers_in(line: Line) -> int:
    return sum(meaning_of(cell) is not None for cell in line.cells if cell)


def _first_header(top: list[Line]) -> Line:
    """Of the lines above a sheet's first ID, the one that looks most like headers."""
    above = [line for line in top if not any(map(holds_an_id, line.cells))]
    above = [line for line in above if headers_in(line) > 1 or not _has_long_numbers(line)]
    best = max(above, key=lambda line: (headers_in(line), len(line.cells)), default=NO_LINE)
    return best if headers_in(best) or _filled(best) > 1 else NO_LINE


def _filled(line: Line) -> int:
    return sum(map(bool, line.cells))


def _has_long_numbers(line: Line) -> bool:
    return any(map(SEVEN_DIGITS.search, line.cells))


def _is_header(line: Line, grid: Grid | None = None) -> bool:
    if not line.cells or (grid and line.cells == grid.header.cells):
        return bool(line.cells)
    if _has_long_numbers(line) or any(map(holds_an_id, line.cells)):
        return False
    meanings = [meaning for cell in line.cells if cell and (meaning := meaning_of(cell))]
    is_named = any(not KEYS.isdisjoint(meaning.paths) for meaning in meanings)
    return is_named and len(meanings) >= max(_filled(line) / 3, 2)


def _groups(line: Line, header: Line) -> bool:
    """Whether the line sorts the headers under it into groups."""
    if line.number + 1 != header.number or line.cells == header.cells or _has_long_numbers(line):
        return False
    return headers_in(line) > 1 or sum(bool(gist_of_group(cell)) for cell in line.cells) > 1


def _is_no_row(line: Line, above: Line) -> bool:
    """A title or a total. A lone cell in mid-table, right under a row, belongs to that row."""
    filled = [cell for cell in line.cells if cell]
    if not filled or (len(filled) <= 2 and is_heading_of_endings(filled[0])):
        return not any(map(SEVEN_DIGITS.search, filled))
    if len(filled) <= 4 and not WORDS["total"].isdisjoint(words_of(filled[0][:99])[:1]):
        return True
    if len(filled) > 1 or LIKE_A_CODE.match(filled[0][:99]) or is_mark(filled[0]):
        return False
    is_under_a_row = above.number + 1 == line.number and _filled(above) > 1
    return not (is_under_a_row and len(line.cells) > 2) or speaks_of_ending(filled[0])
