from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from beacons.beacon_tests import Case, Kind, Plan, Slot, assess, next_slots

OPERATIONAL_ID, TEST_ID = "99ADD13370401C1", "99BFD2B47B44D57"
SILENT_SELF_TEST = Case(Kind.SELF_TEST, homing_on=False)
SELF_TEST = Case(Kind.SELF_TEST, homing_on=True)
OPERATIONAL = Case(Kind.OPERATIONAL, homing_on=False)
UNMODIFIED = Case(Kind.OPERATIONAL_UNMODIFIED, homing_on=True)
COCKPIT = Case(Kind.COCKPIT, homing_on=False)


def at(hour, minute, second=0, day=1):
    return datetime(2030, 3, day, hour, minute, second, tzinfo=UTC)


NOW = at(9, 30)


def findings(case, starts_at, seconds=5, hex_id=TEST_ID, now=NOW, binding=True):
    plan = Plan(case=case, hex_id=hex_id, starts_at=starts_at, duration_seconds=seconds)
    return assess(plan, now=now, binding=binding)


@pytest.mark.parametrize(
    ("case", "starts_at", "seconds", "codes"),
    [
        (SILENT_SELF_TEST, at(9, 47), 60, []),
        (SELF_TEST, at(10, 0), 5, []),
        (SELF_TEST, at(10, 4, 55), 5, []),
        (SELF_TEST, at(10, 4, 56), 5, ["outside_first_five_minutes"]),
        (SELF_TEST, at(10, 5), 1, ["outside_first_five_minutes"]),
        (SELF_TEST, at(9, 59, 59), 5, ["outside_first_five_minutes"]),
        (SELF_TEST, at(10, 0), 6, ["longer_than_five_seconds"]),
        (SELF_TEST, at(9, 0), 5, ["start_in_the_past"]),
        (OPERATIONAL, at(9, 30, day=3), 3600, []),
        (OPERATIONAL, at(9, 29, day=3), 5, ["less_than_two_days_notice"]),
        (Case(Kind.OPERATIONAL, homing_on=True), at(9, 30, day=3), 5, ["homing_on"]),
        (UNMODIFIED, at(10, 20), 900, ["awaits_mcc_approval"]),
        (UNMODIFIED, at(10, 20), 901, ["awaits_mcc_approval", "longer_than_fifteen_minutes"]),
        (COCKPIT, at(10, 1), 5, []),
        (COCKPIT, at(10, 30), 6, ["outside_first_five_minutes", "longer_than_five_seconds"]),
        (Case(Kind.COCKPIT, homing_on=True), at(10, 1), 5, ["homing_on"]),
    ],
)
def test_each_condition_applies_to_its_own_cases(case, starts_at, seconds, codes):
    assert [finding.code for finding in findings(case, starts_at, seconds)] == codes


def test_only_an_operational_test_needs_test_coding():
    [finding] = findings(OPERATIONAL, at(10, 0, day=4), hex_id=OPERATIONAL_ID)
    assert (finding.code, finding.field) == ("not_test_coded", "hex_id")
    assert finding.clause == "CIRC/EQUIP-3 § 5 b"
    assert findings(COCKPIT, at(10, 0), hex_id=OPERATIONAL_ID) == []


@pytest.mark.parametrize(("binding", "level"), [(True, "error"), (False, "note")])
def test_a_breach_stops_a_notice_only_where_the_conditions_bind(binding, level):
    assert [each.level for each in findings(COCKPIT, at(10, 30), binding=binding)] == [level]


def test_awaiting_approval_stops_no_notice():
    assert [each.level for each in findings(UNMODIFIED, at(10, 0))] == ["note"]


def test_an_unreadable_id_is_an_error_everywhere():
    [finding] = findings(SILENT_SELF_TEST, at(10, 0), hex_id="99ADG", binding=False)
    assert (finding.level, finding.code, finding.positions) == ("error", "unreadable_id", (5,))


def test_the_hour_is_that_of_utc():
    assert findings(COCKPIT, at(10, 1).astimezone(ZoneInfo("Asia/Kolkata"))) == []


def test_the_next_slots_are_the_starts_of_the_coming_hours():
    assert next_slots(COCKPIT, now=NOW, count=2) == [
        Slot(at(10, 0), at(10, 5)),
        Slot(at(11, 0), at(11, 5)),
    ]


def test_no_slot_is_offered_before_approval():
    assert next_slots(UNMODIFIED, now=NOW) == []


def test_slots_are_offered_near_the_wanted_time():
    assert next_slots(COCKPIT, now=NOW, wanted=at(14, 20, day=9))[0].opens_at == at(14, 0, day=9)


@pytest.mark.parametrize("case", [SILENT_SELF_TEST, SELF_TEST, OPERATIONAL, COCKPIT])
def test_every_slot_offered_is_permitted(case):
    for seconds in range(0, 3600, 20):
        now = NOW + timedelta(seconds=seconds)
        slots = next_slots(case, now=now)
        assert slots
        for slot in slots:
            assert "error" not in [each.level for each in findings(case, slot.opens_at, now=now)]


def test_two_days_count_from_the_minute_that_is_running():
    assert findings(OPERATIONAL, at(9, 30, day=3), now=at(9, 30, 40)) == []
