"""What a card has to add that casts no doubt on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from registry.prepared_queries import rows
from registry.records.answers.searcher_notes import notes_in_force
from registry.records.answers.sections import BeaconSection
from registry.records.lookup.cards import Card, Relation
from registry.records.lookup.cautions import QUOTED
from registry.records.models import Registration
from registry.site.formats import day


@dataclass(frozen=True, slots=True)
class Note:
    code: str  # stable: clients branch on it
    title: str
    text: str


def _said_of(short_ids: Sequence[str]) -> QuerySet[Any, Any]:
    fitted = Registration.objects.live().filter(short_id__in=short_ids).exclude(aircraft=None)
    return fitted.values("hex_id", "remarks", "notes_until", for_searchers=F("searcher_notes"))


def add_notes_of_other_beacons(cards: Sequence[Card]) -> None:
    """An owner tells of the parachute on one form, and any of the aircraft's beacons may fire."""
    wanted = {other["hex_id"][:15] for card in cards for other in card.other_beacons}
    said = {row["hex_id"]: row for row in rows(_said_of, wanted)}
    for card in cards:
        known = {"", card.owner_remarks, notes_in_force(card.beacon)}
        for row in filter(None, (said.get(other["hex_id"]) for other in card.other_beacons)):
            for text in (notes_in_force(row | {"notes": row["for_searchers"]}), row["remarks"]):
                if text not in known:
                    known.add(text)
                    card.said_of_others.append((row["hex_id"], text))


def notes_of(card: Card) -> list[Note]:
    return [note for note in (*_of_holder(card), *_of_others(card)) if note.text]


def _of_holder(card: Card) -> Iterator[Note]:
    yield _for_searchers("for_searchers", _("Notes for searchers"), card.beacon)
    for each in card.submissions_beside:
        if notes_in_force(each.beacon) != notes_in_force(card.beacon):
            yield _for_searchers("for_searchers_unverified", _("Unverified notes"), each.beacon)
    yield Note("remarks", _("Owner’s remarks"), card.owner_remarks)
    yield Note("end_remarks", _("Remarks on de-registration"), card.remarks)
    for contact in card.contacts:
        if not (contact["phone"] or contact["other_phone"]):
            known = ", ".join(filter(None, (contact["name"], contact["address"])))
            yield Note("contact_without_number", _("Contact without a number"), known)


def _for_searchers(code: str, title: str, beacon: BeaconSection) -> Note:
    if until := beacon["notes_until"]:
        title = _("%(notes)s, until %(day)s") % {
            "notes": title,
            "day": day(date.fromisoformat(until)),
        }
    return Note(code, title, notes_in_force(beacon))


def _of_others(card: Card) -> Iterator[Note]:
    for hex_id, text in card.said_of_others:
        title = _("Noted with this aircraft’s beacon %(hex_id)s") % {"hex_id": hex_id}
        yield Note("other_beacon", title, text)
    for text in card.import_notes:
        yield Note("import", _("From the import"), text)
    for report in card.reports:
        if len(report.text) > QUOTED:
            yield Note("report", _("Report in full"), report.text)
    for each in card.related(Relation.CARRIER):
        if aircraft := each.aircraft:
            kind = f"{aircraft['manufacturer']} {aircraft['model']}".strip()
            facts = (each.mark, kind, aircraft["colour"], each.owner["name"])
            yield Note("carried_in", _("Carried in"), ", ".join(filter(None, facts)))
