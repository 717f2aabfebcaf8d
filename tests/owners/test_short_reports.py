from datetime import date, timedelta

import pytest
from django.utils import timezone

from beacons.codec import encode_user_serial
from registry.records.casework.decide import approve
from registry.records.models import Registration, Submission
from registry.records.privacy.retention import erase_expired
from tests import cast
from tests.owners.visit import Visit, hex_id

TRIP = "To Faro by the coast.\nSatellite telephone +8816 0000 0000"


def day(ahead):
    return (timezone.localdate() + timedelta(days=ahead)).isoformat()


def survival_id(serial):
    return encode_user_serial(country_code=263, serial_number=serial, type_approval=112)


def survival(serial, **changes):
    return cast.answers(beacon={"hex_id": survival_id(serial), "type": "S"}) | changes


def approve_all(staff):
    for each in Submission.objects.queue():
        approve(each, by=staff, note="Seen.")


def places():
    live = Registration.objects.live()
    return {each.hex_id: str(each.aircraft or each.whereabouts) for each in live}


def test_a_new_battery_takes_one_page_and_one_click_or_two(client, registration, staff):
    Registration.objects.update(battery_expires_on=date(2020, 1, 1))
    assert "Report a new battery" in Visit(client, "home").text
    visit = Visit(client, "battery", registration.hex_id)
    for wrong in ("", "03/19", "March"):
        assert "beacon_battery_expires_on" in visit.send(beacon_battery_expires_on=wrong).errors
    for _click in range(2):
        client.post(visit.url, visit.fields.values | {"beacon_battery_expires_on": "03/49"})
    assert Submission.objects.queue().count() == 1
    assert "Report a new battery" not in Visit(client, "home").text
    approve_all(staff)
    assert cast.fresh(registration).battery_expires_on == date(2049, 3, 31)


def test_a_repair_sends_only_what_changed(client, registration):
    visit = Visit(client, "repair", registration.hex_id)
    assert "remarks" in visit.send().errors
    assert "We have your form" in visit.send(remarks="New G-switch", beacon_serial_number="9").text
    sent = Submission.objects.queue().get().answers
    assert sent["beacon"] == {"hex_id": registration.hex_id, "serial_number": "9"}
    assert sent["remarks"] == "New G-switch"


def test_notes_are_entered_at_once_on_the_aircrafts_elts(client, owner, staff, registration):
    sister = cast.register(owner, staff, cast.answers(elt_number=1))
    apart = cast.register(owner, staff, cast.answers(elt_number=2, beacon={"notes": "Its own"}))
    visit = Visit(client, "notes", registration.hex_id)
    assert "beacon_notes_until" in visit.send(beacon_notes=TRIP, beacon_notes_until=day(-2)).errors
    assert visit.send(beacon_notes_until=day(3)).text.count("To Faro") == 1
    notes = [cast.fresh(each).searcher_notes for each in (registration, sister, apart)]
    assert notes == [TRIP, TRIP, "Its own"]
    Visit(client, "notes", registration.hex_id).send(beacon_notes="", also=[])
    assert (cast.fresh(registration).notes_until, cast.fresh(sister).searcher_notes) == (None, TRIP)


def test_an_old_trips_date_does_not_end_new_notes(owner, registration):
    Registration.objects.update(searcher_notes=TRIP, notes_until=day(-9))
    cast.file(owner, cast.change(registration, beacon={"notes": "Tracker aboard"}))
    assert cast.fresh(registration).notes_until is None


def test_notes_follow_a_replacement_but_not_a_sale(owner, outsider, staff):
    first = cast.register(owner, staff, cast.answers(beacon={"notes": TRIP}))
    second = cast.register(owner, staff, cast.answers(type_approval=113, replaces=first.hex_id))
    assert second.searcher_notes == TRIP
    sold = cast.register(outsider, staff, cast.change(second, "ownership_change", **cast.BUYER))
    assert sold.searcher_notes == ""


def test_notes_are_erased_with_the_other_personal_data(owner, staff):
    record = cast.register(owner, staff, cast.answers(beacon={"notes": TRIP}))
    cast.register(owner, staff, cast.change(record, "deregistration", reason="destroyed"))
    Registration.objects.update(ended_at=timezone.now() - timedelta(days=36500))
    erase_expired(10)
    kept = (Registration.objects, record.events, record.submissions)
    assert "Faro" not in str([list(rows.values()) for rows in kept])


def swap(client, outgoing, incoming, **typed):
    visit = Visit(client, "swap", outgoing)
    return visit.send(beacon_hex_id=incoming, **{"hex_id_again": incoming, "fate": "gone"} | typed)


def test_a_loan_begins_and_ends_on_one_page_each(client, owner, staff):
    own, loaner = cast.register(owner, staff, survival(1000)).hex_id, survival_id(7777)
    assert "beacon_whereabouts" in swap(client, own, loaner, fate="kept").errors
    swap(client, own, loaner, fate="kept", beacon_whereabouts="At the workshop")
    approve_all(staff)
    assert places() == {own: "At the workshop", loaner: "CS-DZZ"}
    assert Registration.objects.get(hex_id=loaner).contacts[0]["phone"] == "+351210000002"
    swap(client, loaner, own)
    approve_all(staff)
    assert places() == {own: "CS-DZZ"}


def test_an_exchange_for_good_is_a_replacement(client, owner, staff):
    old, new = cast.register(owner, staff, survival(1000)), survival_id(7777)
    assert "hex_id_again" in swap(client, old.hex_id, new, hex_id_again=survival_id(7778)).errors
    assert "hex_id_again" in swap(client, old.hex_id, new, hex_id_again=new[-5:]).errors
    assert "beacon_hex_id" in swap(client, old.hex_id, old.hex_id).errors
    swap(client, old.hex_id, new)
    approve_all(staff)
    assert cast.fresh(old).replaced_by.hex_id == new


@pytest.mark.parametrize("clicks", [1, 2])
def test_a_lenders_elt_is_claimed_and_the_lender_is_not_shown(
    client, owner, outsider, staff, clicks
):
    own = cast.register(owner, staff, survival(1000)).hex_id
    lent = cast.register(outsider, staff, survival(7777, aircraft=None, **cast.BUYER)).hex_id
    visit = swap(client, own, lent, fate="kept", beacon_whereabouts="At the workshop")
    assert "registered to somebody else" in visit.text
    assert "Fictíci" not in visit.text
    for _click in range(clicks):
        assert (
            client.post(visit.url, visit.fields.values | {"acknowledged": "on"}).status_code == 302
        )
    assert [each.contests for each in Submission.objects.queue()] == [True, False]
    approve_all(staff)
    assert places() == {own: "At the workshop", lent: "CS-DZZ"}


def test_a_loaner_coded_for_another_aircraft_is_filed_as_miscoded(client, registration, staff):
    visit = swap(client, registration.hex_id, hex_id("DZY"))
    assert "belongs to CS-DZY" in visit.errors["beacon_hex_id"][0]
    visit.send(miscoded="on").send(acknowledged="on")
    approve_all(staff)
    assert Registration.objects.live().get().miscoded
