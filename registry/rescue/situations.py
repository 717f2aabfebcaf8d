"""A beacon's alerts, arranged for their page."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

import phonenumbers
from django.utils.translation import gettext as _

from beacons.sit185 import Position, PositionKind
from registry.incidents.geography import in_degrees, in_minutes
from registry.incidents.models import Incident
from registry.incidents.situation import Situation
from registry.notices.models import Notice
from registry.rescue.chart import Chart, Pin, draw
from registry.rescue.shown_cards import ShownResult

MAX_EARLIER_PINS = 30
# As alerts name them, in every language.
POSITION_NAMES = {
    PositionKind.MCC_REFERENCE: "MCC reference",
    PositionKind.GNSS: "GNSS",
    PositionKind.DOA: "DOA",
    PositionKind.DOPPLER_A: "Doppler A",
    PositionKind.DOPPLER_B: "Doppler B",
    PositionKind.REPORTED: "Reported",
}


def position_rows(positions: list[Position]) -> list[dict[str, Any]]:
    return [
        {
            "name": POSITION_NAMES[position.kind],
            "minutes": in_minutes(position),
            "degrees": in_degrees(position),
            "probability": position.probability,
            "error_nm": position.error_nm,
        }
        for position in positions
    ]


def _in_utc(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H%M} UTC"


@dataclass
class ShownSituation:
    situation: Situation

    @cached_property
    def incident(self) -> Incident | None:
        return self.situation.incident

    @cached_property
    def shown(self) -> ShownResult:
        return ShownResult(self.situation.result, self.incident, list(self._alert_lines()))

    def _alert_lines(self) -> Iterator[str]:
        situation = self.situation
        located, motion = situation.last_located, situation.motion
        when = f" at {_in_utc(located.detected_at)}" if located and located.detected_at else ""
        coarse = ", may be only to half a degree" if situation.is_coarse else ""
        for position in self.positions:
            yield f"Position {position['name']}: {position['minutes']}{when}{coarse}"
        if motion and situation.distress_tracking:
            moving = f"moving {motion.course or 0:03} true, about {motion.knots} kt"
            yield f"Target: {moving if motion.moving else 'fixed'}"
        if situation.is_cancelled:
            yield f"Cancellation received: {_in_utc(situation.latest.at)}"

    @property
    def is_closed(self) -> bool:
        return bool(self.incident and self.incident.closed_at)

    @cached_property
    def registry(self) -> dict[str, str]:
        """The registry that an alert names, if its number can be rung from abroad."""
        for alert in reversed(self.situation.alerts):
            phone = f"+{alert.registry_phone.removeprefix('00')}"
            if phonenumbers.is_possible_number_string(phone, phonenumbers.UNKNOWN_REGION):
                return {"name": alert.registry_name, "phone": phone}
        return {}

    @cached_property
    def notices(self) -> list[Notice]:
        return list(dict.fromkeys(self.situation.notices + self.shown.notices))

    @cached_property
    def positions(self) -> list[dict[str, Any]]:
        return position_rows(self.situation.positions)

    @property
    def has_two_candidates(self) -> bool:
        kinds = {position.kind for position in self.situation.positions}
        return kinds >= {PositionKind.DOPPLER_A, PositionKind.DOPPLER_B}

    @cached_property
    def chart(self) -> Chart | None:
        situation = self.situation
        track = situation.track if situation.distress_tracking else []
        earlier = [
            Pin(position, "", "earlier")
            for alert in situation.alerts
            for position in alert.positions
            if alert is not situation.last_located
            and not (track and position.kind is PositionKind.GNSS)
        ][-MAX_EARLIER_PINS:]
        if len(track) > 1:
            earlier.append(Pin(track[0], _("First position"), "earlier"))
        now = [Pin(p, POSITION_NAMES[p.kind], p.kind, p.error_nm) for p in situation.positions]
        return draw(earlier + now, track)
