from datetime import timedelta

import pytest
from django.utils import timezone

from accounts.models import Role, User
from registry.records.casework import submit
from registry.records.casework.decide import approve
from registry.records.casework.submit import resubmit
from registry.records.errors import Conflict, Refused
from registry.records.models import Submission
from tests import cast
from tests.owners.visit import Visit, licence, up_to


def colours(api, submission):
    cards = api.get("/api/v1/lookup/", {"q": submission.hex_id}).json()["matches"]
    return [card["aircraft"]["colour"] for card in cards]


def test_it_stays_findable_and_keeps_its_place_in_the_queue(client, api_of, officer, outsider):
    up_to("check", client).send(licence=licence())
    sent, desk = Submission.objects.get(), api_of(officer)
    later = cast.file(outsider, cast.answers("DZY"))
    visit = Visit(client).press("correct", sent.reference)
    assert f"You are correcting {sent.reference}" in visit.text
    visit.go_to("aircraft").send(aircraft_colour="Verde")
    assert colours(desk, sent) == ["Branco"]
    visit.send()
    assert colours(desk, sent) == ["Verde"]
    assert list(Submission.objects.queue()) == [sent, later]
    assert Submission.objects.get(pk=sent.pk).entry_due_at == sent.entry_due_at


def test_staff_cannot_approve_a_version_they_have_not_seen(api_of, owner, staff, submission):
    url = f"/api/v1/submissions/{submission.reference}/resubmit/"
    assert api_of(owner).post(url, cast.answers(aircraft={"colour": "Azul"})).status_code == 200
    with pytest.raises(Conflict):
        approve(submission, by=staff, note="Seen.", version=submission.version)


def test_a_refused_correction_leaves_the_form_as_it_was(owner, submission):
    with pytest.raises(Refused):
        resubmit(submission, cast.answers(beacon={"hex_id": "1"}), by=owner)
    assert Submission.objects.get().version == submission.version


def test_a_corrected_number_outlasts_a_form_sent_in_between(owner, staff, submission):
    second = cast.file(owner, cast.answers(elt_number=1))
    resubmit(submission, cast.answers(owner={"phone_work": "+351210000077"}), by=owner)
    approve(submission, by=staff, note="Seen.")
    assert approve(second, by=staff, note="Seen.").owner.phone_work == "+351210000077"


def test_a_form_for_another_elt_is_received_anew(owner, submission):
    Submission.objects.update(received_at=timezone.now() - timedelta(days=1))
    assert resubmit(submission, cast.answers("DZY"), by=owner).received_at > submission.received_at


def test_the_holder_hears_of_a_claim_once(registration, outsider, owner, sweep):
    filed = cast.change(registration, "ownership_change", **cast.BUYER)
    claim = cast.file(outsider, filed)
    assert any("claimed" in mail.subject for mail in sweep())
    resubmit(claim, filed | {"remarks": "Bought in May."}, by=outsider)
    assert [mail for mail in sweep() if owner.email in mail.to] == []


def test_a_colleagues_correction_is_not_undone(client, owner, submission):
    visit = Visit(client).press("correct", submission.reference)
    colleague = User.objects.create_user(
        "colleague@example.org", role=Role.OWNER, organisation=owner.organisation
    )
    resubmit(submission, cast.answers(aircraft={"colour": "Azul"}), by=colleague)
    assert "can no longer be sent" in visit.send().text
    again = Visit(client).press("correct", submission.reference).go_to("aircraft")
    assert again.fields.values["aircraft_colour"] == "Azul"


def test_corrections_have_a_limit(owner, submission, monkeypatch):
    monkeypatch.setattr(submit, "MAX_CORRECTIONS", 1)
    resubmit(submission, cast.answers(), by=owner)
    with pytest.raises(Conflict, match="Withdraw it"):
        resubmit(submission, cast.answers(), by=owner)
