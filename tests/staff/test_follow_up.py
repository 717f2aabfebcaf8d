import pytest
from django.urls import reverse

from registry.records.casework.record_actions import report_wrong_record
from registry.records.entering.proofs import send_by_post
from registry.records.models import Note, OutstandingChange, Proof
from tests import cast
from tests.documents.reading import pages_of
from tests.staff.steps import controls, said


def act(desk, name, registration, **typed):
    return desk.post(reverse(f"staff:{name}", args=[registration.hex_id]), typed, follow=True)


@pytest.fixture
def on_paper(staff):
    return cast.register(staff, staff, cast.answers(owner={"email": ""}), channel="post")


def test_a_note_is_kept_as_text(desk, registration):
    assert "&lt;i&gt;Rang" in act(desk, "note", registration, text="<i>Rang").text
    assert act(desk, "note", registration, text="x" * 5000).context["form"].errors["text"]


def test_equipment_approval_is_offered_where_the_state_needs_it(desk, registration, settings):
    page = act(desk, "approval", registration, basis="etso", reference="EASA.21O.0000")
    assert "EASA.21O.0000" in page.text

    settings.ELT_STATE = "BE"
    assert "equipment approval" not in desk.get(page.request["PATH_INFO"]).text.lower()


def test_confirming_on_the_owners_word_records_whose_word(desk, registration):
    act(desk, "confirm", registration, text="The chairman, by telephone")

    assert cast.fresh(registration).confirmed_at > registration.confirmed_at
    assert Note.objects.get().text == "The chairman, by telephone"


def test_an_ended_record_is_not_confirmed(desk, owner, staff, registration):
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="lost"))

    assert "has ended" in act(desk, "confirm", registration, text="The chairman").text
    assert not Note.objects.exists()


def test_a_sale_that_staff_learn_of_is_outstanding_until_called_off(desk, registration):
    refused = act(desk, "announce", registration, nature="sale", buyer_phone="12")
    assert list(refused.context["form"].errors) == ["buyer_phone"]
    act(desk, "announce", registration, nature="sale", buyer_name="Comprador Fictício")
    listed = desk.get(reverse("staff:changes")).text
    assert "Comprador Fictício" in listed
    assert "23 hrs left" in listed

    url = reverse("staff:call_off", args=[OutstandingChange.objects.get().pk])
    assert "No change is outstanding" in desk.post(url, {"text": "A rumour"}, follow=True).text


def test_an_owner_on_paper_is_invited(desk, on_paper):
    page = act(desk, "invite", on_paper, email="Club@Example.org")

    assert "Invitation sent to club@example.org" in page.text


def test_an_owner_with_an_account_is_not_invited(desk, registration):
    assert "already has an account" in act(desk, "invite", registration, email="a@example.org").text


def test_a_task_is_closed_once(desk, officer, registration):
    task = report_wrong_record(registration.hex_id, by=officer, text="Number unobtainable")
    assert "Number unobtainable" in desk.get(reverse("staff:tasks")).text
    url = reverse("staff:close_task", args=[task.pk])

    assert "There are no tasks" in desk.post(url, {"outcome": "New number"}, follow=True).text
    assert "already been closed" in desk.post(url, {"outcome": "Again"}).text
    assert "New number" in desk.get(reverse("staff:tasks"), {"closed": 1}).text


@pytest.mark.needs_pango
def test_proofs_are_printed_with_addresses_and_then_marked(desk, owner, staff, on_paper):
    second = cast.register(staff, staff, cast.answers("AAA") | cast.BUYER)
    send_by_post([on_paper.proofs.get().pk, second.proofs.get().pk])
    mailed = cast.register(owner, staff, cast.answers("BBB"))
    ticked = controls(desk.get(reverse("staff:proofs")))

    first_page, second_page = pages_of(desk.post(reverse("staff:print_proofs"), ticked).content)
    assert "Rua da Aviação, 1" in first_page
    assert "4000-009 Porto" in second_page
    assert Proof.objects.outstanding().count() == 3

    assert "posted: 2" in said(desk.post(reverse("staff:proofs"), ticked))
    assert Proof.objects.outstanding().get().registration == mailed


@pytest.mark.parametrize("route", ["staff:proofs", "staff:print_proofs"])
def test_nothing_ticked(desk, route):
    assert "Tick at least one" in said(desk.post(reverse(route), {"proof": ["x", "9" * 30]}))
