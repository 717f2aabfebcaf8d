"""Where one beacon is, and whether it still transmits, by its alerts alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import combinations

from beacons.sit185 import POSITION_CAUTIONS, Fix, Position, PositionKind
from beacons.text import Text
from registry.incidents.activation import Activation, in_order
from registry.incidents.geography import KM_PER_NM, distance_nm
from registry.incidents.models import Alert, Incident
from registry.incidents.track import Motion, motion_of, track_of

AGREE_WITHIN_NM = 20 / KM_PER_NM  # as the MCC judges a conflict
# As alerts name them, in every language.
POSITION_NAMES = {
    PositionKind.MCC_REFERENCE: "MCC reference",
    PositionKind.GNSS: "GNSS",
    PositionKind.DOA: "DOA",
    PositionKind.DOPPLER_A: "Doppler A",
    PositionKind.DOPPLER_B: "Doppler B",
    PositionKind.REPORTED: "Reported",
}


@dataclass
class Whereabouts:
    alerts: list[Alert]  # oldest first

    @staticmethod
    def of_incident(incident: Incident) -> "Whereabouts":
        return Whereabouts(sorted(incident.alerts.defer("text"), key=in_order))

    @cached_property
    def present(self) -> Activation:
        return Activation.latest_of(self.alerts)

    @property
    def latest_detection(self) -> Alert | None:
        return next(reversed(self.present.ranked), None)

    @property
    def last_heard_at(self) -> datetime | None:
        heard = (each.last_detected_at or each.at for each in self.present.timed)
        return max(heard, default=None)

    @property
    def cancellation(self) -> Alert | None:
        return next((alert for alert in reversed(self.present.ranked) if alert.cancellation), None)

    @property
    def is_cancelled(self) -> bool:
        """A later alert means that the beacon has started again."""
        return bool(self.latest_detection and self.latest_detection.cancellation)

    @cached_property
    def track(self) -> list[Fix]:
        return track_of(self.present.timed)

    @cached_property
    def motion(self) -> Motion | None:
        return motion_of(self.track)

    @cached_property
    def last_located(self) -> Alert | None:
        """The latest alert that has a position, passing over one that `track` left out."""
        on_track = {None, *(fix.at for fix in self.track)}
        for rank in (self.present.timed, self.present.ranked or self.alerts):
            located = [alert for alert in reversed(rank) if alert.position_data]
            for alert in located:
                if any(
                    p.kind is not PositionKind.GNSS or p.at in on_track for p in alert.positions
                ):
                    return alert
            if located:
                return located[0]
        return None

    @cached_property
    def positions(self) -> list[Position]:
        """The last known, each with its time. An unlocated alert may repeat earlier ones."""
        if self.last_located:
            return self.last_located.positions
        repeated = [each for alert in self.present.timed for each in alert.earlier_positions]
        last = max((each.at for each in repeated if each.at), default=None)
        return list(dict.fromkeys(each for each in repeated if each.at == last))

    @property
    def other_positions(self) -> list[Position]:
        """The rest of this activation's, oldest first, less those that make up a track."""
        on_track = {(f.at, f.latitude, f.longitude) for f in self.track if len(self.track) > 1}
        every = (p for a in self.present.ranked for p in (*a.earlier_positions[::-1], *a.positions))
        return [
            each
            for each in dict.fromkeys(every)
            if each not in self.positions
            and (each.at, each.latitude, each.longitude) not in on_track
        ]

    @property
    def undated_positions(self) -> list[Position]:
        """Those that may be newer than the last known, or older."""
        outranked = [a for a in self.present.undated if a.detected_at is None or self.present.dated]
        return [p for alert in outranked if alert is not self.last_located for p in alert.positions]

    @property
    def is_coarse(self) -> bool:
        located = self.last_located
        fixes = located.fixes if located else []
        return bool(located and fixes and fixes[-1].at == located.at and fixes[-1].is_coarse)

    @cached_property
    def warnings(self) -> list[Text]:
        """Of the present activation. A caution on a position goes when that position does."""
        earlier = {id(alert) for alert in self.present.earlier}
        standing = (self.last_located, self.latest_detection, *self.present.undated)
        read = (
            text
            for alert in self.alerts
            if id(alert) not in earlier
            for text in alert.warnings
            if text not in POSITION_CAUTIONS or any(alert is each for each in standing)
        )
        return list(dict.fromkeys([*self._doubts(), *read]))

    def _doubts(self) -> Iterator[Text]:
        cancels = {alert.cancellation for alert in self.present.undated}
        if self.is_cancelled and False in cancels:
            yield Text(
                "An alert without a usable time may be later than the cancellation. "
                "The beacon may still be transmitting."
            )
        if not self.is_cancelled and True in cancels:
            yield Text(
                "A cancellation came without a usable time. "
                "The beacon is taken to be still transmitting."
            )
        if self.present.earlier:
            yield Text(
                "This incident also holds alerts of an earlier activation, last on %(day)s. "
                "They are in the timeline, and their positions are not used.",
                day=self.present.earlier[-1].at.date().isoformat(),
            )
        apart = max((distance_nm(*pair) for pair in combinations(self._single, 2)), default=0)
        if apart > AGREE_WITHIN_NM:
            yield Text("These positions conflict: they are %(nm)s NM apart.", nm=round(apart))

    @property
    def _single(self) -> list[Position]:
        """Doppler candidates are meant to differ, and a coarse fix is up to 20 NM out."""
        loose = {PositionKind.DOPPLER_A, PositionKind.DOPPLER_B}
        loose |= {PositionKind.GNSS} if self.is_coarse else set()
        return [position for position in self.positions if position.kind not in loose]
