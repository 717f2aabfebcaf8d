import json

import pytest

from beacons import decode
from tests.codec.outside import lines_of


def test_every_outside_case_decodes_as_its_source_says():
    cases = [json.loads(line) for line in lines_of("beacons.jsonl")]
    assert cases
    for case in cases:
        decoded = decode(case["input"]).as_dict()
        answers = {key: decoded.get(key) for key in case["expect"]}
        assert answers == pytest.approx(case["expect"], abs=0.0001), case["input"]
