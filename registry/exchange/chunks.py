"""Reads a whole file once, before anything is stored, and cuts it into chunks.

Rows that bear on each other, by an ID or an aircraft, go into one chunk wherever they stand.
"""

import json
from array import array
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import Self

from beacons.codec import clean_hex
from beacons.marks import mark_key
from registry.exchange.columns import HEX_ID
from registry.exchange.contents import PLAIN_ID
from registry.exchange.dates import DateSurvey
from registry.exchange.rows import MODEL, SERIAL, read_row, text_at
from registry.exchange.sheets.lines import Line
from registry.exchange.sheets.spool import Spool
from registry.exchange.table import Table
from registry.records.answers.values import clean_line
from registry.records.bulk.repeats import standing_order
from registry.records.models.findable import short_id_of

REGISTER_CHUNK, FLEET_CHUNK = 250, 25
# Beyond this a chunk would hold the register's lock too long, related or not.
LARGEST_CHUNK = 1000
MAX_MODELS = 1000
PROGRESS_EVERY = 1000


def lines_in(chunk: bytes) -> list[Line]:
    """0.1.0 wrote each line by itself, and an import may have been waiting since."""
    found = json.loads(chunk) if chunk.startswith(b"[[") else map(json.loads, chunk.splitlines())
    return [Line(*line) for line in found]


def _key_of(typed: str) -> str:
    """A user protocol's ID, which starts with 8 to F, is short as it stands."""
    is_short = typed[0] > "7" and PLAIN_ID.fullmatch(typed)
    return typed if is_short else short_id_of(clean_hex(typed[:200]))


class Chunks:
    """The rows wait in a temporary file, so memory holds little more than their IDs and marks."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.spool = Spool(table.limits)
        self.leaders = array("q")  # for each row an earlier one of its group, or itself
        self.firsts = array("q")  # for each row the first with its ID

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.spool.close()

    @property
    def rows(self) -> int:
        return len(self.spool)

    def read(self, on_progress: Callable[[int], object]) -> None:
        """Completes the table's layout, or raises `Unreadable`."""
        self.table.find()
        layout, dates, first_with = self.table.layout, DateSurvey(), dict[str, int]()
        date_places = [[at for at, c in each.columns if c.is_date] for each in layout.tables]
        paths = (HEX_ID, "replaced_by", "aircraft.mark", MODEL, SERIAL)
        places = {
            (number, beacon): [each.place_of(path, beacon) for path in paths]
            for number, each in enumerate(layout.tables)
            for beacon in each.beacons
        }
        for row, line in enumerate(self.table.lines()):
            self.spool.add(line)
            hex_id, successor, mark, model, serial = [
                text_at(line, place) for place in places[line.table, line.beacon]
            ]
            first = first_with.setdefault(_key_of(hex_id), row) if hex_id else row
            self.firsts.append(first)
            self.leaders.append(first)
            for key in filter(None, [successor and _key_of(successor), mark_key(mark[:20])]):
                self._join(row, first_with.setdefault(key, row))
            for place in date_places[line.table]:
                dates.see(line.number, text_at(line, place))
            if serial[:1] == "0" and serial.isdigit() and len(layout.serial_widths) < MAX_MODELS:
                layout.serial_widths.setdefault(clean_line(model[:200]), len(serial))
            if row % PROGRESS_EVERY == 0:
                on_progress(row)
        order = self.table.options.date_order or dates.order()
        for each in layout.tables:
            each.date_order = order

    def _leader(self, row: int) -> int:
        while self.leaders[row] != row:
            self.leaders[row] = self.leaders[self.leaders[row]]
            row = self.leaders[row]
        return row

    def _join(self, one: int, other: int) -> None:
        first, second = sorted((self._leader(one), self._leader(other)))
        self.leaders[second] = first

    def __iter__(self) -> Iterator[bytes]:
        for lines in self.lines():
            yield json.dumps(lines, separators=(",", ":")).encode()

    def lines(self) -> Iterator[list[Line]]:
        size = FLEET_CHUNK if self.table.fleet else REGISTER_CHUNK
        chunk: list[Line] = []
        for _leader, group in groupby(sorted(range(self.rows), key=self._leader), self._leader):
            for rows in self._pieces(list(group)):
                if chunk and (len(chunk) >= size or len(chunk) + len(rows) > LARGEST_CHUNK):
                    yield chunk
                    chunk = []
                chunk += rows
        if chunk:
            yield chunk

    def _pieces(self, group: list[int]) -> Iterator[list[Line]]:
        """A group that is too large for a chunk is cut between its IDs, if it can be."""
        if len(group) <= LARGEST_CHUNK:
            yield [self.spool[row] for row in group]
            return
        for _first, same in groupby(
            sorted(group, key=self.firsts.__getitem__), self.firsts.__getitem__
        ):
            rows = list(same)
            if len(rows) <= LARGEST_CHUNK:
                yield [self.spool[row] for row in rows]
                continue
            # Every piece starts with the row that stands, for the others to be judged against it.
            layout = self.table.layout
            rows.remove(
                at := min(rows, key=lambda r: standing_order(read_row(self.spool[r], layout)))
            )
            for start in range(0, len(rows), step := max(LARGEST_CHUNK - 1, 1)):
                standing = self.spool[at]._replace(is_echo=start > 0)
                yield [standing, *(self.spool[row] for row in rows[start : start + step])]
