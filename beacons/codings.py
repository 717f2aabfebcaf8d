"""The ways to code a beacon, of which each State chooses some, and the IDs that they give."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

from beacons import codec
from beacons.codec import BeaconKind, Decoded, EncodeError, Homing, Identity, Protocol
from beacons.filing import BeaconType
from beacons.marks import address_from_mark, mark_key
from beacons.text import Text

FIXED_TYPES = (
    BeaconType.AUTOMATIC_FIXED,
    BeaconType.AUTOMATIC_PORTABLE,
    BeaconType.AUTOMATIC_DEPLOYABLE,
)
PLAIN_TYPES = (*FIXED_TYPES, BeaconType.SURVIVAL)
ELT_TYPES = (*PLAIN_TYPES, BeaconType.DISTRESS_TRACKING)
FIRST_SECOND_GENERATION_APPROVAL = 10_000  # C/S T.018

# The codec's names for the values that are called otherwise here.
_PARTICULAR_OF = {
    "aircraft_address": "address",
    "registration_mark": "mark",
    "serial_number": "serial",
}
_BINARY_LABELS = {
    "country_code": Text("Country code"),
    "aircraft_address": Text("24-bit address"),
    "registration_mark": Text("Coded mark"),
    "operator_designator": Text("Operator designator"),
    "serial_number": Text("Serial number"),
    "elt_number": Text("ELT number"),
    "type_approval": Text("Type approval number"),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Particulars:
    """What is known of a beacon that is to be coded."""

    type: str  # a BeaconType
    mark: str = ""
    address: str = ""  # derived from the mark if blank
    type_approval: int | None = None
    elt_number: int = 0  # 0 is the aircraft's first ELT, or its first life raft
    serial: int | None = None
    operator_designator: str = ""
    homing_121_5: bool = True
    transmits_position: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Coding:
    code: str
    name: Text
    protocol: Protocol
    identity: Identity
    encode: Callable[..., str]
    arguments: tuple[str, ...]  # those of `encode` that the particulars supply
    needs: tuple[str, ...]  # the particulars that it cannot do without
    types: tuple[BeaconType, ...] = ()
    country_code: int = 0
    clause: str = ""
    suffixes: tuple[str, ...] = ()  # by ELT number, where the mark and not bits 82-83 holds it
    binds: bool = True  # if not, it is offered for a type for which the State prescribes none

    def adopted(self, types: tuple[BeaconType, ...], country_code: int, clause: str) -> Self:
        return replace(self, types=types, country_code=country_code, clause=clause)

    def matches(self, decoded: Decoded) -> bool:
        if "type_approval" in self.needs and decoded.type_approval is None:
            return False
        return decoded.identity is self.identity and decoded.protocol is self.protocol

    def can_code(self, beacon_type: BeaconType) -> bool:
        if self.protocol is Protocol.SECOND_GENERATION:
            return True
        if beacon_type is BeaconType.PERSONAL:
            return "beacon_type" in self.arguments
        return (beacon_type is BeaconType.DISTRESS_TRACKING) == (self.protocol is Protocol.ELT_DT)

    def missing_from(self, particulars: Particulars) -> tuple[str, ...]:
        return tuple(name for name in self.needs if getattr(particulars, name) in (None, ""))

    def build(self, particulars: Particulars) -> str:
        """The hex ID, or an `EncodeError`."""
        values: dict[str, Any] = {
            "aircraft_address": particulars.address,
            "registration_mark": particulars.mark,
            "operator_designator": particulars.operator_designator or None,
            "serial_number": particulars.serial,
            "type_approval": particulars.type_approval,
            "elt_number": particulars.elt_number,
            "homing": Homing.MHZ_121_5 if particulars.homing_121_5 else Homing.NONE,
            "beacon_type": (
                BeaconKind.PLB if particulars.type == BeaconType.PERSONAL else BeaconKind.ELT
            ),
        }
        if self.suffixes:
            suffix = self._suffix(particulars.elt_number)
            values.update(registration_mark=mark_key(particulars.mark) + suffix, elt_number=0)
        elif self.protocol is Protocol.STANDARD_LOCATION and "address" in self.needs:
            _require_first(particulars.elt_number)
        arguments = {name: values[name] for name in self.arguments}
        return self.encode(country_code=self.country_code, **arguments)

    def _suffix(self, elt_number: int) -> str:
        if not 0 <= elt_number < len(self.suffixes):
            message = Text(
                "This coding tells apart at most %(count)s beacons of this type on one aircraft.",
                count=len(self.suffixes),
            )
            raise EncodeError("elt_number", message)
        return self.suffixes[elt_number]


def _require_first(elt_number: int) -> None:
    if elt_number:
        message = Text("This coding has no ELT number, so a second ELT would get the first’s ID.")
        raise EncodeError("elt_number", message)


@dataclass(frozen=True, slots=True)
class BinaryValue:
    """A value as item 1.8 of the INAC form asks for it."""

    label: Text
    value: str
    bits: str


@dataclass(frozen=True, slots=True)
class Suggestion:
    coding: Coding
    hex_id: str = ""  # empty if something is `missing`, or there is a `problem`
    missing: tuple[str, ...] = ()  # fields of Particulars
    problem: Text | None = None
    problem_field: str = ""

    @property
    def binary(self) -> tuple[BinaryValue, ...]:
        if not self.hex_id:
            return ()
        decoded = codec.decode(self.hex_id)
        return tuple(
            BinaryValue(_BINARY_LABELS[field.name], str(getattr(decoded, field.name)), field.bits)
            for field in codec.bit_fields(decoded)
            if field.name in _BINARY_LABELS and getattr(decoded, field.name) is not None
        )


def suggest(codings: tuple[Coding, ...], particulars: Particulars) -> list[Suggestion]:
    """One suggestion for each coding that suits the beacon, the complete ones first."""
    if not particulars.address:
        particulars = replace(particulars, address=address_from_mark(particulars.mark) or "")
    second_generation = (particulars.type_approval or 0) >= FIRST_SECOND_GENERATION_APPROVAL
    suggestions = [
        _suggestion(coding, particulars)
        for coding in codings
        if particulars.type in coding.types
        and (coding.protocol is Protocol.SECOND_GENERATION) == second_generation
    ]

    def rank(suggestion: Suggestion) -> tuple[bool, bool]:
        locates = suggestion.coding.protocol is Protocol.STANDARD_LOCATION
        return not suggestion.hex_id, locates and not particulars.transmits_position

    return sorted(suggestions, key=rank)


def _suggestion(coding: Coding, particulars: Particulars) -> Suggestion:
    if missing := coding.missing_from(particulars):
        return Suggestion(coding, missing=missing)
    try:
        return Suggestion(coding, coding.build(particulars))
    except EncodeError as error:
        field = _PARTICULAR_OF.get(error.field, error.field)
        return Suggestion(coding, problem=error.message, problem_field=field)


USER_ADDRESS = Coding(
    code="user_address",
    name=Text("24-bit address, user protocol"),
    protocol=Protocol.USER,
    identity=Identity.AIRCRAFT_ADDRESS,
    encode=codec.encode_user_address,
    arguments=("aircraft_address", "elt_number", "type_approval", "homing"),
    needs=("address",),
)
USER_MARK = Coding(
    code="user_mark",
    name=Text("Registration mark, user protocol"),
    protocol=Protocol.USER,
    identity=Identity.REGISTRATION_MARK,
    encode=codec.encode_user_mark,
    arguments=("registration_mark", "elt_number", "homing"),
    needs=("mark",),
)
USER_SERIAL = Coding(
    code="user_serial",
    name=Text("Serial number, user protocol"),
    protocol=Protocol.USER,
    identity=Identity.SERIAL,
    encode=codec.encode_user_serial,
    arguments=("serial_number", "type_approval", "homing", "beacon_type"),
    needs=("serial",),
)
USER_OPERATOR = Coding(
    code="user_operator",
    name=Text("Operator designator and serial number, user protocol"),
    protocol=Protocol.USER,
    identity=Identity.OPERATOR_SERIAL,
    encode=codec.encode_user_operator,
    arguments=("operator_designator", "serial_number", "type_approval", "homing"),
    needs=("operator_designator", "serial"),
)
LOCATION_ADDRESS = Coding(
    code="location_address",
    name=Text("24-bit address, standard location protocol"),
    protocol=Protocol.STANDARD_LOCATION,
    identity=Identity.AIRCRAFT_ADDRESS,
    encode=codec.encode_location_address,
    arguments=("aircraft_address",),
    needs=("address",),
)
LOCATION_SERIAL = Coding(
    code="location_serial",
    name=Text("Serial number, standard location protocol"),
    protocol=Protocol.STANDARD_LOCATION,
    identity=Identity.SERIAL,
    encode=codec.encode_location_serial,
    arguments=("type_approval", "serial_number", "beacon_type"),
    needs=("type_approval", "serial"),
)
LOCATION_OPERATOR = Coding(
    code="location_operator",
    name=Text("Operator designator and serial number, standard location protocol"),
    protocol=Protocol.STANDARD_LOCATION,
    identity=Identity.OPERATOR_SERIAL,
    encode=codec.encode_location_operator,
    arguments=("operator_designator", "serial_number"),
    needs=("operator_designator", "serial"),
)
_ELT_DT_ADDRESS = Coding(
    code="elt_dt_address",
    name=Text("24-bit address, ELT(DT) protocol"),
    protocol=Protocol.ELT_DT,
    identity=Identity.AIRCRAFT_ADDRESS,
    encode=codec.encode_elt_dt_address,
    arguments=("aircraft_address",),
    needs=("address",),
)
_SECOND_GENERATION_ADDRESS = Coding(
    code="second_generation_address",
    name=Text("24-bit address, second generation"),
    protocol=Protocol.SECOND_GENERATION,
    identity=Identity.AIRCRAFT_ADDRESS,
    encode=codec.encode_second_generation,
    arguments=("type_approval", "serial_number", "aircraft_address", "operator_designator"),
    needs=("type_approval", "serial", "address"),
)
SECOND_GENERATION_SERIAL = Coding(
    code="second_generation_serial",
    name=Text("Serial number, second generation"),
    protocol=Protocol.SECOND_GENERATION,
    identity=Identity.NONE,
    encode=codec.encode_second_generation,
    arguments=("type_approval", "serial_number"),
    needs=("type_approval", "serial"),
)
# By the names that a profile's file uses, in the order in which they are offered.
BY_CODE = {
    coding.code: coding
    for coding in (
        *(USER_ADDRESS, LOCATION_ADDRESS, USER_MARK, USER_SERIAL, LOCATION_SERIAL),
        *(USER_OPERATOR, LOCATION_OPERATOR, _ELT_DT_ADDRESS),
        *(_SECOND_GENERATION_ADDRESS, SECOND_GENERATION_SERIAL),
    )
}


def completed(
    prescribed: tuple[Coding, ...], types: tuple[BeaconType, ...], country_code: int
) -> tuple[Coding, ...]:
    """Adds an offer for each type, in each generation, for which nothing is prescribed."""

    def is_open(beacon_type: BeaconType, offer: Coding) -> bool:
        return beacon_type in types and not any(
            beacon_type in each.types and _is_second(each) == _is_second(offer)
            for each in prescribed
        )

    plbs = (BeaconType.PERSONAL,)
    plb_code = next((c.country_code for c in prescribed if plbs[0] in c.types), country_code)
    offers = (
        *(
            each.adopted(
                tuple(filter(each.can_code, PLAIN_TYPES + plbs)), country_code, "C/S T.001"
            )
            for each in BY_CODE.values()
            if each.protocol in (Protocol.USER, Protocol.STANDARD_LOCATION)
        ),
        *newer_codings(country_code),
        SECOND_GENERATION_SERIAL.adopted(plbs, plb_code, "C/S T.018"),
    )
    return prescribed + tuple(
        replace(offer, types=open_types, binds=False)
        for offer in offers
        if (open_types := tuple(each for each in offer.types if is_open(each, offer)))
    )


def _is_second(coding: Coding) -> bool:
    return coding.protocol is Protocol.SECOND_GENERATION


def newer_codings(country_code: int) -> tuple[Coding, ...]:
    """For the ELTs that came after the national texts, which therefore name no coding for them."""
    tracking = (BeaconType.DISTRESS_TRACKING,)
    return (
        _ELT_DT_ADDRESS.adopted(tracking, country_code, "C/S T.001"),
        _SECOND_GENERATION_ADDRESS.adopted((*FIXED_TYPES, *tracking), country_code, "C/S T.018"),
        SECOND_GENERATION_SERIAL.adopted((BeaconType.SURVIVAL,), country_code, "C/S T.018"),
    )
