"""Filters and tags that every template has without loading them."""

import re
from collections.abc import Iterator
from typing import Any

import phonenumbers
from django import template
from django.core.paginator import Page
from django.forms import BaseForm, BaseFormSet
from django.template.loader_tags import BLOCK_CONTEXT_KEY
from django.utils.html import format_html, format_html_join

from registry import language
from registry.site import formats
from registry.state import current_state

register = template.Library()

register.filter("say", language.say)
register.filter("day", formats.day)
register.filter("moment", formats.moment)
register.filter("period", formats.period)
register.filter("telephone", formats.telephone)


@register.filter
def country_name(code: str | None) -> str:
    return language.country_name(code) if code else ""


@register.filter
def tel_link(number: str | None) -> str:
    if not number:
        return ""
    shown = formats.telephone(number)
    dialled = re.sub(r"[^+\d;]", "", shown.replace(" ext. ", ";")).replace(";", ";ext=")
    wraps = " text-wrap" if ";" in dialled else ""  # an extension is too much for a phone's line
    return format_html('<a class="phone{}" href="tel:{}">{}</a>', wraps, dialled, shown)


@register.filter
def tel_links(text: str) -> str:
    """The text as it stands, with each telephone number in it made a link."""
    pieces, end = [], 0
    for found in phonenumbers.PhoneNumberMatcher(text, current_state().code, max_tries=50):
        number = phonenumbers.format_number(found.number, phonenumbers.PhoneNumberFormat.E164)
        link = format_html('<a class="phone" href="tel:{}">{}</a>', number, found.raw_string)
        pieces.append((text[end : found.start], link))
        end = found.end
    return format_html_join("", "{}{}", [*pieces, (text[end:], "")])


@register.filter
def nearby_pages(page: Page[Any]) -> list[str | int]:
    return list(page.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1))


@register.simple_tag(takes_context=True)
def page_title(context: template.Context) -> str:
    """The `title` block again, so that a page names itself once for its tab and its heading."""
    return str(context.render_context[BLOCK_CONTEXT_KEY].get_block("title").render(context))


@register.inclusion_tag("partials/error_summary.html")
def error_summary(*forms: object) -> dict[str, Any]:
    """Every error of the given forms and formsets, each linked to its field."""
    return {"problems": [problem for form in forms for problem in _problems(form)]}


def _problems(form: object) -> Iterator[tuple[str, object, object]]:
    if isinstance(form, BaseFormSet):
        yield from (("", "", message) for message in form.non_form_errors())
        for member in form:
            yield from _problems(member)
    elif isinstance(form, BaseForm):
        yield from (("", "", message) for message in form.non_field_errors())
        for field in form:
            # A group of choices has no id of its own, so the link goes to its first choice.
            target = "" if field.is_hidden else field.id_for_label or f"{field.auto_id}_0"
            yield from ((target, field.label, message) for message in field.errors)
