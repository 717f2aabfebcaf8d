from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from registry.records.answers.telephones import MAX_LENGTH, read_telephones
from registry.records.answers.values import BadValue, clean_phone

A, B, C = "+351912000001", "+351962000002", "+351210000001"
MUNICH, STOCKHOLM = "+4989123456", "+468123456"


def read(text, country=""):
    return [(each.number, each.remark) for each in read_telephones(text, country).numbers]


@pytest.mark.parametrize(
    ("typed", "number", "remark"),
    [
        ("+49 89 123456 Hans", MUNICH, "Hans"),
        ("+49 89 123456Hans", MUNICH, "Hans"),
        ("+49 89 123456 Olof", MUNICH, "Olof"),
        ("+43 1 5123456 home", "+4315123456", "home"),
        ("+46 8 123 456 (24h)", STOCKHOLM, "24h"),
        ("+46 8 123 456 24h", STOCKHOLM, "24h"),
        ("+46 8 123 456 24 timmar", STOCKHOLM, "24 timmar"),
        ("+46 8 123 456 24-timmars", STOCKHOLM, "24-timmars"),
        ("+49 89 123456 7 Tage", MUNICH, "7 Tage"),
        ("+49 89 123456 0 (Zentrale)", f"{MUNICH}0", "Zentrale"),
        ("+46 8 123 456 24/7", STOCKHOLM, "24/7"),
        ("+46 8 123 456 24x7", STOCKHOLM, "24x7"),
        ("+46 8 123 456 (9-17)", STOCKHOLM, "9-17"),
        ("+46 8 123 456 [2]", STOCKHOLM, "[2]"),
        ("+49 89 123456 9-17h", MUNICH, "9-17h"),
        ("+49 89 123456 8:00-17:00", MUNICH, "8:00-17:00"),
        ("+49 89 123456 2nd floor", MUNICH, "2nd floor"),
        ("+49 89 123456, hangar 12", MUNICH, "hangar 12"),
        ("+46 70 123 45 24 h", "+46701234524", "h"),
        ("912 000 001 (filho)", A, "filho"),
        ("912000001 desde 12/03/2015", A, "desde 12/03/2015"),
        ("24h: 912000001", A, "24h"),
        ("Tel. 912.000.001", A, ""),
        ("tel:+351912000001", A, ""),
        ("tel:912000001;phone-context=+351", A, ""),
        ("tel:123456;phone-context=+49-89 (Hans)", MUNICH, "Hans"),
        ("tel:08-123456;phone-context=+46", STOCKHOLM, ""),
        ("912 000 001;PHONE-CONTEXT=example.org", A, ""),
        ("tel:+351912000001;phone-context=+351", A, ""),
        ("tel:210000001;ext=23;phone-context=+351", f"{C};ext=23", ""),
        ("tel:210000001;phone-context=+351;ext=23", f"{C};ext=23", ""),
        ("+1 431 555 0100 - 12#", "+14315550100;ext=12", ""),
        ("210 000 001#23", f"{C};ext=23", ""),
        ("+49 89 123456 24/24h", MUNICH, "24/24h"),
        ("+49 89 123456 24hs", MUNICH, "24hs"),
        ("+49 89 12 34 56 Hans", MUNICH, "Hans"),
        ("(+351) 912‑000‑001", A, ""),
        ("912,000,001", A, ""),
        ("９１２０００００１", A, ""),
        ("+49 (0)89 / 123456", MUNICH, ""),
        ("+49 89 123456-12", "+498912345612", ""),
        ("+32 2/234 56 78", "+3222345678", ""),
        ("+1 (431) 555-0100", "+14315550100", ""),
        ("+39 06 1234 5678", "+390612345678", ""),
        *[
            (f"21 000 0001{word}23", f"{C};ext=23", "")
            for word in (
                " ramal ",
                " ankn ",
                " poste ",
                " toestel ",
                ", ext. ",
                "x",
                ";ext=",
                " #",
                ",,",
                " r. ",
            )
        ],
        ("210000001 (ext. 23)", f"{C};ext=23", ""),
        ("210000001 (hangar) ramal 23, de dia", f"{C};ext=23", "(hangar), de dia"),
    ],
)
def test_a_number_gains_no_digit_from_its_note(typed, number, remark):
    assert read(typed) == [(number, remark)]
    assert clean_phone(typed) == number


@pytest.mark.parametrize(
    "between", [", ", ",", ";", " e ", " ou ", " - ", "-", "/", " / ", "\n", " ", " x ", ";ext="]
)
def test_a_second_number_is_no_extension(between):
    for typed in (f"912000001{between}962000002", f"+351 912 000 001{between}962 000 002"):
        assert read(typed) == [(A, ""), (B, "")]
        with pytest.raises(BadValue, match="more than one"):
            clean_phone(typed)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("08-12 34 56/57", [(STOCKHOLM, ""), ("+468123457", "")]),
        ("08-123456/7/8", [(STOCKHOLM, ""), ("+468123457", ""), ("+468123458", "")]),
        ("+49 89 123456 / 0171 2345678", [(MUNICH, ""), ("+491712345678", "")]),
        ("+351912000001 +351962000002", [(A, ""), (B, "")]),
        ("casa +351210000001 tlm +351912000001", [(C, "casa"), (A, "tlm")]),
        ("+351210000001 casa +351912000001 tlm", [(C, "casa"), (A, "tlm")]),
        ("Rui +351912000001 (dia) / Ana +351962000002", [(A, "Rui, dia"), (B, "Ana")]),
        ("+351912000001 (filho: +351962000002)", [(A, ""), (B, "filho")]),
    ],
)
def test_each_note_stays_with_its_own_number(typed, expected):
    assert read(typed, "SE") == expected


def test_a_name_is_told_from_a_note():
    found = read_telephones("Ana Pé-Leve (esposa), tlm – 912 000 001")
    assert (found.words, found.numbers[0].note) == ("Ana Pé-Leve", "esposa, tlm")
    assert read_telephones("CANCELADO em 12/03/2015").numbers == ()


@pytest.mark.parametrize(
    "typed",
    [
        "+1 800 FLOWERS",
        "+49 89 12345O",
        "+49 89 1234O6",
        "+49 89 123 O56",
        "+43 1 5123456/23",
        "+43 1 5123456 2. Stock",
        "+46 8 12 34 56 - 57",
        "912000001 / 96200000",
        "912 000 001 1",
        "ask Rui",
        "9" * (MAX_LENGTH + 1),
    ],
)
def test_what_is_unclear_is_not_guessed(typed):
    with pytest.raises(BadValue) as refused:
        clean_phone(typed)
    assert refused.value.usable is None


PIECES = ["912000001", "+49 89 123456", "21 000 0001", "24h", "57", "Rui", "(filho)", "(", ")"]


@settings(max_examples=150, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(PIECES), st.sampled_from([" ", ", ", "/", " - ", "\n"]))))
def test_every_character_is_accounted_for(pieces):
    text = "".join(piece + gap for piece, gap in pieces)[:MAX_LENGTH]
    found = read_telephones(text)
    if found.numbers:
        assert "".join(each.typed for each in found.numbers) == text
    kept = "".join(
        each.typed if each.fault else each.number + each.remark for each in found.numbers
    )
    assert not Counter(filter(str.isalnum, text)) - Counter(kept or found.words)


@pytest.mark.parametrize("note", ["24t", "24 ore", "24 godziny", "12b"])
def test_digits_that_may_begin_an_unknown_word_are_asked_about(note):
    with pytest.raises(BadValue, match="could belong to the note"):
        clean_phone(f"+49 89 123456 {note}")
    assert read(f"+49 89 123456 ({note})") == [(MUNICH, note)]


@pytest.mark.parametrize(
    ("state", "typed", "second"),
    [
        ("SE", "08-465 004 06, 465 004 07", "+46846500407"),
        ("SE", "+46 8 465 004 06 / 46500407", "+46846500407"),
        ("SE", "031-390 06 00 eller 390 06 01", "+46313900601"),
        ("BE", "02 201 45 67; 201 45 68", "+3222014568"),
        ("SE", "08-465 004 06, 046-500407", "+4646500407"),
        ("SE", "08-465 004 06, 701740605", "+46701740605"),
        ("SE", "08-465 004 06, kundnr 465 004 07", ""),
    ],
)
def test_a_second_number_may_share_the_area_code_of_the_first(settings, state, typed, second):
    settings.ELT_STATE = state
    _first, found = read_telephones(typed).numbers
    assert (found.number, found.fault is None) == (second, bool(second))
