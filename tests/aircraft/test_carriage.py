from datetime import date, timedelta
from itertools import product

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from registry.records.aircraft.carriage import equipped, falling_short, fleet_of, grant_exemption
from registry.records.casework.decide import approve
from registry.records.models import Aircraft, AircraftLink, Owner, Registration, Submission
from tests import cast
from tests.aircraft.steps import list_aircraft, register_plb

ENGLISH = {"Accept-Language": "en"}


def verdict(aircraft, user):
    return equipped(fleet_of(user).filter(pk=aircraft.pk), user)[0].carriage.verdict


def test_the_database_picks_out_the_same_aircraft_as_the_rules(staff):
    holder = Owner.objects.create(name="Exempel")
    cases = product(
        (None, 500, 501, 1999, 2000),
        (None, date(2008, 6, 30), date(2008, 7, 1)),
        (None, False, True),
        ("", "AF", "S", "PLB", "linked PLB", "PLB without GPS"),
        ({}, {"category": "glider"}, {"air_operator_certificate": True}, {"mark": "N1"}),
    )
    aircraft, beacons = [], []
    for number, (mass, registered, elt_121_5, beacon, facts) in enumerate(cases):
        key = f"SE{number}"
        aircraft.append(
            Aircraft(
                **{"mark": f"SE-{number}"} | facts,
                owner=holder,
                mark_key=key,
                max_takeoff_mass_kg=mass,
                first_registered_on=registered,
                fixed_elt_121_5=elt_121_5,
            )
        )
        if beacon:
            beacons.append(
                Registration(
                    owner=holder,
                    short_id=key,
                    type="PLB" if "PLB" in beacon else beacon,
                    transmits_position="without" not in beacon,
                    **{"linked_marks": [key]} if "linked" in beacon else {"mark_key": key},
                )
            )
    Aircraft.objects.bulk_create(aircraft)
    Registration.objects.bulk_create(beacons)
    AircraftLink.objects.bulk_create(
        AircraftLink(registration=each, mark_key=each.short_id)
        for each in beacons
        if each.linked_marks
    )
    rows = Aircraft.objects.select_related("departure")
    short = {e.aircraft for e in equipped(rows, staff) if e.carriage.verdict == "falls_short"}
    assert 0 < len(short) < len(aircraft)
    assert set(falling_short(rows, staff)) == short


def test_an_owner_adds_an_aircraft_with_only_a_121_5_elt_and_learns_why_it_falls_short(
    owner, staff, client_of
):
    form = {
        "aircraft_mark": "se zza",
        "owner_name": "Exempel Flygklubb",
        "aircraft_max_takeoff_mass_kg": "750",
        "aircraft_first_registered_on": "1990-01-01",
        "aircraft_fixed_elt_121_5": "yes",
    }
    client = client_of(owner)
    page = client.post(reverse("owners:add_aircraft"), form, follow=True, headers=ENGLISH).text
    assert "Falls short" in page
    assert "together with a PLB that has GPS" in page
    assert "LFS 2007:30 § 8" in page
    again = client.post(reverse("owners:add_aircraft"), form, headers=ENGLISH)
    assert "already in your list" in again.text

    register_plb(owner, staff, None, linked_marks=["SE-ZZA"])
    assert verdict(Aircraft.objects.get(), owner) == "complies"


def test_falling_short_never_blocks_a_registration(owner, staff):
    aircraft = list_aircraft(owner, max_takeoff_mass_kg=2000)
    assert register_plb(owner, staff, "SE-ZZA").is_live
    assert verdict(aircraft, owner) == "falls_short"


def test_a_strangers_plb_counts_for_staff_and_is_not_revealed_to_the_owner(owner, outsider, staff):
    aircraft = list_aircraft(owner, max_takeoff_mass_kg=450)
    register_plb(outsider, staff, None, linked_marks=["SE-ZZA"])
    assert verdict(aircraft, staff) == "complies"
    assert verdict(aircraft, owner) == "falls_short"


def test_a_mark_with_anothers_elt_cannot_be_listed(registration, outsider, api_of):
    body = {"owner": {"name": "Other"}, "aircraft": {"mark": "SE-DZZ"}}
    answer = api_of(outsider).post(reverse("api:aircraft_list"), body)
    assert (answer.status_code, answer.json()["findings"][0]["code"]) == (409, "mark_taken")
    assert Aircraft.objects.count() == Owner.objects.count() == 1


def test_a_sold_aircraft_leaves_the_sellers_list(registration, owner, outsider, staff):
    cast.register(outsider, staff, cast.change(registration, "ownership_change", **cast.BUYER))
    assert not fleet_of(owner)
    assert not falling_short(fleet_of(staff), staff)


def test_details_of_an_aircraft_without_a_beacon_change_at_once(owner, api_of):
    url = reverse("api:aircraft", args=[list_aircraft(owner).pk])
    answer = api_of(owner).patch(url, {"category": "glider"}).json()
    assert answer["submissions"] == []
    assert answer["aircraft"]["carriage"]["verdict"] == "not_required"
    assert api_of(owner).patch(url, {"mark": "SE-ZZB"}).status_code == 400


def test_details_of_an_aircraft_with_a_beacon_are_reviewed(registration, owner, staff, client_of):
    url = reverse("owners:change_aircraft", args=[registration.aircraft_id])
    client_of(owner).post(url, {"aircraft_max_takeoff_mass_kg": "2000"})
    assert Aircraft.objects.get().max_takeoff_mass_kg == 1157
    approve(Submission.objects.open().get(), by=staff)
    assert Aircraft.objects.get().max_takeoff_mass_kg == 2000


def test_staff_record_and_withdraw_an_exemption(owner, staff, client_of):
    aircraft, client = list_aircraft(owner), client_of(staff)
    listing, page = reverse("staff:aircraft_list"), reverse("staff:aircraft", args=[aircraft.pk])
    assert "SE-ZZA" in client.get(listing).text
    stale = client.post(page, {"grounds": "Decision 17", "valid_until": "2001-01-01"})
    assert list(stale.context["form"].errors) == ["valid_until"]
    client.post(page, {"grounds": "Decision 17"})
    assert "SE-ZZA" not in client.get(listing).text
    assert "SE-ZZA" in client.get(listing, {"show": "exempt"}).text
    assert (
        "Decision 17" in client_of(owner).get(reverse("owners:aircraft", args=[aircraft.pk])).text
    )
    client.post(reverse("staff:withdraw_exemption", args=[aircraft.pk]))
    assert "SE-ZZA" in client.get(listing).text


def test_an_exemption_lapses_after_its_last_day(owner, staff):
    aircraft, last_day = list_aircraft(owner), timezone.localdate() + timedelta(days=30)
    grant_exemption(aircraft, by=staff, grounds="Ferry flights", valid_until=last_day)
    with time_machine.travel(f"{last_day} 12:00Z"):
        assert verdict(aircraft, staff) == "exempt"
    with time_machine.travel(f"{last_day} 23:30Z"):  # the next day in Stockholm
        assert verdict(aircraft, staff) == "falls_short"


def test_exemptions_over_rest(owner, staff, api_of):
    api, url = api_of(staff), reverse("api:exemption", args=[list_aircraft(owner).pk])

    def short():
        return api.get(reverse("api:aircraft_list"), {"show": "falls_short"}).json()["results"]

    assert [each["aircraft"]["mark"] for each in short()] == ["SE-ZZA"]
    assert api.put(url, {"grounds": "Decision 17"}).json()["carriage"]["verdict"] == "exempt"
    assert short() == []
    assert [api.delete(url).status_code for _ in range(2)] == [204, 409]


@pytest.mark.parametrize("route", ["owners:aircraft_list", "staff:aircraft_list"])
def test_a_list_takes_as_many_queries_at_any_size(route, owner, staff, client_of):
    client, counts = client_of(staff if "staff" in route else owner), []
    for serial, marks in enumerate((["SE-ZZA"], ["SE-ZZB", "SE-ZZC", "SE-ZZD"]), start=1):
        for mark in marks:
            list_aircraft(owner, mark)
        register_plb(owner, staff, marks[0], serial, linked_marks=marks)
        client.get(reverse(route))
        with CaptureQueriesContext(connection) as queries:
            assert marks[-1] in client.get(reverse(route)).text
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_state_without_carriage_rules_lists_aircraft_without_a_verdict(
    settings, owner, staff, client_of, api_of
):
    settings.ELT_STATE = "PT"
    cast.register(owner, staff)
    page = client_of(owner).get(reverse("owners:aircraft_list"), headers=ENGLISH).text
    assert "CS-DZZ" in page
    assert "Carriage" not in page
    assert api_of(owner).get(reverse("api:aircraft_list")).json()["results"][0]["carriage"] is None
    for route in ("owners:add_aircraft", "owners:portables"):
        assert client_of(owner).get(reverse(route)).status_code == 404
