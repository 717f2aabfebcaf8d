"""The file in which rows come back with their reasons, ready to correct and import again."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from beacons.findings import Finding, Level
from registry.exchange.columns import COLUMNS
from registry.exchange.dates import read_date
from registry.exchange.headers import RETURNED_HEADERS, is_returned_header
from registry.exchange.rows import text_at
from registry.exchange.sheets.lines import Line
from registry.exchange.sheets.writing import write_sheet
from registry.exchange.table import Layout
from registry.language import say
from registry.records.answers.values import BadValue

MAX_REASON = 2_000


def cells_to_return(line: Line, layout: Layout) -> list[str]:
    """Dates are spelt out, since the rows that settled their order stay behind."""
    cells = [text_at(line, place) for place in range(len(line.cells))]
    for place, column in layout.columns:
        if column.is_date and place < len(cells) and cells[place]:
            with suppress(BadValue):
                cells[place] = "".join(read_date(cells[place], layout.date_order))
    return cells


def write_returned(
    file_format: str, layout: Layout, rows: Iterable[tuple[int, list[str], list[Finding]]]
) -> Iterator[bytes]:
    """Recognised columns get the template's headers, so that they need no mapping again."""
    kept = [place for place, header in enumerate(layout.headers) if not is_returned_header(header)]
    headers = [
        COLUMNS[layout.paths[place]].label if layout.paths[place] else layout.headers[place]
        for place in kept
    ]

    def with_reason(number: int, cells: list[str], findings: list[Finding]) -> list[str]:
        reason = " ".join(say(each.message) for each in findings if each.level is Level.ERROR)
        own = [cells[place] if place < len(cells) else "" for place in kept]
        return [reason[:MAX_REASON], str(number), *own, *cells[len(layout.headers) :]]

    return write_sheet(
        file_format, [*map(str, RETURNED_HEADERS), *headers], (with_reason(*row) for row in rows)
    )
