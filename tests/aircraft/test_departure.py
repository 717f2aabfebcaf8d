from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from registry.records.aircraft.carriage import fleet_of
from registry.records.aircraft.departures import record_departure
from registry.records.aircraft.portables import marks_of
from registry.records.casework.decide import reject
from registry.records.errors import Conflict
from registry.records.models import Registration, Submission
from tests import cast
from tests.aircraft.steps import list_aircraft, register_plb, register_raft


def leave(aircraft, by, **options):
    return record_departure(aircraft, by=by, channel="web", reason="sold_abroad", **options)


def test_all_its_beacons_are_deregistered_together_and_shared_plbs_unlinked(
    registration, owner, outsider, staff, sweep
):
    mark = registration.aircraft.mark
    leaving = [registration, register_raft(owner, staff, mark), register_plb(owner, staff, mark)]
    shared = register_plb(owner, staff, mark, 2, linked_marks=["SE-ZZB"])
    pilots = register_plb(outsider, staff, None, 3, linked_marks=[mark])
    owner.language = "en"
    owner.save()
    sweep()

    leave(registration.aircraft, staff)

    assert {cast.fresh(each).end_reason for each in leaving} == {"sold_abroad"}
    assert set(Registration.objects.live()) == {shared, pilots}
    assert [marks_of(cast.fresh(each)) for each in (shared, pilots)] == [["SE-ZZB"], []]
    (mail,) = [each for each in sweep() if "erased" in each.subject]
    assert mail.to == [owner.email]
    assert all(each.hex_id in mail.body for each in leaving)
    assert "LFS 2007:30 § 25" in mail.body
    assert not fleet_of(staff)
    with pytest.raises(Conflict):
        leave(registration.aircraft, staff)


@pytest.mark.parametrize("state", ["PT", "SE"])
def test_an_owner_reports_it_and_staff_enter_it_in_one_step(
    state, settings, owner, staff, client_of
):
    settings.ELT_STATE = state
    first, _second = (cast.register(owner, staff, cast.answers(elt_number=n)) for n in (0, 1))
    form, args = {"reason": "destroyed"}, [first.aircraft_id]

    client_of(owner).post(reverse("owners:aircraft_departure", args=args), form)
    assert Submission.objects.open().count() == Registration.objects.live().count() == 2
    clerk = client_of(staff)
    assert (
        first.aircraft.mark in clerk.get(reverse("staff:aircraft_list"), {"show": "leaving"}).text
    )

    clerk.post(reverse("staff:aircraft_departure", args=args), form)
    assert Submission.objects.open().count() == Registration.objects.live().count() == 0
    assert Submission.objects.filter(kind="deregistration").count() == 2
    page = client_of(owner).get(
        reverse("owners:aircraft", args=args), headers={"Accept-Language": "en"}
    )
    assert "erase the coding" in page.text


def test_a_late_report_is_marked_late_and_a_future_one_refused(registration, owner, api_of):
    def reported(days):
        body = {"reason": "other", "left_at": timezone.now() + timedelta(days=days)}
        url = reverse("api:aircraft_departure", args=[registration.aircraft_id])
        return api_of(owner).post(url, body).json()

    assert reported(1)["findings"][0]["field"] == "left_at"
    answer = reported(-3)
    assert answer["aircraft"]["is_leaving"]
    assert [each["late"] for each in answer["submissions"]] == [True]


def test_a_rejected_report_leaves_the_aircraft_in_the_list(registration, owner, staff):
    (submission,) = leave(registration.aircraft, owner)
    reject(submission, by=staff, reason="It is still in the aircraft register.")
    assert list(fleet_of(owner)) == [registration.aircraft]


def test_an_aircraft_without_beacons_leaves_at_once_and_can_return(owner):
    aircraft = list_aircraft(owner)
    assert leave(aircraft, owner) == []
    assert not fleet_of(owner)
    assert list_aircraft(owner) == fleet_of(owner).get() == aircraft
