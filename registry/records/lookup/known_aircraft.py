"""Aircraft that the register knows, but in which it has no live ELT."""

from collections.abc import Iterable
from typing import cast

from django.db.models import Exists, OuterRef, Q

from registry.records.answers.items import blank_section
from registry.records.answers.sections import AircraftSection, Contact, OwnerSection
from registry.records.lookup.cards import AIRCRAFT_REGISTER, KnownAircraft
from registry.records.models import Aircraft, ListedAircraft, Registration

MAX_KNOWN_AIRCRAFT = 20


def without_beacon(condition: Q) -> list[KnownAircraft]:
    """One more than can be listed, at most; the latest of a mark's holders first."""
    carried = Registration.objects.live().filter(mark_key=OuterRef("mark_key"))
    # A pilot's PLB gives the aircraft a card, but not its holder's numbers.
    its_own = carried.filter(Q(aircraft=OuterRef("pk")) | ~Q(type="PLB") & ~Q(rented_out=True))
    found = Aircraft.objects.filter(condition, ~Exists(its_own)).exclude(owner__name="")
    rows = list(found.select_related("owner", "departure")[: MAX_KNOWN_AIRCRAFT + 1])
    rows.sort(key=lambda row: (row.mark_key, -row.reported_at.timestamp()))
    return [_known(row) for row in rows]


def of_marks(keys: Iterable[str]) -> list[KnownAircraft]:
    return without_beacon(Q(mark_key__in=wanted)) if (wanted := set(keys)) else []


def listed(condition: Q) -> list[KnownAircraft]:
    """From the State's aircraft register, which says who owns it but not whom to ring."""
    found = ListedAircraft.objects.in_use().filter(condition).select_related("load")
    return [_listed(row) for row in found[: MAX_KNOWN_AIRCRAFT + 1]]


def _listed(row: ListedAircraft) -> KnownAircraft:
    described = {name: getattr(row, name) for name in ("mark", "address", "manufacturer", "model")}
    owner = {"name": row.owner, "address": row.postal_address, "email": row.email}
    contacts = [
        blank_section("contacts")
        | {"name": row.owner or row.operator, "phone": each["number"], "phone_note": each["note"]}
        for each in row.phones
    ]
    return KnownAircraft(
        aircraft=cast(
            AircraftSection, blank_section("aircraft") | described | {"operator": row.operator}
        ),
        owner=cast(OwnerSection, blank_section("owner") | owner),
        contacts=cast(list[Contact], contacts),
        source=AIRCRAFT_REGISTER,
        dated=row.dated,
        has_left=row.has_left,
    )


def _known(aircraft: Aircraft) -> KnownAircraft:
    """Listing an aircraft asks for no contacts, so they are those of the holder's latest ELT."""
    holder, live = aircraft.owner, Registration.objects.live().select_related("owner")
    latest = live.filter(owner=holder).order_by("-confirmed_at").first()
    if latest is None and holder.organisation_id:
        of_account = live.filter(owner__organisation=holder.organisation_id)
        latest = of_account.order_by("-confirmed_at").first()
    return KnownAircraft(
        aircraft=cast(AircraftSection, aircraft.answers()),
        owner=cast(OwnerSection, holder.answers()),
        contacts=latest.contacts if latest else [],
        dated=aircraft.reported_at.date(),
        has_left=hasattr(aircraft, "departure"),
    )
