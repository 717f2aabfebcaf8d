"""Each doubt leads the card, and the calls follow from what is in doubt."""

import re
from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from beacons.codec import encode_location_address
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.records.casework.decide import return_with_question
from registry.records.casework.record_actions import close_task, report_wrong_record
from registry.records.casework.submit import resubmit
from registry.records.lookup import calls_of, cautions_of, look_up, notes_of, search
from registry.records.models import Channel, Registration, StaffTask
from registry.rescue.plain_text import as_plain_text
from tests import cast
from tests.rescue.scenes import HEX_ID, TRACKER, TRACKER_MESSAGE, airliner, alert, enter, words

CLUB = ["+351210000002", "+351210000003", "+351210000001"]
BUYER = ["+351220000008", "+351220000007", "+351220000009"]
SOLD = cast.BUYER | {"owner": cast.BUYER["owner"] | {"phone_work": ""}}
PLB = {"hex_id": "214E7A89A4FFBFF", "type": "PLB"}


def codes(card):
    return [caution.code for caution in cautions_of(card)]


def phones(card):
    return [phone for call in calls_of(card) for phone in call.phones]


def forced(staff, filed):
    return cast.register(staff, staff, filed, override_reason="Seen")


def test_a_beacon_filed_for_another_aircraft_answers_for_that_one(
    registration, outsider, staff, find
):
    aircraft = cast.answers("DAA")["aircraft"] | {"operator": ""}
    sale = cast.change(registration, "ownership_change", aircraft=aircraft, **SOLD)
    cast.file(outsider, sale | {"miscoded": True, "hex_id_again": HEX_ID})
    unknown = encode_location_address(country_code=263, aircraft_address=aircraft["address"])
    for text in ("CS-DAA", unknown):
        card = find(text).lead
        assert (card.look_for["mark"], phones(card)) == ("CS-DAA", BUYER + CLUB)
        assert {"unverified", "entered_elsewhere"} <= set(codes(card))
    for text in ("CS-DZZ", HEX_ID):
        card = find(text).lead
        assert (card.look_for["mark"], phones(card), codes(card)[0]) == ("CS-DZZ", CLUB, "moved")


def test_an_ended_beacon_gives_its_aircrafts_live_contacts_first(
    registration, owner, outsider, staff, find, desk
):
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="other"))
    filed = cast.file(outsider, cast.answers(type_approval=113, **SOLD))
    card = find(HEX_ID).lead
    assert (phones(card), "newer_filing" in codes(card)) == (CLUB + BUYER, True)
    cast.approve(filed, by=staff, note="Checked.")
    card, live = find(HEX_ID).cards
    assert (phones(card), codes(card)) == (BUYER + CLUB, ["deregistered", "other_contacts"])
    assert live.hex_id == filed.hex_id
    assert re.search(r'href="tel:([^"]+)"', enter(desk, HEX_ID).text)[1] == BUYER[0]


@pytest.mark.parametrize("lent", [{"linked_marks": ["SE-DZZ"]}, {"whereabouts": "Lent to se-dzz"}])
def test_a_loaner_has_the_aircraft_that_it_is_in(settings, staff, find, lent):
    settings.ELT_STATE = "SE"
    host = forced(staff, cast.answers())
    beacon = PLB | lent | {"rented_out": True}
    forced(staff, cast.answers(beacon=beacon, aircraft=None, **SOLD))
    card = find(PLB["hex_id"]).lead
    assert (card.look_for, phones(card)) == (host.details()["aircraft"], CLUB + BUYER)
    assert codes(find("SE-DZZ").lead) == []


def test_of_two_holders_the_later_leads_and_both_are_warned_of(registration, staff, find):
    later = forced(staff, cast.answers(elt_number=1, **SOLD))
    for text, hex_id, order in (
        ("CS-DZZ", later.hex_id, BUYER + CLUB),
        (HEX_ID, HEX_ID, CLUB + BUYER),
    ):
        card = find(text).lead
        assert (card.hex_id, codes(card), phones(card)) == (hex_id, ["two_holders"], order)


def test_a_returned_or_lately_corrected_form_does_not_lead(owner, outsider, staff, find):
    with time_machine.travel(timezone.now() - timedelta(days=400)):
        old = return_with_question(cast.file(owner), by=staff, question="Whose?")
    cast.file(outsider, cast.answers(**SOLD))
    assert phones(find(HEX_ID).lead) == phones(find("CS-DZZ").lead) == BUYER
    resubmit(old, cast.answers(), by=owner)
    assert phones(find(HEX_ID).lead) == BUYER


def test_a_plb_is_found_by_its_linked_mark_before_any_form(settings, staff, find, monkeypatch):
    settings.ELT_STATE = "SE"
    beacon = PLB | {"linked_marks": ["SE-XYZ"]}
    filed = cast.file(staff, cast.answers(beacon=beacon), override_reason="Seen")
    card = find("SE-XYZ").lead
    assert (card.hex_id, card.status, card.look_for["mark"]) == (filed.hex_id, "pending", "SE-XYZ")
    cast.approve(filed, by=staff, note="Checked.")
    for number in range(2):
        cast.file(staff, cast.answers("XYZ", elt_number=number), override_reason="Seen")
    monkeypatch.setattr(search, "MAX_MATCHES", 2)
    assert [card.status for card in find("SE-XYZ").cards] == ["active", "pending"]


def test_only_somebody_with_a_number_is_rung(registration, outsider, find, desk):
    first, second = registration.contacts
    Registration.objects.update(contacts=[first | {"phone": ""}, second])
    filed = cast.file(outsider, cast.answers(elt_number=1, **SOLD))
    assert "Ring this one first: +351 21 000 0003 Piloto" in words(enter(desk, filed.hex_id))
    assert [note.text for note in notes_of(find(HEX_ID).lead)] == [
        "Operações de Exemplo, Rua Um, 1, Lisboa"
    ]
    Registration.objects.update(contacts=[])
    registration.owner.phone_work = ""
    registration.owner.save()
    assert codes(find(HEX_ID).lead) == ["no_telephone"]


def test_an_id_registered_with_position_bits_is_itself(owner, staff, find):
    cut = f"{int(TRACKER_MESSAGE, 16) >> 59 & (1 << 60) - 1:015X}"
    cast.register(owner, staff, airliner())
    Registration.objects.update(hex_id=cut)
    assert codes(find(cut).lead) == codes(find(TRACKER).lead) == []


def test_an_open_incident_shows_on_the_aircrafts_cards_but_not_on_its_own_page(
    registration, owner, staff, find, desk, api
):
    second = cast.register(owner, staff, cast.answers(elt_number=1))
    other = cast.register(owner, staff, cast.answers("ABC"))
    [taken] = api.post("/api/v1/alerts/", {"text": alert()}).json()["alerts"]
    assert taken["matches"][0]["warnings"] == []
    assert codes(find(HEX_ID).lead) == codes(find(second.hex_id).lead) == ["open_incident"]
    assert codes(find(other.hex_id).lead) == []
    assert f"beacon {HEX_ID} has had an incident open" in words(enter(desk, second.hex_id))

    address = other.aircraft.address
    enter(desk, alert(encode_location_address(country_code=263, aircraft_address=address)))
    assert codes(find(other.hex_id).lead) == ["open_incident"]


def test_an_id_or_an_alert_that_names_another_aircraft(registration, staff, officer, find):
    beacon = {"hex_id": cast.answers(elt_number=1)["beacon"]["hex_id"], "elt_number": 1}
    moved = forced(staff, cast.answers("DAA", beacon=beacon, **SOLD))
    card = find(moved.hex_id).lead
    assert (codes(card), phones(card)) == (["coded_for_another"], BUYER + CLUB)
    assert [card.clue for card in find("CS-DZZ").cards] == ["mark", "coded_mark"]
    alerted = look_up(HEX_ID, by=officer, channel=Channel.WEB, address=moved.aircraft.address)
    assert codes(alerted.lead) == ["alert_differs"]


def test_a_dead_number_is_rung_last_until_staff_settle_it(registration, owner, staff, find, desk):
    sister = cast.register(owner, staff, cast.answers("ABC"))
    report = {"phone": CLUB[0], "text": "A <b>stranger</b> answered"}
    page = desk.post(reverse("rescue:report", args=[HEX_ID]), report, follow=True)
    assert "A <b>stranger</b> answered" in words(page)
    card, dead_last = find(HEX_ID).lead, [*CLUB[1:], CLUB[0]]
    assert (codes(card), phones(card)) == (["reported_wrong", "dead_number"], dead_last)
    card = find(sister.hex_id).lead
    assert (codes(card), phones(card)) == (["dead_number"], dead_last)
    close_task(StaffTask.objects.get(), by=staff, outcome="It works again.")
    assert (codes(find(HEX_ID).lead), phones(find(HEX_ID).lead)) == ([], CLUB)


def test_a_report_on_a_waiting_form_follows_it_into_the_register(submission, staff, api, find):
    report = {"hex_id": HEX_ID, "phone": "210 000 002"}
    assert api.post("/api/v1/wrong-records/", report).json()["phone"] == CLUB[0]
    assert phones(find(HEX_ID).lead)[-1] == CLUB[0]
    cast.approve(submission, by=staff, note="Checked.")
    assert phones(find(HEX_ID).lead)[-1] == CLUB[0]


def test_every_channel_has_the_same_doubts_notes_and_calls(owner, staff, officer, find, desk, api):
    record = cast.register(owner, staff, cast.answers(remarks="Ballistic parachute fitted"))
    report_wrong_record(HEX_ID, by=officer, text="Sold in May")
    unread = Finding(Level.ERROR, "invalid", "contacts.0.phone", Text("Tel, “91 23?”: unread"))
    rule = Finding(Level.ERROR, "required", "aircraft.colour", Text("Give the colour"), "§ 1")
    record.tasks.create(cause="import", findings=[unread.to_json(), rule.to_json()])
    [card] = api.get("/api/v1/lookup/", {"q": HEX_ID}).json()["matches"]
    assert [each["code"] for each in card["warnings"]] == ["reported_wrong", "import_doubt"]
    assert [call["phone"] for call in card["calls"]] == CLUB
    in_json = str([card["warnings"], card["calls"], card["notes"]])
    page = words(enter(desk, HEX_ID)).partition("Plain text")[0]
    for shown in (page, " ".join(as_plain_text(find(HEX_ID).lead).split()), in_json):
        said = ("SOLD IN MAY", "91 23?", "RUA UM, 1", "BALLISTIC PARACHUTE")
        places = [shown.upper().index(each) for each in said]
        assert places == sorted(places) and "GIVE THE COLOUR" not in shown.upper()


def test_a_replacement_shows_on_the_old_card_though_its_id_is_contested(
    registration, owner, outsider, staff, find
):
    serial = {"hex_id": "A0EC4007D4001C1", "elt_number": None}
    cast.register(outsider, staff, cast.answers("DZY", beacon=serial, **cast.BUYER))
    filed = cast.file(owner, cast.answers(beacon=serial, replaces=HEX_ID))
    card = find(HEX_ID).lead
    assert [each.reference for each in card.unverified] == [filed.reference]
    assert (codes(card), phones(card)) == (["unverified"], CLUB)
    assert "rival_claim" in codes(find(serial["hex_id"]).lead)
