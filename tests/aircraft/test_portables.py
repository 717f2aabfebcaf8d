import pytest
from django.urls import reverse

from registry.records.aircraft.portables import marks_of, place_beacon
from registry.records.errors import Refused
from registry.records.models import Submission
from tests import cast
from tests.aircraft.steps import list_aircraft, register_plb, register_raft


def place(beacon, by, marks, **details):
    return place_beacon(beacon, by=by, channel="web", marks=marks, details=details)


def test_a_raft_is_listed_without_staff_and_moved_in_one_step(owner, officer, client_of, api_of):
    for mark in ("SE-ZZA", "SE-ZZB"):
        list_aircraft(owner, mark, colour=f"Colour of {mark}")
    raft = register_raft(owner, None, "SE-ZZA")
    url = reverse("owners:place_beacon", args=[raft.hex_id])
    assert client_of(owner).post(url, {"marks": "sezzb"}).status_code == 302

    (card,) = api_of(officer).get("/api/v1/lookup/", {"q": raft.hex_id}).json()["matches"]
    assert (card["aircraft"]["mark"], card["aircraft"]["colour"]) == ("SE-ZZB", "Colour of SE-ZZB")
    assert card["unverified"] == []
    assert raft.events.latest("pk").before["aircraft"]["mark"] == "SE-ZZA"


def test_a_raft_goes_into_store_and_out_again(owner):
    raft = register_raft(owner, None, "SE-ZZA")
    place(raft, owner, "", whereabouts="Hangar 3")
    assert (cast.fresh(raft).aircraft, cast.fresh(raft).whereabouts) == (None, "Hangar 3")
    place(raft, owner, "SE-ZZA")
    assert (cast.fresh(raft).aircraft.mark, cast.fresh(raft).whereabouts) == ("SE-ZZA", "")


@pytest.mark.parametrize(
    ("marks", "code"),
    [("SE-ZZX", "unknown_aircraft"), ("SE-ZZA, SE-ZZB", "invalid"), ("?", "invalid")],
)
def test_a_raft_moves_only_to_one_aircraft_of_the_fleet(owner, marks, code):
    with pytest.raises(Refused) as refusal:
        place(register_raft(owner, None, "SE-ZZA"), owner, marks)
    assert refusal.value.findings[0].code == code


def test_a_raft_coded_with_its_aircrafts_mark_must_be_recoded_to_move(owner, client_of):
    list_aircraft(owner, "SE-ZZB")
    raft = register_raft(owner, None, "SE-ZZA", coded_mark="SEZZA/5")
    url = reverse("owners:place_beacon", args=[raft.hex_id])
    page = client_of(owner).post(url, {"marks": "SE-ZZB"}, headers={"Accept-Language": "en"})
    assert "belongs to SE-ZZA, not SE-ZZB" in page.text
    assert marks_of(cast.fresh(raft)) == ["SE-ZZA"]


def test_a_plb_is_linked_rented_out_and_unlinked_at_once(owner, staff, api_of):
    plb, api = register_plb(owner, staff, "SE-ZZA"), api_of(owner)

    def placed(**body):
        answer = api.post(reverse("api:place_beacon", args=[plb.hex_id]), body)
        assert answer.json()["status"] == "entered"
        (listed,) = api.get(reverse("api:portables")).json()["results"]
        return listed["marks"], listed["rented_out"]

    assert placed(marks=["se-zzb", "SE-ZZA"]) == (["SE-ZZA", "SE-ZZB"], None)
    assert placed(marks=["SE-ZZC"], rented_out=True) == (["SE-ZZC"], True)
    assert placed(marks=[]) == ([], True)
    assert not plb.links.exists()


def test_the_rescue_centre_finds_a_plb_by_a_linked_mark(owner, staff, officer, client_of, api_of):
    plb = register_plb(owner, staff, "SE-ZZA")
    form = {"marks": "SE-ZZA, SE-ZZB", "whereabouts": "Pilot's vest", "rented_out": "on"}
    client_of(owner).post(reverse("owners:place_beacon", args=[plb.hex_id]), form)
    (card,) = api_of(officer).get("/api/v1/lookup/", {"q": "SE-ZZB"}).json()["matches"]
    assert (card["hex_id"], card["beacon"]["whereabouts"]) == (plb.hex_id, "Pilot's vest")
    assert plb.hex_id in client_of(owner).get(reverse("owners:portables"), {"q": "se-zzb"}).text


def test_linking_to_a_strangers_aircraft_waits_for_staff(registration, outsider, staff):
    plb = register_plb(outsider, staff, None)
    assert place(plb, outsider, registration.aircraft.mark).status == Submission.Status.PENDING
    assert marks_of(cast.fresh(plb)) == []


def test_a_fixed_elt_cannot_be_moved_this_way(registration, owner):
    with pytest.raises(Refused):
        place(registration, owner, "")
    assert cast.fresh(registration).aircraft
