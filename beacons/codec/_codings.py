"""Every first-generation coding: what bits 26 to 85 hold (C/S T.001 annex A)."""

from collections.abc import Iterator
from typing import Any

from beacons.codec import _baudot
from beacons.codec._decoded import BeaconKind, Homing, Identity, Protocol
from beacons.codec._fields import Field, address, characters, one_of
from beacons.codec._positions import HALF_DEGREE_GRID, NATIONAL_GRID, STANDARD_GRID

ELT, EPIRB, PLB = BeaconKind.ELT, BeaconKind.EPIRB, BeaconKind.PLB
COUNTRY = Field("country_code", 27, 36, int)
LAST_CODE_BIT = 46  # bit 26 and bits 37 to this one tell all codings apart

_GRIDS = {
    Protocol.STANDARD_LOCATION: STANDARD_GRID,
    Protocol.NATIONAL_LOCATION: NATIONAL_GRID,
    Protocol.RLS: HALF_DEGREE_GRID,
    Protocol.ELT_DT: HALF_DEGREE_GRID,
}


class Coding:
    """`code` is the bits from 37 on that select the coding, with a space between its fields."""

    def __init__(
        self,
        protocol: Protocol,
        code: str,
        kind: BeaconKind | None,
        identity: Identity | None,
        *data: Field,
        **implied: Any,
    ) -> None:
        self.protocol = protocol
        self.identity = identity
        self.code = code
        self.protocol_flag = int(protocol is Protocol.USER)
        self.grid = _GRIDS.get(protocol)
        self.position = self.grid and Field("default_position", self.grid.latitude.sign_bit, 85)
        self.data = data
        self.fields = (Field("protocol_flag", 26, 26), COUNTRY, *self._code_fields(), *data)
        self.values = implied | {
            "generation": 1,
            "protocol": protocol,
            "beacon_type": kind,
            "identity": identity,
            "is_test": identity is Identity.TEST,
        }

    def _code_fields(self) -> Iterator[Field]:
        third = "type_approval_flag" if self.protocol_flag else "identity"
        first = 37
        for name, bits in zip(("protocol", "identity", third), self.code.split(), strict=False):
            yield Field(name, first, first + len(bits) - 1)
            first += len(bits)


def _call_sign(bits: int) -> str:
    """Four characters, then three decimal digits in which 1010 is a space."""
    digits = ("0123456789 ?????"[bits >> shift & 15] for shift in (8, 4, 0))
    return (_baudot.read(bits >> 12, 4) + "".join(digits)).strip()


def _mmsi_ending(bits: int) -> str:
    return f"{bits:06}" if bits < 1_000_000 else _baudot.UNREADABLE * 6


def _user(
    code: str, kind: BeaconKind | None, identity: Identity | None, *data: Field, **implied: Any
) -> Coding:
    homing = Field("homing", 84, 85, one_of(*Homing))
    return Coding(Protocol.USER, code, kind, identity, *data, homing, **implied)


def _serial_user(
    code: str, kind: BeaconKind | None, identity: Identity | None, *data: Field, **implied: Any
) -> tuple[Coding, Coding]:
    """Without and with a type approval number, as flag C in bit 43 says."""
    without, approval = Field("national_use", 74, 83), Field("type_approval", 74, 83, int)
    return (
        _user(f"011 {code} 0", kind, identity, *data, without, **implied),
        _user(f"011 {code} 1", kind, identity, *data, approval, **implied),
    )


def _standard(code: str, kind: BeaconKind | None, identity: Identity, *data: Field) -> Coding:
    return Coding(Protocol.STANDARD_LOCATION, code, kind, identity, *data)


def _national(code: str, kind: BeaconKind | None, identity: Identity = Identity.NATIONAL) -> Coding:
    serial = Field("serial_number", 41, 58, int)
    return Coding(Protocol.NATIONAL_LOCATION, code, kind, identity, serial)


def _rls_serial(code: str, kind: BeaconKind, series: int) -> Coding:
    approval = Field("type_approval", 43, 52, lambda number: series + number)
    return Coding(Protocol.RLS, f"1101 {code}", kind, Identity.SERIAL, approval, _LATE_SERIAL)


def _rls_mmsi(code: str, kind: BeaconKind | None, identity: Identity, **implied: Any) -> Coding:
    mmsi = Field("mmsi", 47, 66, _mmsi_ending)
    return Coding(Protocol.RLS, f"1101 {code} 1111", kind, identity, mmsi, **implied)


def _elt_dt(code: str, identity: Identity | None, *data: Field) -> Coding:
    return Coding(Protocol.ELT_DT, f"1001 {code}", BeaconKind.ELT_DT, identity, *data)


_USER_SERIAL = Field("serial_number", 44, 63, int), Field("national_use", 64, 73)
_VESSEL_NUMBER = Field("beacon_number", 76, 81, characters(1)), Field("fixed", 82, 83, fixed=0)
_STANDARD_SERIAL = Field("type_approval", 41, 50, int), Field("serial_number", 51, 64, int)
_STANDARD_MMSI = Field("mmsi", 41, 60, _mmsi_ending)
_LATE_SERIAL = Field("serial_number", 53, 66, int)

# fmt: off
USER_MARK = _user(
    "001", ELT, Identity.REGISTRATION_MARK,
    Field("registration_mark", 40, 81, characters(7)), Field("elt_number", 82, 83, int),
)
USER_ADDRESS = _serial_user(
    "011", ELT, Identity.AIRCRAFT_ADDRESS,
    Field("aircraft_address", 44, 67, address), Field("elt_number", 68, 73, int),
)
USER_OPERATOR = _serial_user(
    "001", ELT, Identity.OPERATOR_SERIAL,
    Field("operator_designator", 44, 61, characters(3)), Field("serial_number", 62, 73, int),
)
USER_SERIAL = {
    ELT: _serial_user("000", ELT, Identity.SERIAL, *_USER_SERIAL),
    PLB: _serial_user("110", PLB, Identity.SERIAL, *_USER_SERIAL),
}
USER_MARITIME = _user(
    "010", EPIRB, Identity.CALL_SIGN, Field("call_sign", 40, 75, characters(6)), *_VESSEL_NUMBER
)
USER_TEST = Coding(Protocol.USER, "111", None, Identity.TEST, Field("test_data", 40, 85))

LOCATION_ADDRESS = _standard(
    "0011", ELT, Identity.AIRCRAFT_ADDRESS, Field("aircraft_address", 41, 64, address)
)
LOCATION_OPERATOR = _standard(
    "0101", ELT, Identity.OPERATOR_SERIAL,
    Field("operator_designator", 41, 55, _baudot.read_designator),
    Field("serial_number", 56, 64, int),
)
LOCATION_SERIAL = {
    ELT: _standard("0100", ELT, Identity.SERIAL, *_STANDARD_SERIAL),
    PLB: _standard("0111", PLB, Identity.SERIAL, *_STANDARD_SERIAL),
}
NATIONAL_LOCATION = {ELT: _national("1000", ELT), PLB: _national("1011", PLB)}

ELT_DT_ADDRESS = _elt_dt(
    "00", Identity.AIRCRAFT_ADDRESS, Field("aircraft_address", 43, 66, address)
)
ELT_DT_OPERATOR = _elt_dt(
    "01", Identity.OPERATOR_SERIAL,
    Field("operator_designator", 43, 57, _baudot.read_designator),
    Field("serial_number", 58, 66, int),
)
ELT_DT_SERIAL = _elt_dt("10", Identity.SERIAL, Field("type_approval", 43, 52, int), _LATE_SERIAL)
# Not in the table below: bits 43-66 select it, by being all zeros or all ones.
ELT_DT_TEST = _elt_dt("00", Identity.TEST, Field("test_data", 43, 66))

_CODINGS = (
    USER_MARK, *USER_ADDRESS, *USER_OPERATOR, *USER_SERIAL[ELT], *USER_SERIAL[PLB],
    *_serial_user("010", EPIRB, Identity.SERIAL, *_USER_SERIAL, float_free=True),
    *_serial_user("100", EPIRB, Identity.SERIAL, *_USER_SERIAL, float_free=False),
    *_serial_user("101", None, None, Field("spare", 44, 73)),
    *_serial_user("111", None, None, Field("spare", 44, 73)),
    USER_MARITIME,
    _user(
        "110", EPIRB, Identity.CALL_SIGN, Field("call_sign", 40, 75, _call_sign), *_VESSEL_NUMBER
    ),
    USER_TEST,
    Coding(Protocol.USER, "100", None, Identity.NATIONAL, Field("national_use", 40, 85)),
    Coding(
        Protocol.USER, "000", None, Identity.ORBITOGRAPHY,
        Field("transmitter_name", 40, 81, characters(7)), Field("fixed", 82, 85, fixed=0),
    ),

    LOCATION_ADDRESS, LOCATION_OPERATOR, *LOCATION_SERIAL.values(),
    _standard("0110", EPIRB, Identity.SERIAL, *_STANDARD_SERIAL),
    _standard("0010", EPIRB, Identity.MMSI, _STANDARD_MMSI, Field("beacon_number", 61, 64, str)),
    _standard(
        "1100", BeaconKind.SSAS, Identity.MMSI, _STANDARD_MMSI, Field("fixed", 61, 64, fixed=0)
    ),
    _standard("1110", None, Identity.TEST, Field("test_data", 41, 64)),

    *NATIONAL_LOCATION.values(), _national("1010", EPIRB), _national("1111", None, Identity.TEST),

    _rls_serial("00", ELT, 2000), _rls_serial("01", EPIRB, 1000), _rls_serial("10", PLB, 3000),
    Coding(Protocol.RLS, "1101 11", None, Identity.TEST, Field("test_data", 43, 52), _LATE_SERIAL),
    _rls_mmsi("00", EPIRB, Identity.MMSI, beacon_number="0"),
    _rls_mmsi("01", EPIRB, Identity.MMSI, beacon_number="1"),
    _rls_mmsi("10", PLB, Identity.MMSI),
    _rls_mmsi("11", None, Identity.TEST),

    ELT_DT_ADDRESS, ELT_DT_OPERATOR, ELT_DT_SERIAL, _elt_dt("11", None, Field("spare", 43, 66)),
)
# fmt: on


def _index() -> dict[tuple[int, int], Coding]:
    """Where one code begins with another, the later coding in the table wins."""
    index = {}
    for coding in _CODINGS:
        code = coding.code.replace(" ", "")
        free = LAST_CODE_BIT - 36 - len(code)
        for rest in range(1 << free):
            index[coding.protocol_flag, int(code, 2) << free | rest] = coding
    return index


CODING_BY_FLAG_AND_CODE = _index()
