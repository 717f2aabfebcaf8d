import csv

import pytest

from beacons.codec import state_of_address
from beacons.marks import address_from_mark, mark_from_address, mark_key, normalise_mark
from tests.codec.outside import lines_of


@pytest.mark.parametrize(
    ("typed", "mark", "key"),
    [
        ("cs dzz", "CS-DZZ", "CSDZZ"),
        ("CSDZZ", "CS-DZZ", "CSDZZ"),
        (" se\u00a0–\u00a0lfv ", "SE-LFV", "SELFV"),
        ("ooe06", "OO-E06", "OOE06"),
        ("g abcd", "G-ABCD", "GABCD"),
        ("n123ab", "N123AB", "N123AB"),
        ("15101", "15101", "15101"),
        ("54+01", "54+01", "5401"),
        ("C-SDZZ", "CS-DZZ", "CSDZZ"),
        ("\x00", "", ""),
    ],
)
def test_a_mark_as_typed(typed, mark, key):
    assert (normalise_mark(typed), mark_key(typed)) == (mark, key)


@pytest.mark.parametrize(
    ("mark", "address"), [("CS-TNP", "4951D0"), ("SE-LFV", "4AB0D6"), ("OO-SNA", "44CDC1")]
)
def test_the_formula_runs_both_ways(mark, address):
    assert address_from_mark(mark.lower()) == address
    assert mark_from_address(address.lower()) == mark


@pytest.mark.parametrize("mark", ["OO-130", "EC-KGG", "CS-TN", ""])
def test_other_marks_have_no_formula(mark):
    assert address_from_mark(mark) is None


@pytest.mark.parametrize("address", ["497C01", "4A8135", "3C6444", "4951D", "0x4951", ""])
def test_other_addresses_imply_no_mark(address):
    assert mark_from_address(address) is None


def test_real_aircraft():
    fleet = list(csv.DictReader(lines_of("aircraft.csv")))
    assert fleet
    for aircraft in fleet:
        mark, address = aircraft["mark"], aircraft["address"]
        follows = aircraft["follows_formula"] == "yes"
        assert (address_from_mark(mark) == address) == follows, mark
        assert (mark_from_address(address) == mark) == follows, mark
        assert state_of_address(address).code == {"CS": "PT", "SE": "SE", "OO": "BE"}[mark[:2]]
