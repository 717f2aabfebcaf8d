"""Shows a hex ID, and what it says, the same way on every page."""

from collections.abc import Collection
from typing import Any

from django import template
from django.utils.html import format_html, format_html_join

from beacons import Decoded, DecodeError, decode
from beacons.codec import checksum, describe, summary

register = template.Library()


@register.simple_tag
def hex_id(value: str | None, marked: Collection[int] | None = None) -> str:
    """Grouped as on a label, with the characters at `marked` (counted from 1) highlighted.

    Margins part the groups, not spaces, so that the ID can be copied and searched for whole.
    """
    if not value:
        return ""
    characters = [
        (format_html("<mark>{}</mark>", character) if place in (marked or ()) else character,)
        for place, character in enumerate(value, start=1)
    ]
    size = 6 if len(value) == 23 else 5
    groups = (
        (
            " me-1" if start + size < len(value) else "",
            format_html_join("", "{}", characters[start : start + size]),
        )
        for start in range(0, len(value), size)
    )
    return format_html(
        '<data class="code" value="{}" translate="no">{}</data>',
        value,
        format_html_join("", '<span class="text-nowrap{}">{}</span><wbr>', groups),
    )


@register.filter
def label_checksum(hex_id: str) -> str:
    """Only 15-digit IDs are known to have one."""
    return checksum(hex_id) if len(hex_id) == 15 else ""


@register.inclusion_tag("public/decoded_id.html")
def decoded_id(value: Decoded | str | None, brief: bool = False) -> dict[str, Any]:
    """A sentence, any warnings and, unless `brief`, a row for everything that the ID holds."""
    if not value:
        return {"decoded": None, "error": None}
    try:
        decoded = value if isinstance(value, Decoded) else decode(value)
    except DecodeError as error:
        return {"decoded": None, "error": error.message}
    rows = [] if brief else describe(decoded)
    return {"decoded": decoded, "summary": summary(decoded), "rows": rows}
