"""Aircraft that the register knows, but in which it has no live ELT."""

from collections.abc import Collection, Sequence
from functools import cache
from typing import Any, cast

from django.db.models import BigIntegerField, Exists, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Cast

from registry.prepared_queries import Build, rows
from registry.records.answers.items import blank_section
from registry.records.answers.sections import AircraftSection, Contact, OwnerSection
from registry.records.lookup.cards import AIRCRAFT_REGISTER, KnownAircraft
from registry.records.lookup.key_conditions import Condition, padded, with_marks
from registry.records.lookup.typed_words import Groups
from registry.records.lookup.word_index import as_keys, by_index, having
from registry.records.models import Aircraft, ListedAircraft, Owner, Registration, StaffTask

MAX_KNOWN_AIRCRAFT = 20
MOST_CONSIDERED = 300

Held = tuple[int | None, str]  # an owner, and the key of its aircraft's mark


@cache
def _fitting(condition: Condition) -> Build:
    def build(keys: Sequence[str]) -> QuerySet[Any, Any]:
        carried = Registration.objects.live().filter(mark_key=OuterRef("mark_key"))
        # A pilot's PLB gives the aircraft a card, but not its holder's numbers.
        own = carried.filter(Q(aircraft=OuterRef("pk")) | ~Q(type="PLB") & ~Q(rented_out=True))
        found = Aircraft.objects.filter(condition(keys))
        return found.values("id", "owner", "mark_key", is_equipped=Exists(own))[:MOST_CONSIDERED]

    return build


def without_beacon(
    condition: Condition, keys: Sequence[str], besides: Held | None = None
) -> list[KnownAircraft]:
    """One more than can be listed, at most; the latest of a mark's holders first."""
    fitting = (row for row in rows(_fitting(condition), keys) if not row["is_equipped"])
    ids = [row["id"] for row in fitting if (row["owner"], row["mark_key"]) != besides]
    if not ids:
        return []
    found = Aircraft.objects.filter(pk__in=ids).exclude(owner__name="")
    bare = list(found.select_related("owner", "departure")[: MAX_KNOWN_AIRCRAFT + 1])
    bare.sort(key=lambda row: (row.mark_key, -row.reported_at.timestamp()))
    return [_known(row) for row in bare]


def of_marks(keys: Collection[str], besides: Held | None = None) -> list[KnownAircraft]:
    return without_beacon(with_marks, padded(keys), besides)


def described(groups: Groups) -> list[KnownAircraft]:
    with by_index():
        return without_beacon(having, as_keys(groups))


def of_owners(groups: Groups) -> list[KnownAircraft]:
    with by_index():
        return without_beacon(_of_owners, as_keys(groups))


def _of_owners(keys: Sequence[str]) -> Q:
    return Q(owner__in=Owner.objects.filter(having(keys)).values("pk")[:MOST_CONSIDERED])


def listed(condition: Q) -> list[KnownAircraft]:
    """From the State's aircraft register, which says who owns it but not whom to ring."""
    found = ListedAircraft.objects.in_use().filter(condition).select_related("load")
    return [_listed(row) for row in found[: MAX_KNOWN_AIRCRAFT + 1]]


def marks_with(address: str) -> list[str]:
    """Those to which the aircraft register gives this 24-bit address."""
    found = ListedAircraft.objects.in_use().filter(address=address, has_left=False)
    return list(found.values_list("mark", flat=True)[:3]) if address else []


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


def _as_id(keys: Sequence[str]) -> Any:
    return Cast(Value(keys[0]), BigIntegerField())


@cache
def _latest_contacts(of: str) -> Build:
    def build(keys: Sequence[str]) -> QuerySet[Any, Any]:
        held = Registration.objects.live().filter(**{of: _as_id(keys)})
        return held.order_by("-confirmed_at").values("contacts", "owner")[:1]

    return build


def _dead_phones(keys: Sequence[str]) -> QuerySet[Any, Any]:
    reported = StaffTask.objects.open().exclude(dead_phone="")
    return reported.filter(registration__owner=_as_id(keys)).values("dead_phone")


def _known(aircraft: Aircraft) -> KnownAircraft:
    """Listing an aircraft asks for no contacts, so they are those of the holder's latest ELT."""
    holder = aircraft.owner
    latest = rows(_latest_contacts("owner"), [str(holder.pk)])
    if not latest and holder.organisation_id:
        latest = rows(_latest_contacts("owner__organisation"), [str(holder.organisation_id)])
    holders = {holder.pk, *(row["owner"] for row in latest)}
    return KnownAircraft(
        aircraft=cast(AircraftSection, aircraft.answers()),
        owner=cast(OwnerSection, holder.answers()),
        contacts=latest[0]["contacts"] if latest else [],
        dated=aircraft.reported_at.date(),
        dead_phones={row["dead_phone"] for pk in holders for row in rows(_dead_phones, [str(pk)])},
        has_left=hasattr(aircraft, "departure"),
    )
