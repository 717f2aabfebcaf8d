"""Reads a whole table once, before anything is stored, and cuts it into chunks.

Rows that bear on each other, by an ID or an aircraft, go into one chunk wherever they stand.
"""

import json
from array import array
from collections.abc import Callable, Iterator
from tempfile import TemporaryFile
from typing import Self

from beacons.marks import mark_key
from registry.exchange.columns import HEX_ID
from registry.exchange.dates import DateSurvey
from registry.exchange.rows import MODEL, SERIAL, text_at
from registry.exchange.sheets.lines import MEGABYTE, Line, unpacks_too_far
from registry.exchange.table import Table
from registry.records.answers.values import clean_line
from registry.records.models.findable import short_id_of

REGISTER_CHUNK, FLEET_CHUNK = 250, 25
# Beyond this a chunk would hold the register's lock too long, related or not.
LARGEST_CHUNK = 1000
MAX_MODELS = 1000
PROGRESS_EVERY = 1000


def lines_in(chunk: bytes) -> list[Line]:
    return [Line(*json.loads(line)) for line in chunk.splitlines()]


class Chunks:
    """The rows wait in a temporary file, so memory holds little more than their IDs and marks."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.spool = TemporaryFile()  # noqa: SIM115
        self.offsets = array("q")
        self.leaders = array("q")  # for each row an earlier one of its group, or itself

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.spool.close()

    @property
    def rows(self) -> int:
        return len(self.offsets)

    def read(self, on_progress: Callable[[int], object]) -> None:
        """Completes the table's layout, or raises `Unreadable`."""
        self.table.find()
        layout, dates, first_with = self.table.layout, DateSurvey(), dict[str, int]()
        date_places = [place for place, column in layout.columns if column.is_date]
        id_places = [layout.place_of(path) for path in (HEX_ID, "replaced_by")]
        mark, model, serial = map(layout.place_of, ("aircraft.mark", MODEL, SERIAL))
        most = self.table.limits.unpacked_megabytes * MEGABYTE
        for row, line in enumerate(self.table.lines()):
            self.offsets.append(self.spool.tell())
            self.spool.write(json.dumps(line).encode() + b"\n")
            if self.spool.tell() > most:  # a workbook's cells can all point at one long text
                raise unpacks_too_far(self.spool.tell())
            self.leaders.append(row)
            keys = [short_id_of(text) for place in id_places if (text := text_at(line, place))]
            for key in filter(None, [*keys, mark_key(text_at(line, mark)[:20])]):
                self._join(row, first_with.setdefault(key, row))
            for place in date_places:
                dates.see(line.number, text_at(line, place))
            digits = text_at(line, serial)
            if digits[:1] == "0" and digits.isdigit() and len(layout.serial_widths) < MAX_MODELS:
                layout.serial_widths.setdefault(clean_line(text_at(line, model)[:200]), len(digits))
            if row % PROGRESS_EVERY == 0:
                on_progress(row)
        self.spool.flush()
        layout.date_order = self.table.options.date_order or dates.order()

    def _leader(self, row: int) -> int:
        while self.leaders[row] != row:
            self.leaders[row] = self.leaders[self.leaders[row]]
            row = self.leaders[row]
        return row

    def _join(self, one: int, other: int) -> None:
        first, second = sorted((self._leader(one), self._leader(other)))
        self.leaders[second] = first

    def __iter__(self) -> Iterator[bytes]:
        size = FLEET_CHUNK if self.table.fleet else REGISTER_CHUNK
        chunk: list[bytes] = []
        group = None
        for row in sorted(range(self.rows), key=self._leader):
            is_related, group = self._leader(row) == group, self._leader(row)
            if len(chunk) >= (LARGEST_CHUNK if is_related else size):
                yield b"".join(chunk)
                chunk = []
            self.spool.seek(self.offsets[row])
            chunk.append(self.spool.readline())
        if chunk:
            yield b"".join(chunk)
