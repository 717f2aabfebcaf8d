import pytest

from accounts import members
from accounts.models import Role, User
from registry.records.assessment import assess, review
from registry.records.casework.decide import approve, return_with_question
from registry.records.casework.submit import object_to, resubmit
from registry.records.errors import Conflict, Refused
from registry.records.models import Channel, Submission
from registry.records.privacy.held_data import data_held_on
from tests import cast
from tests.exchange import steps


@pytest.fixture
def theirs(outsider, staff):
    return cast.register(outsider, staff, cast.answers("DZY", **cast.BUYER))


def codes(findings):
    return {finding.code for finding in findings}


def told(mail, words):
    return {address for one in mail if words in one.subject for address in one.to}


def test_a_paper_form_corrected_to_anothers_id_changes_hands(
    registration, theirs, owner, outsider, staff, sweep
):
    mistaken = cast.change(registration, aircraft={"colour": "First colour"})
    paper = cast.file(staff, mistaken, channel=Channel.POST)
    return_with_question(paper, by=staff, question="Is this yours?")
    sweep()

    resubmit(paper, cast.change(theirs, aircraft={"colour": "Second colour"}), by=staff)

    assert paper not in Submission.objects.visible_to(owner)
    assert told(sweep(), paper.reference) == {outsider.email}
    held = str(data_held_on(outsider, channel="web"))
    assert "Second colour" in held
    assert "First colour" not in held
    assert registration.hex_id not in held


def test_a_paper_form_corrected_to_another_name_leaves_its_owner(registration, owner, staff):
    paper = cast.file(staff, cast.answers("DZX"), channel=Channel.POST, owner=registration.owner)
    corrected = resubmit(paper, cast.answers("DZX", **cast.BUYER), by=staff)
    assert approve(corrected, by=staff, note="Seen.").owner != registration.owner
    assert paper not in Submission.objects.visible_to(owner)


def test_staff_cannot_turn_an_accounts_form_to_anothers_record(registration, theirs, owner, staff):
    own = cast.file(owner, cast.change(registration, aircraft={"colour": "Red"}))
    with pytest.raises(Refused) as refusal:
        resubmit(own, cast.change(theirs, aircraft={"colour": "Red"}), by=staff)
    assert "not_holder" in codes(refusal.value.findings)


def test_a_removed_member_gets_nothing_by_repeating_a_key(owner):
    member = User.objects.create_user(
        "m@example.org", role=Role.OWNER, organisation=owner.organisation
    )
    first = cast.file(member, idempotency_key="k")
    assert cast.file(member, idempotency_key="k") == first
    members.remove_member(member, by=owner)
    with pytest.raises(Conflict):
        cast.file(member, idempotency_key="k")


def test_a_replacement_with_anothers_id_is_a_claim(
    registration, theirs, owner, outsider, staff, sweep
):
    sweep()
    claim = cast.file(owner, cast.answers("DZY", replaces=registration.hex_id))

    assert outsider.email in told(sweep(), "claimed")
    object_to(claim, by=outsider, reason="It is mine.")
    cast.register(outsider, staff, cast.change(theirs, "deregistration", remarks="Destroyed"))
    approve(claim, by=staff, note="Settled.")
    assert cast.fresh(registration).status == "replaced"


def test_a_paper_replacement_in_another_name_is_a_claim(theirs, outsider, staff, sweep, api_of):
    sweep()
    paper = cast.file(staff, cast.answers(replaces=theirs.hex_id), channel=Channel.POST)

    assert outsider.email in told(sweep(), "claimed")
    (claim,) = api_of(outsider).get("/api/v1/claims/").json()["results"]
    assert claim["hex_id"] == theirs.hex_id
    approve(paper, by=staff, note="Seen.")
    assert cast.fresh(theirs).status == "replaced"


def test_a_form_becomes_a_claim_when_another_gets_the_id_first(submission, owner, outsider, staff):
    cast.register(outsider, staff, cast.answers(**cast.BUYER))
    assert list(Submission.objects.claims_against(outsider)) == [submission]


def test_staff_alone_hear_that_an_id_was_stolen(registration, owner, outsider, staff):
    theft = cast.file(owner, cast.change(registration, "deregistration", reason="stolen"))
    bought = cast.file(outsider, cast.change(registration, "ownership_change", **cast.BUYER))
    assert "reported_stolen" in codes(review(bought).findings)
    approve(theft, by=staff, note="Seen.")

    found = cast.answers(**cast.BUYER)
    assert "reported_stolen" in codes(assess(found, by=staff).findings)
    assert "reported_stolen" not in codes(assess(found, by=outsider).findings)
    for filed in (cast.file(outsider, found), cast.file(staff, found, channel=Channel.POST)):
        assert "reported_stolen" in codes(review(filed).findings)
        assert "reported_stolen" not in codes(filed.filed_findings())


def test_an_import_flags_an_id_that_was_stolen(registration, owner, staff):
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="stolen"))
    job = steps.imported(staff, steps.row(owner__name="Somebody Else"), overwrite=True)
    assert "reported_stolen" in steps.codes(job)[0]
