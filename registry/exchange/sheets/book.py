"""Opens a file of any format as sheets of lines. Its first bytes tell the format, not its name."""

from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice, pairwise
from typing import IO

from beacons.text import Text
from registry.exchange.sheets.csv_reading import SEPARATORS, encoding_of, read_csv
from registry.exchange.sheets.lines import (
    Limits,
    Line,
    Sheet,
    Unreadable,
    refuse_if_too_large,
    too_many_rows,
)
from registry.exchange.sheets.ods_reading import read_ods
from registry.exchange.sheets.packed_xml import Package, as_workbook
from registry.exchange.sheets.spool import Spool
from registry.exchange.sheets.xls_reading import read_xls
from registry.exchange.sheets.xlsx_reading import Workbook

LINES_SEARCHED = 40
MAX_SHEETS = 200
SPARE_LINES = 2_000  # titles, headers and totals, which the limit on rows does not count
XLS = b"\xd0\xcf\x11\xe0"
OTHER_FORMATS = (b"%PDF", b"\x1f\x8b", b"\x89PNG", b"\xff\xd8\xff", b"<?xml")


@dataclass(frozen=True)
class Book:
    file_format: str  # csv, xlsx, xls or ods
    sheets: list[Sheet]  # a CSV file has one, without a name
    encoding: str = ""


def open_book(
    file: IO[bytes],
    limits: Limits,
    encoding: str = "",
    headers_in: Callable[[Line], int] = lambda line: 0,
) -> Book:
    """`headers_in` counts a line's known headers, which tell a CSV file's separator best."""
    refuse_if_too_large(file.seek(0, 2), limits)
    file.seek(0)
    start = file.read(8)
    if start.startswith(OTHER_FORMATS):
        message = Text(
            "This is not a CSV or XLSX file, nor XLS or ODS. Open it in your spreadsheet program "
            "and save it as XLSX."
        )
        raise Unreadable(message)
    if start.startswith(XLS):
        return Book("xls", _spooled(read_xls(file, limits), limits))
    if not start.startswith(b"PK\3\4"):
        encoding = encoding_of(file, encoding)
        separator = max(SEPARATORS, key=partial(_merit, file, encoding, headers_in))
        lines = partial(read_csv, file, encoding, separator)
        return Book("csv", [Sheet("", False, lines)], encoding)
    with as_workbook():
        package = Package(file, limits)
    if "content.xml" in package.names:
        return Book("ods", _spooled(read_ods(package, limits), limits))
    workbook = Workbook(file, limits)
    _refuse_if_too_many(len(workbook.sheets))
    sheets = [Sheet(n, n in workbook.hidden, partial(workbook.lines, n)) for n in workbook.sheets]
    return Book("xlsx", sheets)


def _merit(
    file: IO[bytes], encoding: str, headers_in: Callable[[Line], int], separator: str
) -> tuple[int, int]:
    seen: list[Line] = []
    with closing(read_csv(file, encoding, separator)) as lines, suppress(Unreadable):
        for line in islice(lines, LINES_SEARCHED):
            seen.append(line)
    # With the right separator, a first line that is too wide leaves nothing seen.
    widest = max((len(line.cells) for line in seen), default=2)
    return max(map(headers_in, seen), default=0) if widest > 1 else 0, widest


def _refuse_if_too_many(sheets: int) -> None:
    if sheets > MAX_SHEETS:
        message = Text("The workbook has more than %(limit)s sheets. Split it.", limit=MAX_SHEETS)
        raise Unreadable(message)


def _spooled(found: Iterable[tuple[str, bool] | Line], limits: Limits) -> list[Sheet]:
    """For the formats that give all their sheets in one stream."""
    spool, starts, sheets = Spool(limits), [], []
    for each in found:
        if isinstance(each, Line):
            spool.add(each)
            if len(spool) > limits.rows + SPARE_LINES:
                raise too_many_rows(limits.rows)
        else:
            sheets.append(each)
            starts.append(len(spool))
            _refuse_if_too_many(len(sheets))
    spans = pairwise([*starts, len(spool)])
    return [
        Sheet(name, hidden, partial(spool.lines, *span))
        for (name, hidden), span in zip(sheets, spans, strict=True)
    ]
