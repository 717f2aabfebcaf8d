from itertools import combinations

import pytest

from beacons.codec import encode_location_address, encode_user_mark, encode_user_operator
from registry.records.lookup import near_ids, search, terms
from registry.records.models import AccessLog
from tests import cast
from tests.rescue.scenes import (
    FOREIGN,
    HEX_ID,
    SECOND_GENERATION,
    TRACKER,
    TRACKER_MESSAGE,
    airliner,
)


def found(result):
    return [(card.hex_id, card.match) for card in result.cards]


@pytest.mark.parametrize(
    ("match", "queries"),
    [
        ("exact", [HEX_ID, "a0edd 244d6 801c1", "AOEDD–244D6–8O1C1", f"HEX ID: {HEX_ID}"]),
        ("exact", [f"our beacon {HEX_ID} has fired", f"\ufeff{HEX_ID}\x00\r\n"]),
        ("aircraft", ["CS-DZZ", "csdzz", "cs dzz", "49135a", "0x49135A"]),
        ("text", ["002024", "2024", "D244D", "244d6 8o1", "DZZ"]),
        ("text", ["aeroclube", "OPERACOES DE EXEMPLO", "exemplo, operações", "pilot"]),
        ("text", ["+351 210 000 003", "00351210000003", "210 000 001", "(+351) 21-000-0002"]),
    ],
)
def test_one_box_takes_whatever_is_known(registration, find, match, queries):
    for query in queries:
        assert found(find(query)) == [(HEX_ID, match)], query


def test_a_pending_submission_is_found_in_the_same_ways(submission, find):
    for query in (HEX_ID, "csdzz", "49135A", "operacoes", "210000002", "A0EDD244D6801C7"):
        assert [(c.hex_id, c.status) for c in find(query).cards] == [(HEX_ID, "pending")], query


def test_a_serial_is_found_however_it_is_grouped(owner, staff, find):
    cast.register(owner, staff, cast.answers(beacon={"serial_number": "XK-77"}))
    cast.register(owner, staff, cast.answers("ABC", beacon={"serial_number": "42"}))
    assert found(find("xk77")) == [(HEX_ID, "text")]
    assert [card.aircraft["mark"] for card in find("42").cards] == ["CS-ABC"]


def test_a_message_or_an_id_cut_from_one_finds_the_beacon(owner, staff, find):
    cast.register(owner, staff, airliner())
    cut = f"{int(TRACKER_MESSAGE, 16) >> 59 & (1 << 60) - 1:015X}"
    assert cut != TRACKER
    assert found(find(TRACKER_MESSAGE)) == found(find(cut)) == [(TRACKER, "exact")]
    assert found(find("tap")) == [(TRACKER, "aircraft")]


@pytest.mark.parametrize("registered", [SECOND_GENERATION, SECOND_GENERATION[:15]])
def test_either_length_of_a_second_generation_id_finds_the_other(staff, find, registered):
    cast.register(staff, staff, airliner(registered, type_approval=12001), override_reason="Seen")
    for query in (SECOND_GENERATION, SECOND_GENERATION[:15]):
        [card] = find(query).cards
        assert (card.hex_id, card.match, card.differing) == (registered, "exact", ())
    assert found(find(SECOND_GENERATION[:5] + SECOND_GENERATION[6:])) == [(registered, "near")]


def test_an_unregistered_id_leads_to_the_aircraft_that_it_names(registration, find):
    by_address = encode_location_address(country_code=263, aircraft_address="49135A")
    by_mark = encode_user_mark(country_code=263, registration_mark="CSDZZ/2")
    assert found(find(by_address)) == found(find(by_mark)) == [(HEX_ID, "aircraft")]


def test_an_unregistered_id_leads_to_the_operator_that_it_names(owner, staff, find):
    cast.register(owner, staff, airliner())
    raft = encode_user_operator(country_code=263, operator_designator="TAP", serial_number=7)
    assert [(card.hex_id, card.clue) for card in find(raft).cards] == [(TRACKER, "operator")]


def test_a_strangers_filing_does_not_hide_the_aircrafts_record(registration, outsider, find):
    filed = cast.file(outsider, cast.answers(elt_number=1, **cast.BUYER))
    assert found(find(filed.hex_id)) == [(filed.hex_id, "exact"), (HEX_ID, "aircraft")]
    assert [card.status for card in find("CS-DZZ").cards] == ["active", "pending"]


def test_every_single_slip_still_finds_the_beacon(registration, find):
    for place, right in enumerate(HEX_ID):
        before, after = HEX_ID[:place], HEX_ID[place + 1 :]
        slips = [before + wrong + after for wrong in "07S" if wrong != right]
        slips += [before + after, before + "9" + right + after]
        if after and after[0] != right:
            slips.append(before + after[0] + right + after[1:])
        for slip in slips:
            [card] = find(slip).cards
            assert card.hex_id == HEX_ID
            assert card.match in ("near", "aircraft") and card.differing, slip


def test_any_two_wrong_characters_still_find_the_beacon(registration):
    for places in combinations(range(15), 2):
        typed = "".join("F" if place in places else right for place, right in enumerate(HEX_ID))
        assert [hit.short_id for hit in near_ids.near_hits([typed], enough=8)] == [HEX_ID], typed


@pytest.mark.parametrize(
    ("typed", "clue", "differing"),
    [
        ("A0EDD244E6801C1", "one_wrong", (9,)),
        ("A0EDD24D46801C1", "swapped", (8, 9)),
        ("A0EDD2446801C1", "dropped", (9,)),
        ("A0EDD254D6801C2", "two_wrong", (7, 15)),
        ("20EDD254D6801C1", "two_wrong", (1, 7)),
    ],
)
def test_a_near_match_says_how_it_differs(registration, find, typed, clue, differing):
    [card] = find(typed).cards
    assert (card.match, card.clue, card.differing) == ("near", clue, differing)


def test_near_matches_are_ranked_and_three_slips_are_too_many(owner, staff, find):
    farther = cast.register(owner, staff, cast.answers(elt_number=1))
    cast.register(owner, staff)
    assert found(find("A0EDD254D6801C1")) == [(HEX_ID, "near"), (farther.hex_id, "near")]
    assert find("A0EDD355D6801C1").cards == []


def test_a_foreign_id_names_its_country(find):
    result = find(FOREIGN)
    assert (result.is_foreign, result.decoded.country.code, result.cards) == (True, "SE", [])


def test_a_whole_serial_is_not_crowded_out_by_numbers_that_hold_it(owner, staff, find, monkeypatch):
    for letters, serial in (("AAA", "77771"), ("BBB", "77772"), ("DZZ", "7777")):
        cast.register(owner, staff, cast.answers(letters, beacon={"serial_number": serial}))
    monkeypatch.setattr(terms, "CANDIDATES", 2)
    assert find("7777").cards[0].hex_id == HEX_ID


def test_a_long_list_is_cut_and_says_so(owner, staff, find, monkeypatch):
    for letters in ("AAA", "BBB", "CCC"):
        cast.register(owner, staff, cast.answers(letters))
    assert not find("exemplo").more
    monkeypatch.setattr(search, "MAX_MATCHES", 2)
    result = find("exemplo")
    assert (len(result.cards), result.more) == (2, True)


@pytest.mark.parametrize("text", ["%", "_", "|", "\x00", "'; --", "9" * 999, "\ud800", "0", "é"])
def test_noise_matches_nothing(registration, find, text):
    assert find(text).cards == []


def test_each_look_up_is_logged(registration, officer, find):
    find("cs-dzz")
    entry = AccessLog.objects.get()
    assert (entry.user, entry.centre) == (officer, officer.centre)
    assert (entry.action, entry.query, entry.hex_ids) == ("lookup", "cs-dzz", HEX_ID)
