"""The rotating fields of a second-generation message, bits 155-202 (C/S T.018 section 3.3)."""

from datetime import time

from beacons.codec._decoded import bands
from beacons.codec._fields import Field, flag, one_of, unless
from beacons.codec._first_messages import ACTIVATION, RLS_PROVIDER
from beacons.codec._reading import Reading, spare_value

CANCELLATION = 15

_DOP = one_of(*bands(1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50, None))
_FIX = one_of("none", "2D", "3D")
_TRIGGERS = {0b0001: "crew", 0b0100: "g_switch", 0b1000: "avionics"}
_ALTITUDE = Field("altitude_metres", 176, 185, unless(1023, lambda steps: 16 * steps - 400))


def _time_of_day(seconds: int) -> str | None:
    if seconds >= 86400:
        return None
    return time(seconds // 3600, seconds // 60 % 60, seconds % 60).isoformat()


def _answers(bits: int) -> tuple[tuple[int, int], ...]:
    slots = (bits >> shift & 0x7FF for shift in (22, 11, 0))
    return tuple((slot >> 4, slot & 15) for slot in slots if slot)


_CONTENTS = {
    0: (
        Field("hours_active", 159, 164, int),
        Field("minutes_since_fix", 165, 175, unless(2047)),
        _ALTITUDE,
        Field("hdop", 186, 189, _DOP),
        Field("vdop", 190, 193, _DOP),
        Field("activation", 194, 195, ACTIVATION),
        Field("battery_percent", 196, 198, one_of(*bands(5, 10, 25, 50, 75, 100))),
        Field("fix", 199, 200, _FIX),
    ),
    1: (
        Field("fix_time", 159, 175, _time_of_day),
        _ALTITUDE,
        Field("activation", 186, 189, _TRIGGERS.get),
        Field("fix", 190, 191, _FIX),
        Field("battery_percent", 192, 193, one_of(*bands(33, 66, 100))),
    ),
    2: (
        flag("rls_accepts_automatic", 161),
        flag("rls_accepts_manual", 162),
        Field("rls_provider", 167, 169, RLS_PROVIDER),
        flag("rls_received_automatic", 170),
        flag("rls_received_manual", 171),
        Field("rls_echo", 172, 191, "{:05X}".format),
    ),
    3: (Field("national_data", 159, 202, "{:011X}".format),),
    4: (
        Field("rls_provider", 159, 161, RLS_PROVIDER),
        Field("question_set", 162, 166, int),
        flag("answers_acknowledged", 167),
        Field("answers", 170, 202, _answers),
    ),
    CANCELLATION: (
        Field("fixed", 159, 200, fixed=(1 << 42) - 1),
        Field("deactivation", 201, 202, one_of(None, "external", "user")),
    ),
}


def read_rotating_field(reading: Reading) -> None:
    reading.read([Field("rotating_field", 155, 158, int)])
    if content := _CONTENTS.get(reading.values["rotating_field"]):
        reading.read(content)
    else:
        reading.warnings.append(spare_value(155, 158))
