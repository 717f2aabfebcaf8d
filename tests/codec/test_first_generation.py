import pytest

from beacons import decode
from beacons.codec import Band
from tests.codec.messages import (
    CANCELLATION,
    IN_FLIGHT,
    SHORT,
    STANDARD,
    USER_LOCATION,
    WITH_OPERATOR,
    changed,
    hexadecimal,
)

PORTUGAL = "0100000111"
NATIONAL = changed(
    STANDARD,
    {
        37: f"1000 {77:018b} 1 {33:07b} {15:05b} 0 {151:08b} {6:05b}",
        107: "110 1 1 1  1 01 0011  0 10 0000  000000",
    },
)
RLS = changed(IN_FLIGHT, {37: f"1101 00 {153:010b} {9:014b}", 107: "1 1 1 0 1 0 01"})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SHORT, {"protocol": "user", "self_test": None, "automatic_activation": True}),
        ("FFFED0" + SHORT, {"hex_id": "A0EDD25474001C1", "self_test": True, "is_test": False}),
        ("FFFE2F" + SHORT + "00000000", {"self_test": False, "long_message": False}),
        (changed(SHORT, {107: "1 0 1100"}), {"emergencies": ("fire", "medical")}),
        (changed(SHORT, {40: "010", 107: "1 0 0110"}), {"emergencies": ("sinking",)}),
        (USER_LOCATION, {"protocol": "user_location", "latitude": 38.8, "longitude": -9.133333}),
        (changed(USER_LOCATION, {108: "0 1111111 0000 0 11111111 0000"}), {"latitude": None}),
        (STANDARD, {"latitude": 59.652222, "longitude": 17.918889, "homing": "121.5"}),
        (changed(STANDARD, {112: "0"}), {"homing": None, "homing_121_5": False}),
        (changed(STANDARD, {113: "1 00000 1111" * 2}), {"latitude": 59.75, "longitude": 18}),
        (changed(STANDARD, {66: f"{364:09b}"}), {"latitude": None, "longitude": None}),
        (NATIONAL, {"serial_number": 77, "latitude": -33.52, "longitude": 151.166667}),
        (changed(NATIONAL, {110: "0"}), {"latitude": -33.5, "coarse_position": True}),
        (RLS, {"type_approval": 2153, "rls_provider": "Galileo", "rls_received_automatic": True}),
        (changed(RLS, {41: f"01 1111 {1234:020b}"}), {"mmsi": "263001234", "beacon_number": "1"}),
        (IN_FLIGHT, {"activation": "external", "altitude_band_metres": Band(10000, None)}),
        (IN_FLIGHT, {"position_age_seconds": Band(None, 2), "cancellation": False}),
        (changed(IN_FLIGHT, {109: "0100"}), {"altitude_band_metres": Band(1600, 2200)}),
        (changed(IN_FLIGHT, {109: "1111"}), {"altitude_band_metres": None}),
        (changed(IN_FLIGHT, {41: "11" + "1" * 24}), {"is_test": True, "aircraft_address": None}),
        (WITH_OPERATOR, {"operator_designator": "TAP", "latitude": 39, "coarse_position": True}),
        (changed(WITH_OPERATOR, {41: "01 10100 11000 10100"}), {"operator_designator": "SAS"}),
        (CANCELLATION, {"cancellation": True, "hex_id": "20F224A8E83FDFF", "activation": None}),
        (
            hexadecimal(f"1 {PORTUGAL} 010 {'011101' * 6} 001101 00 01"),
            {"identity": "mmsi", "mmsi": "263111111", "call_sign": None, "beacon_number": "0"},
        ),
        (
            hexadecimal(f"1 {PORTUGAL} 110 {'111000' * 4} 0100 0010 1010 001101 00 10"),
            {"identity": "call_sign", "call_sign": "AAAA42", "homing": "sart"},
        ),
    ],
)
def test_reads(text, expected):
    decoded = decode(text)
    assert {name: getattr(decoded, name) for name in expected} == expected
    assert decoded.warnings == ()


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        (STANDARD[:22], {"latitude": 59.75, "homing": "121.5"}, "stops at bit 112"),
        (STANDARD[:22] + "FFFFFFFF", {"latitude": 59.75, "uncorrectable": False}, "bit 112"),
        (USER_LOCATION[:22], {"protocol": "user_location", "latitude": None}, "bit 112"),
        (changed(STANDARD[:22], {25: "0"}), {"latitude": 59.75}, "withdrawn"),
        (changed(STANDARD, {107: "0000"}), {"latitude": 59.652222}, "should be 1101"),
        (changed(SHORT, {27: "0" * 10}), {"country": None}, "code 0 is not allocated"),
        (changed(SHORT, {40: "101"}), {"identity": None, "type_approval": 112}, "40 to 42"),
        (changed(IN_FLIGHT, {41: "11"}), {"identity": None}, "41 to 42"),
        (changed(WITH_OPERATOR, {115: "001"}), {"operator_designator": None}, "115 to 117"),
        (changed(RLS, {109: "00"}), {"rls_accepts_manual": False}, "109 to 110"),
        (changed(CANCELLATION, {132: "1"}), {"cancellation": False}, "Do not take the alert"),
        ("FFFE00" + SHORT, {"self_test": None}, "16 to 24"),
        ("A1264934C29D801", {"registration_mark": "SELF?"}, "no character"),
        ("21269561AC77848", {"hex_id": "21269561ACFFBFF", "position_restored": True}, "live"),
    ],
)
def test_reads_with_a_warning(text, expected, warning):
    decoded = decode(text)
    assert {name: getattr(decoded, name) for name in expected} == expected
    [only] = decoded.warnings
    assert warning in str(only)


@pytest.mark.parametrize(
    ("address", "state"),
    [(0x490000, "PT"), (0x497FFF, "PT"), (0x498000, "CZ"), (0x000001, None), (0x4D2800, None)],
)
def test_the_state_of_the_address_is_named_apart_from_the_country(address, state):
    decoded = decode(changed(STANDARD, {41: f"{address:024b}"}))
    assert decoded.country.name == "Sweden"
    assert (decoded.address_state and decoded.address_state.code) == state
