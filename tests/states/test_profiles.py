from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from beacons.codec import decode, summary
from beacons.codings import Particulars
from beacons.findings import Finding
from beacons.marks import address_from_mark
from beacons.states import all_states, get_state
from tests.states.filings import BE, PT, SE, filing, serious

every_state = pytest.mark.parametrize("state", all_states().values(), ids=all_states())


def test_profiles_are_found_by_their_code():
    assert get_state("se") is SE
    with pytest.raises(ValueError, match=r"Choose one of .*PT, .*SE"):
        get_state("XX")


@every_state
def test_a_state_accepts_every_id_that_it_suggests(state):
    assert ZoneInfo(state.time_zone)
    mark, offered = state.marks.example, set()
    address = address_from_mark(mark) or state.own_address_blocks[0][1]
    operations = {"operator_designator": "ABC", "operations_phone": "+351210000009"}
    for type in state.beacon_types:
        for approval in (112, 12001):
            particulars = Particulars(
                type=type,
                mark=mark,
                address=address,
                type_approval=approval,
                serial=42,
                operator_designator="ABC",
            )
            for suggestion in state.suggest_codings(particulars):
                answers = {"type": type, "type_approval": approval, "transmits_position": True}
                filed = filing(suggestion.hex_id, mark, beacon=answers, aircraft=operations)
                assert serious(state, filed) == {}, suggestion
                offered.add(suggestion.coding)
    assert offered == set(state.codings)


def test_portugals_suggestion_has_the_binary_values_of_item_1_8():
    particulars = Particulars(type="AF", mark="CS-TNP", type_approval=112, elt_number=1)
    (suggestion,) = PT.suggest_codings(particulars)
    assert suggestion.hex_id == "A0EDD25474011C1"
    assert [(each.value, each.bits) for each in suggestion.binary] == [
        ("263", "0100000111"),
        ("4951D0", "010010010101000111010000"),
        ("1", "000001"),
        ("112", "0001110000"),
    ]


def test_sweden_numbers_beacons_in_the_mark():
    def suggested(type, elt_number):
        return SE.suggest_codings(Particulars(type=type, mark="SE-LFV", elt_number=elt_number))

    by_mark, _, by_location = suggested("AF", 1)
    assert by_mark.hex_id == "A1274C29DAF5D91"
    assert (by_location.hex_id, by_location.problem_field) == ("", "elt_number")
    by_mark, by_operator, _ = suggested("S", 0)
    assert by_mark.hex_id == "A1274C29DAF5C11"
    assert by_operator.missing == ("operator_designator", "serial")
    assert "at most 5" in str(suggested("S", 5)[0].problem)


def test_a_number_out_of_range_is_a_problem_and_not_an_exception():
    (suggestion,) = PT.suggest_codings(Particulars(type="S", serial=2**20))
    assert (suggestion.hex_id, suggestion.problem_field) == ("", "serial")
    assert not any(each.hex_id for each in BE.suggest_codings(Particulars(type="AF")))


@every_state
@settings(derandomize=True, max_examples=300, deadline=None)
@given(data=st.data())
def test_any_filing_gets_findings_that_cite_a_clause_and_can_be_stored(state, data):
    flag, rest = data.draw(st.tuples(st.booleans(), st.integers(0, 2**49 - 1)))
    hex_id = f"{flag << 59 | state.country_codes[0] << 49 | rest:015X}"
    answers = {
        "type": data.draw(st.sampled_from(["", "AF", "S", "DT", "PLB"])),
        "elt_number": data.draw(st.none() | st.integers(0, 99)),
        "type_approval": data.draw(st.none() | st.integers(0, 99999)),
    }
    filed = filing(
        hex_id + data.draw(st.sampled_from(["", "", "00000000", "G"])),
        data.draw(st.sampled_from([None, "", "N1", f"{state.mark_prefix}-ABC"])),
        beacon=answers,
        hex_id_again=data.draw(st.text(max_size=6)),
        tester_readout=data.draw(st.text("0123456789ABCDEF :\n", max_size=40)),
    )
    for finding in state.assess(filed):
        assert finding.clause
        assert str(Finding.from_json(finding.to_json()).message) == str(finding.message)


def test_a_suggestion_by_mark_shows_the_mark_as_it_is_coded():
    by_mark, *_ = SE.suggest_codings(Particulars(type="AF", mark="SE-LFV", elt_number=1))
    assert [each.value for each in by_mark.binary] == ["265", "SELFV/2", "0"]
    assert "SE-LFV (SELFV/2)" in str(summary(decode(by_mark.hex_id)))
