"""Lines that wait in a temporary file, so that a long sheet takes no memory."""

import marshal
import os
import weakref
from array import array
from tempfile import TemporaryFile
from typing import Any, cast

from registry.exchange.sheets.lines import MEGABYTE, Limits, Line, Lines, unpacks_too_far

LINES_AT_ONCE = 20


class Spool:
    def __init__(self, limits: Limits) -> None:
        self.file = TemporaryFile()  # noqa: SIM115
        self.close = weakref.finalize(self, self.file.close)
        self.most = limits.unpacked_megabytes * MEGABYTE
        self.ends = array("q", [0])

    def __len__(self) -> int:
        return len(self.ends) - 1

    def add(self, line: Line) -> None:
        end = self.ends[-1] + self.file.write(marshal.dumps(cast(Any, tuple(line))))
        if end > self.most:  # a workbook's cells can all point at one long text
            raise unpacks_too_far(end)
        self.ends.append(end)

    def __getitem__(self, index: int) -> Line:
        """It moves no file position, so a forked process may read at the same time."""
        start, end = self.ends[index], self.ends[index + 1]
        self.file.flush()
        return Line._make(marshal.loads(os.pread(self.file.fileno(), end - start, start)))

    def lines(self, start: int, stop: int) -> Lines:
        """In order, and a block at a time."""
        self.file.flush()
        for first in range(start, stop, LINES_AT_ONCE):
            ends = self.ends[first : min(first + LINES_AT_ONCE, stop) + 1]
            block = memoryview(os.pread(self.file.fileno(), ends[-1] - ends[0], ends[0]))
            for end in ends[:-1]:
                yield Line._make(marshal.loads(block[end - ends[0] :]))
