"""Puts the sentences of `beacons` into the reader's language."""

from babel import Locale
from django.conf import settings
from django.utils.translation import get_language, gettext

from beacons.text import Country, Text

# Babel's plain "pt" is Brazilian.
BABEL_LOCALES = {"pt": "pt_PT", "en": "en_GB", "nl": "nl_BE", "fr": "fr_BE"}


def current_locale() -> Locale:
    language = (get_language() or settings.LANGUAGE_CODE).split("-")[0]
    return Locale.parse(BABEL_LOCALES.get(language, language))


def country_name(code: str) -> str:
    return str(current_locale().territories.get(code, code))


def say(text: Text | Country | str) -> str:
    if isinstance(text, Country):
        return country_name(text.code) if text.code else text.name
    return text.render(gettext, say) if isinstance(text, Text) else str(text)
