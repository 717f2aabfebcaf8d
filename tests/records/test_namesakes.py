import pytest
from django.core.exceptions import PermissionDenied

from registry.records.assessment import assess, review
from registry.records.casework.decide import approve
from registry.records.casework.submit import resubmit
from registry.records.models import Channel, Owner, Registration
from tests import cast

FIRST = {"name": "João Silva", "address": "Rua Um, 1", "phone_home": "+351220000001"}
SECOND = {"name": "Joao SILVA", "address": "Rua Dois, 2", "phone_home": "+351220000002"}


def of(person, letters, **options):
    return cast.answers(letters, **options) | {"owner": person}


def said(assessment):
    return {finding.code: str(finding.message) for finding in assessment.findings}


@pytest.fixture
def first(owner, staff):
    return cast.register(owner, staff, of(FIRST, "DZA"))


@pytest.fixture
def second(first, owner, staff):
    return cast.register(owner, staff, of(SECOND, "DZB"))


@pytest.mark.parametrize(
    "other", [SECOND, FIRST | {"phone_home": "+351220000002"}, FIRST | {"address": "Rua Dois, 2"}]
)
def test_namesakes_whose_details_conflict_are_never_merged(first, owner, staff, other):
    assert "namesake" in said(assess(of(other, "DZB"), by=owner))
    assert cast.register(owner, staff, of(other, "DZB")).owner != first.owner
    assert cast.fresh(first).details() == first.details()


def test_a_form_joins_the_namesake_whose_details_fit(first, second, owner, staff):
    assert cast.register(owner, staff, of(SECOND, "DZC")).owner == second.owner
    bare = {"name": "João Silva"}
    assert cast.register(owner, staff, of(bare, "DZB", elt_number=1)).owner == second.owner
    assert [each.code for each in assess(of(bare, "DZD"), by=owner).errors] == ["owner_unclear"]


def test_rest_names_the_owner(first, second, owner, outsider, staff, api_of):
    def file(user, letters, **body):
        answers = {k: v for k, v in cast.answers(letters).items() if k != "owner"}
        return api_of(user).post("/api/v1/submissions/", answers | body)

    def entered(answer):
        url = f"/api/v1/submissions/{answer.json()['reference']}/approve/"
        api_of(staff).post(url, {"note": "Seen."})
        return Registration.objects.get(hex_id=answer.json()["hex_id"]).owner

    assert entered(file(owner, "DZC", owner_id=second.owner_id)) == second.owner
    assert entered(file(owner, "DZD", owner=FIRST, new_owner=True)) != first.owner
    assert file(owner, "DZE", owner_id=first.owner_id, owner={"name": "Ana"}).status_code == 400
    for guessed in (first.owner_id, 10**9):
        assert file(outsider, "DZF", owner_id=guessed).status_code == 403
    with pytest.raises(PermissionDenied):
        cast.file(outsider, of(FIRST, "DZF"), owner=first.owner)


def test_a_new_owners_two_forms_make_one_owner(first, owner, staff):
    forms = [cast.file(owner, of(SECOND, mark), new_owner=True) for mark in ("DZB", "DZC")]
    assert len({approve(form, by=staff, note="Seen.").owner for form in forms}) == 1


def test_correcting_the_name_renames_nobody_else(first, owner, staff):
    waiting = cast.file(owner, of(FIRST, "DZB"), owner=first.owner)
    corrected = resubmit(waiting, of(FIRST | {"name": "José Silva"}, "DZB"), by=owner)
    approve(corrected, by=staff, note="Seen.")
    assert sorted(Owner.objects.values_list("name", flat=True)) == ["José Silva", "João Silva"]


def test_every_other_elt_that_changes_is_named(first, second, owner, staff):
    sister = cast.register(owner, staff, of(FIRST, "DZA", elt_number=1))
    other = cast.register(owner, staff, of(FIRST, "DZC"))

    def named(**changes):
        text = said(assess(cast.change(first, **changes), by=owner)).get("changes_other_elts", "")
        return {each for each in (first, second, sister, other) if each.hex_id in text}

    assert named(owner={"city": "Faro"}) == {sister, other}
    assert named(aircraft={"colour": "Red"}) == {sister}
    assert named(contacts=cast.BUYER["contacts"]) == set()


@pytest.mark.parametrize("cleared", ["owner", "aircraft"])
def test_no_sister_is_left_with_nobody_to_ring_unreviewed(owner, staff, cleared):
    numbers = {"owner": "phone_home", "aircraft": "operations_phone"}
    filed = of({"name": "João Silva"}, "DZA")
    filed[cleared] = filed[cleared] | {numbers[cleared]: "+351220000001"}
    record = cast.register(owner, staff, filed)
    sister = cast.register(owner, staff, of({"name": "João Silva"}, "DZA", elt_number=1))
    Registration.objects.filter(pk=sister.pk).update(contacts=[])

    change = cast.file(owner, cast.change(record, **{cleared: {numbers[cleared]: ""}}))

    assert change.is_open
    assert sister.hex_id in said(review(change))["nobody_left_to_ring"]


def test_staff_are_told_whose_account_a_paper_form_joins(first, outsider, staff):
    paper = cast.file(staff, of(FIRST, "DZB"), channel=Channel.POST)
    assert "owner@example.org" in said(review(paper))["joins_owner"]
    cast.register(outsider, staff, of(FIRST, "DZC"))
    assert [each.code for each in assess(of(FIRST, "DZD"), by=staff).errors] == ["owner_unclear"]
