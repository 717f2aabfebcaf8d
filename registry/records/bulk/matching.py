"""Which record of the register a row speaks of, and what it would change there."""

from datetime import datetime
from typing import Any

from beacons.findings import Level
from beacons.text import Text
from registry.records.answers.comparing import differences
from registry.records.answers.sections import Details
from registry.records.bulk.rows import Row, day_of
from registry.records.models import Registration
from registry.records.models.findable import short_id_of

REGISTER_IS_NEWER = Text(
    "The register’s details may be newer than this row’s, and were kept. If the row is right, "
    "import it with the option to overwrite."
)


def match(rows: list[Row], records: list[Registration]) -> dict[Row, Registration]:
    """Pairs the rows of one ID with its records. A row that is left out is a new registration."""
    live = next((record for record in records if record.is_live), None)
    free = [record for record in records if record is not live]
    pairs = {row: live for row in rows if row.is_live and live}
    ended = [row for row in rows if not row.is_live]
    for fits in (is_unchanged, is_same_registration):
        for row in ended:
            if row not in pairs and (found := next((r for r in free if fits(row, r)), None)):
                pairs[row] = found
                free.remove(found)
    if live and len(ended) == len(rows):
        # With no live row for it, the file may be saying that the live record has ended.
        last = rows[-1]
        if last not in pairs and is_same_registration(last, live):
            pairs[last] = live
    return pairs


def is_same_registration(row: Row, record: Registration) -> bool:
    known = record.details()
    return not (
        row.names_another_owner(known)
        or row.names_another_aircraft(known)
        or {"entered_at", "ended_at" if record.ended_at else ""}
        & standing_changes(row, record).keys()
    )


def is_unchanged(row: Row, record: Registration) -> bool:
    known = record.details()
    return row.on_top_of(known) == known and not standing_changes(row, record)


def standing_changes(row: Row, record: Registration) -> dict[str, Any]:
    changes = {}
    for name, value in row.standing.items():
        known = getattr(record, name)
        if name in ("replaced_by", "erased_at") or value == known:
            continue
        # A sheet often has only the day, and a confirmation is never taken back.
        is_same_day = isinstance(value, datetime) and known and day_of(value) == day_of(known)
        if not (is_same_day or (name == "confirmed_at" and value < known)):
            changes[name] = value
    return changes


def undoes_a_change(record: Registration, details: Details) -> bool:
    """Whether these details bring back an answer that the record once had."""
    known = record.details()
    wanted = {change.path: change.after for change in differences(known, details)}
    return any(
        wanted.get(change.path, change) == change.before
        for before in record.events.exclude(before=None).values_list("before", flat=True)
        if before
        for change in differences(before, known)
    )


def successor_for(
    row: Row, record: Registration, by_id: dict[str, list[Registration]]
) -> Registration | None:
    """Of the registrations with the ID named, the one that began as this one ended."""
    if not (named := row.standing.get("replaced_by")):
        return None
    candidates = by_id.get(short_id_of(named), [])
    places = [place for place, each in enumerate(candidates) if each is record]
    if places:  # a successor with the same ID comes later
        candidates = candidates[places[0] + 1 :][:1]
    if not candidates:
        message = Text(
            "The beacon that replaced this one, %(hex_id)s, is not in the register.", hex_id=named
        )
        row.tell(Level.WARNING, "successor_unknown", message, "replaced_by")
        return None
    if ended_at := row.standing.get("ended_at"):
        return min(reversed(candidates), key=lambda each: abs(each.entered_at - ended_at))
    return candidates[-1]
