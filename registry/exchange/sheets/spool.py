"""Lines that wait in a temporary file, so that a long sheet takes no memory."""

import marshal
import weakref
from array import array
from tempfile import TemporaryFile

from registry.exchange.sheets.lines import MEGABYTE, Limits, Line, Lines, unpacks_too_far


class Spool:
    def __init__(self, limits: Limits) -> None:
        self.file = TemporaryFile()  # noqa: SIM115
        self.close = weakref.finalize(self, self.file.close)
        self.most = limits.unpacked_megabytes * MEGABYTE
        self.ends = array("q", [0])

    def __len__(self) -> int:
        return len(self.ends) - 1

    def add(self, line: Line) -> None:
        """Add every line before reading any."""
        end = self.ends[-1] + self.file.write(marshal.dumps(tuple(line)))
        if end > self.most:  # a workbook's cells can all point at one long text
            raise unpacks_too_far(end)
        self.ends.append(end)

    def __getitem__(self, index: int) -> Line:
        start = self.file.seek(self.ends[index])
        return Line._make(marshal.loads(self.file.read(self.ends[index + 1] - start)))

    def lines(self, start: int, stop: int) -> Lines:
        for index in range(start, stop):
            yield self[index]
