"""What the mission control centre itself says against an alert's positions."""

import re
from collections.abc import Iterator
from dataclasses import replace

from beacons import Decoded
from beacons.sit185.values import Position, PositionKind
from beacons.text import Text

_IMAGES = {
    "A": Text("The MCC says that position A is likely an image, and not the true position."),
    "B": Text("The MCC says that position B is likely an image, and not the true position."),
    "": Text("The MCC says that a position is likely an image. Check which in the message."),
}
_UNCORROBORATED = Text(
    "The MCC marks this alert as uncorroborated: no other detection bears it out."
)
_SUSPECT_DOPPLER = Text("The MCC marks the Doppler positions as suspect. They may be far out.")
_SUSPECT = Text("The MCC marks this alert as suspect. Check why in the message.")
_CONFLICT = Text("The MCC reports a position conflict: this beacon's positions disagree.")
_CORRECTED = Text(
    "The GNSS position is doubtful: check bits had to correct the beacon message that holds it."
)
# They hold for one message. Position A of the next pass is another place.
POSITION_CAUTIONS = frozenset(
    (*_IMAGES.values(), _UNCORROBORATED, _SUSPECT_DOPPLER, _SUSPECT, _CONFLICT, _CORRECTED)
)

_DOPPLER = {"A": PositionKind.DOPPLER_A, "B": PositionKind.DOPPLER_B}
_IMAGE = re.compile(
    r'(?:\b([AB])"? (?:DOPPLER )?(?:POSITION|SOLUTION|SIDE)|(?:POSITION|DOPPLER) "?([AB])\b"?)'
    r"(?: [A-Z]{1,12}){0,6}? IMAGE\b|\bIMAGE POSITION"
)
_DOPPLER_IS_SUSPECT = re.compile(r"DOPPLER[A-Z :-]{0,60}\bSUSPECT\b|\bSUSPECT(?: NEW)? DOPPLER")
_OTHER_IS_SUSPECT = re.compile(
    r"\b(?:DOA|GNSS|ENCODED) (?:POSITION|LOCATION)S?(?: DATA)?(?: IS| ARE| MAY BE| ?[:-])? "
    r"(?:SUSPECT|UNRELIABLE|NOT RELIABLE)\b|\bSUSPECT(?: NEW)? (?:DOA|GNSS|ENCODED)\b"
)
_POSITIONS_DIFFER = re.compile(r"POSITION CONFLICT|POSITION DIFFERENCES? OF")
# With line breaks gone, a remark runs to the next paragraph, heading or label.
_REMARK = re.compile(
    r"\b(?:CAUTION|WARNING) ?[:-] ?[^ *](?:(?! \d\d?\. | [A-Z]{2,12}:| ?\*"
    r"| DETECTION FREQUENCY| REGISTRATION AT).){2,160}|ESTIMATED ERROR OVER \d{1,4} ?NM"
)


def heed(body: str, positions: list[Position], warnings: list[Text]) -> list[Position]:
    """Adds the centre's cautions to `warnings`, and marks the positions that they concern."""
    doubted: set[PositionKind | None] = set()
    if image := _IMAGE.search(body):
        side = image[1] or image[2] or ""
        warnings.append(_IMAGES[side])
        doubted.add(_DOPPLER.get(side))
    if "UNCORROBORATED" in body:
        warnings.append(_UNCORROBORATED)
    if _DOPPLER_IS_SUSPECT.search(body):
        warnings.append(_SUSPECT_DOPPLER)
        doubted.update(_DOPPLER.values())
    elif re.search(r"\bSUSPECT\b", body):
        warnings.append(_SUSPECT)
    for found in _OTHER_IS_SUSPECT.finditer(body):
        doubted.add(PositionKind.DOA if "DOA" in found[0] else PositionKind.GNSS)
        warnings += [] if _SUSPECT in warnings else [_SUSPECT]
    if _POSITIONS_DIFFER.search(body):
        warnings.append(_CONFLICT)
    for remark in list(dict.fromkeys(_REMARK.findall(body)))[:5]:
        warnings.append(Text("The MCC adds: %(remark)s", remark=remark))
    return [replace(each, doubtful=True) if each.kind in doubted else each for each in positions]


def with_coded_position(
    positions: list[Position], message: Decoded, warnings: list[Text]
) -> Iterator[Position]:
    """A whole beacon message holds the GNSS position, whether or not the alert spells it out."""
    if message.latitude is None or message.longitude is None:
        yield from positions
        return
    doubtful = bool(message.corrected_bits)
    if doubtful:
        warnings.append(_CORRECTED)
    if all(each.kind is not PositionKind.GNSS for each in positions):
        positions = [*positions, Position(PositionKind.GNSS, message.latitude, message.longitude)]
    for each in positions:
        yield replace(each, doubtful=doubtful) if each.kind is PositionKind.GNSS else each
