"""Which record of the register a row speaks of, and what it would change there."""

from datetime import datetime
from typing import Any

from beacons.findings import Level
from beacons.text import Text
from registry.records.answers.comparing import differences
from registry.records.answers.remarks import with_remarks
from registry.records.answers.sections import Details, Snapshot
from registry.records.bulk.rows import Row, day_of
from registry.records.models import Registration
from registry.records.models.findable import short_id_of

MAX_COMPARED = 50  # of an ID's ended records, with each of its rows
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
    # After an echo, the ended records may be this very file's, which its rows do not correct.
    is_continued = any(row.is_echo for row in rows)
    for fits in (is_unchanged,) if is_continued else (is_unchanged, is_same_registration):
        for row in ended:
            near = (r for r in free[:MAX_COMPARED] if fits(row, r))
            if row not in pairs and (found := next(near, None)):
                pairs[row] = found
                free.remove(found)
    if live and len(ended) == len(rows) and not is_continued:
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


def standing_changes(row: Row, record: Registration, *, is_sale: bool = False) -> dict[str, Any]:
    changes = {}
    said = dict(row.standing)
    if remarks := row.remarks:
        is_known = not is_sale and remarks in record.remarks
        said["remarks"] = (
            record.remarks if is_known else with_remarks("" if is_sale else record.remarks, remarks)
        )
    if is_sale:  # what was noted of the seller
        said = {"remarks": "", "import_notes": []} | said
    elif "import_notes" in said:  # a file that lacks a column does not take its notes away
        said["import_notes"] = list(dict.fromkeys([*record.import_notes, *said["import_notes"]]))
    for name, value in said.items():
        known = getattr(record, name)
        if name in ("replaced_by", "erased_at") or value == known:
            continue
        # A sheet often has only the day, and a confirmation is never taken back.
        is_same_day = isinstance(value, datetime) and known and day_of(value) == day_of(known)
        if not (is_same_day or (name == "confirmed_at" and value < known)):
            changes[name] = value
    return changes


def undoes_a_change(
    record: Registration, details: Details, versions: list[Snapshot] | None = None
) -> bool:
    """Whether these details bring back an answer that the record once had, in its `versions`."""
    if versions is None:
        versions = list(filter(None, record.events.values_list("before", flat=True)))
    if not versions:
        return False
    known = record.details()
    wanted = {change.path: change.after for change in differences(known, details)}
    return any(
        wanted.get(change.path, change) == change.before
        for before in versions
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
