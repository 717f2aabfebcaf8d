from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from registry.records.casework.decide import approve
from registry.records.models import Registration
from registry.state import state_zone
from tests import cast
from tests.records.test_doubted_ids import ANOTHERS, FOREIGN, miscoded

TRIP = "To Faro <b>by the coast</b>"


def card(api, hex_id):
    return api.get("/api/v1/lookup/", {"q": hex_id}).json()["matches"][0]


def test_notes_are_on_the_card_at_once_and_through_their_last_day(
    registration, owner, officer, api_of, client_of
):
    today, desk = timezone.localdate(timezone=state_zone()), api_of(officer)
    given = cast.change(registration, beacon={"notes": TRIP, "notes_until": today.isoformat()})
    assert api_of(owner).post("/api/v1/submissions/", given).json()["status"] == "entered"
    assert [note["text"] for note in card(desk, registration.hex_id)["notes"]] == [TRIP]
    page = client_of(officer).get(reverse("rescue:desk"), {"q": registration.hex_id}).text
    assert "To Faro &lt;b&gt;" in page
    Registration.objects.update(notes_until=today - timedelta(days=1))
    assert card(desk, registration.hex_id)["notes"] == []


def test_notes_that_wait_with_another_change_are_shown_as_unverified(
    registration, owner, officer, api_of
):
    cast.file(owner, cast.change(registration, beacon={"notes": TRIP}, aircraft={"colour": "Azul"}))
    (note,) = card(api_of(officer), registration.hex_id)["notes"]
    assert (note["code"], note["text"]) == ("for_searchers_unverified", TRIP)


@pytest.mark.parametrize("hex_id", [ANOTHERS, FOREIGN])
def test_the_card_warns_of_a_miscoded_elt_before_and_after_entry(
    owner, staff, officer, api_of, hex_id
):
    sent, desk = cast.file(owner, miscoded(hex_id)), api_of(officer)
    assert "Miscoded" in str(card(desk, hex_id)["warnings"])
    approve(sent, by=staff, note="Seen on the tester.")
    assert "Miscoded" in str(card(desk, hex_id)["warnings"])


def test_what_was_said_with_one_beacon_shows_for_all_of_its_aircraft(owner, staff, officer, api_of):
    first = cast.register(owner, staff, cast.answers(remarks="Ballistic parachute"))
    second = cast.register(owner, staff, cast.answers(elt_number=1))
    elsewhere = cast.register(owner, staff, cast.answers("DZY"))
    yesterday = timezone.localdate(timezone=state_zone()) - timedelta(days=1)
    Registration.objects.filter(pk=first.pk).update(searcher_notes=TRIP, notes_until=yesterday)
    Registration.objects.filter(pk=second.pk).update(searcher_notes="On floats")
    notes = [
        [note["text"] for note in card(api_of(officer), each.hex_id)["notes"]]
        for each in (first, second, elsewhere)
    ]
    assert notes == [["Ballistic parachute", "On floats"], ["On floats", "Ballistic parachute"], []]
