"""Reads the alert messages that a mission control centre sends to a rescue centre."""

from beacons.sit185.reader import (
    MAX_ALERTS,
    MAX_BYTES,
    AlertError,
    looks_like_alert,
    read_alerts,
)
from beacons.sit185.values import Alert, Fix, Layout, Position, PositionKind

__all__ = [
    "MAX_ALERTS",
    "MAX_BYTES",
    "Alert",
    "AlertError",
    "Fix",
    "Layout",
    "Position",
    "PositionKind",
    "looks_like_alert",
    "read_alerts",
]
