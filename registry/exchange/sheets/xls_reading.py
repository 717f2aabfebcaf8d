"""Reads a workbook of Excel 97 to 2003. Its values come through, but no comment and no format."""

import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from subprocess import DEVNULL, PIPE
from typing import IO

from beacons.text import Text
from registry.exchange.sheets.lines import Limits, Line, Merges, Unreadable, refuse_if_too_large

MAX_MEGABYTES = 30
XLS_SHOWS_LESS = Text(
    "An XLS file does not show its comments, its struck-through rows or its number formats. If it "
    "has any, save it as XLSX and import that instead."
)
PROGRAM = Path(__file__).with_name("xls_cells.py")


def read_xls(file: IO[bytes], limits: Limits) -> Iterator[tuple[str, bool] | Line]:
    """Each sheet's name and whether it is hidden, followed by its lines."""
    most = min(limits.megabytes, MAX_MEGABYTES)
    refuse_if_too_large(file.seek(0, 2), replace(limits, megabytes=most))
    file.seek(0)
    command, merges = [sys.executable, "-P", str(PROGRAM)], Merges()
    with subprocess.Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL) as reader:
        assert reader.stdin and reader.stdout
        with reader.stdin:
            reader.stdin.write(file.read())
        for written in reader.stdout:
            if not written.endswith(b"\n"):  # it was stopped in mid-line
                break
            if isinstance(found := json.loads(written), list):
                yield merges.fill(Line(*found))
                continue
            merges = Merges()
            for (first, place), (last, _last_place) in found["merged"]:
                merges.add(place, first + 1, last + 1)
            yield found["name"], found["hidden"]
    if reader.returncode:
        message = Text(
            "This XLS file is damaged, has a password or is too large to read. Open it in your "
            "spreadsheet program and save it as XLSX, without a password."
        )
        raise Unreadable(message)
