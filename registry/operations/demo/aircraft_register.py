"""The demo's aircraft register, which differs from its ELTs in each of the four ways."""

from accounts.models import User
from beacons.marks import mark_key
from registry.operations.demo import invented
from registry.records.aircraft.register_loads import put_in_use, stage
from registry.records.models import Channel, ListedAircraft, Registration

EXPORTED, SOLD, READDRESSED = 24, 26, 27
WITHOUT_BEACON = range(90, 94)


def load_aircraft_register(clerk: User, *, up_to_date: bool) -> None:
    """An earlier one agrees about every aircraft that has an ELT."""
    holders = dict(Registration.objects.live().values_list("mark_key", "owner__name"))
    listed, numbered = [], []
    for number in [*range(47), *WITHOUT_BEACON]:
        described, key = invented.aircraft(number), mark_key(invented.mark(number))
        numbered.append(key)
        person = invented.holder(number + 100, invented.person(number + 3), "")["owner"]
        aircraft = ListedAircraft(
            mark=described["mark"],
            mark_key=key,
            address=invented.address(number + 100 * (up_to_date and number == READDRESSED)),
            owner=holders.get(key, ""),
        )
        if number in WITHOUT_BEACON or (up_to_date and number == SOLD):
            aircraft.manufacturer, aircraft.model = described["manufacturer"], described["model"]
            aircraft.owner = person["name"]
            aircraft.postal_address = f"{person['address']}\n{person['city']}"
            aircraft.email = f"aircraft{number}@example.org" if number % 2 else ""
            aircraft.phones = [{"number": invented.phone(900 + number), "note": ""}]
        if not (up_to_date and number == EXPORTED):
            listed.append(aircraft)
    unlisted = Registration.objects.live().exclude(mark_key__in=["", *numbered])
    for mark, key in set(unlisted.values_list("aircraft__mark", "mark_key")):
        listed.append(ListedAircraft(mark=mark, mark_key=key, owner=holders[key]))
    report = {"rows": len(listed), "rows_left_out": 0, "columns": [], "notes": [], "note_count": 0}
    load = stage(listed, report, by=clerk, file_name="specimen.csv")
    put_in_use(load, by=clerk, channel=Channel.WEB)
