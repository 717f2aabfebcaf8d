"""A workshop keeps several owners' records in one account."""

import pytest

from registry.records.assessment import assess
from tests import cast
from tests.owners.visit import Visit


@pytest.fixture
def customers(owner, staff):
    return cast.register(owner, staff, cast.answers("DZY", **cast.BUYER))


def test_the_list_names_the_owners_once_there_are_two(client, registration, owner, staff):
    assert 'data-label="Owner"' not in Visit(client, "home").html
    cast.register(owner, staff, cast.answers("DZY", **cast.BUYER))
    assert "CS-DZY 172S Comprador Fictício Porto" in Visit(client, "home").text


def test_new_contacts_can_stop_at_one_owner(client, registration, customers, owner, staff):
    sister = cast.register(owner, staff, cast.answers("DZX"))
    visit = Visit(client, "change", registration.hex_id, "people").send(contacts_0_name="Torre")
    assert "All 3 ELTs in this account, other owners’ too" in visit.text
    visit.send(scope="owner", signed_by="Oficina")
    assert cast.fresh(sister).contacts[0]["name"] == "Torre"
    assert cast.fresh(customers).contacts == customers.contacts


def test_a_second_owner_of_one_aircraft_is_queried(customers, owner, outsider):
    def warnings(by, **changes):
        findings = assess(cast.answers("DZY", elt_number=1, **changes), by=by).findings
        return {each.code: str(each.message) for each in findings if each.field == "aircraft.mark"}

    assert "Comprador Fictício" in warnings(owner)["mark_of_other_owner"]
    assert warnings(owner, **cast.BUYER) == {}
    assert warnings(owner, replaces=customers.hex_id) == {}
    assert list(warnings(outsider)) == ["mark_taken"]


def test_the_card_shows_both_customers_of_one_aircraft(customers, owner, staff, api_of):
    cast.register(owner, staff, cast.answers("DZY", elt_number=1))
    card = api_of(staff).get("/api/v1/lookup/", {"q": customers.hex_id}).json()["matches"][0]
    phones = [call["phone"] for call in card["calls"]]
    assert phones[0] == cast.BUYER["contacts"][0]["phone"]
    assert cast.CONTACTS[0]["phone"] in phones
