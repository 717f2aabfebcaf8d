from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from registry.records.models import OutstandingChange, Registration, Submission
from tests import cast
from tests.owners.visit import Visit


def last_sent():
    return Submission.objects.latest("pk")


def test_only_what_changed_is_filed(client, registration):
    visit = Visit(client, "change", registration.hex_id, "aircraft").send(aircraft_colour="Verde")
    assert "Verde Before: Branco com cauda azul" in visit.text
    visit.send()
    answers = last_sent().answers
    assert answers["aircraft"] == {"colour": "Verde"}
    assert answers["beacon"] == {"hex_id": registration.hex_id}
    assert not {"owner", "contacts"} & answers.keys()


def test_a_form_without_a_change_is_not_sent(client, registration):
    visit = Visit(client, "change", registration.hex_id, "elt").send().send()
    assert "same as those in the register" in visit.text
    assert Submission.objects.count() == 1


def test_a_late_report_is_taken_and_said_to_be_late(client, registration):
    visit = Visit(client, "change", registration.hex_id, "elt")
    visit.send(beacon_battery_expires_on="2040-01-31")
    visit.send(changed_at=f"{timezone.now() - timedelta(days=3):%Y-%m-%dT%H:%M}")
    assert "recorded as late" in visit.text


@pytest.mark.parametrize(("scope", "changed"), [("one", 1), ("aircraft", 2), ("fleet", 3)])
def test_new_contacts_go_to_many_elts_at_once(client, owner, staff, registration, scope, changed):
    cast.register(owner, staff, cast.answers(elt_number=1))
    cast.register(owner, staff, cast.answers("DZY"))
    visit = Visit(client, "change", registration.hex_id, "people").send(contacts_0_name="Nova")
    assert "The register is up to date" in visit.send(scope=scope).text
    assert [each.contacts[0]["name"] for each in Registration.objects.all()].count(
        "Nova"
    ) == changed


def test_an_elt_goes_into_store(client, registration):
    visit = Visit(client, "change", registration.hex_id, "place")
    visit.send(no_aircraft="on", beacon_whereabouts="Hangar 2").send()
    assert last_sent().answers["aircraft"] is None


def test_an_elt_coded_for_one_aircraft_does_not_move_to_another(client, registration):
    visit = Visit(client, "change", registration.hex_id, "place").send(aircraft_mark="CS-DZY")
    assert "belongs to CS-DZZ" in visit.errors["aircraft_mark"][0]
    assert "aircraft_mark" in visit.send().errors


def test_a_moved_elt_takes_nothing_of_its_old_aircraft_along(client, registration):
    visit = Visit(client, "change", registration.hex_id, "aircraft").send(aircraft_model="182")
    visit.go_to("place").send(aircraft_mark="CS-DZY").go_to("aircraft")
    assert visit.fields.values["aircraft_model"] == visit.fields.values["aircraft_colour"] == ""


def test_an_export_takes_all_the_aircrafts_elts_and_asks_for_recoding(
    client, owner, staff, registration
):
    cast.register(owner, staff, cast.answers(elt_number=1))
    visit = Visit(client, "deregister", registration.hex_id)
    assert "reason" in visit.send().errors
    assert "Have the ELT recoded" in visit.send(reason="sold_abroad").text
    assert "Have the ELT recoded" in visit.send().text
    sent = Submission.objects.filter(kind="deregistration")
    assert [each.answers["reason"] for each in sent] == ["sold_abroad"] * 2


def test_an_announced_change_starts_the_clock_once_and_can_be_called_off(client, registration):
    for _click in range(2):
        visit = Visit(client, "announce", registration.hex_id)
        visit.send(nature="replacement", changed_at="2026-01-05T10:00")
    change = OutstandingChange.objects.open().get()
    assert "due by 6 Jan 2026, 10:00" in visit.text
    replacing = Visit(client, "replace", registration.hex_id).send(leave="")
    replacing.open(
        reverse("owners:draft_page", args=[change.reported_by.drafts.get().key, "check"])
    )
    assert replacing.fields.values["changed_at"] == "2026-01-05T10:00"
    visit.press("call_off", change.pk)
    assert not OutstandingChange.objects.open().exists()


def test_details_are_confirmed_in_one_click(client, owner, staff, registration):
    recent = cast.register(owner, staff, cast.answers("DZY"))
    long_ago = timezone.now() - timedelta(days=800)
    Registration.objects.filter(pk=registration.pk).update(confirmed_at=long_ago)
    visit = Visit(client, "confirm")
    assert "+351 21 000 0002" in visit.text
    visit.press("confirm", hex_ids=visit.response.context["hex_ids"])
    assert not cast.fresh(registration).is_unconfirmed
    assert cast.fresh(recent).confirmed_at == recent.confirmed_at


def test_an_outsider_confirms_nothing(client_of, outsider, registration):
    Visit(client_of(outsider)).press("confirm", hex_ids=registration.hex_id)
    assert cast.fresh(registration).confirmed_at == registration.confirmed_at
