import re

import pytest
from django.conf import settings
from django.utils import translation

from registry.language.catalogues import read_catalogue
from scripts.messages import ROOT, is_translated, messages_in_source

LANGUAGES = [code for code, _name in settings.LANGUAGES if code != "en"]


@pytest.fixture(scope="module")
def source():
    return [message for message in messages_in_source() if message.id]


def last(forms):
    return forms if isinstance(forms, str) else forms[-1]


def places(text):
    return set(re.findall(r"%\(\w+\)[a-z]|\{\w*\}|</?\w+", text))


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_text_is_translated_with_its_placeholders_and_markup(source, language):
    catalogue = read_catalogue(ROOT / f"locale/{language}/LC_MESSAGES/django.po")
    faulty = []
    for message in source:
        entry = catalogue.get(message.id, message.context)
        if not (entry and is_translated(entry)) or places(last(entry.string)) != places(
            last(message.id)
        ):
            faulty.append(message.id)
    assert not faulty, "Run `python -m scripts.messages`, and translate these."
    assert len(catalogue) == len(source), "Run `python -m scripts.messages` to drop unused entries."


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("count", [1, 2, 1_000_000])
def test_plurals_reach_the_reader_translated(language, count):
    forms = ("%(count)s submission is overdue", "%(count)s submissions are overdue")
    with translation.override(language):
        assert translation.ngettext(*forms, count) not in forms


@pytest.mark.parametrize(("language", "zero_reads_like"), [("fr", 1), ("pt", 2)])
def test_each_language_keeps_its_own_plural_rule(language, zero_reads_like):
    forms = ("%(count)s submission is overdue", "%(count)s submissions are overdue")
    with translation.override(language):
        assert translation.ngettext(*forms, 0) == translation.ngettext(*forms, zero_reads_like)
