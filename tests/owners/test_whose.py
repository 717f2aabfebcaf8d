import pytest

from registry.records.aircraft.portables import place_beacon
from registry.records.casework.decide import approve
from registry.records.models import Owner, Registration, Submission
from tests import cast
from tests.owners.visit import AIRCRAFT, CONTACT, ELT, Visit, hex_id


@pytest.fixture
def client(owner, client_of):
    return client_of(owner)


def asked(client, letters="DZA"):
    visit = Visit(client, "register")
    visit.send(aircraft_mark=f"CS-{letters}", beacon_hex_id=hex_id(letters))
    assert visit.page == "whose"
    return visit


def described(visit, whose, letters="DZA"):
    visit.send(whose=whose).send(hex_id_again=hex_id(letters)[-5:], **ELT)
    return visit.send(**AIRCRAFT)


def entered(visit, staff):
    visit.send(licence_later="on")
    return approve(Submission.objects.latest("pk"), by=staff, note="Seen.").registration


def test_a_new_aircraft_gets_nobody_unasked(client, registration, outsider, staff):
    theirs = cast.register(outsider, staff, cast.answers("DZY", **cast.BUYER))
    visit = asked(client)
    assert cast.OWNER["name"] in visit.text
    assert theirs.owner.name not in visit.text
    assert "whose" not in visit.fields.values
    for answer in ([], str(theirs.owner_id), "ELT-\0"):
        assert visit.send(whose=answer).errors == {"whose": ["Choose the owner."]}
    assert cast.OWNER["address"] not in visit.go_to("check").text


def test_a_namesake_starts_blank_and_overwrites_nobody(client, registration, staff):
    visit = described(asked(client), "new")
    assert not any(visit.fields.values[name] for name in ("owner_name", "contacts_0_phone"))
    visit.send(owner_name=cast.OWNER["name"], owner_phone_work="220000001 (loja)", **CONTACT)
    assert "+351 22 000 0001 (loja)" in visit.text

    assert entered(visit, staff).owner != registration.owner
    assert cast.fresh(registration).details() == registration.details()


def test_the_chosen_owner_is_filled_in_and_its_other_elts_are_named(
    client, registration, owner, staff
):
    later = cast.register(owner, staff, cast.answers("DZY", **cast.BUYER))
    visit = described(asked(client), str(registration.owner_id))
    assert (visit.page, "CS-DZZ" in visit.text) == ("check", False)
    assert "owner_name" in visit.go_to("people").send(owner_name="Somebody Else").errors

    visit.send(owner_name=cast.OWNER["name"], owner_city="Faro")

    assert "CS-DZZ" in visit.text
    assert later.aircraft.mark not in visit.text
    record = entered(visit, staff)
    assert (record.owner, record.contacts) == (registration.owner, registration.contacts)


def test_choosing_again_drops_what_was_typed_of_the_first(client, registration):
    visit = described(asked(client), "new").send(owner_name="Ana", owner_city="Faro", **CONTACT)
    visit.go_to("whose").send(whose=str(registration.owner_id))
    assert visit.page == "check"
    assert "Faro" not in visit.text


def test_an_owner_whose_first_form_waits_can_be_chosen(client, submission, staff):
    entered(described(asked(client), submission.reference), staff)
    approve(submission, by=staff, note="Seen.")
    assert Owner.objects.get().registrations.count() == 2


def test_a_change_of_contacts_points_to_the_number_that_it_misses(client, owner, staff):
    desk = {"operations_phone": cast.CONTACTS[0]["phone"]}
    record = cast.register(owner, staff, cast.answers(aircraft=desk))
    cast.register(owner, staff, cast.answers("DZY"))
    visit = Visit(client, "change", record.hex_id, "people").send(contacts_0_phone="210000099")
    assert "You also have +351 21 000 0002 in other places" in visit.text
    assert "CS-DZY" in visit.text


def test_an_aircraft_without_an_elt_is_not_given_to_the_oldest_namesake(
    client, owner, staff, settings
):
    settings.ELT_STATE = "SE"
    cast.register(owner, staff)
    second = cast.register(owner, staff, cast.answers("DZY", owner={"address": "Gatan 2"})).owner
    visit = Visit(client, "add_aircraft")
    assert visit.fields.values["owner_name"] == ""
    assert "owner_name" in visit.send(aircraft_mark="SE-ABC", owner_name=second.name).errors
    visit.send(whose=str(second.pk))
    assert second.aircraft.filter(mark="SE-ABC").exists()


def test_a_raft_is_not_moved_away_from_its_only_number_unreviewed(owner, staff, settings):
    settings.ELT_STATE = "SE"
    raft = cast.register(owner, staff, cast.answers(aircraft={"operations_phone": "+468123456"}))
    Registration.objects.update(type="S", contacts=[])
    Owner.objects.update(phone_work="")
    assert place_beacon(raft, by=owner, channel="web", marks="").is_open
