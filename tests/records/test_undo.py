import json

import pytest

from registry.records.casework.announced_changes import announce_change
from registry.records.casework.corrections import correct_record
from registry.records.casework.decide import approve
from registry.records.casework.record_actions import confirm_details, record_equipment_approval
from registry.records.casework.undo import undo_change
from registry.records.errors import Conflict
from registry.records.models import Aircraft, Registration, RegistrationEvent, Submission
from registry.records.reports import history
from tests import cast

NEW_NUMBER = "+351210000099"


def assert_replays():
    """The last event of each record is the record, and a live one has a true proof."""
    replayed = {e.registration_id: e.after for e in RegistrationEvent.objects.order_by("pk")}
    records = Registration.objects.with_details()
    assert replayed == {record.pk: record.snapshot() for record in records}
    for record in records:
        proofs = record.proofs.filter(superseded_at=None).values_list("hex_id", "owner_name")
        assert list(proofs) == [(record.hex_id, record.owner.name)] * record.is_live


@pytest.fixture
def undo(staff):
    def run(record, **options):
        undone = undo_change(record, by=staff, channel="web", reason="A slip.", **options)
        assert_replays()
        return undone

    return run


@pytest.fixture
def sister(registration, owner, staff):
    return cast.register(owner, staff, cast.answers(elt_number=1))


@pytest.mark.parametrize(
    "form",
    [
        {"beacon": {"model": "B", "notes": "Away"}, "contacts": cast.BUYER["contacts"]},
        {"owner": {"name": "Outro Nome", "phone_work": f"{NEW_NUMBER} (filho)"}},
        {"aircraft": {"colour": "Verde", "navigation": []}, "remarks": "Repainted."},
        {"aircraft": None},
        {"kind": "deregistration", "reason": "stolen", "remarks": "Gone."},
        {"kind": "ownership_change", **cast.BUYER},
    ],
)
def test_both_elts_are_as_before_and_the_history_only_grows(
    form, registration, sister, owner, staff, undo
):
    before = [cast.fresh(each).snapshot() for each in (registration, sister)]
    cast.register(owner, staff, cast.change(registration, **form))
    events = list(RegistrationEvent.objects.order_by("pk").values())

    undo(registration)

    assert [cast.fresh(each).snapshot() for each in (registration, sister)] == before
    assert list(RegistrationEvent.objects.order_by("pk").values())[: len(events)] == events
    last = registration.events.last()
    assert (last.action, last.actor, last.reason) == ("undone", staff, "A slip.")
    assert Submission.objects.last().status == "rejected"


def test_an_undone_sale_returns_to_the_seller_who_reads_nothing_of_the_buyer(
    registration, owner, outsider, staff, undo, sweep
):
    waiting = cast.file(owner, cast.change(registration, aircraft={"colour": "Verde"}))
    announce_change(registration, by=staff, nature="export")
    Registration.objects.update(remarks="Has a parachute.", import_notes=["Ring the hangar."])
    cast.register(outsider, staff, cast.change(registration, "ownership_change", **cast.BUYER))
    sweep()

    record = undo(registration)

    assert record.is_held_by(owner) and not Registration.objects.visible_to(outsider).exists()
    seen = [(history.before_for(e, owner), e.after) for e in history.events_visible_to(owner)]
    assert "Fictíci" not in json.dumps(seen, ensure_ascii=False)
    assert Aircraft.objects.get() == record.aircraft
    assert (record.remarks, record.import_notes) == ("Has a parachute.", ["Ring the hangar."])
    assert record.outstanding_changes.get().closed_at is None
    mails = sweep()
    assert {outsider.email, owner.email} <= {mail.to[0] for mail in mails}
    assert not any("A slip." in mail.body for mail in mails)
    approve(waiting, by=staff, note="Checked.")
    assert cast.fresh(record).aircraft.colour == "Verde"


def test_the_sellers_newer_number_outlives_the_undo(registration, sister, owner, staff, undo):
    cast.register(owner, staff, cast.change(registration, "ownership_change", **cast.BUYER))
    cast.file(owner, cast.change(sister, owner={"phone_work": NEW_NUMBER}))

    assert undo(registration).owner.phone_work == NEW_NUMBER


def test_an_ended_record_is_revived_although_its_owner_has_changed_since(
    registration, sister, owner, staff, undo
):
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="lost"))
    cast.file(owner, cast.change(sister, owner={"phone_work": NEW_NUMBER}))

    record = undo(registration)

    assert (record.status, record.owner.phone_work) == ("active", NEW_NUMBER)


def test_a_form_is_undone_whole_from_the_other_elt(registration, sister, owner, staff, undo):
    change = cast.change(registration, beacon={"model": "B"}, owner={"city": "Faro"})
    cast.register(owner, staff, change)

    undo(sister)

    assert cast.fresh(registration).details() == registration.details()


def test_a_first_entry_ends_and_takes_back_what_it_changed_for_others(
    registration, owner, staff, undo
):
    further = cast.register(owner, staff, cast.answers(elt_number=1, aircraft={"colour": "Verde"}))

    assert undo(further).status == "deregistered"

    assert cast.fresh(registration).details() == registration.details()
    with pytest.raises(Conflict, match="itself an undo"):
        undo(further)


@pytest.mark.parametrize("elt_number", [0, 1])
@pytest.mark.parametrize("asked_of", ["old", "new"])
def test_a_replaced_elt_is_live_again(elt_number, asked_of, registration, owner, staff, undo):
    form = cast.answers(elt_number=elt_number, replaces=registration.hex_id, owner={"city": "Faro"})
    successor = cast.register(owner, staff, form)

    undo(registration if asked_of == "old" else successor)

    assert cast.fresh(registration).snapshot() == registration.snapshot()
    assert not cast.fresh(successor).is_live


@pytest.mark.parametrize("form", [None, {"beacon": {"model": "B"}}, {"kind": "ownership_change"}])
def test_a_requeued_submission_can_be_approved_again(form, registration, outsider, staff, undo):
    if form:
        sale = cast.BUYER if "kind" in form else {}
        cast.register(outsider if sale else staff, staff, cast.change(registration, **form, **sale))
    entered = cast.fresh(registration).details()

    undo(registration, requeue=True)

    again = approve(Submission.objects.queue().get(), by=staff, note="Right after all.")
    assert cast.fresh(again.registration).details() == entered
    assert_replays()


def test_a_repeated_request_undoes_nothing_more_but_a_named_change_is_undone(
    registration, owner, staff, undo
):
    for colour in ("Verde", "Preto"):
        cast.register(owner, staff, cast.change(registration, aircraft={"colour": colour}))
    _entry, first, second = registration.events.order_by("pk")
    assert undo(registration).aircraft.colour == "Verde"

    for options in ({}, {"event": second.pk}):
        with pytest.raises(Conflict):
            undo(registration, **options)

    assert undo(registration, event=first.pk).details() == registration.details()


def test_acts_without_a_form_are_undone_too(registration, staff, undo):
    how = {"by": staff, "channel": "web"}
    other = cast.answers("DZY")
    typo = {"beacon": {"hex_id": other["beacon"]["hex_id"]}, "aircraft": other["aircraft"]}
    for act in (
        lambda: confirm_details(registration, **how),
        lambda: record_equipment_approval(registration, basis="etso", reference="1", **how),
        lambda: correct_record(registration, typo, reason="Misread.", **how),
    ):
        act()
        assert undo(registration).snapshot() == registration.snapshot()
    assert Aircraft.objects.get().mark == "CS-DZZ"


def test_an_id_that_is_live_again_is_not_revived(registration, owner, outsider, staff, undo):
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="lost"))
    cast.register(outsider, staff, cast.answers(**cast.BUYER))

    with pytest.raises(Conflict, match="registered again"):
        undo(registration)


def test_a_snapshot_of_an_earlier_release_is_undone(registration, staff, undo):
    def as_released(snapshot):
        snapshot["beacon"] = {k: v for k, v in snapshot["beacon"].items() if "notes" not in k}
        snapshot["owner"] = {k: v for k, v in snapshot["owner"].items() if "_note" not in k}
        return snapshot

    before = as_released(registration.snapshot())
    registration.model = "B"
    registration.save()
    after = as_released(registration.snapshot())
    registration.events.create(
        owner=registration.owner, action="changed", channel="import", before=before, after=after
    )

    assert undo(registration).model == "EA-406"


def test_over_rest_it_needs_a_reason_and_says_why_it_cannot(registration, owner, staff, api_of):
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="lost"))
    api, url = api_of(staff), f"/api/v1/beacons/{registration.hex_id}/undo/"

    answers = [api.post(url, body) for body in ({}, {"reason": "Wrong ELT."}, {"reason": "Again."})]

    assert [answer.status_code for answer in answers] == [400, 200, 409]
    assert answers[1].json()["status"] == "active"
    history_url = url.replace("undo", "history")
    assert api.get(history_url).json()["results"][-1]["reason"] == "Wrong ELT."
    assert "Wrong ELT." not in api_of(owner).get(history_url).text
