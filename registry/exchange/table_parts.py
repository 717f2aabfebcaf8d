"""One table of a file while its layout is settled: its headers, the user's choices, its counts."""

import re
from collections import Counter
from itertools import zip_longest

from openpyxl.utils.cell import get_column_letter

from registry.exchange.columns import ALL_COLUMNS, HEX_ID, NOTE_COLUMN
from registry.exchange.contents import holds_a_telephone, holds_an_id
from registry.exchange.grids import Grid
from registry.exchange.headers import gist_of_group, is_returned_header, meaning_of
from registry.exchange.layout import SAMPLES, Layout, LeftOut, sample_of
from registry.exchange.mapping import ColumnMap
from registry.exchange.sheets.lines import Line
from registry.exchange.spellings import WORDS, words_of
from registry.records.answers.values import clean_line, fold


def _under_groups(grid: Grid) -> tuple[list[str], list[str]]:
    """The headers as they are read, and as they are shown."""
    read, shown, group = [], [], ""
    cells = grid.header.cells
    for above, cell in zip_longest(grid.groups, cells, fillvalue=""):
        group = above or group
        both = f"{gist_of_group(group)} {cell}".strip()
        alone, meaning = meaning_of(cell), meaning_of(both) if cell and cell != group else None
        # A group's title has no end, so it does not claim a lone "Status" that follows it.
        is_general = alone and "." not in alone.paths[0] and cells.count(cell) == 1
        fits = both != cell and meaning and not is_general
        read.append(both if fits else cell or above)
        is_told_by_group = cell and cell != group and cells.count(cell) > 1
        shown.append(f"{group[:40]} {cell}" if is_told_by_group else cell or above)
    return read, shown


def side_by_side(grid: Grid) -> list[range]:
    """Tables that stand beside each other have an empty column between, and each its own marks."""
    headers, whole = grid.header.cells, [range(max(len(grid.header.cells), len(grid.samples)))]
    filled = "".join("x" if any(each) else " " for each in zip_longest(headers, grid.samples))
    spans = [range(*found.span()) for found in re.finditer("x+", filled)]

    def is_a_table(span: range) -> bool:
        meanings = filter(None, map(meaning_of, headers[span.start : span.stop]))
        paths = {path for meaning in meanings for path in meaning.paths}
        return "aircraft.mark" in paths and any(place in span for place in grid.id_places)

    return spans if len(spans) > 1 and all(map(is_a_table, spans)) else whole


class Part:
    """A grid, or one of the tables that stand side by side in it, while its layout is settled."""

    def __init__(
        self, index: int, grid: Grid, span: range, names: list[str], allowed: set[str], is_csv: bool
    ) -> None:
        self.index, self.span = index, span
        self.sheets = [names[number] for number in grid.sheets]
        self.is_whole = len(span) >= max(len(grid.header.cells), len(grid.samples))
        read, shown = _under_groups(grid)
        # In CSV, cells beyond the headers are a slip: a separator inside a value.
        width = min(len(read), span.stop) if is_csv and read else span.stop
        width = max(width, len(read)) if self.is_whole else width

        def own(values: list[str]) -> list[str]:
            is_own = range(width) if self.is_whole else span
            return ["".join(values[at : at + 1]) if at in is_own else "" for at in range(width)]

        samples = [
            list(dict.fromkeys(filter(None, (cell.strip()[:300] for cell in grid.samples[at]))))
            if at in span and at < len(grid.samples)
            else []
            for at in range(width)
        ]
        found = ColumnMap(own(read), samples)
        self.rivals, self.chosen = found.rivals, set[int]()
        self.knows_headers = any(map(meaning_of, read)) or sum(map(bool, samples)) < 2
        self.layout = Layout(
            sheet=", ".join(filter(None, self.sheets)),
            header_line=grid.header.number,
            headers=[clean_line(header[:400])[:100] for header in own(shown)],
            samples=[list(map(sample_of, each[:SAMPLES])) for each in samples],
            paths=[c.path if c and c.path in allowed else "" for c in found.columns],
            hints=[meaning.hint if meaning else "" for meaning in found.meanings],
        )
        self.shapes = Counter[tuple[bool, ...]]()  # of lines, by which of their cells are filled
        self.notes: set[int] = set()
        self.unread: list[int] | None = None

    @property
    def has_ids(self) -> bool:
        return HEX_ID in self.layout.paths

    def name_of(self, place: int) -> str:
        layout = self.layout
        return f"{layout.prefix}{get_column_letter(place + 1)} “{layout.headers[place]}”"

    def by_letter(self, name: str) -> int | None:
        letters = [f"{self.layout.prefix}{get_column_letter(at + 1)}" for at in self._places()]
        return letters.index(name) if name in letters else None

    def by_header(self, name: str) -> int | None:
        headers = {fold(header): at for at, header in enumerate(self.layout.headers) if header}
        return headers.get(fold(name))

    def _places(self) -> range:
        return range(len(self.layout.headers))

    def choose(self, place: int, path: str) -> None:
        """It takes the field from any other column, unless both can have it."""
        paths = self.layout.paths
        if path and paths[place] != path and path not in ("remarks", NOTE_COLUMN):
            for other in self._places():
                if paths[other] == path and not (
                    other in self.chosen and ALL_COLUMNS[path].is_repeatable
                ):
                    paths[other] = ""
        paths[place] = path
        self.chosen.add(place)

    def open_rivals(self) -> list[tuple[int, int]]:
        paths = self.layout.paths
        return [pair for pair in self.rivals if self.chosen.isdisjoint(pair) and paths[pair[0]]]

    def cut(self, line: Line, table: int) -> Line:
        if self.is_whole:
            return line._replace(table=table)
        span = self.span
        return line._replace(
            table=table,
            cells=[cell if at in span else "" for at, cell in enumerate(line.cells[: span.stop])],
            struck=[at for at in line.struck if at in span],
            comments=[each for each in line.comments if each[0] in span],
            struck_words=[each for each in line.struck_words if each[0] in span],
        )

    def count(self, line: Line, left_out: LeftOut) -> None:
        cells, layout = line.cells, self.layout
        if self.unread is None:
            self.unread = [
                place
                for place in self._places()
                if (self.is_whole or place in self.span)
                and not (layout.paths[place] and self.has_ids)
                and not is_returned_header(layout.headers[place])
            ]
        self.shapes[tuple(map(bool, cells))] += 1
        for place in self.unread:
            if place < len(cells) and (cell := cells[place]) and not cell.isspace():
                left_out.count((line.sheet, place, layout.name_of(place), layout.prefix), cell)
                if place not in self.notes and self._is_for_the_card(place, cell):
                    self.notes.add(place)
        if not self.has_ids:
            beyond = [""] * len(layout.headers) + cells[len(layout.headers) :]
            left_out.add(line.sheet, line._replace(cells=beyond))

    def _is_for_the_card(self, place: int, cell: str) -> bool:
        if place in self.chosen or not self.has_ids or len(cell) < 7:
            return False
        if not (holds_a_telephone(cell) or holds_an_id(cell)):
            return False
        return WORDS["registers"].isdisjoint(words_of(self.layout.headers[place]))

    def settle_notes(self, left_out: LeftOut) -> None:
        self.layout.counts = counts = [0] * len(self.layout.headers)
        for shape, lines in self.shapes.items():
            for place, is_filled in enumerate(shape[: len(counts)]):
                counts[place] += lines * (is_filled and place in self.span)
        for place in self.notes:
            self.layout.paths[place] = NOTE_COLUMN
            left_out.forget(place, self.layout.prefix)
