"""Widgets and paging that the pages share."""

from typing import Any

from django import forms
from django.core.paginator import Page, Paginator
from django.http import HttpRequest


class CodeInput(forms.TextInput):
    """For a hex ID, mark or address: widely spaced, and left alone by a phone's corrections."""

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        attrs = attrs or {}
        super().__init__(
            {"spellcheck": "false", "autocapitalize": "characters", "autocomplete": "off"}
            | attrs
            | {"class": f"code-input {attrs.get('class', '')}".strip()}
        )


class DateInput(forms.DateInput):
    """The browser's own date picker, which takes and gives ISO dates in every language."""

    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class DateTimeInput(forms.DateTimeInput):
    input_type = "datetime-local"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%dT%H:%M")


def page_of(request: HttpRequest, rows: Any, size: int = 50) -> Page[Any]:
    """The page that `?page=` asks for, or the nearest that exists."""
    return Paginator(rows, size).get_page(request.GET.get("page"))
