"""A beacon's alerts, arranged for their page."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

import phonenumbers
from django.utils.translation import gettext as _

from beacons.sit185 import Position, PositionKind
from beacons.text import Text
from registry.incidents.aerodromes import Aerodrome, aerodrome_named, nearest_aerodrome
from registry.incidents.aircraft import Related
from registry.incidents.geography import Located, bearing, distance_nm, in_degrees, in_minutes
from registry.incidents.models import Alert, Entry, Incident
from registry.incidents.situation import Situation
from registry.incidents.whereabouts import POSITION_NAMES
from registry.notices.models import Notice
from registry.rescue.chart import Chart, Pin, draw
from registry.rescue.shown_cards import ShownResult
from registry.state import current_state

MAX_EARLIER_PINS = 30
MAX_WARNINGS = 12  # the timeline has them all


def position_rows(positions: list[Position]) -> list[dict[str, Any]]:
    return [
        {
            "name": POSITION_NAMES[position.kind],
            "minutes": in_minutes(position),
            "degrees": in_degrees(position),
            "probability": position.probability,
            "error_nm": position.error_nm,
            "at": position.at,
            "doubtful": position.doubtful,
        }
        for position in positions
    ]


def _seen_from(aerodrome: Aerodrome, place: Located) -> dict[str, Any]:
    distance = distance_nm(aerodrome, place)
    return {
        "aerodrome": aerodrome,
        "nm": round(distance, 1) if distance < 10 else round(distance),
        "bearing": f"{bearing(aerodrome, place):03}",
    }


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
        related = {other.incident.pk for other in self.situation.related}
        for card in self.situation.result.cards:  # the page says more of them than a caution does
            card.incidents = [each for each in card.incidents if each.id not in related]
        return ShownResult(self.situation.result, self.incident, list(self._alert_lines()))

    @cached_property
    def entries(self) -> list[Entry]:
        """Its own log, with the notes and calls of the same event in its aircraft's other logs."""
        found = list(self.incident.entries.select_related("by")) if self.incident else []
        for other in (each for each in self.situation.related if each.is_now):
            theirs = other.whereabouts.present.own(other.incident.entries.select_related("by"))
            found += [entry for entry in theirs if entry.note or entry.result]
        return sorted(found, key=lambda entry: entry.pk)

    @cached_property
    def rung(self) -> dict[str, Entry] | None:
        """The last call to each number; none where there is no incident to log one in."""
        if self.incident is None:
            return None
        theirs = [entry for entry in self.entries if entry.incident_id != self.incident.pk]
        current = {*theirs, *self.situation.present.own(self.entries)}
        return {entry.phone: entry for entry in self.entries if entry.phone and entry in current}

    def _alert_lines(self) -> Iterator[str]:
        situation = self.situation
        motion = situation.motion
        coarse = ", may be only to half a degree" if situation.is_coarse else ""
        for position in self.positions:
            when = f" at {_in_utc(position['at'])}" if position["at"] else ", time unknown"
            doubt = ", doubtful" if position["doubtful"] else ""
            yield f"Position {position['name']}: {position['minutes']}{when}{coarse}{doubt}"
        yield from (f"Caution: {warning}" for warning in situation.warnings[:MAX_WARNINGS])
        for other in situation.related:
            crash = ", probable crash" if other.suggests_crash else ""
            yield f"Same aircraft: incident {other.incident}{crash}"
        if motion and situation.distress_tracking:
            moving = f"moving {motion.course or 0:03} true, about {motion.knots} kt"
            when = " when last heard" if self.suggests_crash else ""
            yield f"Target{when}: {moving if motion.moving else 'fixed'}"
        if situation.is_cancelled:
            yield f"Cancellation received: {_in_utc(situation.latest.at)}"

    @property
    def anchor(self) -> str:
        """Its place on a page of several."""
        return f"incident-{self.incident.pk}" if self.incident else f"beacon-{self.shown.hex_id}"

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

    @property
    def names_registry(self) -> Alert | None:
        return next((a for a in reversed(self.situation.alerts) if a.registry_phone), None)

    @cached_property
    def notices(self) -> list[Notice]:
        return list(dict.fromkeys(self.situation.notices + self.shown.notices))

    @cached_property
    def positions(self) -> list[dict[str, Any]]:
        positions, base = self.situation.positions, self.base
        return [
            row
            | {
                "nearest": _seen_from(nearest_aerodrome(position), position),
                "from_base": base and _seen_from(base, position),
            }
            for row, position in zip(position_rows(positions), positions, strict=True)
        ]

    @cached_property
    def base(self) -> Aerodrome | None:
        named = self.situation.base
        return aerodrome_named(named, current_state().code) if named else None

    @property
    def undated_positions(self) -> list[dict[str, Any]]:
        return position_rows(self.situation.undated_positions[-MAX_EARLIER_PINS:])

    @property
    def warnings(self) -> list[Text]:
        return self.situation.warnings[: MAX_WARNINGS if self.incident else None]

    @property
    def information(self) -> Alert | None:
        """The last status report or support message, unless a detection has come since."""
        last = max(self.situation.alerts, key=lambda a: (a.received_at, a.pk or 0), default=None)
        return last if last and last.informational else None

    @cached_property
    def related(self) -> list[tuple[Related, list[dict[str, Any]]]]:
        return [(r, position_rows(r.whereabouts.positions)) for r in self.situation.related]

    @property
    def suggests_crash(self) -> bool:
        return any(other.suggests_crash for other in self.situation.related)

    @property
    def has_two_candidates(self) -> bool:
        kinds = {position.kind for position in self.situation.positions}
        return kinds >= {PositionKind.DOPPLER_A, PositionKind.DOPPLER_B}

    @cached_property
    def chart(self) -> Chart | None:
        situation = self.situation
        track = situation.track if situation.distress_tracking else []
        before = situation.other_positions
        if not track:
            before += [
                Position(PositionKind.GNSS, f.latitude, f.longitude) for f in situation.track[:-1]
            ]
        earlier = [Pin(position, "", "earlier") for position in before[-MAX_EARLIER_PINS:]]
        for other in (each for each in situation.related if each.is_now):
            track = track or (other.whereabouts.track if other.distress_tracking else [])
            label = _("Incident %(number)s") % {"number": other.incident.pk}
            earlier += [Pin(p, label, "earlier", p.error_nm) for p in other.whereabouts.positions]
        if len(track) > 1 and situation.distress_tracking:
            earlier.append(Pin(track[0], _("First position"), "earlier"))
        now = [Pin(p, POSITION_NAMES[p.kind], p.kind, p.error_nm) for p in situation.positions]
        return draw(earlier + now, track)
