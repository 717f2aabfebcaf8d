from datetime import timedelta

import pytest
from django.urls import reverse

from registry.records.aircraft.discrepancies import dismiss
from registry.records.casework.undo import undo_change
from registry.records.models import AccessLog, Discrepancy, OutstandingChange
from tests import cast
from tests.aircraft_register.steps import AGREES, BARE, HEADERS, found, load
from tests.documents.reading import pages_of
from tests.staff.steps import controls, said

SOLD = AGREES.replace("AEROCLUBE DE EXEMPLO LDA", "Comprador Fictício")
LIST = "/staff/discrepancies/"


@pytest.mark.parametrize(
    ("row", "kinds"),
    [
        (f"{AGREES},,", []),
        ("CS-DZZ,,,,,,,,,", []),
        (f"{SOLD},Aeroclube de Exemplo,", []),
        (f"{SOLD},,", ["owner_differs"]),
        (SOLD.replace("49135A", "490002") + ",,", ["address_differs", "owner_differs"]),
        (f"{AGREES},,2025-01-31", ["aircraft_left"]),
        ("CS-DZY,,,,,,,,,2025-01-31", ["aircraft_left"]),
    ],
)
def test_each_kind_is_found_once_for_an_aircraft_with_two_elts(
    row, kinds, registration, owner, staff
):
    cast.register(owner, staff, cast.answers(elt_number=1))

    load(BARE, row, headers=f"{HEADERS},operator,cancelled")

    assert found() == [("CS-DZA", "no_beacon"), *(("CS-DZZ", kind) for kind in kinds)]


def test_a_foreign_aircraft_has_not_left(staff):
    cast.register(
        staff, staff, cast.answers(aircraft={"mark": "G-ABCD"}), override_reason="Leased."
    )

    load(BARE)

    assert found() == [("CS-DZA", "no_beacon")]


def test_the_list_follows_the_register_without_a_new_load(registration, owner, outsider, staff):
    load(SOLD, "CS-DZY,,,,Aeroclube de Exemplo")
    assert found() == [("CS-DZY", "no_beacon"), ("CS-DZZ", "owner_differs")]

    other = cast.register(owner, staff, cast.answers("DZY"))
    cast.register(outsider, staff, cast.change(registration, "ownership_change", **cast.BUYER))
    assert found() == []

    undo_change(registration, by=staff, channel="web", reason="Not sold.")
    cast.register(owner, staff, cast.change(other, aircraft=None))
    assert found() == [("CS-DZY", "no_beacon"), ("CS-DZZ", "owner_differs")]


def test_a_dismissal_lasts_until_the_facts_change(registration, staff):
    load(SOLD, BARE)
    dismiss(Discrepancy.objects.all(), by=staff, reason="Leased, and a glider.")

    load(SOLD.replace("Comprador Fictício", "COMPRADOR FICTICIO LDA"), BARE.replace("912", "962"))
    assert found() == []

    load(SOLD.replace("Comprador", "Terceiro"), BARE)
    assert found() == [("CS-DZZ", "owner_differs")]


def test_letters_go_once_to_each_owner_and_name_no_other(registration, staff, client_of, sweep):
    load(SOLD, BARE, BARE.replace("DZA", "DZB"), "CS-DZC,,,,Sem Correio,,,Rua Dois", "CS-DZD")
    client = client_of(staff)
    sweep()
    page = client.get(LIST)
    assert "CS-DZA" in AccessLog.objects.last().hex_ids

    answer = client.post(LIST, controls(page) | {"action": "send"})

    mails = {mail.to[0]: mail.body for mail in sweep()}
    assert "CS-DZA, CS-DZB" in mails.pop("maria@example.org")
    assert "CS-DZZ" in mails["owner@example.org"] and "Comprador" not in mails.popitem()[1]
    assert not mails and "must be printed: 1" in said(answer)
    client.post(LIST, {"action": "send_all"})
    assert sweep() == []


@pytest.mark.needs_pango
def test_letters_are_printed_for_those_with_an_address(registration, staff, client_of, api_of):
    load(SOLD, BARE, "CS-DZD")

    ticked = list(Discrepancy.objects.values_list("pk", flat=True))
    answer = client_of(staff).post(LIST, {"action": "print", "ticked": ticked})

    first, second = pages_of(answer.content)
    assert "Rua da Aviação, 1" in first and "CS-DZZ" in first and "Maria Fictícia" in second
    assert "CS-DZD" in said(answer)
    assert Discrepancy.objects.get(written_at=None).mark == "CS-DZD"
    refusal = api_of(staff).post("/api/v1/discrepancies/print/", {"ids": ticked})
    assert "CS-DZD" in refusal.json()["detail"]


def test_one_click_starts_each_beacons_clock_once(registration, owner, staff, client_of):
    cast.register(owner, staff, cast.answers(elt_number=1))
    load(SOLD)
    client, key = client_of(staff), Discrepancy.objects.get().pk

    for _twice in range(2):
        client.post(LIST, {"action": f"clock:{key}"})

    changes = OutstandingChange.objects.open()
    assert [(c.nature, c.due_at - c.changed_at) for c in changes] == [
        ("sale", timedelta(hours=24))
    ] * 2
    assert "Comprador" not in changes[0].description


def test_a_dismissal_needs_a_reason_and_can_be_taken_back(staff, client_of):
    load(BARE)
    client, key = client_of(staff), Discrepancy.objects.get().pk
    asking = client.post(LIST, {"action": f"dismiss:{key}"}).url

    client.post(asking, {"reason": ""})
    assert found()
    client.post(asking, {"reason": "A glider."})
    assert not found() and "A glider." in client.get(LIST, {"show": "dismissed"}).text

    client.post(f"{LIST}?show=dismissed", {"action": f"reopen:{key}"})
    assert found()


def test_over_rest_the_list_leaves_out_what_is_dismissed(registration, staff, api_of):
    load(SOLD, BARE)
    api, url = api_of(staff), "/api/v1/discrepancies/"
    sold, bare = api.get(url).json()["results"]
    assert (sold["kind"], sold["mark"], sold["listed"]["owner"]) == (
        "owner_differs",
        "CS-DZZ",
        "Comprador Fictício",
    )

    assert api.post(f"{url}{bare['id']}/start-clock/").status_code == 409
    assert api.post(f"{url}{sold['id']}/start-clock/").json()["clock_started_at"]
    assert api.post(f"{url}mail/", {"ids": [bare["id"], 999_999]}).json() == {
        "sent": [bare["id"]],
        "not_sent": [999_999],
    }
    api.post(f"{url}{bare['id']}/dismiss/", {"reason": "A glider."})

    assert [each["id"] for each in api.get(url).json()["results"]] == [sold["id"]]
    assert api.get(url, {"dismissed": "true"}).json()["results"][0]["reason"] == "A glider."


def test_the_dashboard_shows_the_share_over_time(
    owner, staff, client_of, api_of, sweep, time_machine
):
    time_machine.move_to("2027-01-15 12:00Z")
    load(AGREES, BARE, "CS-DZB")
    time_machine.move_to("2027-03-15 12:00Z")
    cast.register(owner, staff)
    sweep()

    months = api_of(staff).get("/api/v1/dashboard/").json()["coverage"]

    assert [(each["with_beacon"], each["aircraft"]) for each in months] == [(0, 3), (0, 3), (1, 3)]
    assert client_of(staff).get(reverse("staff:dashboard")).context["covered"] == "33%"
