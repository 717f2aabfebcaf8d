"""What an alert message says."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from beacons.text import Text


class Layout(StrEnum):
    SIX_PARAGRAPH = "six_paragraph"
    SIXTEEN_PARAGRAPH = "sixteen_paragraph"
    US_NATIONAL = "us_national"
    UNKNOWN = "unknown"


class PositionKind(StrEnum):
    """The names in use since March 2022: officers had read "confirmed" as "certain"."""

    MCC_REFERENCE = "mcc_reference"
    GNSS = "gnss"
    DOA = "doa"
    DOPPLER_A = "doppler_a"
    DOPPLER_B = "doppler_b"
    REPORTED = "reported"  # in no message: somebody told the officer


@dataclass(frozen=True, slots=True)
class Position:
    kind: PositionKind
    latitude: float  # degrees, north positive
    longitude: float  # degrees, east positive
    probability: int | None = None  # per cent, for a Doppler candidate
    error_nm: float | None = None
    at: datetime | None = None  # only where it is not the alert's time of detection
    doubtful: bool = False  # a warning says why


@dataclass(frozen=True, slots=True)
class Fix:
    """Where the beacon's own receiver put it, and when."""

    at: datetime
    latitude: float
    longitude: float

    @property
    def is_coarse(self) -> bool:
        """A burst that carries the operator's designator has room only for half degrees."""
        return self.latitude % 0.5 == 0 and self.longitude % 0.5 == 0


@dataclass(frozen=True, slots=True, kw_only=True)
class Alert:
    """One message. A field that it lacks, or that could not be read, is "", None or ()."""

    text: str  # as received
    fingerprint: str  # the same for this message however it was quoted or wrapped
    hex_id: str  # empty only in a paste where another message has one
    other_hex_ids: tuple[str, ...] = ()  # given elsewhere in the message, and disagreeing
    layout: Layout = Layout.UNKNOWN
    title: str = ""  # such as "INITIAL LOCATED"
    distress_tracking: bool = False
    cancellation: bool = False
    unreliable: bool = False
    informational: bool = False  # a status report or a support message, which is no detection
    status: str = ""  # in a status report, such as "CLOSED - TIMEOUT"
    message_number: str = ""
    detected_at: datetime | None = None
    last_detected_at: datetime | None = None
    detected_by: str = ""
    positions: tuple[Position, ...] = ()
    earlier_positions: tuple[Position, ...] = ()  # only the US format repeats them
    earlier_fixes: tuple[Fix, ...] = ()  # those of them that are GNSS, and dated
    altitude: str = ""
    frequency_mhz: float | None = None
    country_code: int | None = None
    aircraft_address: str = ""
    operator_designator: str = ""
    homing: str = ""
    activation: str = ""
    registry_name: str = ""  # who keeps the beacon's registration; never its owner
    registry_phone: str = ""  # digits alone
    warnings: tuple[Text, ...] = ()
