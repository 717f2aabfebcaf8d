"""Puts the sentences of `beacons` into the reader's language."""

from functools import cache

from babel import Locale, localedata
from django.conf import settings
from django.utils.translation import get_language, gettext

from beacons.states import all_states
from beacons.text import Country, Text
from registry.state import current_state


def locale_of(language: str) -> Locale:
    """As the State that speaks it writes it: Babel's plain "pt" is Brazilian."""
    state = current_state()
    return _locale(language, state.code if language in state.languages else "")


@cache
def _locale(language: str, own_country: str) -> Locale:
    speakers = [code for code, state in all_states().items() if language in state.languages]
    names = (f"{language}_{country}" for country in (own_country, *speakers, "GB") if country)
    return Locale.parse(next(filter(localedata.exists, names), language))


def reader_language() -> str:
    """The active language's own code, without that of a variant."""
    return (get_language() or settings.LANGUAGE_CODE).split("-")[0]


def current_locale() -> Locale:
    return locale_of(reader_language())


def country_name(code: str) -> str:
    return str(current_locale().territories.get(code, code))


def say(text: Text | Country | str) -> str:
    if isinstance(text, Country):
        return country_name(text.code) if text.code else text.name
    return text.render(gettext, say) if isinstance(text, Text) else str(text)
