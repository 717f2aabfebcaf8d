"""The conditions for testing a beacon, after Belgium's circular CIRC/EQUIP-3."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum

from beacons.codec import DecodeError, decode
from beacons.findings import Finding, Level
from beacons.text import Text

HOUR = timedelta(hours=1)
OPENING_MINUTES = timedelta(minutes=5)
ADVANCE_NOTICE = timedelta(days=2)


class Kind(StrEnum):
    SELF_TEST = "self_test"
    OPERATIONAL = "operational"
    OPERATIONAL_UNMODIFIED = "operational_unmodified"
    COCKPIT = "cockpit"


class Rule(StrEnum):
    """Each value is the code of the finding that reports a breach."""

    FIRST_FIVE_MINUTES = "outside_first_five_minutes"
    FIVE_SECONDS = "longer_than_five_seconds"
    FIFTEEN_MINUTES = "longer_than_fifteen_minutes"
    TWO_DAYS_NOTICE = "less_than_two_days_notice"
    TEST_CODING = "not_test_coded"
    HOMING_OFF = "homing_on"
    RCC_INFORMED = "start_in_the_past"
    MCC_NOTIFIED = "mcc_not_notified"
    MCC_APPROVAL = "awaits_mcc_approval"


_WORDING = {
    Rule.FIRST_FIVE_MINUTES: Text("Start and finish within the first five minutes of the hour."),
    Rule.FIVE_SECONDS: Text("Transmit for no more than 5 seconds."),
    Rule.FIFTEEN_MINUTES: Text("Transmit for no more than 15 minutes."),
    Rule.TWO_DAYS_NOTICE: Text("Notify the mission control centre at least two days ahead."),
    Rule.TEST_CODING: Text("Have the beacon coded with a test protocol."),
    Rule.HOMING_OFF: Text("Switch off the 121.5 and 243 MHz homing signal."),
    Rule.RCC_INFORMED: Text("Inform the rescue centre before the test."),
    Rule.MCC_NOTIFIED: Text("Send the mission control centre the notification form."),
    Rule.MCC_APPROVAL: Text("Do not test until the mission control centre has approved."),
}


@dataclass(frozen=True, slots=True)
class Condition:
    rule: Rule
    section: str

    @property
    def text(self) -> Text:
        return _WORDING[self.rule]

    @property
    def clause(self) -> str:
        return f"CIRC/EQUIP-3 § {self.section}"


# A self-test without homing has no conditions (§ 3.1); these are for one with it.
_CONDITIONS = {
    Kind.SELF_TEST: (
        Condition(Rule.FIRST_FIVE_MINUTES, "3.2 a"),
        Condition(Rule.FIVE_SECONDS, "3"),
        Condition(Rule.RCC_INFORMED, "3.2 b"),
    ),
    Kind.OPERATIONAL: (
        Condition(Rule.TWO_DAYS_NOTICE, "5 a"),
        Condition(Rule.MCC_NOTIFIED, "5 a"),
        Condition(Rule.TEST_CODING, "5 b"),
        Condition(Rule.HOMING_OFF, "5 c"),
        Condition(Rule.RCC_INFORMED, "5 d"),
    ),
    Kind.OPERATIONAL_UNMODIFIED: (
        Condition(Rule.MCC_NOTIFIED, "6 a"),
        Condition(Rule.MCC_APPROVAL, "6 b"),
        Condition(Rule.FIFTEEN_MINUTES, "6 c"),
        Condition(Rule.RCC_INFORMED, "6 d"),
    ),
    Kind.COCKPIT: (
        Condition(Rule.FIRST_FIVE_MINUTES, "7 a"),
        Condition(Rule.FIVE_SECONDS, "7 b"),
        Condition(Rule.HOMING_OFF, "7 c"),
        Condition(Rule.RCC_INFORMED, "7 d"),
    ),
}
_WHO = {
    Kind.OPERATIONAL_UNMODIFIED: Text(
        "Only ELT manufacturers, suppliers and the like may do this test (§ 6)."
    ),
    Kind.COCKPIT: Text("Only aircraft maintenance organisations may do this test (§ 7)."),
}


@dataclass(frozen=True, slots=True)
class Case:
    """A kind of test, which with or without homing settles the conditions."""

    kind: Kind
    homing_on: bool

    @property
    def conditions(self) -> tuple[Condition, ...]:
        if self.kind == Kind.SELF_TEST and not self.homing_on:
            return ()
        return _CONDITIONS[self.kind]

    @property
    def who(self) -> Text | None:
        """Who may do it, where the circular says."""
        return _WHO.get(self.kind)

    def requires(self, rule: Rule) -> bool:
        return any(condition.rule is rule for condition in self.conditions)


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    case: Case
    hex_id: str
    starts_at: datetime
    duration_seconds: int


@dataclass(frozen=True, slots=True)
class Slot:
    """A test may run from `opens_at` until `closes_at`, or at any later time if that is None."""

    opens_at: datetime
    closes_at: datetime | None


def assess(plan: Plan, *, now: datetime, binding: bool) -> list[Finding]:
    """A broken condition is an error where the conditions bind, and advice elsewhere."""
    try:
        is_test_coded = decode(plan.hex_id).is_test
    except DecodeError as error:
        return [error.as_finding("hex_id")]
    breaches = {rule: (field, text) for rule, field, text in _breaches(plan, is_test_coded, now)}
    findings = []
    for condition in plan.case.conditions:
        if condition.rule in breaches:
            field, message = breaches[condition.rule]
            # Approval can only follow the notice, so the lack of it never stops one.
            stops = binding and condition.rule is not Rule.MCC_APPROVAL
            level = Level.ERROR if stops else Level.NOTE
            findings.append(Finding(level, condition.rule.value, field, message, condition.clause))
    return findings


def _breaches(plan: Plan, is_test_coded: bool, now: datetime) -> Iterator[tuple[Rule, str, Text]]:
    """What the plan would break, whether or not the rule applies to its case."""
    duration = timedelta(seconds=plan.duration_seconds)
    if plan.starts_at - _hour_of(plan.starts_at) + duration > OPENING_MINUTES:
        yield Rule.FIRST_FIVE_MINUTES, "starts_at", _WORDING[Rule.FIRST_FIVE_MINUTES]
    for rule, limit in ((Rule.FIVE_SECONDS, 5), (Rule.FIFTEEN_MINUTES, 15 * 60)):
        if plan.duration_seconds > limit:
            yield rule, "duration_seconds", _WORDING[rule]
    # A form gives whole minutes, so times count from the start of the minute that is running.
    lead_time = plan.starts_at - now.replace(second=0, microsecond=0)
    if lead_time < ADVANCE_NOTICE:
        advice = Text("The mission control centre needs two days' notice. Choose a later start.")
        yield Rule.TWO_DAYS_NOTICE, "starts_at", advice
    if lead_time < timedelta(0):
        advice = Text(
            "This time has passed, and the rescue centre must know beforehand. If the beacon "
            "has already transmitted, telephone the rescue centre now."
        )
        yield Rule.RCC_INFORMED, "starts_at", advice
    if not is_test_coded:
        advice = Text(
            "This hex ID is an operational one. Have the beacon coded with a test protocol, or "
            "give notice of a test with an unmodified beacon."
        )
        yield Rule.TEST_CODING, "hex_id", advice
    if plan.case.homing_on:
        yield Rule.HOMING_OFF, "homing_on", _WORDING[Rule.HOMING_OFF]
    yield Rule.MCC_APPROVAL, "kind", _WORDING[Rule.MCC_APPROVAL]


def next_slots(
    case: Case, *, now: datetime, wanted: datetime | None = None, count: int = 3
) -> list[Slot]:
    """The first permitted times from the next hour on, or from the hour of the `wanted` start.

    There are none to offer for a test that must first be approved.
    """
    if case.requires(Rule.MCC_APPROVAL):
        return []
    next_hour = _hour_of(now) + HOUR
    if case.requires(Rule.TWO_DAYS_NOTICE):
        # An hour to spare, so that the slot is still open when the form has been filled in.
        return [Slot(next_hour + ADVANCE_NOTICE + HOUR, None)]
    if not case.requires(Rule.FIRST_FIVE_MINUTES):
        return [Slot(now, None)]
    first = max(next_hour, _hour_of(wanted or now))
    hours = (first + later * HOUR for later in range(count))
    return [Slot(hour, hour + OPENING_MINUTES) for hour in hours]


def _hour_of(moment: datetime) -> datetime:
    return moment.astimezone(UTC).replace(minute=0, second=0, microsecond=0)
