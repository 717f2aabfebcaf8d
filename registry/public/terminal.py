"""Lays out the codec's answers for a terminal."""

from collections.abc import Iterable, Sequence

from beacons.text import Text
from registry.language import say


def columns(rows: Iterable[Sequence[Text | str]]) -> str:
    cells = [[say(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)) for row in cells)
    return "\n".join(f"  {line}".rstrip() for line in lines)
