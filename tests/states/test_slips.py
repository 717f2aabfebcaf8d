from contextlib import suppress

import pytest

from beacons.codec import DecodeError, checksum, decode
from beacons.findings import Level
from tests.states.filings import BE, HEX_ID, PT, SE, filing, finding, serious

SURVIVAL = "A0EC40C0E4001C1"
SECOND_GENERATION = "A0F4BB8423D44951D00E1A0"


def slips_of(hex_id):
    for at, true in enumerate(hex_id):
        for typed in "0123456789ABCDEF".replace(true, ""):
            yield hex_id[:at] + typed + hex_id[at + 1 :], (at + 1,)
        if hex_id[at + 1 : at + 2] not in ("", true):
            yield hex_id[:at] + hex_id[at + 1] + true + hex_id[at + 2 :], (at + 1, at + 2)


@pytest.mark.parametrize(
    ("state", "hex_id", "mark", "answers"),
    [
        (PT, HEX_ID, "CS-DZZ", {}),
        (PT, HEX_ID, "CS-DZZ", {"aircraft": {"address": "49135A"}}),
        (PT, "A0EDD25474011C1", "CS-TNP", {"beacon": {"elt_number": 1}}),
        (PT, "A0ED92547400001", "CS-TNP", {}),
        (PT, "A0EDD25474001C0", "CS-TNP", {"beacon": {"homing_121_5": False}}),
        (PT, SURVIVAL, None, {"beacon": {"type": "S", "coded_serial": 12345}}),
        (PT, SURVIVAL, None, {"beacon": {"type": "S", "serial_number": "012345"}}),
        (PT, "20F224A8E83FDFF", "CS-TNP", {
            "beacon": {"type": "DT"},
            "aircraft": {"operator_designator": "TAP", "operations_phone": "+351210000009"},
        }),
        (SE, "A1264934C29DAF1", "SE-LFV", {}),
        (SE, "A1274C29DAF5D91", "SE-LFV", {"beacon": {"elt_number": 1}}),
        (SE, "A12DD2AC35801C1", "SE-LFV", {}),
        (SE, "21269561ACFFBFF", "SE-LFV", {}),
        (BE, "99A648E36349B81", "OO-SNA", {}),
        (BE, "99ADD13370401C1", "OO-SNA", {}),
    ],
)  # fmt: skip
def test_every_slip_and_swap_is_stopped_or_warned_of(state, hex_id, mark, answers):
    assert serious(state, filing(hex_id, mark, **answers)) == {}
    missed = [
        typed for typed, _ in slips_of(hex_id) if not serious(state, filing(typed, mark, **answers))
    ]
    assert missed == []


@pytest.mark.parametrize("address", ["", "49135A"])
def test_the_finding_points_at_exactly_the_slipped_characters(address):
    slips = list(slips_of(HEX_ID))
    assert sum(len(positions) == 1 for _, positions in slips) == 225
    for typed, positions in slips:
        findings = PT.assess(filing(typed, aircraft={"address": address}))
        pointed = [each for each in findings if each.positions == positions]
        assert any("other answers imply" in str(each.message) for each in pointed), typed


def test_the_message_says_whose_id_it_would_be():
    found = finding(PT, filing("A0EDD244D6401C1"), "aircraft_mismatch")
    assert found.level is Level.ERROR
    assert str(found.message).startswith(
        "Character 11 is 4, where your other answers imply 8. This ID belongs to CS-DZY"
    )


def test_no_slip_gets_through_a_form_that_fills_its_answers_in_from_the_id():
    for typed, _ in slips_of(HEX_ID):
        answers = {}
        with suppress(DecodeError):
            read = decode(typed)
            answers = {n: getattr(read, n) for n in ("type_approval", "elt_number", "homing_121_5")}
        assert serious(PT, filing(typed, beacon=answers, hex_id_again=HEX_ID[-5:])), typed


def test_the_last_five_catch_a_slip_that_the_form_copied_into_its_answers():
    copied = filing("A0EDD244D6801D1", beacon={"type_approval": 116}, hex_id_again="801C1")
    found = finding(PT, copied, "hex_id_again_differs")
    assert (found.level, found.positions) == (Level.ERROR, (14,))


@pytest.mark.parametrize("again", [HEX_ID, "801C1", ""])
def test_a_true_repeat_raises_nothing(again):
    assert PT.assess(filing(hex_id_again=again)) == []


def test_a_repeat_of_another_length_is_an_error():
    assert serious(PT, filing(hex_id_again="1C1")) == {"hex_id_again_differs": Level.ERROR}


@pytest.mark.parametrize(("again", "asked"), [("", True), ("001C1", True), (SURVIVAL, False)])
def test_an_id_that_the_answers_cannot_determine_is_asked_for_twice(again, asked):
    survival = filing(SURVIVAL, beacon={"type": "S"}, hex_id_again=again)
    assert PT.needs_retyping(survival)
    assert [(each.level, each.code) for each in PT.assess(survival)] == asked * [
        (Level.NOTE, "hex_id_unconfirmed")
    ]


def test_an_id_that_names_its_aircraft_needs_no_retyping():
    assert not PT.needs_retyping(filing())
    assert PT.needs_retyping(filing(mark=None))
    assert PT.needs_retyping(filing("nonsense"))


def test_an_unanswered_ending_is_asked_for_again():
    assert finding(PT, filing(beacon={"type_approval": None}), "hex_id_unconfirmed")


def test_a_second_generation_id_may_be_repeated_in_either_length():
    answers = {"beacon": {"type_approval": 12001}, "hex_id_again": SECOND_GENERATION[:15]}
    assert serious(PT, filing(SECOND_GENERATION, "CS-TNP", **answers)) == {}


def test_a_wrong_checksum_only_warns():
    assert PT.assess(filing(checksum=checksum(HEX_ID))) == []
    assert serious(PT, filing(checksum="00000")) == {"checksum_differs": Level.WARNING}


@pytest.mark.parametrize(
    "readout",
    [
        "a0edd25474001c1",
        "Tested 2026-12-20 01:45:09 5\n15 Hex ID: A0EDD 25474 001C1\nS/N 123456789012345",
        "Hex 15: A0EDD-25474-001C1 PASS",
        "Message=0xFFFED05076E92A3A000E0B31A110;406.025 MHz",
        "FF FE D0 50 76 E9 2A 3A 00 0E 0B 31 A1 10",
        "Full hex D076E92A3A000E08C90224D9092190",
    ],
)
def test_a_read_out_is_compared_with_the_label(readout):
    assert PT.assess(filing("A0EDD25474001C1", "CS-TNP", tester_readout=readout)) == []
    found = finding(PT, filing(tester_readout=readout), "readout_differs")
    assert found.level is Level.WARNING
    assert "A0EDD25474001C1 (CS-TNP)" in str(found.message)


def test_a_read_out_that_quotes_the_label_beside_another_id_still_warns():
    readout = f"Expected {HEX_ID}\nReceived A0EDD25474001C1"
    assert serious(PT, filing(tester_readout=readout)) == {"readout_differs": Level.WARNING}


def test_a_read_out_without_an_id_says_that_nothing_was_compared():
    assert serious(PT, filing(tester_readout="PASS")) == {"readout_unreadable": Level.WARNING}


def test_a_serial_on_the_case_that_is_not_the_coded_one_raises_nothing():
    for printed in ("12379", "SN-12346", "99999999"):  # the first is two characters away
        survival = filing(SURVIVAL, None, beacon={"type": "S", "serial_number": printed})
        assert serious(PT, survival) == {}


def test_a_refused_id_is_not_asked_for_again():
    assert [each.code for each in PT.assess(filing(mark="CS-DZY"))] == ["aircraft_mismatch"]


@pytest.mark.parametrize(
    ("readout", "sends_position"),
    [("5076E92A3A000E0B31A110", False), ("D076E92A3A000E08C90224D9092190", True)],
)
def test_a_read_out_shows_whether_the_protocol_has_room_for_a_position(readout, sends_position):
    def warnings(answer):
        answers = {"beacon": {"transmits_position": answer}, "tester_readout": readout}
        return list(serious(PT, filing("A0EDD25474001C1", "CS-TNP", **answers)))

    assert warnings(sends_position) == warnings(None) == []
    assert warnings(not sends_position) == ["transmits_position_differs"]
