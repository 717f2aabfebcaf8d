"""Whom a card says to ring, and in which order. Numbers are single letters here."""

from dataclasses import replace
from datetime import UTC, date, datetime

import pytest

from registry.incidents.situation import Situation
from registry.records.answers.items import blank_section
from registry.records.lookup.calls import Call, adds_numbers, calls_of
from registry.records.lookup.cards import (
    AIRCRAFT_REGISTER,
    Card,
    Clue,
    Companion,
    KnownAircraft,
    Listing,
    Relation,
    Report,
    Unverified,
)
from registry.records.lookup.search import Result

NOON = datetime(2026, 3, 4, 12, tzinfo=UTC)
DESK = "24-hour operations contact"


def people(contacts="a", desk="", work="", home="", mark="CS-DZZ", **aircraft):
    """`contacts` is like "ab c": two contacts, the first with two numbers."""
    return {
        "owner": blank_section("owner") | {"name": "Dono", "phone_work": work, "phone_home": home},
        "contacts": [
            blank_section("contacts") | {"name": each, "phone": each[0], "other_phone": each[1:]}
            for each in contacts.split()
        ],
        "aircraft": blank_section("aircraft") | {"mark": mark, "operations_phone": desk} | aircraft,
    }


def card(own=None, *companions, beacon=None, **more):
    beacon = blank_section("beacon") | {"type": "AF"} | (beacon or {})
    fields = {"beacon": beacon, "companions": list(companions)} | (own or people()) | more
    return Card(hex_id="", short_id="", clue=Clue.HEX_ID, status="active", **fields)


def form(own, kind="AF"):
    unsaid = dict.fromkeys(("reference", "kind", "status", "hex_id", "reason", "remarks"), "")
    beacon = {"type": kind}
    return Unverified(received_at=NOON, rival=False, objected=False, beacon=beacon, **own, **unsaid)


def other(relation, *args, **options):
    return Companion(relation, "", **people(*args, **options))


def order(record):
    return " ".join("".join(call.phones) for call in calls_of(record))


def test_contacts_come_first_then_the_desk_then_the_owner():
    own = people("ab c", "d", "w", "h", operations_contact="Centro", operations_phone_note="24h")
    own["contacts"][1] |= {"usually_aboard": True, "address": "Rua Um"}
    calls = calls_of(card(own))
    assert calls == [
        Call("ab", ["a", "b"], notes={"a": "", "b": ""}),
        Call("c", ["c"], usually_aboard=True, address="Rua Um", notes={"c": ""}),
        Call("Centro", ["d"], DESK, notes={"d": "24h"}),
        Call("Dono", ["w", "h"], "Owner", notes={"w": "", "h": ""}),
    ]
    assert calls[2].numbers == [("d", "24h")]


def test_a_desk_without_a_name_goes_by_its_operators():
    assert calls_of(card(people("", "d", operator="Linhas")))[0].name == "Linhas"


def test_no_number_is_rung_twice_and_nobody_is_listed_without_one():
    assert order(card(people("a", "a", "a", "h"))) == "a h"
    assert calls_of(card(people(""), aircraft=None)) == []


def test_only_a_distress_trackers_own_desk_comes_first():
    own = people("a b", "d", "w")
    assert order(card(own, beacon={"type": "DT"})) == order(form(own, "DT")) == "d a b w"
    assert order(card(own)) == order(form(own)) == "a b d w"


@pytest.mark.parametrize(("kind", "expected"), [("AF", "a d x y"), ("DT", "d a x y")])
def test_a_pending_forms_desk_never_outranks_the_entered_one(kind, expected):
    entered, filed = people("a", "d"), people("x", "y")
    beside = {"beacon": {"type": kind}, "unverified": [form(filed, kind)]}
    assert order(card(entered, other(Relation.FILED, "x", "y"), **beside)) == expected
    assert order(card(entered, **beside)) == expected[:3]


@pytest.mark.parametrize(
    ("relation", "source"),
    [
        (Relation.RIVAL, "From the other holder’s record of CS-DZY"),
        (Relation.CODED, "From the record of CS-DZY, which the ID names"),
        (Relation.NAMED, "From the record of CS-DZY, which its whereabouts name"),
        (Relation.ENTERED, "From this beacon’s entered record"),
        (Relation.FILED, "From an unverified submission for CS-DZY"),
        (Relation.CARRIER, "From the current record of CS-DZY"),
    ],
)
def test_another_records_people_follow_and_say_whose_they_are(relation, source):
    calls = calls_of(card(people(), other(relation, "a x", mark="CS-DZY")))
    assert [(call.phones, call.source) for call in calls] == [(["a"], ""), (["x"], source)]


def test_the_aircrafts_entered_holder_comes_first_if_it_has_other_numbers():
    holder, same = other(Relation.HOLDER, "x b"), other(Relation.HOLDER, "b a")
    assert order(card(people("a b"), holder)) == "x b a"
    assert order(card(people("a b"), same)) == "a b"
    assert [adds_numbers(each, card(people("a b"))) for each in (holder, same)] == [True, False]
    others = other(Relation.HOLDER, "x y"), other(Relation.RIVAL, "y z")
    assert order(card(people("a b"), holder, *others)) == "x b y a z"


def test_an_ended_records_people_are_marked_only_beside_the_present_ones():
    def sources(*companions, **more):
        return [call.source for call in calls_of(card(people(), *companions, **more))]

    holder, current = other(Relation.HOLDER, "x"), "From the current record of CS-DZZ"
    assert sources(holder) == [current, ""]
    assert sources(ended_at=NOON) == [""]
    assert sources(holder, other(Relation.ENTERED, "y"), ended_at=NOON) == [
        current,
        "From the ended record",
        "From this beacon’s entered record",
    ]


def test_a_borrower_comes_first_only_in_the_aircraft_that_is_looked_for():
    borrower, lent = other(Relation.CARRIER, "x"), {"rented_out": True}
    assert order(card(people(), borrower, beacon=lent)) == "x a"
    assert order(card(people(mark="CS-DZY"), borrower, carrier=borrower.aircraft)) == "x a"
    assert order(card(people(), borrower)) == "a x"
    assert order(card(people(mark="CS-DZY"), borrower, beacon=lent)) == "a x"
    assert order(card(people(), borrower, beacon=lent, aircraft=None)) == "a x"


def test_the_aircraft_registers_owner_comes_last_if_it_is_somebody_else():
    phones = [{"number": n, "note": "filho"} for n in ("l", "", "a")]
    listing = Listing(date(2026, 3, 4), {"owner_differs"}, "Outro", phones, "")
    _own, last = calls_of(card(listing=listing))
    assert (last.name, last.role, last.numbers) == ("Outro", "Owner", [("l", "filho")])
    assert last.source.startswith("Aircraft register of") and "2026" in last.source
    assert order(card(listing=replace(listing, kinds={"address_differs"}))) == "a"


def test_a_listed_owner_without_a_number_does_not_hide_that_there_is_nobody_to_ring():
    silent = card(people(""), listing=Listing(NOON.date(), {"owner_differs"}, "Outro", [], ""))
    assert calls_of(silent) == []


def test_a_dead_number_is_rung_last_and_its_persons_other_stays():
    calls = calls_of(card(people("ab c"), reports=[Report(NOON, "", "", "a")]))
    assert [(call.phones, call.dead) for call in calls] == [
        (["b"], False),
        (["c"], False),
        (["a"], True),
    ]


def test_an_aircraft_without_a_beacon_borrows_its_holders_contacts():
    known = KnownAircraft(dated=NOON.date(), **people("a", work="w"))
    borrowed = "Contact for the holder’s other aircraft"
    assert [call.source for call in calls_of(known)] == [borrowed, ""]
    assert [call.source for call in calls_of(replace(known, source=AIRCRAFT_REGISTER))] == ["", ""]
    assert order(replace(known, dead_phones={"a"})) == "w a"


def found(clue, desk, status="active"):
    return replace(card(people(desk=desk)), clue=clue, status=status)


def desk_for(*cards):
    """The number that an incident's page gives for the operator."""
    return Situation([], Result("", cards=list(cards))).operator["phone"]


@pytest.mark.parametrize("clue", [Clue.HEX_ID, Clue.MARK, Clue.ADDRESS, Clue.OPERATOR])
def test_an_incident_takes_the_entered_operators_desk_before_a_pending_one(clue):
    pending, entered = found(clue, "x", "pending"), found(clue, "d")
    assert desk_for(pending, entered) == desk_for(entered, pending) == "d"
    assert desk_for(pending) == "x"


def test_only_a_fleet_is_searched_for_a_desk():
    assert desk_for(found(Clue.OPERATOR, ""), found(Clue.OPERATOR, "d")) == "d"
    assert desk_for(found(Clue.HEX_ID, ""), found(Clue.MARK, "x"), found(Clue.OPERATOR, "y")) == ""
    assert desk_for(found(Clue.ONE_WRONG, "x")) == ""
    assert desk_for(replace(found(Clue.HEX_ID, ""), aircraft=None), found(Clue.MARK, "d")) == "d"
