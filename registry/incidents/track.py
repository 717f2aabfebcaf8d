"""Where a beacon has been, by its own receiver, and whether it is moving."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from beacons.sit185 import Fix
from registry.incidents.geography import bearing, distance_nm
from registry.incidents.models import Alert

MOVED_NM = 0.25  # well above a first-generation beacon's 4 seconds of arc
LONG_ENOUGH = timedelta(minutes=1)


@dataclass(frozen=True, slots=True)
class Motion:
    """Between two fixes. Course and speed are None for a fixed target."""

    since: datetime
    until: datetime
    course: int | None = None  # degrees true
    knots: int | None = None

    @property
    def moving(self) -> bool:
        return self.knots is not None


def track_of(alerts: Iterable[Alert]) -> list[Fix]:
    """In order of time, without the coarse fixes that a finer one makes needless."""
    distinct = dict.fromkeys(fix for alert in alerts for fix in alert.fixes)
    fixes = sorted(distinct, key=lambda fix: fix.at)
    fine = [fix for fix in fixes if not fix.is_coarse]
    if not fine:
        return fixes
    return fine + [fix for fix in fixes if fix.at > fine[-1].at + LONG_ENOUGH]


def motion_of(track: list[Fix]) -> Motion | None:
    """Over the last minute or more. None where the fixes cannot tell: it is never guessed."""
    if not track or track[-1].is_coarse:
        return None
    last = track[-1]
    for earlier in reversed(track):
        elapsed, distance = last.at - earlier.at, distance_nm(earlier, last)
        if elapsed and distance > MOVED_NM:
            knots = round(distance / (elapsed / timedelta(hours=1)))
            return Motion(earlier.at, last.at, bearing(earlier, last), knots)
        if elapsed >= LONG_ENOUGH:
            return Motion(earlier.at, last.at)
    return None
