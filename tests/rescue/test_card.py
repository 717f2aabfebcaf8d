from datetime import timedelta

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from registry.records.casework.announced_changes import announce_change
from registry.records.casework.decide import withdraw
from registry.records.lookup import cautions_of
from tests import cast
from tests.rescue.scenes import HEX_ID, SECOND_GENERATION, airliner


def codes(card):
    return [caution.code for caution in cautions_of(card)]


def test_the_card_is_the_record_and_takes_one_query(owner, staff, find):
    filed = cast.answers(beacon={"battery_expires_on": "2031-05-31"})
    registration = cast.register(owner, staff, filed)
    with CaptureQueriesContext(connection) as queries:
        [card] = find(HEX_ID).cards
    verbs = [query["sql"].split()[0] for query in queries]
    assert [verb for verb in verbs if verb not in ("SAVEPOINT", "SET", "RELEASE")] == [
        "SELECT",
        "INSERT",
    ]
    details = registration.details()
    assert {part: getattr(card, part) for part in details} == details
    assert (card.status, card.confirmed_at, codes(card)) == (
        "active",
        registration.confirmed_at,
        [],
    )


def test_a_rivals_claim_stands_beside_the_record(registration, outsider, find):
    claim = cast.file(outsider, cast.change(registration, "ownership_change", **cast.BUYER))
    [card] = find(HEX_ID).cards
    assert (card.status, card.contacts) == ("active", registration.contacts)
    assert [each.contacts[0]["name"] for each in card.unverified] == ["Irmã Fictícia"]
    assert codes(card) == ["unverified", "rival_claim"]
    assert find("irma ficticia").cards[0].contacts == registration.contacts

    withdraw(claim, by=outsider)
    assert codes(find(HEX_ID).exact) == []


def test_of_two_pending_claims_the_first_leads(submission, outsider, find):
    assert codes(find(HEX_ID).exact) == ["unverified"]
    cast.file(outsider, cast.answers(**cast.BUYER))
    [card] = find(HEX_ID).cards
    assert (card.status, card.owner["name"]) == ("pending", cast.OWNER["name"])
    assert [each.owner["name"] for each in card.submissions_beside] == ["Comprador Fictício"]
    assert codes(card) == ["unverified", "rival_claim"]


def test_a_replacement_shows_while_pending_and_once_entered(registration, owner, staff, find):
    filed = cast.answers(type_approval=113, replaces=HEX_ID)
    successor = cast.file(owner, filed)
    assert [each.hex_id for each in find(HEX_ID).exact.unverified] == [successor.hex_id]
    cast.approve(successor, by=staff, note="Checked.")
    [card] = find(HEX_ID).cards
    assert (card.status, card.replaced_by, codes(card)) == (
        "replaced",
        successor.hex_id,
        ["replaced"],
    )
    assert [each.status for each in find("CS-DZZ").cards] == ["active", "replaced"]


def test_a_stolen_beacon_keeps_its_contacts_and_can_return(registration, owner, staff, find):
    theft = cast.file(owner, cast.change(registration, "deregistration", reason="stolen"))
    assert codes(find(HEX_ID).exact) == ["unverified", "stolen"]
    cast.approve(theft, by=staff, note="Checked.")
    card = find(HEX_ID).exact
    assert (codes(card), card.contacts) == (["stolen", "deregistered"], registration.contacts)

    cast.register(owner, staff)
    assert [each.status for each in find(HEX_ID).cards] == ["active", "deregistered"]


def test_an_outstanding_sale_names_the_buyer(registration, owner, find):
    announce_change(registration, by=owner, nature="sale", buyer_phone="+351220000009")
    card = find(HEX_ID).exact
    assert codes(card) == ["change_outstanding"]
    assert card.outstanding_changes[0]["buyer_phone"] == "+351220000009"


@pytest.mark.parametrize(("days", "expected"), [(720, []), (735, ["unconfirmed"])])
def test_an_old_record_shows_its_age(registration, find, days, expected):
    with time_machine.travel(timezone.now() + timedelta(days=days)):
        assert codes(find(HEX_ID).exact) == expected


def test_beacons_in_store_are_not_each_others_company(owner, staff, find):
    for letters in ("DZZ", "ABC"):
        cast.register(owner, staff, cast.answers(letters, aircraft=None))
    card = find(HEX_ID).exact
    assert (card.aircraft, card.other_beacons, codes(card)) == (None, [], ["in_store"])


def test_the_aircrafts_other_beacons_are_listed(registration, owner, staff, find):
    second = cast.register(owner, staff, cast.answers(elt_number=1))
    third = cast.file(owner, cast.answers(elt_number=2))
    cast.register(owner, staff, cast.answers("ABC"))
    assert [(each["hex_id"], each["status"]) for each in find(HEX_ID).exact.other_beacons] == [
        (second.hex_id, "active"),
        (third.hex_id, "pending"),
    ]


def test_a_recoded_second_generation_beacon_is_flagged(owner, staff, find):
    cast.register(owner, staff, airliner(SECOND_GENERATION, type_approval=12001))
    card = find(SECOND_GENERATION[:16] + "E" + SECOND_GENERATION[17:]).exact
    assert (card.differing, codes(card)) == ((17,), ["id_differs"])
