"""A look-up's result, arranged for its page."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from beacons import Decoded, DecodeError, decode
from registry.incidents.models import Incident
from registry.notices.models import Notice
from registry.records.answers.choices import BEACON_TYPES, KINDS
from registry.records.answers.comparing import differences
from registry.records.answers.display import show, show_in
from registry.records.answers.items import ITEMS
from registry.records.answers.sections import Section, by_name
from registry.records.lookup import (
    Call,
    Card,
    Caution,
    Match,
    Note,
    Result,
    Unverified,
    calls_of,
    cautions_of,
    notes_of,
    reason_of,
)
from registry.records.lookup.calls import adds_numbers
from registry.records.lookup.cards import AIRCRAFT_REGISTER, Clue, KnownAircraft, Relation
from registry.rescue.plain_text import as_plain_text
from registry.site.formats import day

MAX_EARLIER_INCIDENTS = 5
MAX_CAUTION_LINES = 4
BEACON_ROWS = (
    "type", "manufacturer", "model", "serial_number", "transmits_position", "battery_expires_on"
)  # fmt: skip
AIRCRAFT_ROWS = (
    "address", "operator", "operator_designator", "category", "usage", "navigation", "selcal", "ssr"
)  # fmt: skip
OWNER_ROWS = ("name", "address", "postal_code", "city", "country", "email", "fax")

KNOWN_AIRCRAFT_ROWS = (
    "colour", "max_persons", "home_airport", "communication", "emergency_equipment",
    "fixed_elt_121_5", "address", "operator",
)  # fmt: skip
_LISTS = {
    **dict.fromkeys((Clue.OPERATOR, Clue.CALL_SIGN), "operator"),
    **dict.fromkeys((Clue.FORMER_MARK, Clue.FORMER_TEXT), "former"),
    **dict.fromkeys((Clue.SIMILAR_MARK, Clue.SIMILAR_NAME), "similar"),
    Clue.CODED_MARK: "coded",
}
# What a list's heading says already.
_HEADED = (
    "near_match",
    "similar_mark",
    "similar_name",
    "former_mark",
    "former_details",
    "no_beacon",
)

Rows = list[tuple[str, str]]


def rows_of(section: str, values: Section | None, names: Iterable[str]) -> Rows:
    """The label and wording of each of these items that is answered."""
    items = [ITEMS[f"{section}.{name}"] for name in names] if values else []
    shown = [(str(item.label), show_in(item, values or {})) for item in items]
    return [row for row in shown if row[1]]


class _Shown:
    card: Card | KnownAircraft

    @cached_property
    def cautions(self) -> list[Caution]:
        return cautions_of(self.card, self.calls)

    @cached_property
    def calls(self) -> list[Call]:
        return calls_of(self.card)

    @property
    def found_by(self) -> str:
        return reason_of(self.card)

    @property
    def tags(self) -> list[str]:
        return list(dict.fromkeys(c.title for c in self.cautions if c.code not in _HEADED))

    @property
    def brief(self) -> str:
        """What tells one aircraft in a list from the next."""
        aircraft = by_name(self.card.look_for)
        return " · ".join(filter(None, map(aircraft.get, ("colour", "home_airport"))))


@dataclass
class ShownAircraft(_Shown):
    card: KnownAircraft

    @property
    def source(self) -> str:
        is_listed = self.card.source == AIRCRAFT_REGISTER
        wording = _("Aircraft register of %(date)s") if is_listed else _("As reported on %(date)s")
        return wording % {"date": day(self.card.dated)}

    @property
    def facts(self) -> Rows:
        owner = rows_of("owner", self.card.owner, OWNER_ROWS)
        return rows_of("aircraft", self.card.aircraft, KNOWN_AIRCRAFT_ROWS) + owner


@dataclass
class ShownCard(_Shown):
    card: Card
    instead_of: str = ""  # an unregistered ID, which names this card's aircraft
    alert_lines: Sequence[str] = ()

    @property
    def notes(self) -> list[Note]:
        return notes_of(self.card)

    @property
    def brief(self) -> str:
        return " · ".join(filter(None, (super().brief, self.kind)))

    @property
    def operations_phone(self) -> str:
        """Unless it is dead."""
        phone = by_name(self.card.aircraft).get("operations_phone", "")
        return phone if any(phone in c.phones and not c.dead for c in self.calls) else ""

    @property
    def is_crowded(self) -> bool:
        """Whether its cautions could push the first number off the screen."""
        return sum(1 + len(each.message) // 110 for each in self.cautions) > MAX_CAUTION_LINES

    @property
    def plain_text(self) -> str:
        return as_plain_text(self.card, self.instead_of, self.alert_lines)

    @property
    def kind(self) -> str:
        return str(BEACON_TYPES.get(self.card.beacon["type"], ""))

    @property
    def slip(self) -> str:
        return self.found_by if self.card.match is Match.NEAR else ""

    @property
    def details(self) -> list[tuple[str, Rows]]:
        card = self.card
        parts = [
            (_("Beacon"), [] if self.instead_of else rows_of("beacon", card.beacon, BEACON_ROWS)),
            (_("Aircraft"), rows_of("aircraft", card.look_for, AIRCRAFT_ROWS)),
            (_("Owner"), rows_of("owner", card.owner, OWNER_ROWS)),
        ]
        return [part for part in parts if part[1]]

    @property
    def other_beacons(self) -> list[Section]:
        others = self.card.other_beacons
        return [other | {"kind": BEACON_TYPES.get(other["type"], "")} for other in others]

    @property
    def submissions(self) -> list[dict[str, Any]]:
        """Each with only what would change whom to ring or what to look for."""
        own = calls_of(replace(self.card, companions=[], reports=[]))
        return [
            {
                "submission": submission,
                "kind": KINDS[submission.kind],
                "calls": calls if (calls := calls_of(submission)) != own else [],
                "changes": self._changes(submission),
            }
            for submission in self.card.submissions_beside
        ]

    def _changes(self, submission: Unverified) -> Rows:
        def telling(record: Card | Unverified) -> dict[str, Any]:
            beacon = {name: record.beacon[name] for name in ("whereabouts", "linked_marks")}
            return {"beacon": beacon, "aircraft": record.aircraft}

        changes = differences(telling(self.card), telling(submission))
        rows = [(str(c.item.label), show(c.item, c.after)) for c in changes]
        if self.card.aircraft and not submission.aircraft:
            rows.append((_("Aircraft"), _("No aircraft")))
        rows.append((str(ITEMS["reason"].label), show(ITEMS["reason"], submission.reason)))
        return [row for row in rows if row[1]]


@dataclass
class ShownResult:
    """At most one card in full, which is never a near match, and the rest in short lists."""

    result: Result
    incident: Incident | None = None  # the one being shown, which is no earlier incident
    alert_lines: Sequence[str] = ()  # what its alerts add to the plain text
    at: datetime = field(default_factory=timezone.now)
    lead: ShownCard | None = field(init=False)

    def __post_init__(self) -> None:
        is_its_own = self.result.exact or (self.result.lead and self.result.lead.had_id_asked)
        unregistered = "" if is_its_own else self.result.typed_id
        lead = self.result.lead
        self.lead = ShownCard(lead, unregistered, self.alert_lines) if lead else None

    @property
    def has_only_similar_ids(self) -> bool:
        return all(card.match is Match.NEAR for card in self.result.cards)

    @property
    def hex_id(self) -> str:
        return self.result.typed_id or (self.lead.card.hex_id if self.lead else "")

    @cached_property
    def lists(self) -> dict[str, list[ShownCard]]:
        lists: dict[str, list[ShownCard]] = {}
        for card in self.result.cards[bool(self.lead) :]:
            name = _LISTS.get(card.clue, card.match.value)
            lists.setdefault(name, []).append(ShownCard(card))
        return lists

    @property
    def aircraft_in_full(self) -> list[ShownAircraft]:
        """Those that are surely what was asked for, where no card is."""
        sure = [each for each in self.result.aircraft if each.clue in (Clue.MARK, Clue.ADDRESS)]
        return [] if self.lead else list(map(ShownAircraft, sure))

    @property
    def aircraft_listed(self) -> list[ShownAircraft]:
        in_full = [each.card for each in self.aircraft_in_full]
        return [ShownAircraft(each) for each in self.result.aircraft if each not in in_full]

    @property
    def subject(self) -> Decoded | None:
        """The beacon searched for, or else the one that was found."""
        if self.result.decoded is None and self.lead:
            with suppress(DecodeError):
                return decode(self.lead.card.hex_id)
        return self.result.decoded

    @property
    def holder(self) -> ShownCard | None:
        """The aircraft's live record, if the card that leads would have somebody else rung."""
        if self.lead is None or self.lead.card.status == "active":
            return None
        others = self.lists.get(Match.AIRCRAFT, [])
        card = self.lead.card
        ids = [each.hex_id for each in card.related(Relation.HOLDER) if adds_numbers(each, card)]
        return next((each for each in others if each.card.hex_id in ids), None)

    @cached_property
    def _incidents(self) -> list[Incident]:
        earlier = Incident.objects.filter(short_id=self.hex_id[:15]).listed()
        earlier = earlier.exclude(pk=self.incident.pk) if self.incident else earlier
        return list(earlier[: MAX_EARLIER_INCIDENTS + 1]) if self.hex_id else []

    @property
    def incidents(self) -> list[Incident]:
        return self._incidents[:MAX_EARLIER_INCIDENTS]

    @property
    def more_incidents(self) -> bool:
        return len(self._incidents) > MAX_EARLIER_INCIDENTS

    @cached_property
    def notices(self) -> list[Notice]:
        return list(Notice.objects.for_beacons([self.hex_id])) if self.hex_id else []
