from django.urls import reverse

from registry.owners.form.views import MAX_DRAFTS
from registry.owners.models import Draft
from registry.records.models import Attachment, Submission
from tests import cast
from tests.owners.visit import Visit, licence, up_to


def test_a_draft_survives_signing_out_with_its_faults_and_its_file(client, client_of, owner):
    up_to("aircraft", client).send(aircraft_max_persons="four", licence=licence(), leave="")
    client.logout()

    visit = Visit(client_of(owner), "home")
    assert "Not sent yet" in visit.text
    visit.open(owner.drafts.get().get_absolute_url())
    assert visit.fields.values["aircraft_max_persons"] == "four"
    assert "licence.pdf" in visit.text


def test_the_last_page_can_be_left_unfinished(client):
    assert "Your draft is saved" in up_to("check", client).send(leave="").text


def test_discarding_removes_the_draft_and_its_file(client, owner):
    visit = up_to("aircraft", client).send(licence=licence())
    visit.press("discard", owner.drafts.get().key)
    assert not owner.drafts.exists()
    assert not Attachment.objects.exists()


def test_going_back_to_the_first_page_does_not_begin_a_second_draft(client, owner):
    first_page = Visit(client, "register").fields.values
    for mark in ("CS-DZY", "CS-DZZ"):
        client.post(reverse("owners:register"), first_page | {"aircraft_mark": mark})
    assert owner.drafts.get().typed["aircraft.mark"] == "CS-DZZ"


def test_drafts_are_limited(client, owner):
    Draft.objects.bulk_create(Draft(user=owner, kind="new") for _each in range(MAX_DRAFTS))
    assert "Send or discard one" in Visit(client, "register").text


def test_a_double_click_files_once(client):
    visit = up_to("check", client)
    data = visit.fields.values | {"licence_later": "on"}
    first, second = client.post(visit.url, data), client.post(visit.url, data)
    assert first.url == second.url
    assert Submission.objects.count() == 1


def test_a_draft_and_its_file_are_their_authors_alone(client, client_of, owner, outsider):
    up_to("aircraft", client).send(licence=licence())
    draft, stranger = owner.drafts.get(), client_of(outsider)
    assert stranger.get(draft.get_absolute_url()).status_code == 404
    assert stranger.get(reverse("owners:attachment", args=[draft.licence_id])).status_code == 404
    stranger.post(reverse("owners:discard", args=[draft.key]))
    assert owner.drafts.exists()


def test_any_text_can_be_kept(client):
    visit = up_to("elt", client)
    visit.send(beacon_model="a\0b<i>", beacon_type_approval="9" * 5000, beacon_type="\0?")
    assert {"beacon_type_approval", "beacon_type"} <= visit.errors.keys()
    assert visit.go_to("check").go_to("elt").fields.values["beacon_model"] == "ab<i>"


def test_an_old_draft_does_not_undo_a_newer_change(client, owner, registration):
    visit = Visit(client, "change", registration.hex_id, "people").send(owner_city="Faro")
    cast.file(owner, cast.change(registration, contacts=cast.BUYER["contacts"]))
    visit.send()
    record = cast.fresh(registration)
    assert (record.owner.city, record.contacts[0]["name"]) == ("Faro", "Irmã Fictícia")


def test_a_draft_shows_nothing_of_the_next_holder(client, registration, outsider, staff):
    visit = Visit(client, "change", registration.hex_id, "people").send(owner_city="Faro")
    cast.register(outsider, staff, cast.change(registration, "ownership_change", **cast.BUYER))
    assert "can no longer be sent" in visit.go_to("people").text
    assert "Fictíci" not in visit.html
