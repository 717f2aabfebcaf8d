"""The shape of a record, so that mypy sees a wrong key. Dates are ISO 8601 text."""

from collections.abc import Mapping
from typing import Any, NotRequired, TypedDict, cast

from beacons.marks import mark_key


class BeaconSection(TypedDict):
    manufacturer: str
    model: str
    type_approval: int | None
    serial_number: str
    additional_serial_number: str
    type: str
    encoding: str
    coded_serial: int | None
    elt_number: int | None
    homing_121_5: bool | None
    transmits_position: bool | None
    hex_id: str
    battery_expires_on: str | None
    whereabouts: str
    rented_out: bool | None
    linked_marks: list[str]
    notes: str
    notes_until: str | None


class OwnerSection(TypedDict):
    name: str
    address: str
    postal_code: str
    city: str
    country: str
    phone_home: str
    phone_work: str
    fax: str
    email: str
    phone_home_note: NotRequired[str]
    phone_work_note: NotRequired[str]
    fax_note: NotRequired[str]


class Contact(TypedDict):
    name: str
    phone: str
    other_phone: str
    address: str
    usually_aboard: bool | None
    phone_note: NotRequired[str]
    other_phone_note: NotRequired[str]


class AircraftSection(TypedDict):
    manufacturer: str
    model: str
    mark: str
    address: str
    operator: str
    operator_designator: str
    operations_contact: str
    operations_phone: str
    home_airport: str
    max_persons: int | None
    colour: str
    navigation: list[str]
    communication: list[str]
    selcal: str
    ssr: str
    emergency_equipment: str
    usage: str
    max_takeoff_mass_kg: int | None
    category: str
    first_registered_on: str | None
    air_operator_certificate: bool | None
    fixed_elt_121_5: bool | None
    operations_phone_note: NotRequired[str]


class Details(TypedDict):
    """A record's four sections, with every item present."""

    beacon: BeaconSection
    owner: OwnerSection
    contacts: list[Contact]  # in calling order
    aircraft: AircraftSection | None


class Snapshot(Details):
    """The whole record, as the history keeps it."""

    status: str
    reason: str
    remarks: str  # given with a de-registration
    owner_remarks: str  # older snapshots lack it
    replaced_by: str | None
    confirmed_at: str
    equipment_approval: str
    equipment_approval_reference: str


Section = Mapping[str, Any]  # any one of them, read by its items' names


def by_name(part: object) -> dict[str, Any]:
    """Details or a section, for code that goes through the items by name. No aircraft is {}."""
    return cast(dict[str, Any], part or {})


def mark_key_in(details: Details) -> str:
    return mark_key(details["aircraft"]["mark"]) if details["aircraft"] else ""
