"""Which bits of an ID or message mean what."""

from collections.abc import Iterator
from dataclasses import dataclass

from beacons.codec._baudot import read_designator
from beacons.codec._decoded import Decoded
from beacons.codec._describing import coordinate, wording
from beacons.codec._fields import Field
from beacons.codec._words import LABELS, NO, STRUCTURE_LABELS, YES
from beacons.text import Text


@dataclass(frozen=True, slots=True)
class BitField:
    name: str  # stable; the attribute of `Decoded` where there is one
    label: Text
    first: int  # numbered as in the specifications, where two lead bits are -1 and 0
    last: int
    bits: str
    meaning: Text | str  # empty where the label says it all
    characters: range  # the hex digits that it touches, counted from 1


def bit_fields(decoded: Decoded) -> list[BitField]:
    """Every bit of the input, after any correction, in order and in exactly one field."""
    all_bits = f"{int(decoded.digits, 16):0{4 * len(decoded.digits)}b}"
    result = []
    for field in _without_gaps(decoded, last_bit=decoded.first_bit + len(all_bits) - 1):
        start, end = field.first - decoded.first_bit, field.last - decoded.first_bit
        bits = all_bits[start : end + 1]
        result.append(
            BitField(
                name=field.name,
                label=STRUCTURE_LABELS.get(field.name) or LABELS[field.name],
                first=field.first,
                last=field.last,
                bits=bits,
                meaning=_meaning(decoded, field.name, int(bits, 2)),
                characters=range(start // 4 + 1, end // 4 + 2),
            )
        )
    return result


def _without_gaps(decoded: Decoded, last_bit: int) -> Iterator[Field]:
    following = decoded.first_bit
    for field in sorted(decoded.layout, key=lambda field: field.first):
        if field.first > following:
            yield Field("spare", following, field.first - 1)
        yield field
        following = field.last + 1
    if following <= last_bit:
        yield Field("spare", following, last_bit)


def _meaning(decoded: Decoded, name: str, bits: int) -> Text | str:
    match name:
        case "protocol_flag":
            return Text("User protocols") if bits else Text("Location protocols")
        case "type_approval_flag" | "emergency_flag" | "offset_flag":
            return YES if bits else NO
        case "default_position":
            return "" if decoded.position_restored else Text("The default, as on a label")
        case "latitude" | "longitude":
            degrees = getattr(decoded, name)
            if degrees is None:
                return wording(decoded, "position")
            return coordinate(degrees, "NS" if name == "latitude" else "EW")
        case "rotating_operator":
            return read_designator(bits)
        case "generation" | "check_bits":
            return ""
    return wording(decoded, name)
