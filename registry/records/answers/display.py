"""Answers as a reader sees them: labels for codes, month names, spaced telephone numbers."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

import phonenumbers
from babel.dates import format_date, format_datetime
from django.utils import timezone
from django.utils.translation import gettext as _

from registry.language import country_name, current_locale
from registry.records.answers.comparing import is_blank
from registry.records.answers.items import NOTE, Item, Shape
from registry.records.answers.phone_notes import with_note


def show(item: Item, value: Any) -> str:
    """A clean answer in the reader's language; "" if it is unanswered."""
    if is_blank(value):
        return ""
    match item.shape:
        case Shape.YES_NO:
            return _("Yes") if value else _("No")
        case Shape.CHOICE:
            return str(item.options.get(value, value))
        case Shape.CHOICES | Shape.MARKS:
            return ", ".join(value)
        case Shape.COUNTRY:
            return country_name(value)
        case Shape.PHONE:
            number = phonenumbers.parse(value)
            return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.INTERNATIONAL)
        case Shape.DATE:
            return format_date(date.fromisoformat(value), "long", current_locale())
        case Shape.TIME:
            moment = timezone.localtime(datetime.fromisoformat(value))
            return format_datetime(moment, "d MMMM y, HH:mm z", locale=current_locale())
    return str(value)


def show_in(item: Item, section: Mapping[str, Any]) -> str:
    """That section's answer; a telephone number with its note."""
    return with_note(show(item, section.get(item.name)), section.get(item.name + NOTE, ""))
