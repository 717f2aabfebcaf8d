"""Within its limit, four times the text takes about four times the work."""

import unicodedata
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from beacons import sit185
from beacons.accents import normalise
from beacons.codec import clean_hex
from beacons.marks import normalise_mark
from registry.records.answers.items import ITEMS, Shape
from registry.records.answers.values import BadValue, clean_value, clean_within, fold, keep_typing
from tests import cast
from tests.growth.work import FILLERS, filled, mixed, steps
from tests.rescue.scenes import alert

pytestmark = pytest.mark.sqlite_only  # The database plays no part.


def fillers_that_grow(read, length):
    def cost(text):
        def attempt():
            with suppress(BadValue, sit185.AlertError):
                read(text)

        return steps(attempt)

    cost("warm")
    return [
        filler
        for filler in FILLERS
        if cost(filled(filler, length - 2)) > 5 * cost(filled(filler, length // 4)) + 2000
    ]


def test_the_count_finds_quadratic_work():
    assert fillers_that_grow(lambda text: unicodedata.normalize("NFC", text), 1000) == [
        "\u0301\u0316",
        "\uff9e\u0f73",
    ]
    assert fillers_that_grow(lambda text: [len(a + b) for a in text for b in text], 200)


@pytest.mark.parametrize("item", ITEMS.values(), ids=ITEMS)
def test_an_item_of_the_form(item):
    length = 1000 if item.shape is Shape.NUMBER else min(max(item.limit, 40), 2000)
    assert not fillers_that_grow(lambda text: clean_value(item, text), length)


@pytest.mark.parametrize("read", [clean_hex, normalise_mark, fold, sit185.looks_like_alert])
def test_a_reader_that_has_no_limit_of_its_own(read):
    assert not fillers_that_grow(read, 4000)


def test_a_testers_read_out(owner, api_of):
    def check(text):
        answers = cast.answers() | {"tester_readout": text}
        assert api.post("/api/v1/submissions/check/", answers).status_code == 200

    api = api_of(owner)
    assert not fillers_that_grow(check, 4000)


def test_a_paste_of_alerts():
    assert not fillers_that_grow(lambda text: sit185.read_alerts(alert() + text), 8000)
    largest = alert() + mixed(110_000)
    assert steps(lambda: sit185.read_alerts(largest)) < 20 * len(largest)


@given(st.text(max_size=30), st.sampled_from(["NFC", "NFD", "NFKC", "NFKD"]))
def test_real_text_is_normalised_as_ever(text, form):
    assert normalise(form, text) == unicodedata.normalize(form, text)


def test_no_accent_of_a_long_run_is_lost():
    text = filled(FILLERS[0], 1000)
    assert sorted(normalise("NFD", text)) == sorted(text)


def test_a_text_that_cleaning_brings_within_its_limit_is_taken():
    assert clean_within(" " * 5000 + "e\u0323\u0302" * 100, 100) == "ệ" * 100


@pytest.mark.parametrize("path", ["owner.name", "remarks", "aircraft.max_persons", "changed_at"])
@pytest.mark.parametrize("middle", [" ", "\x00", "a"])
def test_the_start_that_a_draft_keeps_never_passes_for_the_answer(path, middle):
    kept = keep_typing(ITEMS[path], f"4{middle * 100_000}4")
    assert len(kept) < 10_000
    with pytest.raises(BadValue):
        clean_value(ITEMS[path], kept)
