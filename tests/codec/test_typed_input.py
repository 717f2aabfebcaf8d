import json
import pickle
from contextlib import suppress

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from beacons import DecodeError, decode
from beacons.codec import bit_fields, checksum, clean_hex, describe, summary
from tests.codec.messages import SHORT, binary, changed

ID = "A0EDD25474001C1"


@pytest.mark.parametrize(
    "typed",
    [
        "a0edd25474001c1",
        " A0EDD 25474 001C1\r\n",
        "A0EDD-25474–001C1",
        "A0EDD—25474−001C1",
        "A0EDD\u00a025474\u202f001C1",
        "\ufeffA0EDD\u200b25474\u00ad001C1",
        "AOEDD25474oO1C1",
        "0xA0EDD25474001C1",
        "0xA0EDD 0x25474 0x001C1",
        "A0:ED:D2:54:74:00:1C:1",
        "Ａ０ＥＤＤ２５４７４００１Ｃ１",
    ],
)
def test_an_id_as_people_type_it_reads_as_the_clean_one(typed):
    assert clean_hex(typed) == ID
    assert decode(typed) == decode(ID)


@pytest.mark.parametrize(
    ("text", "code", "position", "said"),
    [
        (" - ", "empty", None, "Enter"),
        (ID[:-1], "length", None, "This has 14"),
        (ID * 2 + "0", "length", None, "This has 31"),
        ("A" * 10**6, "length", None, "This has 1000000"),
        ("A0EDD 25474 001G1", "character", 14, "“G”"),
        ("A0EDD\x0025474001C1", "character", 6, "U+0000"),
        ("A0EDD25474001C\ud800", "character", 15, "U+D800"),
        ("+0EDD25474001C1", "character", 1, "“+”"),
        ("20E0000000FFBFF", "spare_protocol", 4, "0000"),
        ("20E2000000FFBFF", "spare_protocol", 4, "0001"),
        (changed(SHORT, {37: "101"}), "spare_protocol", 4, "101"),
        (ID + "00000000", "not_second_generation", 4, "23 characters"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_anything_else_is_refused_with_its_cause(text, code, position, said):
    with pytest.raises(DecodeError) as refusal:
        decode(text)
    error = pickle.loads(pickle.dumps(refusal.value))
    assert (error.code, error.position) == (code, position)
    assert said in str(error)


def test_a_decoded_value_is_frozen():
    with pytest.raises(AttributeError):
        decode(ID).country_code = 265


@pytest.mark.parametrize(
    ("hex_id", "expected"), [("2DCC3FB834FFBFF", "885BC"), ("99a64 8e363 49b81", "0F378")]
)
def test_the_label_checksum(hex_id, expected):
    assert checksum(hex_id) == expected


def bits_of(length):
    return st.randoms(use_true_random=True).map(lambda r: f"{r.getrandbits(4 * length):0{length}X}")


SOUND_MESSAGES = st.sampled_from([22, 30, 63]).flatmap(bits_of).map(lambda m: changed(m, {}))
HEX_TEXT = st.sampled_from([15, 23, 28, 36, 51]).flatmap(bits_of)


@seed(406)
@settings(max_examples=1000, deadline=None, database=None)
@given(st.text() | HEX_TEXT | SOUND_MESSAGES)
def test_any_text_is_refused_or_explained_in_full(text):
    with suppress(DecodeError):
        decoded = decode(text)
        assert json.loads(json.dumps(decoded.as_dict())) == decoded.as_dict()
        assert str(summary(decoded)).endswith(".")
        assert all(str(label) and str(value) for label, value in describe(decoded))
        assert "".join(field.bits for field in bit_fields(decoded)) == binary(decoded.digits)
