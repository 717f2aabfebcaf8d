"""Makes each line stand alone, and speak of one beacon."""

import re
from collections.abc import Iterable, Iterator

from registry.exchange.cells import DITTO, NOTHING
from registry.exchange.columns import HEX_ID
from registry.exchange.contents import ids_in, speaks_of_ending
from registry.exchange.layout import Layout
from registry.exchange.sheets.lines import MAX_CELL_LENGTH, Line
from registry.exchange.spellings import WORDS

# Of two beacons in one cell, these can be only one's.
INDIVIDUAL = {"serial_number", "coded_serial", "elt_number"}
BETWEEN_VALUES = re.compile(r"\s*[\n;]\s*|\s+/\s+|,\s+")
MAX_IN_A_CELL = 8


def beacon_lines(lines: Iterable[Line], layout: Layout) -> Iterator[Line]:
    for line in _with_lines_below(lines, layout.tables):
        table = layout.tables[line.table]
        if len(table.beacons) == 1:
            yield from _by_id(line, table)
            continue
        carried = [number for number in table.beacons if _speaks_of(number, line, table)]
        for number in carried or [0]:
            yield from _by_id(line._replace(beacon=number), table)


def _cell(line: Line, place: int | None) -> str:
    return line.cells[place].strip() if place is not None and place < len(line.cells) else ""


def _speaks_of(beacon: int, line: Line, table: Layout) -> bool:
    own = (at for at, c in table.beacons[beacon] if c.section == "beacon" or c.beacon)
    said = any((cell := _cell(line, at)) and cell.lower() not in NOTHING for at in own)
    return said or any(at == table.place_of(HEX_ID, beacon) for at, _text in line.comments)


def _with_lines_below(lines: Iterable[Line], tables: list[Layout]) -> Iterator[Line]:
    """Spells out ditto marks, and gives a row the lines under it that name no beacon."""
    held: dict[int, Line] = {}  # by table, since two may stand side by side
    last: dict[int, Line] = {}
    for line in lines:
        if not any(line.cells) and not line.comments:
            continue
        table, above = tables[line.table], last.get(line.table)
        if above and (above.sheet, above.heading) != (line.sheet, line.heading):
            above = None
        if above and not DITTO.isdisjoint(line.cells):
            for place, cell in enumerate(line.cells):
                if cell in DITTO and (earlier := _cell(above, place)):
                    line.cells[place] = earlier
        last[line.table] = line
        row = held.get(line.table)
        if row and above and above.number + 1 == line.number and _only_adds(line, row, table):
            cells = (*enumerate(line.cells), *line.comments, *line.struck_words)
            added = "; ".join(f"{table.name_of(at)}: {cell}" for at, cell in cells if cell.strip())
            if len(row.below) + len(added) < MAX_CELL_LENGTH // 8:
                held[line.table] = row._replace(below=f"{row.below}\n{added}".strip())
                continue
        for number in [n for n, each in held.items() if each.number != line.number or each is row]:
            yield held.pop(number)
        held[line.table] = line
    yield from held.values()


def _only_adds(line: Line, row: Line, table: Layout) -> bool:
    if any(_cell(line, place) for place in table.identifying):
        return False
    return any(_cell(row, table.place_of(path)) for path in ("aircraft.mark", "owner.name"))


def _by_id(line: Line, table: Layout) -> Iterator[Line]:
    """A cell may hold two IDs, or one with words beside it."""
    place = table.place_of(HEX_ID, line.beacon)
    cell = _cell(line, place)
    ids, words = ids_in(cell) if len(cell) > 15 else ([], "")
    # With "old" or "replaced" beside two IDs, the row is returned for a person to choose.
    is_dated = not (WORDS["former"] | WORDS["replaced"]).isdisjoint(words.split())
    is_unclear = len(ids) > 1 and (is_dated or speaks_of_ending(words))
    if place is None or ids in ([], [cell]) or is_unclear or len(ids) > MAX_IN_A_CELL:
        yield line
        return
    for index, hex_id in enumerate(ids):
        cells, comments = list(line.cells), [*line.comments, *([(place, cell)] if words else [])]
        cells[place] = hex_id
        for at, column in table.beacons[line.beacon] if len(ids) > 1 else ():
            if column.section == "beacon" and at != place and (shared := _cell(line, at)):
                if len(parts := BETWEEN_VALUES.split(shared)) == len(ids):
                    cells[at] = parts[index]
                elif column.name in INDIVIDUAL:
                    cells[at] = ""
                    comments.append((at, shared))
        yield line._replace(cells=cells, comments=comments)
