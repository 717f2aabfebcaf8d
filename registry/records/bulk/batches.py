"""Enters a chunk of rows, with their history, and with no mail and no proofs."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import nullcontext
from datetime import datetime
from typing import cast

from accounts.models import User
from beacons.findings import Level
from beacons.text import Text
from registry.records.answers.sections import AircraftSection, Details
from registry.records.bulk.corrections import Correction
from registry.records.bulk.holders import Holders, OwnerIndex, save_holders
from registry.records.bulk.inserts import insert_all, refresh_statistics
from registry.records.bulk.matching import is_unchanged, match, successor_for
from registry.records.bulk.rows import Outcome, Row, settle_repeats
from registry.records.bulk.staff_tasks import apply_rules, task_for
from registry.records.bulk.standing import action_for, hush_reminders
from registry.records.entering.enter import Action, Cause, links_of
from registry.records.models import Channel, Registration
from registry.records.models.findable import short_id_of
from registry.records.writing import require_staff, writing

ROWS_BEFORE_SAMPLING = 1000
ByID = dict[str, list[Registration]]


class BulkEntry:
    """One import. `by` is None for the operator at the command line.

    A chunk must hold all the file's rows of an ID, of its successor and of its aircraft: then a
    dry run, which cannot see what earlier chunks would have stored, gives the same outcomes.
    """

    def __init__(self, *, by: User | None, dry_run: bool, overwrite: bool = False) -> None:
        if by:
            require_staff(by)
        self.by, self.dry_run, self.overwrite = by, dry_run, overwrite
        self.index = OwnerIndex()
        self.added = 0

    def enter(self, rows: list[Row]) -> None:
        """Gives every row its outcome and findings."""
        rows = sorted(settle_repeats(rows), key=_oldest_of_an_id_first(rows))
        with nullcontext() if self.dry_run else writing():
            cause = Cause(self.by, Channel.IMPORT)
            by_id = _records_named_in(rows)
            pairs = _pair(rows, by_id)
            for row in rows:
                if row not in pairs and not self.overwrite:
                    _refuse_to_revive(row, by_id[row.short_id])
            self._add([row for row in rows if row not in pairs and not row.outcome], by_id, cause)
        before, self.added = self.added, self.added + len(rows) - len(pairs)
        if before < ROWS_BEFORE_SAMPLING <= self.added and not self.dry_run:
            refresh_statistics()
        self._correct(pairs, by_id)

    def _correct(self, pairs: dict[Row, Registration], by_id: ByID) -> None:
        # Corrections are slow, so each takes the lock by itself.
        for row, record in pairs.items():
            successor = None if record.replaced_by else successor_for(row, record, by_id)
            if record.erased_at:
                message = Text("This record’s personal data has been erased, and stays erased.")
                row.tell(Level.NOTE, "erased", message)
                row.outcome = Outcome.UNCHANGED
            elif not successor and is_unchanged(row, record):
                row.outcome = Outcome.UNCHANGED
            else:
                siblings = [
                    other for other, its in pairs.items() if its.aircraft_id == record.aircraft_id
                ]
                with nullcontext() if self.dry_run else writing():
                    correction = Correction(row, record.pk, successor)
                    if correction.is_allowed(siblings, self.overwrite) and not self.dry_run:
                        correction.save(self.index, Cause(self.by, Channel.IMPORT))

    def _add(self, rows: list[Row], by_id: ByID, cause: Cause) -> None:
        details = {row: row.details() for row in rows}
        holders = Holders(self.index, list(details.values()), cause.at)
        records = {row: _new_record(row, details[row], cause.at) for row in rows}
        # Where descriptions of an aircraft differ, today's is the one to share.
        for row in sorted(rows, key=lambda row: not row.is_live):
            records[row].owner, records[row].aircraft = holders.place(row, details[row])
        for row, record in records.items():
            row.outcome = Outcome.NEW
            apply_rules(row, details[row])
            by_id[row.short_id].append(record)
        for registrations in by_id.values():
            registrations.sort(key=lambda each: (each.is_live, each.ended_at or cause.at))
        successors = {row: successor_for(row, record, by_id) for row, record in records.items()}
        if self.dry_run:
            return

        for record in sorted(records.values(), key=lambda record: record.reported_at):
            for shared in (record.owner, record.aircraft):
                if shared and shared.pk is None:
                    shared.reported_at = record.reported_at
        save_holders(holders, cause)
        for row, record in records.items():
            aircraft = cast(AircraftSection, record.aircraft.answers()) if record.aircraft else None
            record.set_search_keys({**details[row], "aircraft": aircraft})
        insert_all(list(records.values()))
        for row, successor in successors.items():
            if successor:
                records[row].replaced_by = successor
        replaced = [record for record in records.values() if record.replaced_by_id]
        Registration.objects.bulk_update(replaced, ["replaced_by"])
        insert_all([link for record in records.values() for link in links_of(record)])
        insert_all(
            [cause.event(r, action_for(r, Action.REGISTERED), None) for r in records.values()]
        )
        insert_all([task for row, r in records.items() if (task := task_for(row, r, cause))])


def _oldest_of_an_id_first(rows: list[Row]) -> Callable[[Row], tuple[int, bool, float]]:
    """The history and the change feed must end with the registration that stands."""
    first_lines = {row.short_id: row.line for row in reversed(rows)}

    def order(row: Row) -> tuple[int, bool, float]:
        ended_at = row.standing.get("ended_at")
        return first_lines[row.short_id], row.is_live, ended_at.timestamp() if ended_at else 0

    return order


def _records_named_in(rows: list[Row]) -> ByID:
    ids = {row.short_id for row in rows}
    ids |= {short_id_of(named) for row in rows if (named := row.standing.get("replaced_by"))}
    by_id: ByID = defaultdict(list)
    for record in Registration.objects.with_details().filter(short_id__in=ids).order_by("pk"):
        by_id[record.short_id].append(record)
    return by_id


def _pair(rows: list[Row], by_id: ByID) -> dict[Row, Registration]:
    grouped = defaultdict(list)
    for row in rows:
        if by_id[row.short_id]:
            grouped[row.short_id].append(row)
    return {
        row: record
        for short_id, same in grouped.items()
        for row, record in match(same, by_id[short_id]).items()
    }


def _refuse_to_revive(row: Row, records: list[Registration]) -> None:
    """An old file does not know that a registration has since been ended here."""
    entered_at = row.standing.get("entered_at")
    for record in records if row.is_live else ():
        is_later = entered_at and record.ended_at and entered_at >= record.ended_at
        if not is_later and record.events.filter(action=Action.REGISTERED).exists():
            message = Text(
                "This beacon’s registration has ended. If it is in use again, give the row a "
                "later date of entry."
            )
            row.send_back("registration_ended", message)
            return


def _new_record(row: Row, details: Details, now: datetime) -> Registration:
    standing = {name: value for name, value in row.standing.items() if name != "replaced_by"}
    if not row.is_live:
        standing.setdefault("ended_at", now)
    standing.setdefault("entered_at", standing.get("ended_at", now))
    standing.setdefault("confirmed_at", standing["entered_at"])
    # The row is as old as its last confirmation, so a form that came in since then is newer.
    record = Registration(
        reported_at=standing["confirmed_at"], contacts=details["contacts"], **standing
    )
    record.set_answers(row.answers["beacon"])
    hush_reminders(record, now)
    return record
