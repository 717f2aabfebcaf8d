import pytest
from django.utils import translation

from beacons import codec
from beacons.findings import Level
from registry.documents.rendering import document_languages
from tests.states.filings import BE, filing, serious


@pytest.mark.parametrize(
    "hex_id",
    [
        "99A648E36349B81",
        "99ADD13370401C1",
        "19A6899B82FFBFF",
        codec.encode_user_serial(country_code=205, serial_number=7),
        codec.encode_user_operator(country_code=205, operator_designator="BEL", serial_number=7),
        codec.encode_national_location(country_code=205, serial_number=7),
    ],
)
@pytest.mark.parametrize("type", ["AF", "S"])
def test_any_valid_elt_coding_is_accepted(hex_id, type):
    assert serious(BE, filing(hex_id, "OO-SNA", beacon={"type": type})) == {}


@pytest.mark.parametrize("hex_id", ["99A648E36349B81", "99ADD13370401C1", "19A6899B82FFBFF"])
def test_the_id_must_agree_with_the_aircraft(hex_id):
    assert serious(BE, filing(hex_id, "OO-SNB")) == {"aircraft_mismatch": Level.ERROR}


def test_a_mark_with_digits_has_no_formula_to_break():
    hex_id = codec.encode_user_address(country_code=205, aircraft_address="448082")
    assert serious(BE, filing(hex_id, "OO-130")) == {}
    assert serious(BE, filing(hex_id, "OO-130", aircraft={"address": "448082"})) == {}
    assert BE.needs_retyping(filing(hex_id, "OO-130"))


def test_another_states_id_is_refused():
    assert serious(BE, filing("A1264934C29DAF1", "OO-SNA"))["foreign_country"] is Level.ERROR


@pytest.mark.parametrize(
    ("reader", "order"), [("fr", ["fr", "nl"]), ("nl", ["nl", "fr"]), ("en", ["fr", "nl", "en"])]
)
def test_a_document_leads_with_its_readers_language(settings, reader, order):
    settings.ELT_STATE = "BE"
    with translation.override(reader):
        assert document_languages() == order
