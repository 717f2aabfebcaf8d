"""What other records know of a card's aircraft: its other beacons, and its other people."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, cast

from django.db.models import BooleanField, F, QuerySet, Value

from beacons.filing import BeaconType
from beacons.marks import mark_key, normalise_mark
from registry.prepared_queries import Row, rows
from registry.records.answers.comparing import answered
from registry.records.answers.items import blank_section
from registry.records.answers.search_keys import (
    coded_aircraft,
    decoded_or_none,
    is_coded_for_another,
)
from registry.records.answers.sections import AircraftSection
from registry.records.answers.values import fold
from registry.records.lookup import known_aircraft
from registry.records.lookup.card_rows import as_companion, bare_cards
from registry.records.lookup.cards import PENDING, Card, Clue, Companion, Hit, OtherBeacon, Relation
from registry.records.models import Registration, Submission
from registry.state import current_state

MAX_OTHER_BEACONS = 20
MAX_COMPANIONS = 10

_ACTIVE = Registration.Status.ACTIVE.value
_COLUMNS = ("id", "short_id", "hex_id", "status")


def _beacons_aboard(marks: Sequence[str]) -> QuerySet[Any, Any]:
    """Fitted, carried and filed. A filed PLB's `mark` is all its linked marks, with bars."""
    live, filed = Registration.objects.live(), Submission.objects.open()
    holder = {
        "form": F("type"),
        "lent": F("rented_out"),
        "held_by": F("owner__name_key"),
    }
    nobody = {
        "form": Value(""),
        "lent": Value(False, BooleanField()),
        "held_by": Value(""),
    }
    fitted = live.filter(mark_key__in=marks)
    carried = live.filter(links__mark_key__in=marks)
    return fitted.values(*_COLUMNS, **holder, mark=F("mark_key"), linked=Value(False)).union(
        carried.values(*_COLUMNS, **holder, mark=F("links__mark_key"), linked=Value(True)),
        filed.filter(mark_key__in=marks).values(
            *_COLUMNS, **nobody, mark=F("mark_key"), linked=Value(False)
        ),
        filed.exclude(linked_keys="").values(
            *_COLUMNS, **nobody, mark=F("linked_keys"), linked=Value(True)
        ),
        all=True,
    )


def coded_for_another(card: Card) -> str:
    """The mark or address in the ID, if the record has another aircraft or none."""
    decoded = decoded_or_none(card.hex_id)
    if decoded is None or (card.aircraft and not is_coded_for_another(decoded, card.aircraft)):
        return ""
    mark, address = coded_aircraft(decoded)
    return mark or address


def _named(card: Card) -> dict[str, str]:
    """By key, the marks in the words on where it is kept, such as "Lent to CS-ABC"."""
    kept = card.beacon["whereabouts"]
    if not kept or card.ended_at:
        return {}
    words = re.findall(r"\b\w\w?-\w{2,5}\b|\b[A-Z0-9]{4,7}\b", kept)
    series = current_state().mark_series
    return {mark_key(w): normalise_mark(w) for w in words if any(s.holds(w) for s in series)}


def _carrying(card: Card) -> dict[str, str]:
    """By key, the aircraft that it is said to be in besides the record's own."""
    linked = {mark_key(mark): mark for mark in card.beacon["linked_marks"] if not card.ended_at}
    return linked | _named(card) if card.beacon["rented_out"] else linked


def is_visitor(form: str, lent: bool | None) -> bool:
    """A pilot's PLB or a loaner says nothing of who holds the aircraft."""
    return form == BeaconType.PERSONAL or bool(lent)


def reaches_other_aircraft(card: Card) -> bool:
    is_portable = card.beacon["rented_out"] or card.beacon["linked_marks"]
    return bool(is_portable or card.ended_at or _named(card) or coded_for_another(card))


def add_company(cards: Sequence[Card]) -> None:
    marks = {id(card): _marks_of(card) for card in cards}
    aboard = defaultdict(list)
    found = rows(_beacons_aboard, {key for each in marks.values() for key in each})
    for row in sorted(found, key=lambda row: (row["status"] != _ACTIVE, row["hex_id"])):
        for key in row["mark"].strip("|").split("|"):
            aboard[key].append(row)

    wanted = [(card, list(_related(card, marks[id(card)], aboard))) for card in cards]
    hits = [_hit(row) for _card, related in wanted for _relation, row in related]
    others = {card.short_id: card for card, _row in bare_cards(hits)}
    for card, related in wanted:
        card.companions += [
            as_companion(others[row["short_id"]], relation)
            for relation, row in related[:MAX_COMPANIONS]
            if row["short_id"] in others
        ]
        _add_holders_without_beacons(card, marks[id(card)])
        card.carrier = _carrier_of(card)
        key = mark_key(card.look_for["mark"]) if card.look_for else ""
        card.other_beacons = _other_beacons(card, aboard.get(key, []))


def _hit(row: Row) -> Hit:
    if row["status"] == _ACTIVE:
        return Hit(row["short_id"], Clue.MARK, registration_id=row["id"])
    return Hit(row["short_id"], Clue.MARK, submission_id=row["id"])


def _marks_of(card: Card) -> dict[str, Relation]:
    """Each aircraft that it has to do with, and what that aircraft's holder is to it."""
    marks = {mark_key(coded_for_another(card)): Relation.CODED}
    marks |= dict.fromkeys(_named(card), Relation.NAMED)
    marks |= dict.fromkeys(_carrying(card), Relation.CARRIER)
    if card.status != _ACTIVE:
        marks[card.mark_key] = Relation.HOLDER
    elif is_visitor(card.beacon["type"], card.beacon["rented_out"]):
        marks[card.mark_key] = Relation.CARRIER
    else:
        marks[card.mark_key] = Relation.RIVAL
    return {key: relation for key, relation in reversed(marks.items()) if key}


def _related(
    card: Card, marks: dict[str, Relation], aboard: dict[str, list[Row]]
) -> Iterator[tuple[Relation, Row]]:
    """One record for each holder of each of its aircraft, the latest entered first."""
    for key, relation in marks.items():
        here = [row for row in aboard.get(key, []) if not row["linked"]]
        others = [row for row in here if row["short_id"] != card.short_id]
        live = sorted((row for row in others if row["status"] == _ACTIVE), key=lambda r: -r["id"])
        fitted = [row for row in live if not is_visitor(row["form"], row["lent"])]
        # An account is no holder: a workshop's keeps the records of many.
        seen = {fold(card.owner["name"])} if relation is Relation.RIVAL else set()
        for row in fitted or (live if relation is Relation.HOLDER else ()):
            if row["held_by"] not in seen:
                yield relation, row
            seen.add(row["held_by"])
        if card.ended_at and relation is Relation.HOLDER and not live:
            yield from ((Relation.FILED, row) for row in others[:3])


def _add_holders_without_beacons(card: Card, marks: dict[str, Relation]) -> None:
    """The aircraft that a loaner is in, or one that a buyer has listed since the record ended."""
    described = {mark_key(each.mark) for each in card.companions}
    wanted = {key for key, relation in marks.items() if relation is Relation.CARRIER}
    if card.ended_at and card.mark_key:
        wanted.add(card.mark_key)
    keys = sorted(wanted - described)[:MAX_COMPANIONS]
    for known in known_aircraft.of_marks(keys, besides=(card.owner_id, card.mark_key)):
        key = mark_key(known.aircraft["mark"])
        is_its_own = key == card.mark_key and known.owner["name"] == card.owner["name"]
        is_earlier = card.ended_at and card.confirmed_at and known.dated < card.confirmed_at.date()
        if not (is_its_own or is_earlier):
            people = known.owner, known.contacts, known.aircraft
            card.companions.append(Companion(marks[key], "", *people))


def _carrier_of(card: Card) -> AircraftSection | None:
    """The aircraft that was asked for, or else the only one that it can be in."""
    carrying, asked = _carrying(card), mark_key(card.asked)
    if asked in carrying:
        key = asked
    elif card.aircraft:
        key = card.mark_key
    elif len(carrying) == 1:
        (key,) = carrying
    else:
        return None
    carriers = (each.aircraft for each in card.related(Relation.CARRIER))
    described = next((each for each in carriers if each and mark_key(each["mark"]) == key), None)
    if key != card.mark_key:
        return described or cast(
            AircraftSection, blank_section("aircraft") | {"mark": carrying[key]}
        )
    # A lender seldom knows more of the aircraft than its mark.
    filled = described and cast(AircraftSection, described | answered(card.aircraft))
    return filled if filled and card.beacon["rented_out"] and filled != card.aircraft else None


def _other_beacons(card: Card, aboard: list[Row]) -> list[OtherBeacon]:
    others: dict[str, OtherBeacon] = {}
    for row in aboard:
        status = _ACTIVE if row["status"] == _ACTIVE else PENDING
        other: OtherBeacon = {"hex_id": row["hex_id"], "type": row["form"], "status": status}
        others.setdefault(row["short_id"], other)
    others.pop(card.short_id, None)
    return list(others.values())[:MAX_OTHER_BEACONS]
