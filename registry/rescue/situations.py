"""A beacon's alerts, arranged for their page."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from beacons.sit185 import Position, PositionKind
from registry.incidents.geography import in_degrees, in_minutes
from registry.incidents.models import Incident
from registry.incidents.situation import Situation
from registry.notices.models import Notice
from registry.rescue.chart import Chart, Pin, draw
from registry.rescue.showing import ShownResult

MAX_EARLIER_PINS = 30
# As alerts name them, in every language.
POSITION_NAMES = {
    PositionKind.MCC_REFERENCE: "MCC reference",
    PositionKind.GNSS: "GNSS",
    PositionKind.DOA: "DOA",
    PositionKind.DOPPLER_A: "Doppler A",
    PositionKind.DOPPLER_B: "Doppler B",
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


@dataclass
class ShownSituation:
    situation: Situation

    @cached_property
    def incident(self) -> Incident | None:
        return self.situation.latest.incident

    @cached_property
    def shown(self) -> ShownResult:
        return ShownResult(self.situation.result, self.incident)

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
