import pytest

from beacons import decode
from beacons.codec import bit_fields, describe, summary
from tests.codec.messages import CANCELLATION, WITH_OPERATOR


def rows(text):
    return {str(label): str(value) for label, value in describe(decode(text))}


@pytest.mark.parametrize(
    ("hex_id", "words"),
    [
        ("A0EDD25474001C1", "(ELT), Portugal: coded for aircraft CS-TNP (24-bit address 4951D0)."),
        ("A1274C29DAF5D91", "Sweden: coded for aircraft SE-LFV (SELFV/2)."),
        ("A12CF4E3402A1C1", "coded as number 42 of operator SAS."),
        ("214E7A89A4FFBFF", "Personal beacon (PLB), Sweden: coded with serial number 1234."),
        ("99BFD2B47B44D57", "Beacon coded for tests, Belgium."),
    ],
)
def test_the_summary_says_whose_beacon_it_is(hex_id, words):
    assert str(summary(decode(hex_id))).endswith(words)


def test_rows_hold_no_raw_codes_and_nothing_that_does_not_apply():
    assert rows("A0EC40C0E4001C1") == {
        "Hex ID": "A0EC40C0E4001C1",
        "Kind of beacon": "Aircraft beacon (ELT)",
        "Country": "Portugal (263)",
        "Identified by": "The beacon's serial number",
        "Coded serial number": "12345",
        "Type approval number": "112",
        "Homing signal": "121.5 MHz",
        "Protocol": "User protocol",
    }


def test_a_coarse_position_is_called_approximate():
    assert rows(WITH_OPERATOR)["Position"] == "39.00000° N, 9.00000° W (approximate)"


def test_a_cancellation_comes_straight_after_the_id():
    assert list(rows(CANCELLATION).items())[1] == ("Cancellation", "Yes")


def test_each_field_knows_its_bits_and_hex_characters():
    fields = {field.name: field for field in bit_fields(decode("A0EDD25474001C1"))}
    address = fields["aircraft_address"]
    assert (address.first, address.last, address.bits) == (44, 67, "010010010101000111010000")
    assert (address.meaning, address.characters) == ("4951D0", range(5, 12))
    assert fields["homing"].characters == range(15, 16)
