"""Puts on a card where the State's aircraft register disagrees with it."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import QuerySet, Subquery

from registry.prepared_queries import Row, rows
from registry.records.lookup.aircraft_register import Fitted, Kind, disagreements
from registry.records.lookup.cards import Card, Listing
from registry.records.models import AircraftLoad, ListedAircraft

COLUMNS = ("mark_key", "address", "owner", "operator", "phones", "has_left")


def _dates() -> QuerySet[Any, Any]:
    return AircraftLoad.objects.filter(in_use=True).values("dated")


def listing_date() -> Subquery:
    """For a query of registrations: that of the load in use, so that no load costs no query."""
    return Subquery(_dates()[:1])


def _listings(keys: Sequence[str]) -> QuerySet[Any, Any]:
    return ListedAircraft.objects.in_use().filter(mark_key__in=keys).values(*COLUMNS)


def add_listings(found: Sequence[tuple[Card, Row | None]]) -> None:
    cards = [card for card, _row in found if card.mark_key]
    if not cards:
        return
    loads = [{"dated": row["listed_on"]} for _card, row in found if row] or _dates()
    dated: date | None = next((load["dated"] for load in loads), None)
    if dated is None:
        return
    keys = {card.mark_key for card in cards}
    listings = {row["mark_key"]: ListedAircraft(**row) for row in rows(_listings, keys)}
    for card in cards:
        listed = listings.get(card.mark_key)
        beacon = Fitted.of(
            {"beacon": card.beacon, "owner": card.owner, "contacts": [], "aircraft": card.aircraft}
        )
        kinds: set[str] = set(disagreements(beacon, listed))
        if card.ended_at:  # that its aircraft has gone too is no news
            kinds.discard(Kind.AIRCRAFT_LEFT)
        if kinds:
            said = listed or ListedAircraft()
            card.listing = Listing(dated, kinds, said.owner, said.phones, said.address)
