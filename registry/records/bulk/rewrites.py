"""Writes a chunk's corrections, with their history, in a few statements."""

from collections.abc import Sequence
from typing import Any, cast

from django.db.models import Q

from registry.records.answers.comparing import answered
from registry.records.answers.phone_notes import stale_notes
from registry.records.answers.sections import Details, Snapshot, by_name, mark_key_in
from registry.records.bulk.holders import Holders, OwnerIndex, save_holders
from registry.records.bulk.inserts import among, insert_all, link, update_all
from registry.records.bulk.rows import Row
from registry.records.bulk.staff_tasks import renew_tasks
from registry.records.bulk.standing import action_for, event_for, hush_reminders
from registry.records.entering.enter import (
    Action,
    Cause,
    settle_announced_changes,
    sharing,
    taking_answers,
)
from registry.records.entering.open_submissions import refresh_waiting
from registry.records.entering.proofs import ATTESTED
from registry.records.entering.restating import rename_successor
from registry.records.models import Aircraft, Proof, Registration


class Rewrite:
    """A record, and what a row makes of it."""

    row: Row
    record: Registration
    successor: Registration | None
    known: Details
    details: Details
    standing: dict[str, Any]
    is_sale: bool
    is_move: bool


def save_rewrites(rewrites: Sequence[Rewrite], index: OwnerIndex, cause: Cause) -> None:
    """Records with one aircraft must hold the same object for it. Call it while `writing`."""
    # The owner's other records keep their details, unless their own rows change them.
    moving = [each for each in rewrites if each.details["owner"] != each.known["owner"]]
    staying = [each for each in rewrites if each.details["owner"] == each.known["owner"]]
    for batch in filter(None, (staying, moving)):
        # Those that stay are saved first, and may have changed the aircraft of one that moves.
        known = [each.known if batch is staying else None for each in batch]
        before = [
            (each.record.snapshot(was), dict(vars(each.record)))
            for each, was in zip(batch, known, strict=True)
        ]
        if batch is staying:
            _describe_aircraft(batch, cause)
        else:
            holders = Holders(index, [each.details for each in batch], cause.at)
            for each in batch:
                owner, aircraft = holders.place(each.row, each.details)
                link(each.record, owner=owner, aircraft=aircraft)
            save_holders(holders, cause)
        _save(batch, before, cause)
    renew_tasks([(each.row, each.record, each.is_sale) for each in rewrites], cause)


def _describe_aircraft(batch: list[Rewrite], cause: Cause) -> None:
    changing = [each for each in batch if each.details["aircraft"] != each.known["aircraft"]]
    if not changing:
        return
    stored = Aircraft.objects.select_related("owner").filter(
        owner__in={each.record.owner_id for each in changing},
        mark_key__in={mark_key_in(each.details) for each in changing},
    )
    held = filter(None, (each.record.aircraft for each in batch))
    by_mark = {(aircraft.owner_id, aircraft.mark_key): aircraft for aircraft in (*stored, *held)}
    touched, names = {}, {"changes_reported_at", "word_keys"}
    for each in changing:
        owner = each.record.owner
        key = owner.pk, mark_key_in(each.details)
        if key not in by_mark:
            by_mark[key] = Aircraft(owner=owner, reported_at=cause.at)
        aircraft = touched[key] = by_mark[key]
        # Only what this row says: another row may have changed the rest a moment ago.
        known, given = aircraft.answers(), each.row.given("aircraft")
        described = answered(by_name(each.details["aircraft"]))
        news = {k: v for k, v in described.items() if k in given and v != known[k]}
        news |= stale_notes("aircraft", known, given)
        for name in news if aircraft.pk else ():
            aircraft.mark_reported(name, cause.at)
        aircraft.set_answers(news)
        names.update(news)
        link(aircraft, owner=owner)
        link(each.record, aircraft=aircraft)
    known_ones = [aircraft for aircraft in touched.values() if aircraft.pk]
    with sharing(known_ones, cause, except_for=[each.record for each in batch]):
        insert_all([aircraft for aircraft in touched.values() if not aircraft.pk])
        update_all(known_ones, names)


def _save(
    batch: list[Rewrite], before: list[tuple[Snapshot, dict[str, Any]]], cause: Cause
) -> None:
    events, names = [], {"changes_reported_at", "owner_id", "aircraft_id"}
    for each, (snapshot, columns) in zip(batch, before, strict=True):
        record = each.record
        aircraft = record.aircraft.answers() if record.aircraft else None
        details = cast(Details, {**each.details, "aircraft": aircraft})
        _set_standing(each)
        if record.is_live:
            record.note_doubts(each.row.verdict)
        record.take_search_keys(each.row.search_keys(details, record.import_notes))
        with taking_answers(record, details):
            hush_reminders(record, cause.at)
            _mark_reported(each, cause)
        names.update([name for name, value in vars(record).items() if columns.get(name) != value])
        action = Action.TRANSFERRED if each.is_sale else Action.CHANGED
        if "status" in each.standing:
            record.ended_at = record.ended_at or cause.at
            names.add("ended_at")
            action = action_for(record, action)
        events.append(event_for(cause, record, action, snapshot, details))
        if action is not Action.CHANGED:
            settle_announced_changes(record, cause.at)
    update_all([each.record for each in batch], names)
    insert_all(events)
    for each in batch:
        if (former := each.known["beacon"]["hex_id"]) != each.record.hex_id:
            rename_successor(each.record, former, cause)
    refresh_waiting(Q(registration__in=among(each.record.id for each in batch)))
    # The next download makes a true one.
    untrue = [each.record.pk for each in batch if ATTESTED.intersection(each.row.changes)]
    Proof.objects.filter(registration__in=untrue, superseded_at=None).update(superseded_at=cause.at)


def _set_standing(rewrite: Rewrite) -> None:
    record = rewrite.record
    for name, value in rewrite.standing.items():
        setattr(record, name, value)
    if rewrite.successor:
        link(record, replaced_by=rewrite.successor)
    if "confirmed_at" in rewrite.standing:
        record.confirmation_asked_at = None
    if rewrite.is_sale:
        record.battery_reminded_at = None


def _mark_reported(rewrite: Rewrite, cause: Cause) -> None:
    """So that a form that is still waiting does not undo the correction."""
    names = {"owner"} if rewrite.is_sale else set()
    names |= {"aircraft"} if rewrite.is_move else set()
    for path in rewrite.row.changes:
        section, _dot, name = path.partition(".")
        if section in ("beacon", "contacts"):
            names.add(name if section == "beacon" else section)
    for name in names:
        rewrite.record.mark_reported(name, cause.at)
