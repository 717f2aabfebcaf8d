"""One beacon's alerts and its record, read together."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from accounts.models import User
from beacons.codec import state_of_address
from beacons.text import Country
from registry.incidents.activation import in_order
from registry.incidents.aircraft import Related, related_to
from registry.incidents.models import Alert, Incident
from registry.incidents.whereabouts import Whereabouts
from registry.notices.models import ALERT_MARGIN, Notice
from registry.records.answers.sections import Section
from registry.records.lookup import Result, look_up
from registry.records.lookup.cards import Clue


@dataclass
class Situation(Whereabouts):
    result: Result
    incident: Incident | None = None  # none where the alerts were not stored, or opened none

    @classmethod
    def of(
        cls, alerts: Iterable[Alert], *, by: User, channel: str, incident: Incident | None = None
    ) -> "Situation":
        """Looks the beacon up, which is logged. An incident opened by hand may have no alerts."""
        ordered = sorted(alerts, key=in_order)
        incident = incident or next((a.incident for a in reversed(ordered) if a.incident), None)
        names = [alert.hex_id for alert in reversed(ordered)]
        names += [incident.hex_id or incident.aircraft_mark] if incident else []
        result = look_up(
            max(names, key=len),
            by=by,
            channel=channel,
            address=_latest(ordered, "aircraft_address"),
            operator=_latest(ordered, "operator_designator"),
            incident_id=incident.pk if incident else None,
        )
        return cls(ordered, result, incident)

    @property
    def latest(self) -> Alert:
        """Information only where there is nothing else."""
        return self.latest_detection or self.alerts[-1]

    @property
    def distress_tracking(self) -> bool:
        """An MCC that is not yet upgraded passes an ELT(DT) on as an unreliable message."""
        return self.result.is_distress_tracking or any(a.distress_tracking for a in self.alerts)

    @property
    def is_garbled(self) -> bool:
        """The MCC doubts the ID and so does the codec: its country and aircraft mean nothing."""
        decoded = self.result.decoded
        doubted = {alert.unreliable for alert in self.present.ranked}
        return bool(decoded and decoded.warnings) and doubted == {True}

    @property
    def other_hex_ids(self) -> list[str]:
        return list(dict.fromkeys(each for alert in self.alerts for each in alert.other_hex_ids))

    @cached_property
    def notices(self) -> list[Notice]:
        """The announced tests that a present alert, or the one pasted last, falls within."""
        if not self.present.ranked:
            return []
        pasted_last = max(self.present.ranked + self.present.earlier, key=lambda a: a.pk or 0)
        alerts = [*self.present.ranked, pasted_last]
        announced = Notice.objects.standing().filter(
            short_id=max(alert.hex_id[:15] for alert in alerts),
            ends_at__gte=min(alert.at for alert in alerts) - ALERT_MARGIN,
        )
        return [notice for notice in announced if any(a.falls_within(notice) for a in alerts)]

    @cached_property
    def related(self) -> list[Related]:
        return related_to(self.incident, self) if self.incident else []

    @property
    def activation(self) -> str:
        return _latest(self.present.ranked, "activation")

    @property
    def base(self) -> str:
        return str(self._aircraft.get("home_airport", ""))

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
