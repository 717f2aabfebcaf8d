"""One beacon's alerts and its record, read together."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from accounts.models import User
from beacons.codec import state_of_address
from beacons.sit185 import Fix, Position, PositionKind
from beacons.text import Country, Text
from registry.incidents.models import Alert
from registry.incidents.track import Motion, motion_of, track_of
from registry.notices.models import ALERT_MARGIN, Notice
from registry.records.answers.sections import Section
from registry.records.lookup import Result, look_up
from registry.records.lookup.cards import Clue


@dataclass
class Situation:
    alerts: list[Alert]  # oldest first
    result: Result

    @classmethod
    def of(cls, alerts: Iterable[Alert], *, by: User, channel: str) -> "Situation":
        """Looks the beacon up, which is logged."""
        # A cancellation carries the time of the last burst, and comes after it.
        ordered = sorted(alerts, key=lambda a: (a.at, a.last_detected_at or a.at, a.cancellation))
        result = look_up(
            max((alert.hex_id for alert in reversed(ordered)), key=len),
            by=by,
            channel=channel,
            address=_latest(ordered, "aircraft_address"),
            operator=_latest(ordered, "operator_designator"),
        )
        return cls(ordered, result)

    @property
    def latest(self) -> Alert:
        return self.alerts[-1]

    @property
    def distress_tracking(self) -> bool:
        """An MCC that is not yet upgraded passes an ELT(DT) on as an unreliable message."""
        return self.result.is_distress_tracking or any(a.distress_tracking for a in self.alerts)

    @property
    def cancellation(self) -> Alert | None:
        return next((alert for alert in reversed(self.alerts) if alert.cancellation), None)

    @property
    def is_cancelled(self) -> bool:
        """A later alert means that the beacon has started again."""
        return self.latest.cancellation

    @property
    def warnings(self) -> list[Text]:
        return list(dict.fromkeys(text for alert in self.alerts for text in alert.warnings))

    @property
    def is_garbled(self) -> bool:
        """The MCC doubts the ID and so does the codec: its country and aircraft mean nothing."""
        decoded = self.result.decoded
        return bool(decoded and decoded.warnings) and all(a.unreliable for a in self.alerts)

    @property
    def other_hex_ids(self) -> list[str]:
        return list(dict.fromkeys(each for alert in self.alerts for each in alert.other_hex_ids))

    @cached_property
    def notices(self) -> list[Notice]:
        """The announced tests that any of the alerts falls within."""
        announced = Notice.objects.standing().filter(
            short_id=self.latest.hex_id[:15], ends_at__gte=self.alerts[0].at - ALERT_MARGIN
        )
        return [notice for notice in announced if any(a.falls_within(notice) for a in self.alerts)]

    @cached_property
    def track(self) -> list[Fix]:
        return track_of(self.alerts)

    @cached_property
    def motion(self) -> Motion | None:
        return motion_of(self.track)

    @cached_property
    def last_located(self) -> Alert | None:
        """The latest alert that has a position, passing over one that `track` left out."""
        on_track = {fix.at for fix in self.track}
        for alert in reversed(self.alerts):
            kinds = {position.kind for position in alert.positions}
            if kinds - {PositionKind.GNSS} or (kinds and alert.detected_at in {None, *on_track}):
                return alert
        return next((alert for alert in reversed(self.alerts) if alert.positions), None)

    @property
    def positions(self) -> list[Position]:
        return self.last_located.positions if self.last_located else []

    @property
    def is_coarse(self) -> bool:
        located = self.last_located
        fixes = located.fixes if located else []
        return bool(located and fixes and fixes[-1].at == located.at and fixes[-1].is_coarse)

    @property
    def activation(self) -> str:
        return _latest(self.alerts, "activation")

    @property
    def aircraft_address(self) -> str:
        decoded = self.result.decoded
        coded = (decoded and decoded.aircraft_address) or _latest(self.alerts, "aircraft_address")
        return coded or self._aircraft.get("address", "")

    @property
    def flag_state(self) -> Country | None:
        """That of the 24-bit address, which need not be the beacon's country."""
        return state_of_address(self.aircraft_address) if self.aircraft_address else None

    @property
    def operator(self) -> Section:
        """The designator that the beacon sends, with what the register knows of the operator."""
        decoded = self.result.decoded
        sent = _latest(self.alerts, "operator_designator") or (
            decoded and decoded.operator_designator
        )
        known = self._aircraft or self._aircraft_found_by(Clue.OPERATOR)
        return {
            "designator": sent if sent and sent != "ZGA" else known.get("operator_designator", ""),
            "registered_designator": known.get("operator_designator", ""),
            "name": known.get("operator", ""),
            "contact": known.get("operations_contact", ""),
            "phone": known.get("operations_phone", ""),
        }

    @property
    def _aircraft(self) -> Section:
        return self._aircraft_found_by(Clue.HEX_ID, Clue.MARK, Clue.ADDRESS)

    def _aircraft_found_by(self, *clues: Clue) -> Section:
        """An entered record before a pending one; in a fleet, one that names the 24-hour desk."""
        found = [(c, c.aircraft) for c in self.result.cards if c.aircraft and c.clue in clues]
        if Clue.OPERATOR in clues:
            found.sort(key=lambda pair: not pair[1]["operations_phone"])
        found.sort(key=lambda pair: pair[0].is_pending)
        return found[0][1] if found else {}


def _latest(alerts: list[Alert], name: str) -> str:
    return next(filter(None, (getattr(alert, name) for alert in reversed(alerts))), "")
