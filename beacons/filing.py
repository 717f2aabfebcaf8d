"""The answers on a registration form, whichever channel brought them.

Values are already clean: IDs and marks in upper case, telephones in E.164. An unanswered item
is "", None or (). The field names are those of the REST API.
"""

from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum


class Kind(StrEnum):
    NEW = "new"
    OWNERSHIP_CHANGE = "ownership_change"
    INFORMATION_CHANGE = "information_change"
    DEREGISTRATION = "deregistration"


class BeaconType(StrEnum):
    AUTOMATIC_FIXED = "AF"
    AUTOMATIC_PORTABLE = "AP"
    AUTOMATIC_DEPLOYABLE = "AD"
    SURVIVAL = "S"
    DISTRESS_TRACKING = "DT"
    PERSONAL = "PLB"


class Encoding(StrEnum):
    """Item 1.8 of the INAC form."""

    SERIAL = "serial"
    AIRCRAFT_ADDRESS = "aircraft_address"
    OTHER = "other"


class Category(StrEnum):
    """Kinds of aircraft, as far as carriage rules tell them apart (LFS 2007:30 § 1)."""

    AEROPLANE = "aeroplane"
    HELICOPTER = "helicopter"
    ULTRALIGHT = "ultralight"
    GLIDER = "glider"
    MOTOR_GLIDER = "motor_glider"
    BALLOON = "balloon"
    HANG_GLIDER = "hang_glider"
    PARAGLIDER = "paraglider"
    OTHER = "other"


class Reason(StrEnum):
    """Why a beacon is de-registered."""

    SOLD_ABROAD = "sold_abroad"
    DESTROYED = "destroyed"
    LOST = "lost"
    STOLEN = "stolen"
    RECODED = "recoded"
    OTHER = "other"


@dataclass(frozen=True, kw_only=True)
class Beacon:
    hex_id: str = ""
    type: str = ""  # a BeaconType
    manufacturer: str = ""
    model: str = ""
    type_approval: int | None = None
    serial_number: str = ""  # as on the case, which need not be the coded one
    additional_serial_number: str = ""  # item 1.6
    encoding: str = ""  # an Encoding
    coded_serial: int | None = None
    elt_number: int | None = None  # 0 is the aircraft's first ELT
    homing_121_5: bool | None = None
    transmits_position: bool | None = None
    battery_expires_on: date | None = None
    whereabouts: str = ""  # where it is kept when it is not fixed to an aircraft
    rented_out: bool | None = None  # LFS 2007:30 § 30
    linked_marks: tuple[str, ...] = ()  # further aircraft that a PLB flies in (§ 29)
    notes: str = ""  # for searchers
    notes_until: date | None = None


@dataclass(frozen=True, kw_only=True)
class Owner:
    name: str = ""
    address: str = ""
    postal_code: str = ""
    city: str = ""
    country: str = ""  # ISO 3166-1 alpha-2
    phone_home: str = ""
    phone_work: str = ""
    fax: str = ""
    email: str = ""


@dataclass(frozen=True, kw_only=True)
class Contact:
    name: str = ""
    phone: str = ""
    other_phone: str = ""
    address: str = ""
    usually_aboard: bool = False


@dataclass(frozen=True, kw_only=True)
class Aircraft:
    mark: str = ""
    address: str = ""  # the 24-bit address, as six hex digits
    manufacturer: str = ""
    model: str = ""
    operator: str = ""
    operator_designator: str = ""
    operations_contact: str = ""  # the operator's 24-hour desk, asked for with an ELT(DT)
    operations_phone: str = ""
    home_airport: str = ""
    max_persons: int | None = None
    colour: str = ""
    navigation: tuple[str, ...] = ()
    communication: tuple[str, ...] = ()
    selcal: str = ""
    ssr: str = ""
    emergency_equipment: str = ""
    usage: str = ""
    max_takeoff_mass_kg: int | None = None
    category: str = ""  # a Category
    first_registered_on: date | None = None
    air_operator_certificate: bool | None = None  # flown under JAR-OPS 1 or 3, or their successor
    fixed_elt_121_5: bool | None = None  # carries an automatic fixed ELT that has no 406 MHz


@dataclass(frozen=True, kw_only=True)
class Filing:
    kind: str = Kind.NEW
    beacon: Beacon = Beacon()
    owner: Owner = Owner()
    contacts: tuple[Contact, ...] = ()  # in calling order
    aircraft: Aircraft | None = None
    replaces: str = ""
    changed_at: datetime | None = None
    reason: str = ""  # a Reason
    remarks: str = ""
    signed_by: str = ""
    # Cross-checks against a mistyped ID. They stay with the submission and are never entered.
    hex_id_again: str = ""  # the whole ID typed a second time, or its last five characters
    checksum: str = ""
    tester_readout: str = ""
    miscoded: bool | None = None  # the filer says that the beacon has this ID, wrong as it is
