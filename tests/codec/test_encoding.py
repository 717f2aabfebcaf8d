from string import ascii_uppercase, digits

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from beacons import codec, decode

TNP, LFV = {"aircraft_address": "4951D0"}, {"aircraft_address": "4AB0D6"}
SAS_42 = {"operator_designator": "SAS", "serial_number": 42}
UNIT = {"type_approval": 12001, "serial_number": 573}
PLB = {"beacon_type": "PLB", "type_approval": 245, "serial_number": 1234}


def encode(coding, **values):
    return getattr(codec, f"encode_{coding}")(**values)


@pytest.mark.parametrize(
    ("coding", "country", "values", "hex_id"),
    [
        ("user_address", 263, TNP | {"type_approval": 112}, "A0EDD25474001C1"),
        ("user_address", 263, TNP | {"type_approval": 112, "elt_number": 1}, "A0EDD25474011C1"),
        ("user_address", 263, TNP, "A0ED92547400001"),
        ("user_serial", 263, {"serial_number": 12345, "type_approval": 112}, "A0EC40C0E4001C1"),
        ("user_mark", 265, {"registration_mark": "SELFV"}, "A1264934C29DAF1"),
        ("user_mark", 265, {"registration_mark": "SELFV/5"}, "A1274C29DAF5C11"),
        ("user_mark", 205, {"registration_mark": "oo-sna", "elt_number": 1}, "99A648E36349B85"),
        ("user_operator", 265, SAS_42 | {"type_approval": 112}, "A12CF4E3402A1C1"),
        ("location_address", 265, LFV, "21269561ACFFBFF"),
        ("location_operator", 265, SAS_42, "212B4C5054FFBFF"),
        ("location_serial", 266, PLB, "214E7A89A4FFBFF"),
        ("elt_dt_address", 263, TNP, "20F224A8E83FDFF"),
        (
            "second_generation",
            263,
            UNIT | TNP | {"operator_designator": "TAP"},
            "A0F4BB8423D44951D00E1A0",
        ),
    ],
)
def test_gives_the_ids_that_outside_decoders_confirm(coding, country, values, hex_id):
    assert encode(coding, country_code=country, **values) == hex_id


number = st.integers
ADDRESS = {"aircraft_address": number(1, 0xFFFFFE).map("{:06X}".format)}
MARK = {"registration_mark": st.text(ascii_uppercase + digits + "-/", min_size=1, max_size=7)}
OPERATOR = {"operator_designator": st.text(ascii_uppercase, min_size=3, max_size=3)}
HOMING = {"homing": st.sampled_from(codec.Homing)}
USER = HOMING | {"type_approval": st.none() | number(1, 1023)}
KIND = {"beacon_type": st.sampled_from(["ELT", "PLB"])}
SERIAL = {"type_approval": number(1, 1022), "serial_number": number(1, 16383)}
SECOND = {
    "type_approval": number(1, 65535),
    "serial_number": number(0, 16383),
    "is_test": st.booleans(),
}


@pytest.mark.parametrize(
    ("coding", "arguments"),
    [
        ("user_address", USER | ADDRESS | {"elt_number": number(0, 63)}),
        ("user_serial", USER | KIND | {"serial_number": number(0, 1048575)}),
        ("user_operator", USER | OPERATOR | {"serial_number": number(1, 4095)}),
        ("user_mark", HOMING | MARK | {"elt_number": number(0, 3)}),
        ("location_address", ADDRESS),
        ("location_serial", KIND | SERIAL),
        ("location_operator", OPERATOR | {"serial_number": number(1, 511)}),
        ("national_location", KIND | {"serial_number": number(0, 262143)}),
        ("elt_dt_address", ADDRESS),
        ("elt_dt_operator", OPERATOR | {"serial_number": number(1, 511)}),
        ("elt_dt_serial", SERIAL),
        ("second_generation", SECOND),
        ("second_generation", SECOND | ADDRESS),
        ("second_generation", SECOND | ADDRESS | OPERATOR),
        ("second_generation", SECOND | MARK),
        ("second_generation", SECOND | OPERATOR | {"operator_serial_number": number(1, 4095)}),
    ],
)
@seed(406)
@settings(max_examples=40, deadline=None, database=None)
@given(data=st.data())
def test_what_is_encoded_decodes_to_the_same(coding, arguments, data):
    countries = {"country_code": st.sampled_from([201, 205, 263, 265, 775])}
    values = data.draw(st.fixed_dictionaries(arguments | countries))
    hex_id = encode(coding, **values)
    decoded = decode(hex_id)
    assert {name: getattr(decoded, name) for name in values} == values
    assert (decoded.hex_id, decoded.warnings) == (hex_id, ())


def test_the_test_protocol_is_test_coded():
    assert decode(codec.encode_user_test(country_code=205, test_data=7)).is_test


@pytest.mark.parametrize(
    ("coding", "values", "field"),
    [
        ("user_address", {"aircraft_address": "4951D"}, "aircraft_address"),
        ("elt_dt_address", {"aircraft_address": "FFFFFF"}, "aircraft_address"),
        ("user_address", TNP | {"elt_number": 64}, "elt_number"),
        ("user_address", TNP | {"type_approval": 1024}, "type_approval"),
        ("user_address", TNP | {"homing": "243"}, "homing"),
        ("user_serial", {"serial_number": -1}, "serial_number"),
        ("user_serial", {"serial_number": 1, "beacon_type": "EPIRB"}, "beacon_type"),
        ("user_mark", {"registration_mark": "SE-LFV/2"}, "registration_mark"),
        ("user_operator", SAS_42 | {"serial_number": 4096}, "serial_number"),
        ("location_operator", SAS_42 | {"serial_number": 0}, "serial_number"),
        ("location_operator", SAS_42 | {"operator_designator": "S4S"}, "operator_designator"),
        ("second_generation", UNIT | TNP | {"registration_mark": "CS-TNP"}, "registration_mark"),
        ("second_generation", UNIT | {"operator_serial_number": 1}, "operator_designator"),
    ],
)
def test_a_value_that_does_not_fit_is_named(coding, values, field):
    with pytest.raises(codec.EncodeError) as refusal:
        encode(coding, country_code=263, **values)
    assert refusal.value.field == field
