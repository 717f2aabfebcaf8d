"""Reads cards. The usual one takes one query."""

from collections.abc import Sequence

from registry.records.lookup.card_rows import bare_cards
from registry.records.lookup.cards import Card, Hit
from registry.records.lookup.listed_doubts import add_listings
from registry.records.lookup.notes import add_notes_of_other_beacons
from registry.records.lookup.open_matters import add_incidents, add_tasks
from registry.records.lookup.same_aircraft import add_company, reaches_other_aircraft


def read_cards(hits: Sequence[Hit]) -> list[Card]:
    """In the order of the hits. An exact hit gives each record of its ID, the live one first."""
    found = bare_cards(hits)
    add_company(
        [c for c, row in found if not row or row["has_others"] or reaches_other_aircraft(c)]
    )
    add_tasks([c for c, row in found if not row or row["has_tasks"] or c.companions])
    add_incidents([c for c, row in found if not row or row["any_incident"]])
    add_listings(found)
    add_notes_of_other_beacons([c for c, _row in found if c.other_beacons])
    return [card for card, _row in found]
