"""Reads delimited text in the encodings and with the separators that spreadsheets save."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from beacons.text import Text
from registry.exchange.sheets.lines import (
    MAX_CELL_LENGTH,
    MAX_COLUMNS,
    MEGABYTE,
    Line,
    Lines,
    Unreadable,
    too_wide,
)

SEPARATORS = ",;\t|"
WESTERN = "windows-1252"
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What the letters of UTF-8, Mac, DOS and Central European files look like as Windows-1252.
NOT_WESTERN = re.compile(
    r"[\udc80-\udcff]|[ÃÂ][\xa0-\xbf‡‰“•š]|[a-zç][À-ÖØ-ÞŠŽŸŒ]|[‚ƒ†‡ˆ‰‹˜¡¢£¤¥¦¨¬¯±¶¸¹¼½¾¿][^\W\d]"
    r"|[A-Za-z][„”—–™•³\xa0](?<![a-z]{2}[—–\xa0])[a-z]|\b[Žƒ][a-z]"
)
UNDECODED = re.compile(r"[\udc80-\udcff]")
ACCENTED = re.compile("[ªºÀ-ÿ]")


@contextmanager
def _as_text(file: IO[bytes], encoding: str, errors: str = "strict") -> Iterator[io.TextIOWrapper]:
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, errors, newline="")
    try:
        yield text
    finally:
        if not file.closed:
            text.detach()


def _physical_lines(text: io.TextIOWrapper) -> Iterator[str]:
    for number, line in enumerate(iter(lambda: text.readline(MEGABYTE), ""), start=1):
        if len(line) == MEGABYTE:
            raise too_wide(number)
        yield line


def _first_match(file: IO[bytes], encoding: str, fault: re.Pattern[str]) -> tuple[int, str] | None:
    with _as_text(file, encoding, "surrogateescape") as text:
        for number, line in enumerate(_physical_lines(text), start=1):
            if not line.isascii() and (found := fault.search(line)):
                before = re.split(r'[,;\t"]', line[: found.start()])[-1][-20:]
                after = re.split(r'[,;\t"\r\n]', line[found.start() :])[0][:20]
                return number, re.sub(r"[\0\udc80-\udcff]", "\ufffd", before + after)
    return None


def encoding_of(file: IO[bytes], chosen: str = "") -> str:
    """A byte-order mark outweighs the choice. Without either, a doubtful file is refused."""
    file.seek(0)
    start = file.read(4096)
    for mark, encoding in MARKS.items():
        if start.startswith(mark):
            return encoding
    if start.count(0) > len(start) // 4:
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    if chosen:
        return chosen
    if not (stray := _first_match(file, "utf-8", UNDECODED)):
        return "utf-8"
    if _first_match(file, "utf-8", ACCENTED):
        message = Text(
            "The file is UTF-8, but line %(line)s has a character in another encoding: "
            "“%(value)s”. Type it again there, or say which encoding the file has.",
            line=stray[0],
            value=stray[1],
        )
        raise Unreadable(message, "encoding")
    if doubt := _first_match(file, WESTERN, NOT_WESTERN):
        message = Text(
            "The file is not UTF-8, and as Windows-1252 line %(line)s would read “%(value)s”. "
            "Say which encoding it has, or save it as XLSX or as CSV UTF-8.",
            line=doubt[0],
            value=doubt[1],
        )
        raise Unreadable(message, "encoding")
    return WESTERN


def read_csv(file: IO[bytes], encoding: str, separator: str) -> Lines:
    """The lines that hold anything."""
    number, width = 1, 0
    with _as_text(file, encoding) as text:
        lines = (line.lstrip("\ufeff") for line in _physical_lines(text))
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        try:
            for cells in reader:
                while cells and not cells[-1].strip():
                    cells.pop()
                if len(cells) > MAX_COLUMNS or max(map(len, cells), default=0) > MAX_CELL_LENGTH:
                    raise too_wide(number)
                width = max(width, len(cells))
                if reader.line_num > number and _has_swallowed_a_line(cells, separator, width):
                    raise _open_quote(number)
                if cells:
                    yield Line(number, cells, [], [])
                number = reader.line_num + 1
        except csv.Error:
            raise _open_quote(number) from None
        except UnicodeError:
            message = Text(
                "The file is not valid %(encoding)s after line %(line)s. Say which encoding it "
                "has, or save it as XLSX or as CSV UTF-8.",
                encoding=encoding,
                line=number - 1,
            )
            raise Unreadable(message, "encoding") from None


def _has_swallowed_a_line(cells: list[str], separator: str, width: int) -> bool:
    """A remark may span lines, but does not hold a whole row with a beacon's ID."""
    return any(
        cell.count(separator) >= width - 1
        and re.search(rf"[\r\n](?:.*{re.escape(separator)})?\W*[0-9A-Fa-f]{{15}}", cell)
        for cell in cells
    )


def _open_quote(line: int) -> Unreadable:
    return Unreadable(
        Text(
            "A quotation mark on line %(line)s is not closed, so the lines after it cannot be "
            "told apart. Close or remove it.",
            line=line,
        )
    )
