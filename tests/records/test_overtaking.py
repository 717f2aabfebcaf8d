"""Forms wait, come back corrected and are approved in any order. None undoes a newer change."""

from datetime import timedelta

import pytest
from django.utils import timezone

from beacons.codec import encode_user_serial
from registry.records.assessment import review
from registry.records.casework.decide import approve, return_with_question
from registry.records.casework.submit import resubmit
from registry.records.errors import Conflict, Refused
from registry.records.lookup.card_queries import read_cards
from registry.records.lookup.cards import Clue, Hit
from tests import cast

NEW_NUMBER = "+351210000009"
NEW_CONTACTS = [{"name": "Torre de Exemplo", "phone": NEW_NUMBER}]
BLUE = {"colour": "Azul"}


def first_number(registration):
    return cast.fresh(registration).contacts[0]["phone"]


def codes(submission):
    return {finding.code for finding in review(submission).findings}


def sale(registration, **changes):
    return cast.change(registration, "ownership_change", **cast.BUYER | changes)


@pytest.fixture
def survival_elt(owner, staff):
    """It can move between aircraft without being recoded."""
    hex_id = encode_user_serial(country_code=263, serial_number=2024, type_approval=112)
    beacon = {"hex_id": hex_id, "type": "S", "elt_number": None}
    return cast.register(owner, staff, cast.answers(beacon=beacon))


def test_a_correction_does_not_bring_back_the_number_that_it_repeats(registration, owner, staff):
    form = cast.change(registration, contacts=cast.CONTACTS[1:], aircraft=BLUE)
    returned = cast.file(owner, form)
    cast.file(owner, cast.change(registration, contacts=NEW_CONTACTS))
    for colour in ("Verde", "Roxo"):
        return_with_question(returned, by=staff, question="Which colour?")
        corrected = resubmit(returned, form | {"aircraft": {"colour": colour}}, by=owner)
    assert "overtaken" in {finding.code for finding in corrected.filed_findings()}
    approve(corrected, by=staff)
    assert first_number(registration) == NEW_NUMBER
    assert cast.fresh(registration).aircraft.colour == "Roxo"


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_a_further_elt_that_repeats_the_register_does_not_undo_a_waiting_change(
    registration, owner, staff, order
):
    renamed = {"name": "Aeroclube Novo", "phone_work": NEW_NUMBER}
    filed = [
        cast.file(owner, cast.change(registration, owner=renamed)),
        cast.file(owner, cast.answers("DZY")),
    ]
    entered = [approve(filed[index], by=staff, note="Checked.") for index in order]
    (holder,) = {cast.fresh(each.registration).owner for each in entered}
    assert (holder.name, holder.phone_work) == ("Aeroclube Novo", NEW_NUMBER)


def test_new_contacts_in_a_whole_record_leave_a_waiting_change_standing(registration, owner, staff):
    waiting = cast.file(owner, cast.change(registration, aircraft=BLUE))
    whole = cast.answers(kind="information_change", contacts=NEW_CONTACTS)
    assert cast.file(owner, whole).status == "entered"
    approve(waiting, by=staff)
    assert cast.fresh(registration).aircraft.colour == "Azul"


@pytest.mark.parametrize("named", [{}, {"mark": "CS-DZZ"}])
def test_what_was_said_of_one_aircraft_does_not_follow_the_elt_to_the_next(
    survival_elt, owner, staff, named
):
    next_one = cast.answers("DZY")["aircraft"]
    move = cast.file(owner, cast.change(survival_elt, aircraft=next_one))
    repaint = cast.file(owner, cast.change(survival_elt, aircraft=named | BLUE))
    for submission in (move, repaint):
        approve(submission, by=staff, note="Checked.")
    aircraft = cast.fresh(survival_elt).aircraft
    assert (aircraft.mark, aircraft.colour) == ("CS-DZY", next_one["colour"])


def test_a_waiting_form_does_not_show_the_desk_a_number_that_has_gone(registration, owner):
    cast.file(owner, cast.change(registration, aircraft=BLUE))
    further = cast.file(owner, cast.answers("DZY"))
    new = {"contacts": NEW_CONTACTS, "owner": {"phone_work": NEW_NUMBER}}
    cast.file(owner, cast.change(registration, **new))
    card, pending = read_cards([Hit(one.short_id, Clue.HEX_ID) for one in (registration, further)])
    assert card.unverified[0].contacts == card.contacts
    assert card.unverified[0].owner["phone_work"] == pending.owner["phone_work"] == NEW_NUMBER


def test_a_claim_filed_twice_does_not_undo_the_buyers_new_number(registration, outsider, staff):
    first, second = (cast.file(outsider, sale(registration)) for _twice in range(2))
    approve(first, by=staff, note="Checked.")
    cast.file(outsider, cast.change(registration, contacts=NEW_CONTACTS))
    with pytest.raises(Conflict, match="already holds"):
        approve(second, by=staff, note="Overlooked.")


def test_a_form_does_not_outlive_a_sale_and_a_sale_back(registration, owner, outsider, staff):
    old = cast.file(owner, cast.change(registration, "deregistration", reason="lost"))
    cast.register(outsider, staff, sale(registration))
    cast.register(owner, staff, sale(registration, owner=cast.OWNER, contacts=cast.CONTACTS))
    with pytest.raises(Conflict, match="changed hands"):
        approve(old, by=staff, note="Overlooked.")


def test_an_aircraft_that_is_bought_back_keeps_its_new_colour(registration, owner, outsider, staff):
    cast.register(outsider, staff, sale(registration))
    cast.register(outsider, staff, cast.change(registration, aircraft=BLUE))
    back = sale(registration, owner=cast.OWNER, contacts=cast.CONTACTS)
    assert cast.register(owner, staff, back).aircraft.colour == "Azul"


def test_the_sellers_letter_typed_in_late_does_not_reach_the_buyer(registration, outsider, staff):
    arrived = timezone.now()
    cast.register(outsider, staff, sale(registration))
    letter = cast.change(registration, owner={"phone_work": NEW_NUMBER})
    with pytest.raises(Refused, match="changed hands"):
        cast.file(staff, letter, received_at=arrived, override_reason="As written.")


def test_staff_are_warned_of_a_form_older_than_the_registration_that_it_would_end(
    registration, staff
):
    form = cast.change(registration, "deregistration", reason="destroyed")
    letter = cast.file(staff, form, received_at=timezone.now() - timedelta(days=2))
    assert "registered_since" in codes(letter)


def test_staff_are_warned_before_an_old_form_revives_an_ended_record(owner, staff):
    forgotten = cast.file(owner)
    record = cast.register(owner, staff)
    cast.register(owner, staff, cast.change(record, "deregistration", reason="destroyed"))
    assert "registered_since" in codes(forgotten)


def test_staff_are_warned_before_a_replacement_strands_a_new_number(registration, owner, staff):
    change = cast.file(owner, cast.change(registration, contacts=NEW_CONTACTS, aircraft=BLUE))
    replacement = cast.file(owner, cast.answers(type_approval=113, replaces=registration.hex_id))
    assert "change_waiting" in codes(replacement)
    approve(change, by=staff)
    assert "change_waiting" not in codes(replacement)
    successor = approve(replacement, by=staff, note="Checked.").registration
    assert (first_number(successor), successor.aircraft.colour) == (NEW_NUMBER, "Azul")
