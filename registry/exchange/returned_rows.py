"""The file in which rows come back with their reasons, ready to correct and import again."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from beacons.findings import Finding, Level
from registry.exchange.cells import KILOGRAMS
from registry.exchange.columns import COLUMNS, NOTE_COLUMN
from registry.exchange.dates import read_date
from registry.exchange.headers import IN_USE, OF_ENDING, RETURNED_HEADERS, is_returned_header
from registry.exchange.layout import Layout
from registry.exchange.row_endings import Ending
from registry.exchange.rows import text_at
from registry.exchange.sheets.lines import MAX_CELL_LENGTH, Line
from registry.exchange.sheets.writing import write_sheet
from registry.language import say
from registry.records.answers.values import BadValue
from registry.records.models import Registration

MAX_REASON = 2_000


class Origin(NamedTuple):
    table: int
    sheet: int
    line: int


def cells_to_return(line: Line, layout: Layout) -> list[str]:
    """Dates are spelt out, since the rows that settled their order stay behind.

    A cell after the table's last says what only the workbook's comments and formats showed.
    """
    layout, width = layout.tables[line.table], len(layout.tables[line.table].headers)
    cells = [
        text_at(line, place) if layout.is_of(place, line.beacon) else ""
        for place in range(max(len(line.cells), width))
    ]
    for place, column in layout.columns:
        if column.is_date and cells[place]:
            with suppress(BadValue):
                cells[place] = "".join(read_date(cells[place], layout.date_order))
    notes = [f"{layout.name_of(at)}: {text}" for at, text in line.comments] + [
        line.below,
        *line.notes,
    ]
    if line.heading or Ending(line, layout).is_struck_through():
        notes.append(f"{Registration.Status.DEREGISTERED.label}? {line.heading}".strip())
    else:
        struck = [(at, cells[at]) for at in line.struck if at < len(cells)]
        notes += [f"{layout.name_of(at)}: ✗ {text}" for at, text in (*struck, *line.struck_words)]
    cells.insert(width, "\n".join(filter(None, notes))[:MAX_CELL_LENGTH])
    return cells


def _kept(layout: Layout) -> list[int]:
    return [place for place, header in enumerate(layout.headers) if not is_returned_header(header)]


def _headers(layout: Layout) -> list[str]:
    """Recognised columns get the template's headers, so that they need no mapping again."""

    def header(place: int) -> str:
        # A unit, or the question that a yes answers, is in the header alone.
        is_telling = layout.hint_at(place) in (*KILOGRAMS, IN_USE, OF_ENDING)
        is_own = is_telling or layout.paths[place] in ("", NOTE_COLUMN)
        return layout.headers[place] if is_own else layout.column_at(place).label

    return [*map(str, RETURNED_HEADERS), *map(header, _kept(layout)), COLUMNS[NOTE_COLUMN].label]


def write_returned(
    file_format: str, layout: Layout, rows: Iterable[tuple[Origin | int, list[str], list[Finding]]]
) -> Iterator[bytes]:
    """Give the rows by table. Each later table follows under headers of its own."""

    def lines() -> Iterator[list[str]]:
        number = None
        for where, cells, findings in rows:
            origin = where if isinstance(where, Origin) else Origin(0, 0, where)
            table = layout.tables[origin.table]
            if origin.table != number:
                number, kept = origin.table, _kept(table)
                yield _headers(table)
            reason = " ".join(say(each.message) for each in findings if each.level is Level.ERROR)
            sheet = f" ({layout.sheets[origin.sheet]})" if len(layout.sheets) > 1 else ""
            own = ["".join(cells[place : place + 1]) for place in kept]
            yield [reason[:MAX_REASON], f"{origin.line}{sheet}", *own, *cells[len(table.headers) :]]

    written = lines()
    yield from write_sheet(file_format, next(written, _headers(layout)), written)
