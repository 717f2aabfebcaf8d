"""What decoding gives."""

from dataclasses import asdict, dataclass, field, fields
from enum import StrEnum
from typing import Any, NamedTuple, Self

from beacons.codec._fields import Field
from beacons.text import Country, Text


class BeaconKind(StrEnum):
    ELT = "ELT"
    ELT_DT = "ELT_DT"
    EPIRB = "EPIRB"
    PLB = "PLB"
    SSAS = "SSAS"


class Protocol(StrEnum):
    USER = "user"
    USER_LOCATION = "user_location"
    STANDARD_LOCATION = "standard_location"
    NATIONAL_LOCATION = "national_location"
    RLS = "rls"
    ELT_DT = "elt_dt"
    SECOND_GENERATION = "second_generation"


class Identity(StrEnum):
    """What the ID names."""

    AIRCRAFT_ADDRESS = "aircraft_address"
    REGISTRATION_MARK = "registration_mark"
    OPERATOR_SERIAL = "operator_serial"
    SERIAL = "serial"
    MMSI = "mmsi"
    CALL_SIGN = "call_sign"
    NATIONAL = "national"
    TEST = "test"
    ORBITOGRAPHY = "orbitography"
    NONE = "none"


class Homing(StrEnum):
    """In the order of their codes in bits 84-85."""

    NONE = "none"
    MHZ_121_5 = "121.5"
    SART = "sart"
    OTHER = "other"


class Band(NamedTuple):
    """More than `above`, and at most `up_to`. None leaves that end open."""

    above: int | None
    up_to: int | None


def bands(*limits: int | None) -> list[Band]:
    return [Band(*ends) for ends in zip((None, *limits), limits, strict=False)]


@dataclass(frozen=True, kw_only=True, repr=False)
class Decoded:
    """An ID or a message. Whatever it does not hold is None."""

    hex_id: str  # 15 digits with the default position, or 23
    generation: int
    country_code: int
    protocol: Protocol
    digits: str  # the input, cleaned and corrected
    first_bit: int = field(compare=False)  # the number of the first bit of `digits`
    layout: tuple[Field, ...] = field(compare=False)
    country: Country | None = None
    beacon_type: BeaconKind | None = None
    identity: Identity | None = None  # None for a spare or reserved coding
    is_test: bool = False  # test coding, which a self-test does not imply
    warnings: tuple[Text, ...] = ()

    aircraft_address: str | None = None
    address_state: Country | None = None
    registration_mark: str | None = None  # as coded, such as SELFV/2
    operator_designator: str | None = None
    serial_number: int | None = None
    operator_serial_number: int | None = None  # second generation, beside the unit's own
    type_approval: int | None = None
    elt_number: int | None = None  # 0 is the aircraft's first
    mmsi: str | None = None
    ais_identity: str | None = None
    call_sign: str | None = None
    beacon_number: str | None = None  # on a vessel; 0 is the first
    float_free: bool | None = None
    transmitter_name: str | None = None
    homing: Homing | None = None
    homing_121_5: bool | None = None
    has_homing: bool | None = None  # second generation, which names no frequency
    position_restored: bool = False  # a bare ID came with other than the default position

    self_test: bool | None = None
    long_message: bool | None = None
    checked: bool = False  # check bits vouch for the identity
    corrected_bits: tuple[int, ...] = ()
    uncorrectable: bool = False  # bits 107-144 were beyond correction, and were left out
    cancellation: bool | None = None
    deactivation: str | None = None  # user, external
    activation: str | None = None  # manual, beacon, external; in flight crew, g_switch, avionics
    automatic_activation: bool | None = None  # whether it can start by itself
    emergencies: tuple[str, ...] | None = None

    latitude: float | None = None
    longitude: float | None = None
    coarse_position: bool | None = None  # without its offsets
    position_source: str | None = None  # internal, external
    position_capable: bool | None = None
    position_age_seconds: Band | None = None
    altitude_metres: int | None = None
    altitude_band_metres: Band | None = None

    rotating_field: int | None = None
    hours_active: int | None = None
    minutes_since_fix: int | None = None
    fix_time: str | None = None  # HH:MM:SS in UTC
    fix: str | None = None  # none, 2D, 3D
    hdop: Band | None = None
    vdop: Band | None = None
    battery_percent: Band | None = None
    national_data: str | None = None  # hex digits

    rls_enabled: bool | None = None
    rls_provider: str | None = None
    rls_accepts_automatic: bool | None = None
    rls_accepts_manual: bool | None = None
    rls_received_automatic: bool | None = None
    rls_received_manual: bool | None = None
    rls_echo: str | None = None  # hex digits
    question_set: int | None = None
    answers_acknowledged: bool | None = None
    answers: tuple[tuple[int, int], ...] | None = None  # question and answer numbers

    @classmethod
    def holding(cls, values: dict[str, Any]) -> Self:
        """Takes `values` over as its attributes.

        `__init__` sets each default in turn, which costs more than all the rest of decoding.
        """
        decoded = object.__new__(cls)
        object.__setattr__(decoded, "__dict__", values)
        return decoded

    def __repr__(self) -> str:
        return f"<Decoded {self.digits}>"

    @property
    def short_id(self) -> str:
        """The 15 digits that are unique in either generation."""
        return self.hex_id[:15]

    @property
    def is_message(self) -> bool:
        return len(self.digits) != len(self.hex_id)

    def as_dict(self) -> dict[str, Any]:
        """The attributes that apply, ready for JSON."""
        names = [each.name for each in fields(self) if each.compare]
        values = {name: getattr(self, name) for name in (*names, "short_id", "is_message")}
        return {name: _plain(value) for name, value in values.items() if value is not None}


def _plain(value: object) -> object:
    match value:
        case Country():
            return asdict(value)
        case Band():
            return value._asdict()
        case tuple():
            return [_plain(item) for item in value]
        case Text() | StrEnum():
            return str(value)
    return value
