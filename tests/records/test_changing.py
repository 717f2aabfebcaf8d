from datetime import timedelta

import pytest
from django.utils import timezone

from registry.records.answers.comparing import changed_answers, differences
from registry.records.assessment import review
from registry.records.casework.decide import approve, return_with_question
from registry.records.casework.submit import resubmit
from registry.records.errors import Refused
from tests import cast

NEW_CONTACTS = [{"name": "Torre de Exemplo", "phone": "+351210000004"}]


def test_what_a_change_leaves_out_stays(registration, owner, staff):
    change = cast.change(registration, aircraft={"colour": "Amarelo"}, beacon={"model": ""})
    changed = cast.register(owner, staff, change)
    assert [(d.path, d.after) for d in differences(registration.details(), changed.details())] == [
        ("beacon.model", ""),
        ("aircraft.colour", "Amarelo"),
    ]


def test_a_holders_contact_details_are_entered_at_once(registration, owner):
    change = cast.change(registration, contacts=NEW_CONTACTS, owner={"phone_home": "210000005"})
    assert cast.file(owner, change).status == "entered"
    assert cast.fresh(registration).contacts[0]["name"] == "Torre de Exemplo"


@pytest.mark.parametrize("more", [{"aircraft": {"colour": "Azul"}}, {"owner": {"name": "Outro"}}])
def test_anything_more_waits_for_staff(registration, owner, more):
    assert cast.file(owner, cast.change(registration, contacts=NEW_CONTACTS, **more)).is_open
    assert cast.fresh(registration).contacts == registration.contacts


def test_a_change_cannot_leave_nobody_to_telephone(registration, owner):
    with pytest.raises(Refused):
        cast.file(owner, cast.change(registration, contacts=[]))


@pytest.mark.parametrize("kind", ["information_change", "deregistration"])
def test_a_stranger_cannot_change_a_record(registration, outsider, kind):
    with pytest.raises(Refused, match="not registered to your organisation"):
        cast.file(outsider, cast.change(registration, kind, contacts=NEW_CONTACTS, remarks="Lost"))


def test_a_fault_already_in_the_record_does_not_hold_up_a_new_number(owner, staff):
    known_owner = cast.register(owner, staff, cast.answers("DZX")).owner
    miscoded = cast.answers(beacon={"hex_id": cast.answers("DZY")["beacon"]["hex_id"]})
    record = cast.register(
        staff, staff, miscoded, override_reason="As it sends.", owner=known_owner
    )
    assert cast.file(owner, cast.change(record, contacts=NEW_CONTACTS)).status == "entered"


def test_an_aircraft_and_an_owner_are_changed_once_for_all_their_elts(registration, owner, staff):
    second = cast.register(owner, staff, cast.answers(elt_number=1))
    elsewhere = cast.register(owner, staff, cast.answers("DZY"))
    change = cast.change(registration, aircraft={"colour": "Amarelo"}, owner={"city": "Faro"})
    cast.register(owner, staff, change)
    assert second.events.last().after["aircraft"]["colour"] == "Amarelo"
    assert elsewhere.events.last().after["owner"]["city"] == "Faro"
    assert cast.fresh(elsewhere).aircraft.colour == "Branco com cauda azul"


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_the_newer_report_stands_in_whichever_order_they_are_approved(
    registration, owner, staff, order
):
    filed = [
        cast.file(owner, cast.change(registration, aircraft={"colour": "Azul", "max_persons": 2})),
        cast.file(owner, cast.change(registration, aircraft={"colour": "Amarelo"})),
    ]
    for index in order:
        approve(filed[index], by=staff)
    aircraft = cast.fresh(registration).aircraft
    assert (aircraft.colour, aircraft.max_persons) == ("Amarelo", 2)


def test_approving_does_not_undo_contacts_entered_since(registration, owner, staff):
    older = cast.file(
        owner, cast.change(registration, contacts=cast.CONTACTS, aircraft={"colour": "Azul"})
    )
    cast.file(owner, cast.change(registration, contacts=NEW_CONTACTS))
    assert ("overtaken", "contacts") in {(f.code, f.field) for f in review(older).findings}
    approve(older, by=staff)
    assert cast.fresh(registration).contacts[0]["name"] == "Torre de Exemplo"


def test_a_further_elt_does_not_undo_the_owners_newer_number(registration, owner, staff):
    further = cast.file(owner, cast.answers("DZY"))
    cast.file(owner, cast.change(registration, owner={"phone_work": "+351210000009"}))
    assert approve(further, by=staff, note="Fine.").registration.owner.phone_work == "+351210000009"


def test_a_form_that_starts_from_the_record_files_only_what_was_edited(registration):
    known = registration.details()
    edited = known | {"aircraft": known["aircraft"] | {"colour": "Azul"}}
    assert changed_answers(known, edited) == {
        "beacon": {"hex_id": registration.hex_id},
        "aircraft": {"colour": "Azul"},
    }


def test_an_elt_can_be_taken_off_its_aircraft(registration, owner, staff):
    stored = cast.register(owner, staff, cast.change(registration, aircraft=None))
    assert stored.aircraft is None
    assert stored.mark_key == ""


@pytest.mark.parametrize(("hours", "late"), [(23, False), (25, True)])
def test_a_late_report_is_recorded_and_not_refused(registration, owner, hours, late):
    happened = (timezone.now() - timedelta(hours=hours)).isoformat()
    filed = cast.file(owner, cast.change(registration, contacts=NEW_CONTACTS, changed_at=happened))
    assert (filed.status, filed.late) == ("entered", late)


def test_a_correction_is_not_late_for_staffs_question(registration, owner, staff, time_machine):
    change = cast.change(registration, aircraft={"colour": "Azul"})
    returned = return_with_question(cast.file(owner, change), by=staff, question="All of it?")
    time_machine.move_to(timezone.now() + timedelta(days=3))
    assert not resubmit(returned, change, by=owner).late


def test_only_a_change_to_what_it_attests_issues_a_new_proof(registration, owner, staff):
    cast.register(owner, staff, cast.change(registration, aircraft={"colour": "Azul"}))
    first = registration.proofs.get()
    cast.register(owner, staff, cast.change(registration, owner={"name": "Aeroclube Novo"}))
    first.refresh_from_db()
    assert first.superseded_at
    assert registration.proofs.get(superseded_at=None).owner_name == "Aeroclube Novo"


def test_an_imported_record_gets_a_proof_once_its_decal_is_wrong(registration, owner, staff):
    registration.proofs.all().delete()
    cast.register(owner, staff, cast.change(registration, aircraft={"colour": "Azul"}))
    assert not registration.proofs.exists()
    cast.register(owner, staff, cast.change(registration, beacon={"type": "AP"}))
    assert registration.proofs.get().type == "AP"


def test_a_foreign_owners_national_number_is_not_guessed_to_be_ours(owner, staff):
    spanish = cast.register(owner, staff, cast.answers(owner={"country": "ES"}))
    with pytest.raises(Refused, match="exists in two countries"):
        cast.file(owner, cast.change(spanish, contacts=[{"name": "Ana", "phone": "912345678"}]))


def test_an_id_with_a_character_too_many_names_no_record(registration, owner):
    slip = {"hex_id": f"{registration.hex_id}0"}
    with pytest.raises(Refused):
        cast.file(owner, cast.change(registration, beacon=slip, contacts=NEW_CONTACTS))


def test_a_paper_change_is_the_holders_whichever_owner_staff_name(registration, outsider, staff):
    other = cast.register(outsider, staff, cast.answers("DZY") | cast.BUYER).owner
    filed = cast.file(staff, cast.change(registration, contacts=NEW_CONTACTS), owner=other)
    assert filed.organisation == registration.owner.organisation


def test_a_form_cannot_have_arrived_in_the_year_one(staff):
    with pytest.raises(Refused):
        cast.file(staff, received_at=timezone.now().replace(year=1, day=1))
