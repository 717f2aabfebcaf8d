"""What passes from a record to its buyer or its successor, and what stays behind."""

import pytest

from registry.records.answers.items import blank_section
from registry.records.entering.sale import aircraft_without_seller, sellers_own
from tests import cast

DESK = {
    "operations_contact": "Centro",
    "operations_phone": "+351210000024",
    "operations_phone_note": "24h",
}
TRIP = {"notes": "To Faro", "notes_until": "2099-01-01"}


def passed_on(operator, owner="Ana Silva", contacts=("", "Rui Costa")):
    aircraft = {"colour": "Azul", "operator": operator, "operator_designator": "ABC"} | DESK
    people = {"owner": {"name": owner}, "contacts": [{"name": name} for name in contacts]}
    passed = aircraft_without_seller(people | {"aircraft": aircraft})
    return {name: value for name, value in passed.items() if value}


@pytest.mark.parametrize("operator", ["ANA SILVA", "Ana Silva Lda", "Silva", "Rui Costa"])
def test_an_operator_who_is_one_of_the_sellers_people_stays_behind(operator):
    assert passed_on(operator) == {"colour": "Azul"}


def test_another_operator_passes_without_the_sellers_24_hour_telephone():
    kept = {"colour": "Azul", "operator": "Linhas", "operator_designator": "ABC"}
    assert passed_on("Linhas") == kept


def test_where_the_seller_kept_and_took_the_beacon_stays_behind():
    names = ("notes", "notes_until", "whereabouts", "rented_out", "linked_marks")
    assert sellers_own() == {name: blank_section("beacon")[name] for name in names}


@pytest.fixture
def record(owner, staff):
    desk = {"operations_contact": "Centro", "operations_phone": "+351210000024"}
    record = cast.register(owner, staff, cast.answers(beacon=TRIP, aircraft=desk, remarks="Mine"))
    record.import_notes = ["Key under the mat"]
    record.save()
    return record


def sale(record, **more):
    return cast.change(record, "ownership_change", **cast.BUYER | more)


def private_parts(record):
    aircraft = record.aircraft.answers()
    return {
        "account": record.owner.organisation,
        "contact": record.contacts[0]["name"],
        "desk": (
            aircraft["operator"],
            aircraft["operations_contact"],
            aircraft["operations_phone"],
        ),
        "trip": {name: record.answers()[name] for name in TRIP},
        "remarks": (record.remarks, record.import_notes),
    }


BOUGHT = {
    "contact": cast.BUYER["contacts"][0]["name"],
    "desk": ("", "", ""),
    "trip": {"notes": "", "notes_until": None},
    "remarks": ("", []),
}


def test_a_seller_passes_on_the_aircraft_and_nothing_of_its_own(record, owner, staff):
    sold = cast.register(owner, staff, sale(record, remarks="Paid in cash"))
    assert private_parts(sold) == BOUGHT | {"account": None}
    assert (sold.aircraft.colour, sold.model) == (record.aircraft.colour, record.model)
    assert sold.aircraft != record.aircraft


def test_a_buyers_own_answers_stand(record, outsider, staff):
    own = {"beacon": {"notes": "To Porto"}, "aircraft": {"colour": "Verde"}, "remarks": "Bought"}
    bought = cast.register(outsider, staff, sale(record, **own))
    assert private_parts(bought) == BOUGHT | {
        "account": outsider.organisation,
        "trip": {"notes": "To Porto", "notes_until": None},
        "remarks": ("Bought", []),
    }
    assert (bought.aircraft.colour, bought.aircraft.model) == ("Verde", "172S")


def replacement(record, **more):
    filed = cast.answers(type_approval=113, replaces=record.hex_id, **more)
    filed["aircraft"]["operator"] = filed["owner"]["name"]
    return filed


@pytest.mark.parametrize("by", ["owner", "staff"])
def test_the_holders_next_elt_keeps_all_of_it(record, staff, by, request):
    successor = cast.register(request.getfixturevalue(by), staff, replacement(record))
    assert successor != record
    assert private_parts(successor) == private_parts(record)


def test_a_replacement_in_anothers_name_keeps_none_of_it(record, outsider, staff):
    theirs = cast.register(staff, staff, replacement(record, **cast.BUYER))
    desk = (cast.BUYER["owner"]["name"], "", "")
    assert private_parts(theirs) == BOUGHT | {"account": theirs.owner.organisation, "desk": desk}


def test_a_workshops_next_customer_stays_in_its_account_with_its_own_remarks(record, owner, staff):
    theirs = cast.register(owner, staff, replacement(record, remarks="Theirs", **cast.BUYER))
    assert (theirs.owner.organisation, theirs.remarks) == (owner.organisation, "Theirs")
    assert theirs.owner.reported_at == theirs.reported_at
