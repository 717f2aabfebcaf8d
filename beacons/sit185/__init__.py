"""Reads the alert messages that a mission control centre sends to a rescue centre."""

from beacons.sit185.cautions import POSITION_CAUTIONS
from beacons.sit185.coordinates import read_place
from beacons.sit185.reader import (
    MAX_ALERTS,
    MAX_BYTES,
    AlertError,
    looks_like_alert,
    read_alerts,
    read_messages,
)
from beacons.sit185.times import YEAR_ASSUMED
from beacons.sit185.values import Alert, Fix, Layout, Position, PositionKind

__all__ = [
    "MAX_ALERTS",
    "MAX_BYTES",
    "POSITION_CAUTIONS",
    "YEAR_ASSUMED",
    "Alert",
    "AlertError",
    "Fix",
    "Layout",
    "Position",
    "PositionKind",
    "looks_like_alert",
    "read_alerts",
    "read_messages",
    "read_place",
]
