"""XLSX and ODS are both XML in a ZIP file. This reads such parts as a stream, within limits."""

import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from beacons.text import Text
from registry.exchange.sheets.lines import MEGABYTE, Limits, Unreadable, unpacks_too_far

BLOCK = 64 * 1024
MAX_DEPTH = 50
MAX_PACKING_RATIO = 200  # real sheets pack 5 to 30 times
NOT_A_WORKBOOK = Text(
    "This file is damaged, or is not a workbook. Open it in your spreadsheet program and save it "
    "as XLSX or CSV."
)
Attributes = dict[str, str]


@contextmanager
def as_workbook() -> Iterator[None]:
    try:
        yield
    except (
        BadZipFile, EOFError, LookupError, OSError, OverflowError, RuntimeError, ValueError,
        expat.ExpatError, zlib.error,
    ):  # fmt: skip
        raise Unreadable(NOT_A_WORKBOOK) from None


class Package:
    def __init__(self, file: IO[bytes], limits: Limits) -> None:
        self.archive = ZipFile(file)
        self.names = set(self.archive.namelist())
        # `zipfile` never gives more of a part than the size that is declared for it.
        parts, most = self.archive.infolist(), limits.unpacked_megabytes * MEGABYTE
        unpacked = sum(part.file_size for part in parts)
        packed = sum(part.compress_size for part in parts)
        if unpacked > min(most, max(packed * MAX_PACKING_RATIO, most // 50)):
            raise unpacks_too_far(unpacked)

    def parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> Iterator[None]:
        """Yields after each block, for the caller to take what its handlers have collected."""

        def refuse(*_doctype: object) -> None:
            raise Unreadable(NOT_A_WORKBOOK)  # no workbook has one, and entities can multiply

        parser = expat.ParserCreate()
        parser.buffer_text, parser.StartDoctypeDeclHandler = True, refuse
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = text
        with self.archive.open(part) as stream:
            while block := stream.read(BLOCK):
                parser.Parse(block)
                if stream.tell() - parser.CurrentByteIndex > MEGABYTE:  # one endless tag
                    refuse()
                yield
            parser.Parse(b"", True)
            yield
