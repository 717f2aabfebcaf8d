"""A first-generation message: its frame, check bits and what follows bit 106 (C/S T.001)."""

from beacons.codec._baudot import read_designator
from beacons.codec._bch import BCH_1, BCH_2
from beacons.codec._codings import Coding
from beacons.codec._decoded import Band, BeaconKind, Decoded, Homing, Identity, Protocol, bands
from beacons.codec._fields import Field, flag, one_of
from beacons.codec._first_generation import hex_id_of, read_identity
from beacons.codec._positions import HALF_DEGREE_GRID, NATIONAL_GRID, STANDARD_GRID, USER_GRID
from beacons.codec._reading import Reading, spare_value
from beacons.text import Text

ACTIVATION = one_of("manual", "beacon", "external")
RLS_PROVIDER = one_of(None, "Galileo", "GLONASS", "BDS")

_SELF_TEST_BY_FRAME_SYNC = {0b000101111: False, 0b011010000: True}
_SOURCE = one_of("external", "internal")
_ALTITUDES = bands(
    400, 800, 1200, 1600, 2200, 2800, 3400, 4000, 4800, 5600, 6600, 7600, 8800, 10000, None
)
_AGES = one_of(None, Band(60, None), Band(2, 60), Band(None, 2))
_AT_SEA = (
    "unspecified", "fire", "flooding", "collision", "grounding", "listing", "sinking", "adrift",
    "abandoning",
)  # fmt: skip
_ELSEWHERE = {0b1000: "fire", 0b0100: "medical", 0b0010: "disabled"}
_CANCELLATION_67_85 = 0b1_11111010_1_111111010
_CANCELLATION_107_132 = 0b00111100_011110000_011110000

# The last bit that can be relied on: of BCH-1, of a short message, of a long one.
_IDENTITY_ONLY, _SHORT, _LONG = 106, 112, 144


def read_message(digits: str) -> Decoded:
    framed = len(digits) in (28, 36)
    reading = Reading(digits, first_bit=1 if framed else 25)
    if framed:
        _read_frame(reading)
    reading.require_sound(BCH_1, 106, hex_id_of(reading))
    reading.read([flag("long_message", 25)])
    coding = read_identity(reading)
    reading.read([Field("check_bits", 86, 106)])
    sound_to = _check_second_field(reading, coding)
    if coding.grid:
        reading.read(coding.grid.fields())
    if coding.grid and sound_to == _IDENTITY_ONLY and coding.protocol is not Protocol.ELT_DT:
        coding.grid.read(reading)
    else:
        _READERS[coding.protocol](reading, sound_to)
    if reading.values.get("homing_121_5"):
        reading.values["homing"] = Homing.MHZ_121_5
    if sound_to == _LONG:
        reading.read([Field("check_bits", 133, 144)])
    return reading.finish()


def _read_frame(reading: Reading) -> None:
    reading.read(
        [
            Field("bit_sync", 1, 15, fixed=0x7FFF),
            Field("self_test", 16, 24, _SELF_TEST_BY_FRAME_SYNC.get),
        ]
    )
    if reading.values["self_test"] is None:
        reading.warnings.append(spare_value(16, 24))


def _check_second_field(reading: Reading, coding: Coding) -> int:
    """Bit 25 says whether the message is long; the length of the input does not."""
    if not reading.values["long_message"]:
        if coding.grid:
            reading.warnings.append(
                Text("This short location format is withdrawn, and gives a coarse position only.")
            )
        return _SHORT
    if reading.last_bit == _SHORT or reading.peek(113, 144) in (0, 0xFFFFFFFF):
        reading.warnings.append(
            Text("This long message stops at bit 112, so its exact position is missing.")
        )
        return _SHORT
    if coding.identity is Identity.ORBITOGRAPHY or reading.correct(BCH_2, 144):
        return _LONG
    reading.values["uncorrectable"] = True
    reading.warnings.append(
        Text(
            "Bits 107 to 144 have more errors than can be corrected, and were left out. "
            "The identity is sound."
        )
    )
    return _IDENTITY_ONLY


def _read_user(reading: Reading, sound_to: int) -> None:
    values = reading.values
    if values["identity"] in (Identity.NATIONAL, Identity.ORBITOGRAPHY):
        if sound_to > _IDENTITY_ONLY:
            reading.read([Field("national_use", 107, min(sound_to, 132))])
    elif values["long_message"]:
        values["protocol"] = Protocol.USER_LOCATION
        if sound_to > _IDENTITY_ONLY:
            reading.read([Field("position_source", 107, 107, _SOURCE)])
        if sound_to == _LONG:
            reading.read(USER_GRID.fields())
            USER_GRID.read(reading)
    else:
        reading.read([Field("emergency_flag", 107, 107), flag("automatic_activation", 108)])
        if not reading.peek(107, 107):
            reading.read([Field("national_use", 109, 112)])
        elif values["beacon_type"] is BeaconKind.EPIRB:
            reading.read([Field("emergencies", 109, 112, lambda code: _AT_SEA[code : code + 1])])
        else:
            reading.read([Field("emergencies", 109, 112, _emergencies_elsewhere)])


def _emergencies_elsewhere(code: int) -> tuple[str, ...]:
    return tuple(name for bit, name in _ELSEWHERE.items() if code & bit)


_SOURCE_AND_HOMING = Field("position_source", 111, 111, _SOURCE), flag("homing_121_5", 112)


def _read_standard(reading: Reading, sound_to: int) -> None:
    reading.read([Field("fixed", 107, 110, fixed=0b1101), *_SOURCE_AND_HOMING])
    STANDARD_GRID.read(reading, with_offsets=sound_to == _LONG)


def _read_national(reading: Reading, sound_to: int) -> None:
    reading.read(
        [Field("fixed", 107, 109, fixed=0b110), Field("offset_flag", 110, 110), *_SOURCE_AND_HOMING]
    )
    with_offsets = sound_to == _LONG and bool(reading.peek(110, 110))
    NATIONAL_GRID.read(reading, with_offsets=with_offsets)
    if sound_to == _LONG:
        reading.read([Field("national_use", 127 if with_offsets else 113, 132)])


def _read_rls(reading: Reading, sound_to: int) -> None:
    reading.read(
        [
            Field("position_source", 107, 107, _SOURCE),
            flag("homing_121_5", 108),
            flag("rls_accepts_automatic", 109),
            flag("rls_accepts_manual", 110),
            flag("rls_received_automatic", 111),
            flag("rls_received_manual", 112),
        ]
    )
    if not reading.peek(109, 110):
        reading.warnings.append(spare_value(109, 110))
    if sound_to == _LONG:
        reading.read([Field("rls_provider", 113, 114, RLS_PROVIDER)])
    HALF_DEGREE_GRID.read(reading, with_offsets=sound_to == _LONG)


def _read_elt_dt(reading: Reading, sound_to: int) -> None:
    if _read_cancellation(reading, sound_to):
        return
    if sound_to > _IDENTITY_ONLY:
        reading.read(
            [
                Field("activation", 107, 108, ACTIVATION),
                Field("altitude_band_metres", 109, 112, one_of(*_ALTITUDES)),
            ]
        )
    rotating = sound_to == _LONG and not reading.peek(113, 114)
    if rotating:
        _read_rotating_operator(reading)
    elif sound_to == _LONG:
        reading.read([Field("position_age_seconds", 113, 114, _AGES)])
    HALF_DEGREE_GRID.read(reading, with_offsets=sound_to == _LONG and not rotating)
    if "latitude" not in reading.values:
        reading.values["position_age_seconds"] = None


def _read_cancellation(reading: Reading, sound_to: int) -> bool:
    """Whether a cancellation stands where the position would. Half of one cancels nothing."""
    reading.values["cancellation"] = False
    if reading.peek(67, 85) != _CANCELLATION_67_85:
        return False
    reading.layout = [f for f in reading.layout if f.name not in ("latitude", "longitude")]
    reading.read([Field("cancellation", 67, 85)])
    if sound_to == _LONG and reading.peek(107, 132) == _CANCELLATION_107_132:
        reading.values["cancellation"] = True
        reading.read([Field("cancellation", 107, 132)])
    else:
        reading.warnings.append(
            Text(
                "This message begins as a cancellation but does not end as one. "
                "Do not take the alert as cancelled."
            )
        )
    return True


def _read_rotating_operator(reading: Reading) -> None:
    reading.read([Field("rotating_field", 113, 117, int)])
    if reading.values["rotating_field"]:
        reading.warnings.append(spare_value(115, 117))
    elif "operator_designator" in reading.values:
        # The designator in the identity is the one that the beacon is registered under.
        reading.read([Field("rotating_operator", 118, 132)])
    else:
        reading.read([Field("operator_designator", 118, 132, read_designator)])


_READERS = {
    Protocol.USER: _read_user,
    Protocol.STANDARD_LOCATION: _read_standard,
    Protocol.NATIONAL_LOCATION: _read_national,
    Protocol.RLS: _read_rls,
    Protocol.ELT_DT: _read_elt_dt,
}
