from datetime import date

import pytest
from django.urls import reverse

from beacons.codec import encode_user_address
from registry.records.aircraft.discrepancies import dismiss
from registry.records.assessment import assess
from registry.records.models import AccessLog, Discrepancy
from tests import cast
from tests.aircraft_register.steps import AGREES, BARE, load
from tests.owners.visit import ELT, Visit

SOLD = "CS-DZZ,49135A,,,Comprador Fictício,962000002"
# BARE's address, which does not follow from its mark.
OFF_FORMULA = encode_user_address(
    country_code=263, aircraft_address="490001", elt_number=0, type_approval=112
)


@pytest.fixture
def look_up(officer, api_of):
    api = api_of(officer)
    return lambda text: api.get("/api/v1/lookup/", {"q": text}).json()


def warnings(card):
    return {each["code"]: each["message"] for each in card["warnings"] if "listed" in each["code"]}


@pytest.mark.parametrize(
    ("record", "row", "codes"),
    [
        ("registration", AGREES, []),
        ("registration", BARE, ["not_listed"]),
        ("submission", SOLD, ["listed_owner_differs"]),
    ],
)
def test_the_card_warns_when_the_aircraft_register_disagrees(row, codes, record, request, look_up):
    hex_id = request.getfixturevalue(record).hex_id
    load(row)

    assert list(warnings(look_up(hex_id)["matches"][0])) == codes


def test_the_other_owner_is_rung_last_even_after_a_dismissal(registration, staff, look_up):
    load(SOLD, dated=date(2025, 3, 4))
    dismiss(Discrepancy.objects.all(), by=staff, reason="Leased.")

    (card,) = look_up(registration.hex_id)["matches"]

    message = warnings(card)["listed_owner_differs"]
    assert "Comprador Fictício" in message and "4 Mar 2025" in message
    assert [call["phone"] for call in card["calls"]][::3] == ["+351210000002", "+351962000002"]


def test_the_form_takes_the_true_address_and_shows_nothing_personal(owner, client_of):
    load(BARE)
    visit = Visit(client_of(owner), "register")

    visit.send(aircraft_mark="cs dza", beacon_hex_id=OFF_FORMULA)
    visit.send(hex_id_again=OFF_FORMULA, **ELT)
    visit.go_to("aircraft")

    assert visit.page == "aircraft"
    typed = visit.response.context["form"].typed
    assert [typed[f"aircraft.{name}"] for name in ("address", "manufacturer", "model")] == [
        "490001",
        "Piper",
        "PA-28",
    ]
    assert not any(
        word in visit.response.text
        for word in ("Maria Fict", "912 000", "912000", "maria@", "Rua Um")
    )


def test_every_channel_is_judged_by_the_true_address(owner):
    def codes(hex_id):
        form = cast.answers("DZA", beacon={"hex_id": hex_id}, aircraft={"address": ""})
        findings = assess(form, by=owner, has_licence=True).findings
        return {finding.code for finding in findings if finding.level != "note"}

    by_formula = cast.answers("DZA")["beacon"]["hex_id"]
    assert codes(OFF_FORMULA) and not codes(by_formula)

    load(BARE)

    assert (codes(OFF_FORMULA), codes(by_formula)) == (set(), {"address_not_as_listed"})


@pytest.mark.parametrize("asked", [OFF_FORMULA, "cs-dza"])
def test_an_unregistered_elt_leads_to_its_aircrafts_owner(asked, look_up, officer, client_of):
    load(BARE, dated=date(2025, 3, 4))

    (aircraft,) = look_up(asked)["aircraft"]

    assert (aircraft["source"], aircraft["dated"]) == ("aircraft_register", "2025-03-04")
    assert aircraft["calls"][0]["phone"] == "+351912000001"
    page = client_of(officer).get(reverse("rescue:desk"), {"q": asked}, follow=True).text
    assert "Maria Fictícia" in page and "4 Mar 2025" in page
    assert "CS-DZA" in AccessLog.objects.last().hex_ids


def test_the_true_address_outweighs_the_formula(registration, look_up):
    load("CS-DZZ,490002,,,Aeroclube de Exemplo", "CS-DZA,49135A,,,Maria Fictícia,912000001")

    found = look_up(cast.answers(elt_number=1)["beacon"]["hex_id"])

    assert [each["mark"] for each in found["aircraft"]] == ["CS-DZA"]
    assert "listed_address_differs" in warnings(found["matches"][0])
