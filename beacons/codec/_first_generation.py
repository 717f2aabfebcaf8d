"""The identity of a first-generation beacon, alone or inside a message."""

from beacons.codec._codings import (
    CODING_BY_FLAG_AND_CODE,
    ELT_DT_TEST,
    LAST_CODE_BIT,
    USER_MARITIME,
    Coding,
)
from beacons.codec._decoded import Decoded, Identity
from beacons.codec._errors import DecodeError
from beacons.codec._fields import Field
from beacons.codec._reading import Reading, spare_value
from beacons.text import Text

POSITION_RESTORED = Text(
    "This ID still held position bits, as when it is cut out of a live message. "
    "They were set back to their default to give the hex ID."
)


def read_id(digits: str) -> Decoded:
    reading = Reading(digits, first_bit=26)
    if position := read_identity(reading).position:
        reading.layout.append(position)
        if reading.values["hex_id"] != digits:
            reading.values["position_restored"] = True
            reading.warnings.append(POSITION_RESTORED)
    return reading.finish()


def read_identity(reading: Reading) -> Coding:
    coding = _coding_of(reading)
    if coding is None:
        raise _spare_protocol(reading)
    values = reading.values
    values |= coding.values
    values["hex_id"] = hex_id_of(reading, coding)
    reading.read(coding.fields)
    if coding.identity is None:
        reading.warnings.append(spare_value(41 - coding.protocol_flag, 42))
    if coding is USER_MARITIME and len(name := values["call_sign"] or "") == 6 and name.isdigit():
        values.update(identity=Identity.MMSI, mmsi=name, call_sign=None)
        reading.layout[reading.layout.index(coding.data[0])] = Field("mmsi", 40, 75)
    if "mmsi" in values:
        values["mmsi"] = f"{values['country_code']:03}{values['mmsi']}"
    if "homing" in values:
        values["homing_121_5"] = values["homing"] == "121.5"
    return coding


def hex_id_of(reading: Reading, coding: Coding | None = None) -> str:
    """Bits 26-85, with any position replaced by its default."""
    bits = reading.peek(26, 85)
    coding = coding or _coding_of(reading)
    if coding and coding.grid and coding.position:
        bits = bits & ~coding.position.mask | coding.grid.default
    return f"{bits:015X}"


def _coding_of(reading: Reading) -> Coding | None:
    coding = CODING_BY_FLAG_AND_CODE.get((reading.peek(26, 26), reading.peek(37, LAST_CODE_BIT)))
    if coding and coding.protocol == "elt_dt" and reading.peek(43, 66) in (0, 0xFFFFFF):
        return ELT_DT_TEST
    return coding


def _spare_protocol(reading: Reading) -> DecodeError:
    last = 40 - reading.peek(26, 26)
    position = reading.character_at(last)
    code = f"{reading.peek(37, last):0{last - 36}b}"
    message = Text(
        "No beacon uses the spare protocol code %(code)s (bits 37 to %(last)s). "
        "Check the first %(position)s characters.",
        code=code,
        last=last,
        position=position,
    )
    return DecodeError("spare_protocol", message, position)
