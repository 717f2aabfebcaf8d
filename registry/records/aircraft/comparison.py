"""Keeps the discrepancies with the aircraft register up to date, by following the history."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterator

from django.db.models import QuerySet
from django.utils import timezone

from beacons.marks import mark_key
from registry.records.lookup.aircraft_register import Fitted, Kind, disagreements
from registry.records.lookup.owner_names import name_key
from registry.records.models import (
    AircraftLink,
    AircraftLoad,
    Coverage,
    Discrepancy,
    ListedAircraft,
    Registration,
    RegistrationEvent,
)
from registry.records.writing import writing
from registry.state import state_zone

NOT_COMPARED = -1
EVENTS_A_ROUND = 1000
KEYS_A_QUERY = 500
MARKS_IN_AN_EVENT = [
    f"{side}__{path}"
    for side in ("before", "after")
    for path in ("aircraft__mark", "beacon__linked_marks")
]


def bring_up_to_date(rounds: int = 20) -> None:
    """Costs two small queries when nothing has changed. After an import, call it until done."""
    for _round in range(rounds):
        load = AircraftLoad.objects.filter(in_use=True).defer("report").first()
        if load is None:
            return
        later = RegistrationEvent.objects.filter(pk__gt=load.compared_to).order_by("pk")
        keys: set[str] | None = None
        if load.compared_to == NOT_COMPARED:
            reached = later.values_list("pk", flat=True).last() or 0
        elif events := list(later.values_list("pk", *MARKS_IN_AN_EVENT)[:EVENTS_A_ROUND]):
            reached, keys = events[-1][0], set()
            for value in (value for _pk, *values in events for value in values if value):
                keys |= {mark_key(str(m)) for m in (value if isinstance(value, list) else [value])}
        else:
            return
        # Compared before the lock is taken. What changes meanwhile has later events.
        found = _compare(load, keys)
        with writing():
            unmoved = AircraftLoad.objects.filter(pk=load.pk, compared_to=load.compared_to)
            if unmoved.update(compared_to=reached):
                _store(found, keys)
                _record_coverage(load)


def _among(rows: QuerySet, keys: Collection[str] | None) -> QuerySet:
    return rows if keys is None else rows.filter(mark_key__in=keys)


def _compare(load: AircraftLoad, keys: set[str] | None) -> dict[str, Discrepancy]:
    """By their facts, those of these marks; of all, without any."""
    columns = ("load", "mark", "mark_key", "address", "serial_number", "owner", "operator")
    listings = _among(load.aircraft.only(*columns, "has_left"), keys)
    listed: dict[str, ListedAircraft] = {each.mark_key: each for each in listings.iterator(5000)}
    links = AircraftLink.objects.filter(registration__status=Registration.Status.ACTIVE)
    equipped = set(_among(links, keys).values_list("mark_key", flat=True))
    found: dict[str, Discrepancy] = {}
    concerned = defaultdict(list)
    for pk, key, beacon in _fitted(keys):
        equipped.add(key)
        for kind in disagreements(beacon, listed.get(key)):
            facts = _digest(kind, key, *_said(kind, beacon, listed.get(key)))
            concerned[facts].append(pk)
            found[facts] = Discrepancy(kind=kind, mark=beacon.mark, mark_key=key, facts=facts)
            found[facts].registration_ids = concerned[facts]
    for key, aircraft in listed.items():
        if not (aircraft.has_left or key in equipped):
            facts = _digest(Kind.NO_BEACON, key, name_key(aircraft.owner), aircraft.serial_number)
            found[facts] = Discrepancy(
                kind=Kind.NO_BEACON, mark=aircraft.mark, mark_key=key, facts=facts
            )
    return found


def _fitted(keys: set[str] | None) -> Iterator[tuple[int, str, Fitted]]:
    live = _among(Registration.objects.live().exclude(aircraft=None), keys).order_by("pk")
    columns = ("hex_id", "type", "owner__name", "aircraft__mark", "aircraft__address")
    for pk, key, *values in live.values_list("pk", "mark_key", *columns).iterator(5000):
        yield pk, key, Fitted(*values)


def _said(kind: Kind, beacon: Fitted, listed: ListedAircraft | None) -> list[str]:
    """The facts on which a dismissal rests. A new spelling of a name is no new fact."""
    if listed and kind is Kind.ADDRESS_DIFFERS:
        return [listed.address, *sorted(beacon.addresses() - {listed.address})]
    if listed and kind is Kind.OWNER_DIFFERS:
        return [name_key(beacon.holder), name_key(listed.owner)]
    return [name_key(beacon.holder)]


def _digest(*facts: str) -> str:
    return hashlib.blake2b("\n".join(facts).encode(), digest_size=16).hexdigest()


def _store(found: dict[str, Discrepancy], keys: set[str] | None) -> None:
    stored = _among(Discrepancy.objects.all(), keys).values_list("pk", "facts", "registration_ids")
    settled = []
    for pk, facts, registration_ids in list(stored):
        if (standing := found.pop(facts, None)) is None:
            settled.append(pk)
        elif standing.registration_ids != registration_ids:
            Discrepancy.objects.filter(pk=pk).update(registration_ids=standing.registration_ids)
    for start in range(0, len(settled), KEYS_A_QUERY):
        Discrepancy.objects.filter(pk__in=settled[start : start + KEYS_A_QUERY]).delete()
    Discrepancy.objects.bulk_create(found.values(), batch_size=2000)


def _record_coverage(load: AircraftLoad) -> None:
    without = Discrepancy.objects.filter(kind=Kind.NO_BEACON).count()
    Coverage.objects.update_or_create(
        day=timezone.localdate(timezone=state_zone()),
        defaults={"aircraft": load.aircraft_count, "with_beacon": load.aircraft_count - without},
    )
