import random
from itertools import combinations

import pytest

from beacons import DecodeError, decode
from tests.codec.messages import EXAMPLES, SECOND, SHORT, STANDARD, changed, flipped

FIRST_FIELD, SECOND_FIELD, SECOND_GENERATION = range(25, 107), range(107, 145), range(1, 251)


@pytest.mark.parametrize("message", [*EXAMPLES, "56E6804002202009655250"])
def test_published_messages_are_sound(message):
    assert changed(message, {}) == message
    decoded = decode(message)
    assert (decoded.checked, decoded.corrected_bits, decoded.warnings) == (True, (), ())


@pytest.mark.parametrize("text", ["A0EDD25474001C1", SECOND[:51]])
def test_what_has_no_check_bits_is_not_called_checked(text):
    assert not decode(text).checked


@pytest.mark.parametrize(
    ("message", "capacities"),
    [
        (SHORT, {FIRST_FIELD: 3}),
        (STANDARD, {FIRST_FIELD: 3, SECOND_FIELD: 2}),
        (SECOND, {SECOND_GENERATION: 6}),
    ],
)
def test_errors_up_to_the_capacity_are_corrected_and_reported(message, capacities):
    chance = random.Random(406)
    for _ in range(150):
        wrong = sorted(
            bit
            for field, capacity in capacities.items()
            for bit in chance.sample(field, chance.randint(1, capacity))
        )
        decoded = decode(flipped(message, wrong))
        assert (decoded.digits, decoded.hex_id) == (message, decode(message).hex_id)
        assert list(decoded.corrected_bits) == wrong
        assert "corrected" in str(decoded.warnings[-1])


def test_every_pair_of_errors_in_the_second_field_is_corrected():
    for wrong in combinations(SECOND_FIELD, 2):
        assert decode(flipped(STANDARD, wrong)).digits == STANDARD


@pytest.mark.parametrize(
    ("message", "field", "count"), [(STANDARD, FIRST_FIELD, 4), (SECOND, SECOND_GENERATION, 7)]
)
def test_more_errors_in_the_identity_never_pass_as_sound(message, field, count):
    chance = random.Random(406)
    refused = 0
    for _ in range(100):
        try:
            # A few such words lie nearer to another message, which no decoder can know.
            assert decode(flipped(message, chance.sample(field, count))).corrected_bits
        except DecodeError as error:
            refused += error.code == "uncorrectable"
    assert refused > 90


def test_a_ruined_second_field_leaves_the_identity_and_the_coarse_position():
    decoded = decode(flipped(STANDARD, [113, 114, 117]))
    assert decoded.uncorrectable
    assert (decoded.hex_id, decoded.latitude, decoded.longitude) == ("21269561ACFFBFF", 59.75, 18)
    assert (decoded.coarse_position, decoded.homing) == (True, None)
    assert "more errors than can be corrected" in str(decoded.warnings[0])
