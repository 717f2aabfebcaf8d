"""Second-generation IDs and messages (C/S T.018 section 3)."""

from beacons.codec._baudot import read_designator
from beacons.codec._bch import BCH_SECOND_GENERATION
from beacons.codec._decoded import BeaconKind, Decoded, Identity, Protocol
from beacons.codec._errors import DecodeError
from beacons.codec._fields import (
    Field,
    address,
    characters,
    designator_if_any,
    flag,
    one_of,
    unless,
)
from beacons.codec._reading import Reading, spare_value
from beacons.codec._rotating import CANCELLATION, read_rotating_field
from beacons.text import Text

# Bit 1 and bits 12-14 of an ID, set as no first-generation ID has them.
MARKER = 1 << 91 | 0b101 << 78
_SPARE, _SYSTEM_TEST = 0b110, 0b111

# By kind of craft ID, with bits numbered as in the 23 Hex ID.
CRAFT: tuple[tuple[Identity | None, tuple[Field, ...]], ...] = (
    (Identity.NONE, (Field("national_use", 49, 92),)),
    (
        Identity.MMSI,
        (
            Field("mmsi", 49, 78, unless(111111, "{:09}".format)),
            Field("ais_identity", 79, 92, unless(10922, "974xx{:04}".format)),
        ),
    ),
    (
        Identity.CALL_SIGN,
        (Field("call_sign", 49, 90, characters(7)), Field("fixed", 91, 92, fixed=0)),
    ),
    (
        Identity.REGISTRATION_MARK,
        (Field("registration_mark", 49, 90, characters(7)), Field("fixed", 91, 92, fixed=0)),
    ),
    (
        Identity.AIRCRAFT_ADDRESS,
        (
            Field("aircraft_address", 49, 72, address),
            Field("operator_designator", 73, 87, designator_if_any),
            Field("fixed", 88, 92, fixed=0),
        ),
    ),
    (
        Identity.OPERATOR_SERIAL,
        (
            Field("operator_designator", 49, 63, read_designator),
            Field("operator_serial_number", 64, 75, int),
            Field("fixed", 76, 92, fixed=0x1FFFF),
        ),
    ),
    (None, (Field("spare", 49, 92),)),
    (Identity.NONE, (Field("test_data", 49, 92),)),
)

# Each field of the ID, and how many bits further on a message has it.
_SHARED = (
    (Field("country_code", 2, 11, int), 29),
    (Field("type_approval", 15, 30, int), -14),
    (Field("serial_number", 31, 44, int), -14),
    (flag("is_test", 45), -2),
    (Field("identity", 46, 48, one_of(*(identity for identity, _ in CRAFT))), 45),
)
_CRAFT_DISTANCE = 45
UNIT = tuple(field for field, _ in _SHARED)
_MARKER_FIELDS = Field("generation", 1, 1), Field("generation", 12, 14)
_CUT_CRAFT = (Field("cut_identity", 49, 60),)
_KINDS = one_of(BeaconKind.ELT, BeaconKind.EPIRB, BeaconKind.PLB, BeaconKind.ELT_DT)


def has_marker(digits: str) -> bool:
    return int(digits[:4], 16) & 0b1000_0000_0001_1100 == 0b1000_0000_0001_0100


def read_id(digits: str) -> Decoded:
    """A 23 Hex ID or its first 15 digits, which keep too little of the craft ID to read it."""
    if not has_marker(digits):
        message = Text(
            "This has 23 characters but does not begin as a second-generation ID does. "
            "Check its first four characters, and its length."
        )
        raise DecodeError("not_second_generation", message, 1 if digits[0] < "8" else 4)
    reading = Reading(digits, first_bit=1)
    reading.layout += _MARKER_FIELDS
    reading.read(UNIT)
    kind = reading.peek(46, 48)
    reading.read(CRAFT[kind][1] if len(digits) == 23 else _CUT_CRAFT)
    return _finish(reading, digits, kind, kind_bit=46)


def read_message(digits: str) -> Decoded:
    reading = Reading(digits, first_bit=-1)  # two lead bits come before bit 1
    if len(digits) == 63:
        reading.require_sound(BCH_SECOND_GENERATION, 250, _hex_id_of(reading))
        reading.read([Field("check_bits", 203, 250)])
    kind = reading.peek(91, 93)
    cancellation = reading.peek(155, 158) == CANCELLATION
    reading.read([field.moved(distance) for field, distance in _SHARED])
    reading.read([field.moved(_CRAFT_DISTANCE) for field in CRAFT[kind][1]])
    reading.read(
        [
            Field("self_test", -1, 0, one_of(False, None, True)),
            flag("has_homing", 41),
            flag("rls_enabled", 42),
            Field("latitude", 44, 66),
            Field("longitude", 67, 90),
            Field("beacon_type", 138, 140, _KINDS),
            Field("fixed", 141, 154, fixed=0 if cancellation else 0x3FFF),
        ]
    )
    if reading.values["self_test"] is None:
        reading.warnings.append(Text("The two bits before the message should be 00 or 10."))
    if reading.peek(138, 140) in (0b100, 0b101, 0b110):
        reading.warnings.append(spare_value(138, 140))
    reading.values["cancellation"] = cancellation
    _read_position(reading)
    read_rotating_field(reading)
    return _finish(reading, _hex_id_of(reading), kind, kind_bit=91)


def _hex_id_of(reading: Reading) -> str:
    bits = MARKER | reading.peek(49 + _CRAFT_DISTANCE, 92 + _CRAFT_DISTANCE)
    for field, distance in _SHARED:
        bits |= reading.peek(field.first + distance, field.last + distance) << 92 - field.last
    return f"{bits:023X}"


def _read_position(reading: Reading) -> None:
    """Degrees, then 1/32768ths. The defaults are out of range; their sign says why."""
    latitude, longitude = reading.peek(45, 66), reading.peek(68, 90)
    south, west = reading.peek(44, 44), reading.peek(67, 67)
    if latitude <= 90 << 15 and longitude <= 180 << 15:
        reading.values.update(
            latitude=round((-latitude if south else latitude) / 32768, 6),
            longitude=round((-longitude if west else longitude) / 32768, 6),
            coarse_position=False,
        )
    elif latitude == 0b1111111_000001111100000:
        reading.values["position_capable"] = not south


def _finish(reading: Reading, hex_id: str, kind: int, kind_bit: int) -> Decoded:
    if kind == _SPARE or (kind == _SYSTEM_TEST and not reading.values["is_test"]):
        reading.warnings.append(spare_value(kind_bit, kind_bit + 2))
    reading.values.update(hex_id=hex_id, generation=2, protocol=Protocol.SECOND_GENERATION)
    return reading.finish()
