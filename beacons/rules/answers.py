"""What a filing must say, whatever its ID."""

from collections.abc import Iterator

from beacons.filing import Aircraft, Beacon, BeaconType, Filing
from beacons.findings import Finding, Level
from beacons.marks import address_from_mark, mark_from_address
from beacons.profile import Profile
from beacons.rules.agreement import NO_DESIGNATOR
from beacons.rules.case import Case
from beacons.text import Text

DISTRESS_TRACKING_CLAUSE = "Cospas-Sarsat: GADSS and ELT(DT)s, 2024"

_ASKS = {
    "beacon.hex_id": Text("Enter the beacon’s hex ID. It is on the beacon’s label."),
    "beacon.type": Text("Choose the type of beacon."),
    "owner.name": Text("Enter the name of the owner or operator."),
    "contacts": Text("Add an emergency contact with a telephone number."),
    "contacts.name": Text("Enter this contact’s name."),
    "contacts.phone": Text("Enter this contact’s telephone number."),
    "contacts.address": Text("Enter this contact’s address."),
    "aircraft.mark": Text("Enter the aircraft’s registration mark."),
    "aircraft.colour": Text(
        "Enter the aircraft’s colour, so that searchers know what to look for."
    ),
    "aircraft.operator_designator": Text(
        "Enter the operator’s three-letter designator, or ZGA if it has none. An ELT(DT) alert "
        "names the operator by it."
    ),
    "aircraft.operations_phone": Text(
        "Enter a telephone number at which the operator answers day and night. An ELT(DT) alerts "
        "while the aircraft is still flying."
    ),
}


def missing(field: str, clause: str, level: Level = Level.ERROR) -> Finding:
    item = ".".join(part for part in field.split(".") if not part.isdigit())
    return Finding(level, "required", field, _ASKS[item], clause)


def check(state: Profile, filing: Filing) -> Iterator[Finding]:
    yield from _beacon(state, filing.beacon)
    if not filing.owner.name:
        yield missing("owner.name", state.clauses.answers)
    yield from _contacts(state, filing)
    if filing.aircraft:
        yield from _aircraft(state, filing.aircraft)
    elif not filing.beacon.whereabouts and not filing.beacon.linked_marks:
        message = Text(
            "Say where the beacon is kept. Many false alerts come from stores and from transit."
        )
        clause = state.clauses.answers
        yield Finding(Level.NOTE, "whereabouts_unknown", "beacon.whereabouts", message, clause)
    # A unit combined with an automatic ELT may be filed as one; its ID is still an ELT(DT)'s.
    case = Case.of(state, filing)
    if BeaconType.DISTRESS_TRACKING in (filing.beacon.type, case and case.type) and filing.aircraft:
        for item in ("operator_designator", "operations_phone"):
            has_none = case is not None and getattr(case.decoded, item, "") == NO_DESIGNATOR
            if not (getattr(filing.aircraft, item) or has_none):
                yield missing(f"aircraft.{item}", DISTRESS_TRACKING_CLAUSE, Level.WARNING)


def _beacon(state: Profile, beacon: Beacon) -> Iterator[Finding]:
    clause = state.clauses.types
    if not beacon.type:
        yield missing("beacon.type", clause)
    elif beacon.type not in state.beacon_types:
        message = Text(
            "This register does not take beacons of type %(type)s. Ask the authority where to "
            "register it.",
            type=str(beacon.type),
        )
        yield Finding(Level.ERROR, "type_not_registered", "beacon.type", message, clause)
    elif beacon.linked_marks and beacon.type != BeaconType.PERSONAL:
        message = Text("Only a PLB can be linked to several aircraft. Remove the further marks.")
        yield Finding(Level.ERROR, "only_plb_is_shared", "beacon.linked_marks", message, clause)


def _contacts(state: Profile, filing: Filing) -> Iterator[Finding]:
    clause, contacts = state.clauses.contacts, filing.contacts
    if not any(contact.phone or contact.other_phone for contact in contacts):
        if filing.owner.phone_home or filing.owner.phone_work:
            yield missing("contacts.0.phone" if contacts else "contacts", clause)
        else:
            message = Text(
                "The rescue centre would have nobody to telephone. Add an emergency contact with "
                "a telephone number."
            )
            yield Finding(Level.ERROR, "nobody_to_telephone", "contacts", message, clause)
        return
    if len(contacts) < state.minimum_contacts:
        message = Text("Give at least %(count)s emergency contacts.", count=state.minimum_contacts)
        yield Finding(Level.ERROR, "too_few_contacts", "contacts", message, clause)
    elif len({(each.name.casefold(), each.phone) for each in contacts}) < state.minimum_contacts:
        message = Text("The same contact is given twice. Name another person.")
        yield Finding(Level.ERROR, "too_few_contacts", "contacts", message, clause)

    items = ["name", "phone"]
    if "contacts.address" in state.required_items:
        items.append("address")
    gaps = [[item for item in items if not getattr(contact, item)] for contact in contacts]
    # A gap stops the filing only while the State's minimum is not met without that contact.
    usable = sum(all(f"contacts.{i}" not in state.required_items for i in gap) for gap in gaps)
    for index, gap in enumerate(gaps):
        for item in gap:
            stops = usable < state.minimum_contacts and f"contacts.{item}" in state.required_items
            level = Level.ERROR if stops else Level.WARNING
            yield missing(f"contacts.{index}.{item}", clause, level)

    if sum(not contact.usually_aboard for contact in contacts) < state.contacts_on_ground:
        message = Text(
            "Too few contacts stay on the ground. This State requires %(count)s who are not "
            "usually aboard.",
            count=state.contacts_on_ground,
        )
        yield Finding(Level.ERROR, "too_few_on_ground", "contacts", message, clause)
    elif all(contact.usually_aboard for contact in contacts):
        message = Text(
            "Every contact is usually aboard. Add someone who stays on the ground and knows where "
            "the aircraft is going."
        )
        yield Finding(Level.NOTE, "all_contacts_aboard", "contacts", message, clause)
    elif contacts[0].usually_aboard and any(
        (each.phone or each.other_phone) and not each.usually_aboard for each in contacts
    ):
        message = Text(
            "The first contact is usually aboard, and could not answer after an accident. Put "
            "first somebody who stays on the ground."
        )
        yield Finding(Level.NOTE, "first_contact_aboard", "contacts", message, clause)


def _aircraft(state: Profile, aircraft: Aircraft) -> Iterator[Finding]:
    mark = aircraft.mark
    if not mark:
        yield missing("aircraft.mark", state.clauses.answers)
    elif state.is_foreign(mark):
        message = Text(
            "%(mark)s does not begin with %(prefixes)s. A beacon is coded and registered in the "
            "State where its aircraft is registered. Check the mark.",
            mark=mark,
            prefixes=" / ".join(series.opening for series in state.mark_series),
        )
        clause = state.clauses.aircraft
        yield Finding(Level.WARNING, "foreign_aircraft", "aircraft.mark", message, clause)
    elif aircraft.address and (doubt := _doubt_about_address(state, mark, aircraft.address)):
        clause = state.clauses.address
        yield Finding(Level.WARNING, "address_off_formula", "aircraft.address", doubt, clause)


def _doubt_about_address(state: Profile, mark: str, address: str) -> Text | None:
    """Real aircraft lie off the formula, so this is never grounds for refusal."""
    expected = address_from_mark(mark)
    if expected == address:
        return None
    if expected is None:
        if state.is_own_address(address):
            return None
        return Text(
            "The address %(address)s is not one of this State’s. Check it against the aircraft’s "
            "papers.",
            address=address,
        )
    if other := mark_from_address(address):
        return Text(
            "The address %(address)s normally belongs to %(other)s, and %(mark)s would have "
            "%(expected)s. Check it against the aircraft’s papers.",
            address=address,
            other=other,
            mark=mark,
            expected=expected,
        )
    return Text(
        "%(mark)s would normally have the address %(expected)s, not %(address)s. Check it against "
        "the aircraft’s papers.",
        mark=mark,
        expected=expected,
        address=address,
    )
