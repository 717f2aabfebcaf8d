"""Lays out the codec's answers for a terminal."""

from collections.abc import Iterable, Sequence

from beacons.text import Text
from registry.language import say
from registry.public.templatetags.beacon_codes import label_checksum


def checksum_row(hex_id: str) -> list[tuple[str, str]]:
    checksum = label_checksum(hex_id)
    return [("Checksum", checksum)] if checksum else []


def columns(rows: Iterable[Sequence[Text | str]]) -> str:
    cells = [[say(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)) for row in cells)
    return "\n".join(f"  {line}".rstrip() for line in lines)
