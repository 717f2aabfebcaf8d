from django.urls import reverse

from registry.records.casework.decide import return_with_question
from registry.records.models import Submission
from tests import cast
from tests.owners.visit import Visit, hex_id, licence, up_to


def test_a_returned_submission_is_corrected_under_its_reference(client, staff):
    up_to("check", client).send(licence=licence())
    sent = return_with_question(Submission.objects.get(), by=staff, question="Which colour?")
    assert "Which colour?" in Visit(client, "home").text
    visit = Visit(client).press("correct", sent.reference)
    assert visit.page == "check"
    visit.go_to("aircraft").send(aircraft_colour="Verde").send()
    again = Submission.objects.get(reference=sent.reference, status="pending")
    assert again.answers == sent.answers | {
        "aircraft": sent.answers["aircraft"] | {"colour": "Verde"}
    }
    assert again.attachments.count() == 1


def test_a_returned_change_stays_a_change(client, owner, staff, registration):
    sent = cast.file(owner, cast.change(registration, aircraft={"colour": "Verde"}))
    return_with_question(sent, by=staff, question="All over?")
    Visit(client).press("correct", sent.reference).send(remarks="Yes.")
    sent.refresh_from_db()
    assert (sent.status, sent.answers["aircraft"]) == ("pending", {"colour": "Verde"})


def test_a_withdrawn_submission_cannot_be_corrected(client, submission):
    assert "has been withdrawn" in Visit(client).press("withdraw", submission.reference).text
    assert "cannot be corrected" in Visit(client).press("correct", submission.reference).text
    assert "cannot be done" in Visit(client).press("withdraw", submission.reference).text


def test_the_licence_is_sent_later(client, client_of, outsider, submission):
    assert "Radio licence missing" in Visit(client, "home").text
    visit = Visit(client, "submission", submission.reference)
    assert "licence" in visit.send().errors
    assert "licence" in visit.send(licence=licence(b"not a file")).errors
    visit.send(licence=licence())
    assert "Radio licence missing" not in Visit(client, "home").text
    url = reverse("owners:attachment", args=[submission.attachments.get().pk])
    assert client.get(url).content == cast.PDF
    assert client_of(outsider).get(url).status_code == 404


def test_submissions_are_found_by_mark(client, owner, submission):
    other = cast.file(owner, cast.answers("DZY"))
    visit = Visit(client).open(reverse("owners:submissions", query={"q": "cs dzy"}))
    assert list(visit.response.context["page"]) == [other]


def test_correcting_the_mark_and_id_keeps_the_licence_and_asks_for_the_id_afresh(client, staff):
    up_to("check", client).send(licence=licence())
    sent = return_with_question(Submission.objects.get(), by=staff, question="Is it CS-DZY?")
    right = hex_id("DZY", type_approval=113)
    visit = Visit(client).press("correct", sent.reference).go_to("id")
    visit.send(aircraft_mark="CS-DZY", beacon_hex_id=right, aircraft_address="")
    assert (visit.page, visit.fields.values["hex_id_again"]) == ("elt", "")
    visit.send(hex_id_again=right[-5:], beacon_type_approval="113")
    assert "Staff read this beside their question" in visit.text
    visit.send(remarks="It is.")
    sent.refresh_from_db()
    assert (sent.status, sent.hex_id, sent.attachments.count()) == ("pending", right, 1)
