import pytest

from beacons import decode
from beacons.codec import Band
from tests.codec.messages import SECOND, changed

ID = "A0F4BB8423D44951D00E1A0"
NO_FIX = "{0} 1111111 000001111100000 {0} 11111111 111110000011111"


def rotating(number, content):
    return changed(SECOND, {155: f"{number:04b}" + content.replace(" ", "").ljust(44, "0")})


def test_a_message_its_id_and_the_short_id_agree():
    message, whole, short = decode(SECOND), decode(ID), decode(ID[:15])
    assert message.hex_id == whole.hex_id == ID
    assert message.short_id == whole.short_id == short.hex_id
    assert (short.generation, short.type_approval, short.serial_number) == (2, 12001, 573)
    assert (whole.aircraft_address, short.aircraft_address) == ("4951D0", None)
    assert (message.beacon_type, whole.beacon_type) == ("ELT", None)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SECOND, {"latitude": 38.7742, "longitude": -9.134186, "has_homing": True}),
        (SECOND, {"hours_active": 1, "minutes_since_fix": 6, "altitude_metres": 112, "fix": "3D"}),
        (SECOND, {"activation": "beacon", "battery_percent": Band(75, 100), "self_test": False}),
        (changed(SECOND, {-1: "10"}), {"self_test": True, "is_test": False}),
        (changed(SECOND, {44: NO_FIX.format(0)}), {"latitude": None, "position_capable": True}),
        (changed(SECOND, {44: NO_FIX.format(1)}), {"latitude": None, "position_capable": False}),
        (changed(SECOND, {138: "011"}), {"beacon_type": "ELT_DT"}),
        (
            changed(SECOND, {91: f"001 {263000001:030b} {10922:014b}"}),
            {"mmsi": "263000001", "ais_identity": None},
        ),
        (changed(SECOND, {91: "011" + "100100" * 7 + "00"}), {"registration_mark": None}),
        (
            rotating(0, "111111" + "1" * 21 + "1110 1111 00 111 00"),
            {"minutes_since_fix": None, "altitude_metres": None, "hdop": Band(50, None)},
        ),
        (
            rotating(1, f"{45296:017b} {650:010b} 1000 01 01"),
            {"fix_time": "12:34:56", "altitude_metres": 10000, "activation": "avionics"},
        ),
        (
            rotating(1, "1" * 27 + "0100 00 01"),
            {"fix_time": None, "activation": "g_switch", "battery_percent": Band(33, 66)},
        ),
        (
            rotating(2, f"00 1 0 0000 011 1 0 {0xABCDE:020b}"),
            {"rls_provider": "BDS", "rls_received_automatic": True, "rls_echo": "ABCDE"},
        ),
        (rotating(3, "1" * 44), {"national_data": "F" * 11}),
        (
            rotating(4, f"001 00011 1 00 {5:07b} {2:04b} {9:07b} {1:04b}"),
            {"question_set": 3, "answers_acknowledged": True, "answers": ((5, 2), (9, 1))},
        ),
        (
            changed(rotating(15, "1" * 42 + "10"), {141: "0" * 14}),
            {"cancellation": True, "deactivation": "user", "latitude": 38.7742},
        ),
    ],
)
def test_reads(text, expected):
    decoded = decode(text)
    assert {name: getattr(decoded, name) for name in expected} == expected
    assert decoded.warnings == ()


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({155: "0111"}, "155 to 158"),
        ({91: "110"}, "91 to 93"),
        ({91: "111"}, "91 to 93"),
        ({138: "100"}, "138 to 140"),
        ({141: "0"}, "141 to 154"),
        ({-1: "01"}, "before the message"),
    ],
)
def test_spare_values_give_a_warning(changes, warning):
    [only] = decode(changed(SECOND, changes)).warnings
    assert warning in str(only)
