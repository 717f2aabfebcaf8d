"""For templates that extend `documents/base.html`."""

from collections.abc import Iterable

import segno
from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import mark_safe

from registry.language import say
from registry.language.plb_wording import in_language

register = template.Library()


@register.simple_tag(takes_context=True)
def bilingual(context: template.Context, text: str, separator: str = " / ") -> str:
    """A lazy text, such as `_("Date")`, or a `Text`, in each of the document's languages."""
    readings: dict[str, str] = {}
    for code in context["languages"]:
        with in_language(code):
            readings.setdefault(say(text), code)
    (first, first_code), *others = readings.items()
    return format_html(
        '<span lang="{}">{}</span>{}',
        first_code,
        first,
        format_html_join(
            "",
            '<span class="other" lang="{}">{}{}</span>',
            ((code, separator, reading) for reading, code in others),
        ),
    )


@register.filter
def fit(text: str | Iterable[str], room: int) -> str:
    """The class that shrinks a text longer than `room` characters, so that none is cut off."""
    length = len(text) if isinstance(text, str) else sum(map(len, text))
    return "" if length <= room else "long" if length <= 2 * room else "longest"


@register.simple_tag
def qr_code(url: str) -> str:
    # A fixed mask spares trying all eight, and any of them can be read.
    code = segno.make_qr(url, error="m", mask=2)
    return mark_safe(code.svg_inline(border=0, omitsize=True, svgclass="qr", lineclass=None))
