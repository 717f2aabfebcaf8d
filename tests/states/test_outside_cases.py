"""The rules against the shared example and real aircraft."""

import csv
import json

import pytest

from beacons.codec import encode_user_address
from beacons.findings import Level
from beacons.states import all_states
from registry.records.answers.reading import as_filing, read_answers
from tests.cast import SHARED
from tests.states.filings import PT, filing, serious

pytestmark = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def test_the_example_submission_raises_nothing():
    answers, unread = read_answers(json.loads((SHARED / "examples/submission.json").read_text()))
    assert unread + PT.assess(as_filing(answers)) == []


def test_no_real_aircraft_is_refused_and_only_those_off_the_formula_are_warned():
    states = {state.mark_prefix: state for state in all_states().values()}
    with (SHARED / "vectors/aircraft.csv").open() as file:
        fleet = list(csv.DictReader(file))
    assert fleet
    for row in fleet:
        mark, address = row["mark"], row["address"].upper()
        state = states[mark[:2]]
        hex_id = encode_user_address(
            country_code=state.country_codes[0], aircraft_address=address, type_approval=112
        )
        found = serious(state, filing(hex_id, mark, aircraft={"address": address}))
        is_off = row["follows_formula"] == "no"
        assert found == ({"address_off_formula": Level.WARNING} if is_off else {}), mark
