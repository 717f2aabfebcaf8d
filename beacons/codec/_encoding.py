"""Builds the hex ID of each aviation and PLB coding. A value that does not fit is an `EncodeError`.

A user-location beacon has the ID of its user coding.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from beacons.codec import _baudot, _codings
from beacons.codec._codings import Coding
from beacons.codec._decoded import BeaconKind, Homing, Identity
from beacons.codec._errors import EncodeError
from beacons.codec._fields import Field
from beacons.codec._second_generation import CRAFT, MARKER, UNIT
from beacons.text import Text

T = TypeVar("T")


def encode_user_address(
    *,
    country_code: int,
    aircraft_address: str,
    elt_number: int = 0,
    type_approval: int | None = None,
    homing: str = Homing.MHZ_121_5,
) -> str:
    """Serial user protocol with the 24-bit address: a fixed ELT in Portugal."""
    return _build(
        _codings.USER_ADDRESS[type_approval is not None],
        country_code=country_code,
        aircraft_address=aircraft_address,
        elt_number=elt_number,
        type_approval=type_approval,
        homing=homing,
    )


def encode_user_serial(
    *,
    country_code: int,
    serial_number: int,
    type_approval: int | None = None,
    homing: str = Homing.MHZ_121_5,
    beacon_type: str = BeaconKind.ELT,
) -> str:
    """Serial user protocol with a serial number: a survival ELT in Portugal."""
    return _build(
        _chosen(_codings.USER_SERIAL, beacon_type)[type_approval is not None],
        country_code=country_code,
        serial_number=serial_number,
        type_approval=type_approval,
        homing=homing,
    )


def encode_user_operator(
    *,
    country_code: int,
    operator_designator: str,
    serial_number: int,
    type_approval: int | None = None,
    homing: str = Homing.MHZ_121_5,
) -> str:
    """Serial user protocol with the operator's designator and its own serial number."""
    _require_within("serial_number", serial_number, 1, 4095)
    return _build(
        _codings.USER_OPERATOR[type_approval is not None],
        country_code=country_code,
        operator_designator=operator_designator,
        serial_number=serial_number,
        type_approval=type_approval,
        homing=homing,
    )


def encode_user_mark(
    *,
    country_code: int,
    registration_mark: str,
    elt_number: int = 0,
    homing: str = Homing.MHZ_121_5,
) -> str:
    """Aviation user protocol. The mark is coded as given: "OO-SNA", or Sweden's "SELFV/2"."""
    return _build(
        _codings.USER_MARK,
        country_code=country_code,
        registration_mark=registration_mark,
        elt_number=elt_number,
        homing=homing,
    )


def encode_user_test(*, country_code: int, test_data: int = 0) -> str:
    """Test user protocol, as an operational test needs (CIRC/EQUIP-3 § 5)."""
    return _build(_codings.USER_TEST, country_code=country_code, test_data=test_data)


def encode_location_address(*, country_code: int, aircraft_address: str) -> str:
    """Standard location protocol. It has no ELT number, so it suits one ELT per aircraft."""
    return _build(
        _codings.LOCATION_ADDRESS, country_code=country_code, aircraft_address=aircraft_address
    )


def encode_location_serial(
    *, country_code: int, type_approval: int, serial_number: int, beacon_type: str = BeaconKind.ELT
) -> str:
    """Standard location protocol with a serial number: a PLB in Sweden."""
    _require_within("serial_number", serial_number, 1, 16383)
    return _build(
        _chosen(_codings.LOCATION_SERIAL, beacon_type),
        country_code=country_code,
        type_approval=type_approval,
        serial_number=serial_number,
    )


def encode_location_operator(
    *, country_code: int, operator_designator: str, serial_number: int
) -> str:
    _require_within("serial_number", serial_number, 1, 511)
    return _build(
        _codings.LOCATION_OPERATOR,
        country_code=country_code,
        operator_designator=operator_designator,
        serial_number=serial_number,
    )


def encode_national_location(
    *, country_code: int, serial_number: int, beacon_type: str = BeaconKind.ELT
) -> str:
    return _build(
        _chosen(_codings.NATIONAL_LOCATION, beacon_type),
        country_code=country_code,
        serial_number=serial_number,
    )


def encode_elt_dt_address(*, country_code: int, aircraft_address: str) -> str:
    return _build(
        _codings.ELT_DT_ADDRESS, country_code=country_code, aircraft_address=aircraft_address
    )


def encode_elt_dt_operator(
    *, country_code: int, operator_designator: str, serial_number: int
) -> str:
    _require_within("serial_number", serial_number, 1, 511)
    return _build(
        _codings.ELT_DT_OPERATOR,
        country_code=country_code,
        operator_designator=operator_designator,
        serial_number=serial_number,
    )


def encode_elt_dt_serial(*, country_code: int, type_approval: int, serial_number: int) -> str:
    _require_within("serial_number", serial_number, 1, 16383)
    return _build(
        _codings.ELT_DT_SERIAL,
        country_code=country_code,
        type_approval=type_approval,
        serial_number=serial_number,
    )


def encode_second_generation(
    *,
    country_code: int,
    type_approval: int,
    serial_number: int,
    aircraft_address: str | None = None,
    registration_mark: str | None = None,
    operator_designator: str | None = None,
    operator_serial_number: int | None = None,
    is_test: bool = False,
) -> str:
    """The 23 Hex ID.

    It names the aircraft by address (with the operator's designator if given), by mark, by
    designator and operator's serial number, or not at all.
    """
    craft = {
        "aircraft_address": aircraft_address,
        "registration_mark": registration_mark,
        "operator_designator": operator_designator,
        "operator_serial_number": operator_serial_number,
    }
    given = {name: value for name, value in craft.items() if value is not None}
    if aircraft_address is not None:
        identity = Identity.AIRCRAFT_ADDRESS
    elif registration_mark is not None:
        identity = Identity.REGISTRATION_MARK
    elif given:
        identity = Identity.OPERATOR_SERIAL
        _require_within("operator_serial_number", operator_serial_number, 1, 4095)
        given.setdefault("operator_designator", "")
    else:
        identity = Identity.NONE
    kind = [each for each, _ in CRAFT].index(identity)
    fields = CRAFT[kind][1]
    if surplus := sorted(given.keys() - {field.name for field in fields}):
        raise EncodeError(surplus[0], Text("This coding has no room for this value."))
    unit = {
        "country_code": country_code,
        "type_approval": type_approval,
        "serial_number": serial_number,
        "is_test": is_test,
        "identity": kind,
    }
    return f"{MARKER | _write((*UNIT, *fields), unit | given, last_bit=92):023X}"


def _build(coding: Coding, **values: Any) -> str:
    code = coding.code.replace(" ", "")
    bits = coding.protocol_flag << 59 | int(code, 2) << 49 - len(code)
    bits |= _write((_codings.COUNTRY, *coding.data), values, last_bit=85)
    return f"{bits | (coding.grid.default if coding.grid else 0):015X}"


def _write(fields: Iterable[Field], values: Mapping[str, Any], last_bit: int) -> int:
    return sum(
        (_bits_of(field, values[field.name]) if field.name in values else field.fixed or 0)
        << last_bit - field.last
        for field in fields
    )


def _bits_of(field: Field, value: Any) -> int:
    match field.name:
        case "aircraft_address":
            # ICAO assigns neither all zeros nor all ones; to an ELT(DT) they mean a test.
            advice = Text("A 24-bit address is six hex digits, such as 4951D0.")
            return int(_matching(field, value, "(?!0{6}|F{6})[0-9A-F]{6}", advice), 16)
        case "registration_mark":
            advice = Text("A coded mark has at most seven letters, digits, hyphens or slashes.")
            return _baudot.write(_matching(field, value, "[A-Z0-9/-]{1,7}", advice).rjust(7))
        case "operator_designator":
            advice = Text("An operator designator is three letters, such as TAP.")
            letters = _matching(field, value, "[A-Z]{3}", advice)
            return _baudot.write(letters, width=field.mask.bit_length() // 3)
        case "homing":
            return list(Homing).index(_chosen({each: each for each in Homing}, value, "homing"))
    _require_within(field.name, value, int(field.name == "type_approval"), field.mask)
    return int(value)


def _matching(field: Field, value: object, pattern: str, advice: Text) -> str:
    if not isinstance(value, str) or not re.fullmatch(pattern, value.upper()):
        raise EncodeError(field.name, advice)
    return value.upper()


def _chosen(options: Mapping[Any, T], choice: str, name: str = "beacon_type") -> T:
    if choice not in options:
        raise EncodeError(name, Text("Choose one of: %(options)s.", options=", ".join(options)))
    return options[choice]


def _require_within(name: str, value: object, lowest: int, highest: int) -> None:
    if not isinstance(value, int) or not lowest <= value <= highest:
        message = Text(
            "This coding holds a number from %(lowest)s to %(highest)s here.",
            lowest=lowest,
            highest=highest,
        )
        raise EncodeError(name, message)
