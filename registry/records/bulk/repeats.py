"""Several rows of one file with the same ID."""

from beacons.findings import Level
from beacons.text import Text
from registry.records.answers.sections import by_name
from registry.records.bulk.rows import PERHAPS_ENDED, SAME_ID, Outcome, Row

MAX_RIVALS_NAMED = 5


def standing_order(row: Row) -> tuple[bool, ...]:
    """Of one ID's rows, the first in this order is the one that the register takes as active."""
    return not row.short_id, not row.is_live, row.has_perhaps_ended


def settle_repeats(rows: list[Row]) -> list[Row]:
    """The rows still to be judged. An ID may have ended often, but is live only once."""
    by_id: dict[str, list[Row]] = {}
    for row in rows:
        if not row.outcome:
            by_id.setdefault(row.short_id, []).append(row)
    for same in by_id.values():
        if len(same) > 1:
            _settle(sorted(same, key=standing_order))
    return [row for row in rows if not row.outcome]


def _settle(rows: list[Row]) -> None:
    seen: dict[str, Row] = {}
    first, named = rows[0], 0
    for row in rows:
        earlier = seen.setdefault(repr((row.answers, row.standing)), row)
        if earlier is not row and earlier.outcome != Outcome.RETURNED:
            if not earlier.has_perhaps_ended:  # it was copied to "Anulados", and not moved
                earlier.findings += [each for each in row.findings if each.code == PERHAPS_ENDED]
            row.outcome = Outcome.UNCHANGED
            row.tell(
                Level.NOTE, "repeated", Text("This repeats line %(line)s.", line=earlier.where)
            )
        elif row.is_live and row is not first:
            row.send_back(SAME_ID, _same_id_as(first))
            if earlier is row and (named := named + 1) <= MAX_RIVALS_NAMED and not first.is_echo:
                first.tell(Level.WARNING, SAME_ID, _same_id_as(row))


def _same_id_as(other: Row) -> Text:
    """It is shown on the rescue card, so it says whom the other row would have rung."""
    details = other.details()
    aircraft, owner = by_name(details["aircraft"]), details["owner"]
    people = [
        (aircraft.get("mark", ""),),
        (owner["name"], owner["phone_work"], owner["phone_home"]),
        *((each["name"], each["phone"], each["other_phone"]) for each in details["contacts"]),
        (aircraft.get("operations_contact", ""), aircraft.get("operations_phone", "")),
    ]
    return Text(
        "Line %(line)s (%(who)s) has the same hex ID with other details. Correct the ID, or give "
        "the row that no longer applies its status.",
        line=other.where,
        who=", ".join(" ".join(filter(None, each)) for each in people if any(each))
        or other.short_id,
    )
