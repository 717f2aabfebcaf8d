from registry.records.models import Submission
from tests import cast
from tests.owners.visit import AIRCRAFT, CONTACT, ELT, Visit, hex_id

ANOTHERS = hex_id("DZY")


def refused(client):
    return Visit(client, "register").send(aircraft_mark="CS-DZZ", beacon_hex_id=ANOTHERS)


def test_it_is_filed_after_the_whole_id_is_typed_twice(client):
    visit = refused(client)
    assert "491359" not in visit.html  # CS-DZY's address
    visit.send(miscoded="")
    assert (visit.page, ANOTHERS in visit.html) == ("miscoded", False)
    for wrong in ("", ANOTHERS[-5:], hex_id("DZZ")):
        assert "hex_id_again" in visit.send(hex_id_again=wrong).errors
    visit.send(hex_id_again=ANOTHERS).send(**ELT).send(**AIRCRAFT).send(**CONTACT)
    visit.send(licence_later="on", acknowledged="on")
    assert Submission.objects.get().is_miscoded


def test_correcting_the_id_takes_the_claim_back(client):
    visit = refused(client).send(miscoded="").go_to("id").send(beacon_hex_id=hex_id("DZX"))
    assert "belongs to CS-DZX" in visit.errors["beacon_hex_id"][0]
    assert visit.send(beacon_hex_id=hex_id("DZZ")).page == "elt"


def test_an_elt_moved_without_recoding_can_be_reported(client, registration):
    visit = Visit(client, "change", registration.hex_id, "place").send(aircraft_mark="CS-DZY")
    visit.send(miscoded="").send(hex_id_again=registration.hex_id).send(**AIRCRAFT)
    visit.send(acknowledged="on")
    assert Submission.objects.queue().get().is_miscoded


def test_the_buyer_of_a_miscoded_elt_is_not_stuck(client, outsider, staff):
    filed = cast.answers(beacon={"hex_id": ANOTHERS}, miscoded=True, hex_id_again=ANOTHERS)
    cast.register(outsider, staff, filed)
    visit = Visit(client, "buy").send(aircraft_mark="CS-DZZ", beacon_hex_id=ANOTHERS)
    visit.send(miscoded="").send(hex_id_again=ANOTHERS).send().send(**CONTACT)
    visit.send(licence_later="on", acknowledged="on")
    assert Submission.objects.queue().get().contests
