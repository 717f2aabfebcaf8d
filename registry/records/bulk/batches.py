"""Enters a chunk of rows, with their history, and with no mail and no proofs."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from datetime import datetime
from functools import cache
from operator import attrgetter
from time import monotonic, sleep
from typing import Any, cast

from django.db import connection

from accounts.models import User
from beacons.filing import Reason
from beacons.findings import Level
from beacons.text import Text
from registry.records.answers.sections import AircraftSection, Details
from registry.records.assessment.claims import reported_stolen
from registry.records.bulk.corrections import Correction, pasts_of, witnesses_among
from registry.records.bulk.holders import Holders, OwnerIndex, save_holders
from registry.records.bulk.inserts import (
    among,
    insert_all,
    link,
    refresh_statistics,
    unsaved,
    update_all,
)
from registry.records.bulk.matching import match, successor_for
from registry.records.bulk.repeats import settle_repeats
from registry.records.bulk.rewrites import save_rewrites
from registry.records.bulk.rows import Outcome, Row
from registry.records.bulk.staff_tasks import (
    apply_rules,
    flag_unchanged,
    judge_beforehand,
    task_for,
)
from registry.records.bulk.standing import action_for, event_for, hush_reminders
from registry.records.entering.enter import Action, Cause, links_of
from registry.records.models import (
    Aircraft,
    Channel,
    FormerId,
    Owner,
    Registration,
    RegistrationEvent,
    StaffTask,
)
from registry.records.models.findable import short_id_of
from registry.records.writing import require_staff, writing

ROWS_BEFORE_SAMPLING = 1000
LONGEST_GAP = 0.1  # seconds: as long as SQLite sleeps between two tries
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
        self.added, self.free_until = 0, 0.0

    def enter(self, rows: list[Row]) -> None:
        """Gives every row its outcome and findings."""
        rows = sorted(settle_repeats(rows), key=_oldest_of_an_id_first(rows))
        for row in rows:
            if not row.judged:
                judge_beforehand(row, with_keys=not self.dry_run)
        with nullcontext() if self.dry_run else self._turn():
            cause = Cause(self.by, Channel.IMPORT)
            by_id = _records_named_in(rows)
            pairs = _pair(rows, by_id)
            for row in rows:
                if by_id[row.short_id] and row not in pairs and not self.overwrite:
                    _refuse_to_revive(row, by_id[row.short_id])
            if not self.overwrite:
                _refuse_corrected_ids([row for row in rows if not by_id[row.short_id]])
            new = [row for row in rows if row not in pairs and not row.outcome]
            if new and self._add(new, by_id, cause).completed and pairs and not self.dry_run:
                fresh = _records(pk__in=[record.pk for record in pairs.values()])
                pairs = {row: fresh[record.pk] for row, record in pairs.items()}
                for records in by_id.values():
                    records[:] = [fresh.get(record.pk, record) for record in records]
            if pairs:
                self._correct(pairs, by_id, cause)
        before, self.added = self.added, self.added + len(new)
        if before < ROWS_BEFORE_SAMPLING <= self.added and not self.dry_run:
            refresh_statistics()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """SQLite has no queue of writers, so a look-up's log needs gaps between the chunks."""
        sleep(max(0, self.free_until - monotonic()))
        with writing():
            started = monotonic()
            yield
        if connection.vendor == "sqlite":
            self.free_until = monotonic() + min(monotonic() - started, LONGEST_GAP)

    def _correct(self, pairs: dict[Row, Registration], by_id: ByID, cause: Cause) -> None:
        corrections, unchanged, of_aircraft = [], [], defaultdict(list)
        for row, record in pairs.items():
            if record.erased_at:
                message = Text("This record’s personal data has been erased, and stays erased.")
                row.tell(Level.NOTE, "erased", message)
                row.outcome = Outcome.UNCHANGED
                continue
            successor = None if record.replaced_by_id else successor_for(row, record, by_id)
            correction = Correction(row, record.pk, successor, record)
            if row.is_live and not correction.is_move:
                of_aircraft[record.aircraft_id].append(row)
            if row.changes:
                corrections.append(correction)
            else:
                row.outcome = Outcome.UNCHANGED
                unchanged.append((row, record))
        pasts = pasts_of([] if self.overwrite else [each.record.pk for each in corrections])
        siblings = cache(lambda pk: witnesses_among(of_aircraft[pk]))
        allowed = [
            each
            for each in corrections
            for record in [each.record]
            for is_redescribed in [each.details["aircraft"] != each.known["aircraft"]]
            if each.is_allowed(
                siblings(record.aircraft_id) if is_redescribed else [],
                self.overwrite,
                pasts[record.pk],
            )
        ]
        if not self.dry_run:
            save_rewrites(allowed, self.index, cause)
            flag_unchanged(unchanged, cause)

    def _add(self, rows: list[Row], by_id: ByID, cause: Cause) -> Holders:
        details = {row: row.judged[0] if row.judged else row.details() for row in rows}
        holders = Holders(self.index, list(details.values()), cause.at)
        records = {row: _new_record(row, details[row], cause.at) for row in rows}
        held: dict[int, tuple[Owner, Aircraft | None]] = {}
        # Where descriptions of an aircraft differ, today's is the one to share.
        for row in sorted(rows, key=lambda row: not row.is_live):
            owner, aircraft = held[id(records[row])] = holders.place(row, details[row])
            link(records[row], owner=owner, aircraft=aircraft)
        for row, record in records.items():
            row.outcome = Outcome.NEW
            apply_rules(row, details[row])
            record.note_doubts(row.verdict)
            by_id[row.short_id].append(record)
        for registrations in by_id.values():
            if len(registrations) > 1:
                registrations.sort(key=lambda each: (each.is_live, each.ended_at or cause.at))
        for row in rows:
            last = by_id[row.short_id][-2:][0]  # the registration before a live one
            if row.is_live and last.end_reason == Reason.STOLEN:
                row.findings.append(reported_stolen(last.ended_at or cause.at))
        successors = {row: successor_for(row, record, by_id) for row, record in records.items()}
        if self.dry_run:
            return holders

        for record in sorted(records.values(), key=attrgetter("reported_at")):
            for shared in held[id(record)]:
                if shared and shared.id is None:
                    shared.reported_at = record.reported_at
        save_holders(holders, cause)
        for row, record in records.items():
            aircraft = held[id(record)][1]
            if aircraft and (described := aircraft.answers()) != details[row]["aircraft"]:
                details[row] = {**details[row], "aircraft": cast(AircraftSection, described)}
            vars(record).update(row.search_keys(details[row], record.import_notes))
        history: list[RegistrationEvent] = []
        tasks: list[StaffTask] = []

        def write_history() -> None:
            for row, record in records.items():
                if successors[row]:
                    link(record, replaced_by=successors[row])
                action = action_for(record, Action.REGISTERED)
                history.append(event_for(cause, record, action, None, details[row]))
                tasks.extend(filter(None, [task_for(row, record, cause)]))

        insert_all(list(records.values()), meanwhile=write_history)
        update_all([records[row] for row in rows if successors[row]], ["replaced_by_id"])
        insert_all([each for record in records.values() for each in links_of(record)])
        insert_all(history)
        insert_all(tasks)
        return holders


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
    for record in _records(short_id__in=among(ids)).values():
        by_id[record.short_id].append(record)
    return by_id


def _records(**which: Any) -> dict[int, Registration]:
    """Those that share an owner or an aircraft hold the same object for it."""
    records = {each.pk: each for each in Registration.objects.filter(**which).order_by("pk")}
    if records:
        owner_ids = among({each.owner_id for each in records.values()})
        aircraft_ids = among({each.aircraft_id or 0 for each in records.values()})
        owners = {each.id: each for each in Owner.objects.filter(pk__in=owner_ids)}
        aircraft = {each.id: each for each in Aircraft.objects.filter(pk__in=aircraft_ids)}
        for record in records.values():
            link(
                record,
                owner=owners[record.owner_id],
                aircraft=aircraft.get(record.aircraft_id or 0),
            )
    return records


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


def _refuse_corrected_ids(rows: list[Row]) -> None:
    """Nor does an old file know that staff have corrected one of its IDs."""
    former = FormerId.objects.filter(short_id__in=among(row.short_id for row in rows))
    right = dict(former.values_list("short_id", "registration__hex_id"))
    for row in rows:
        if row.short_id in right and not row.outcome:
            message = Text(
                "Staff have corrected this hex ID to %(hex_id)s. If this is another beacon, import "
                "it with the option to overwrite.",
                hex_id=right[row.short_id],
            )
            row.send_back("id_corrected", message)


def _new_record(row: Row, details: Details, now: datetime) -> Registration:
    standing = {name: value for name, value in row.standing.items() if name != "replaced_by"}
    if not row.is_live:
        standing.setdefault("ended_at", now)
    standing.setdefault("entered_at", standing.get("ended_at", now))
    standing.setdefault("confirmed_at", standing["entered_at"])
    # The row is as old as its last confirmation, so a form that came in since then is newer.
    standing |= {"reported_at": standing["confirmed_at"], "remarks": row.remarks}
    record = unsaved(Registration, contacts=details["contacts"], **standing)
    record.set_answers(row.answers["beacon"])
    hush_reminders(record, now)
    return record
