import json
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from accounts.models import User
from registry.records.assessment import assess, review
from registry.records.casework.announced_changes import announce_change
from registry.records.casework.decide import approve, return_with_question
from registry.records.casework.invitations import claim_records, invite_owner, invited_owner
from registry.records.casework.submit import object_to, resubmit
from registry.records.errors import Conflict, Refused
from registry.records.models import Aircraft, DueWork, OutstandingChange, Registration, Submission
from registry.records.reports import history
from tests import cast


def sale(registration, **changes):
    return cast.change(registration, "ownership_change", **cast.BUYER | changes)


def test_a_buyers_claim_changes_nothing_until_staff_decide(registration, outsider, staff):
    claim = cast.file(outsider, sale(registration))
    assert cast.fresh(registration).details() == registration.details()
    approve(claim, by=staff, note="Bill of sale seen.")
    sold = cast.fresh(registration)
    assert sold.is_held_by(outsider)
    assert (sold.aircraft.mark, sold.aircraft.colour) == ("CS-DZZ", "Branco com cauda azul")


@pytest.mark.parametrize("missing", ["owner", "contacts"])
def test_a_new_owner_gives_its_own_details(registration, outsider, missing):
    filed = sale(registration)
    del filed[missing]
    with pytest.raises(Refused):
        cast.file(outsider, filed)


def test_neither_side_sees_the_others_personal_data(registration, owner, outsider, staff):
    cast.register(outsider, staff, sale(registration))

    def seen_by(user):
        events = history.history_of(registration.hex_id, user)
        records = Registration.objects.visible_to(user)
        return json.dumps(
            [
                [
                    (history.before_for(e, user), e.after, history.actor_for(e, user))
                    for e in events
                ],
                [record.snapshot() for record in records],
                [(s.answers, s.findings) for s in Submission.objects.visible_to(user)],
            ],
            ensure_ascii=False,
        )

    assert "Fictício" in seen_by(outsider)
    assert "de Exemplo" not in seen_by(outsider)
    assert "+35121" not in seen_by(outsider)
    assert "Fictíci" not in seen_by(owner)
    assert "de Exemplo" in seen_by(staff)


def test_a_buyer_cannot_probe_the_record_through_findings(registration, outsider):
    guess = sale(registration, aircraft={"address": "49135B"}, beacon={"elt_number": 0})
    told = assess(guess, by=outsider).findings
    Aircraft.objects.update(mark="CS-XYZ", mark_key="CSXYZ", address="496321")
    Registration.objects.update(type_approval=999, type="S")
    assert assess(guess, by=outsider).findings == told


def test_the_holder_may_object(registration, owner, outsider):
    claim = cast.file(outsider, sale(registration))
    with pytest.raises(PermissionDenied):
        object_to(claim, by=outsider, reason="Mine.")
    object_to(claim, by=owner, reason="It was never sold.")
    claim.refresh_from_db()
    assert "objection" in {finding.code for finding in review(claim).findings}


def test_the_sellers_pending_change_does_not_reach_the_buyers_record(
    registration, owner, outsider, staff
):
    sellers = cast.file(owner, cast.change(registration, "deregistration", remarks="Destroyed"))
    cast.register(outsider, staff, sale(registration))
    with pytest.raises(Conflict, match="changed hands"):
        approve(sellers, by=staff, note="Overlooked.")


def test_an_older_claim_does_not_undo_a_newer_sale(registration, owner, outsider, staff):
    older = cast.file(outsider, sale(registration))
    cast.register(owner, staff, sale(registration, owner={"name": "Terceiro Fictício"}))
    with pytest.raises(Conflict, match="changed hands"):
        approve(older, by=staff, note="Overlooked.")


def test_a_buyer_named_by_the_seller_claims_the_whole_aircraft(
    registration, owner, outsider, staff
):
    second = cast.register(owner, staff, cast.answers(elt_number=1))
    sold = [cast.register(owner, staff, sale(record)) for record in (registration, second)]
    assert sold[0].aircraft == sold[1].aircraft
    assert not Registration.objects.visible_to(owner).exists()
    claim_records(sold[0].owner.invitation, by=outsider, channel="web")
    assert Registration.objects.visible_to(outsider).count() == 2
    assert not Submission.objects.visible_to(outsider).exists()


def test_a_seller_cannot_get_at_a_paper_owner_by_naming_it(registration, owner, staff):
    paper = cast.register(staff, staff, cast.answers("DZY") | cast.BUYER)
    assert cast.register(owner, staff, sale(registration)).owner != paper.owner


def test_an_invitation_works_once_and_voids_the_one_before(owner, outsider, staff):
    paper = cast.register(staff, staff)
    with pytest.raises(PermissionDenied):
        invite_owner(paper.owner, by=outsider, email=outsider.email)
    tokens = []
    for address in ("wrong@example.org", owner.email):
        invite_owner(paper.owner, by=staff, email=address)
        tokens.append(paper.owner.invitation)
    with pytest.raises(Refused):
        claim_records(tokens[0], by=outsider, channel="web")
    claim_records(tokens[1], by=owner, channel="web")
    assert cast.fresh(paper).is_held_by(owner)
    for token in (tokens[1], ""):
        with pytest.raises(Refused):
            claim_records(token, by=outsider, channel="web")


def test_a_strangers_claim_does_not_take_the_named_buyer_off_the_card(
    registration, owner, outsider
):
    announce_change(registration, by=owner, nature="sale", buyer_name="Terceiro Fictício")
    claim = cast.file(outsider, sale(registration, changed_at=None))
    assert OutstandingChange.objects.open().exists()
    assert claim.changed_at is None
    cast.file(outsider, sale(registration, owner={"name": "TERCEIRO FICTICIO"}))
    assert not OutstandingChange.objects.open().exists()


def test_a_rival_claim_passes_to_the_new_holder(registration, owner, outsider, staff):
    rival = User.objects.create_user("rival@example.org")
    first = cast.file(outsider, sale(registration))
    second = cast.file(rival, sale(registration, owner={"name": "Terceiro Fictício"}))
    object_to(second, by=owner, reason="Sold to somebody else.")
    approve(first, by=staff, note="Bill of sale seen.")
    assert not Submission.objects.claims_against(owner).exists()
    passed_on = Submission.objects.claims_against(outsider).get()
    assert (passed_on, passed_on.objection) == (second, "")
    assert "Sold to somebody else." in passed_on.note
    assert DueWork.objects.filter(job="claim", subject=second.pk).count() == 1


def test_an_objection_does_not_follow_a_claim_to_another_holder(
    registration, owner, outsider, staff
):
    other = cast.register(User.objects.create_user("other@example.org"), staff, cast.answers("DZY"))
    claim = cast.file(outsider, sale(registration))
    object_to(claim, by=owner, reason="Never sold.")
    return_with_question(claim, by=staff, question="Is the ID right?")
    assert resubmit(claim, sale(other), by=outsider).objection == ""


def test_a_new_owners_replacement_on_paper_is_not_the_sellers(registration, owner, staff):
    form = cast.answers(type_approval=113, replaces=registration.hex_id) | cast.BUYER
    with pytest.raises(Refused):
        cast.file(staff, {name: part for name, part in form.items() if name != "contacts"})
    assert not cast.register(staff, staff, form).is_held_by(owner)
    assert Submission.objects.visible_to(owner).count() == 1


def test_a_buyer_whose_link_has_expired_gets_another(registration, owner, staff, time_machine):
    second = cast.register(owner, staff, cast.answers("DZY"))
    cast.register(owner, staff, sale(registration))
    time_machine.move_to(timezone.now() + timedelta(days=40))
    assert invited_owner(cast.register(owner, staff, sale(second)).owner.invitation)


def test_a_buyer_is_not_told_that_the_elt_is_in_store(registration, owner, outsider, staff):
    guess = sale(registration, aircraft={"colour": "Azul"})
    told = assess(guess, by=outsider).findings
    cast.register(owner, staff, cast.change(registration, aircraft=None))
    assert assess(guess, by=outsider).findings == told
    with pytest.raises(Conflict, match="registration mark"):
        approve(cast.file(outsider, guess), by=staff, note="Overlooked.")
