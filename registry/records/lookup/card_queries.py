"""Reads cards. The usual one takes one query, which also says whether there is more to read."""

from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import Any, cast

from django.db.models import Exists, F, OuterRef, QuerySet, Value

from beacons.marks import mark_key
from registry.prepared_queries import Row, rows
from registry.records.answers.items import SECTIONS
from registry.records.lookup.cards import (
    PENDING,
    AnnouncedChange,
    Card,
    Clue,
    Hit,
    OtherBeacon,
    Unverified,
)
from registry.records.models import AircraftLink, OutstandingChange, Registration, Submission

MAX_OTHER_BEACONS = 20

_STILL_LIVE = datetime.max.replace(tzinfo=UTC)
_COLUMNS = {
    section: {name: f"{prefix}{item.column}" for name, item in SECTIONS[section].items()}
    for section, prefix in (("beacon", ""), ("owner", "owner__"), ("aircraft", "aircraft__"))
}
_CHANGE_COLUMNS = tuple(AnnouncedChange.__annotations__)


def _registrations(short_ids: Sequence[str]) -> QuerySet[Any, Any]:
    submissions = Submission.objects.open()
    # Greater than, so that beacons without an aircraft are not taken to share one.
    same_mark = {"mark_key": OuterRef("mark_key"), "mark_key__gt": ""}
    return Registration.objects.filter(short_id__in=short_ids).values(
        *(column for columns in _COLUMNS.values() for column in columns.values()),
        *("id", "short_id", "status", "contacts", "confirmed_at", "replaced_by__hex_id"),
        *("ended_at", "end_reason", "end_remarks", "erased_at"),
        has_submissions=Exists(submissions.filter(short_id=OuterRef("short_id")))
        | Exists(submissions.filter(registration=OuterRef("pk"))),
        has_changes=Exists(OutstandingChange.objects.open().filter(registration=OuterRef("pk"))),
        has_others=Exists(Registration.objects.filter(**same_mark).exclude(pk=OuterRef("pk")))
        | Exists(submissions.filter(**same_mark))
        | Exists(AircraftLink.objects.filter(**same_mark)),
    )


def _submissions(short_ids: Sequence[str]) -> QuerySet[Any, Any]:
    """Those for these IDs, and those that would replace their beacons."""
    columns = (
        *("id", "short_id", "registration__short_id", "reference", "kind", "status", "hex_id"),
        *("received_at", "contests", "objected_at", "organisation", "answers", "details"),
    )
    submissions = Submission.objects.open()
    own = submissions.filter(short_id__in=short_ids)
    replacing = submissions.filter(registration__short_id__in=short_ids).exclude(
        short_id__in=short_ids
    )
    return own.values(*columns).union(replacing.values(*columns), all=True)


def _changes(short_ids: Sequence[str]) -> QuerySet[Any, Any]:
    changes = OutstandingChange.objects.open().filter(registration__short_id__in=short_ids)
    return changes.values("registration", *_CHANGE_COLUMNS)


def _beacons_aboard(marks: Sequence[str]) -> QuerySet[Any, Any]:
    live = Registration.objects.live()
    columns = ("short_id", "hex_id", "status")
    fitted = live.filter(mark_key__in=marks).values(*columns, form=F("type"), mark=F("mark_key"))
    carried = live.filter(links__mark_key__in=marks).values(
        *columns, form=F("type"), mark=F("links__mark_key")
    )
    filed = Submission.objects.open().filter(mark_key__in=marks)
    return fitted.union(
        carried, filed.values(*columns, form=Value(""), mark=F("mark_key")), all=True
    )


def read_cards(hits: Sequence[Hit]) -> list[Card]:
    """In the order of the hits. An exact hit gives each record of its ID, the live one first."""
    short_ids = {hit.short_id for hit in hits}
    entered = rows(_registrations, short_ids)
    entered.sort(key=lambda row: (row["ended_at"] or _STILL_LIVE, row["id"]), reverse=True)
    settled = {row["short_id"] for row in entered}
    settled -= {row["short_id"] for row in entered if row["has_submissions"]}
    filed = sorted(rows(_submissions, short_ids - settled), key=lambda row: row["id"])
    changes = rows(_changes, {row["short_id"] for row in entered if row["has_changes"]})

    cards: dict[int | str, Card] = {}
    with_others = []
    for hit in hits:
        records = [row for row in entered if row["short_id"] == hit.short_id]
        unverified = _unverified(hit.short_id, filed)
        for row in _wanted(hit, records):
            card = cards.setdefault(row["id"], _entered_card(row, hit.clue, changes))
            if row is records[0]:
                card.unverified = unverified
            if row["has_others"]:
                with_others.append(card)
        if unverified and not records:
            with_others.append(cards.setdefault(hit.short_id, _pending_card(hit, unverified)))
    _add_other_beacons(with_others)
    return list(cards.values())


def _wanted(hit: Hit, records: list[Row]) -> list[Row]:
    if hit.clue is Clue.HEX_ID:
        return records
    return [row for row in records if hit.registration_id in (None, row["id"])][:1]


def _section(name: str, row: Row) -> Any:
    values = ((item, row[column]) for item, column in _COLUMNS[name].items())
    return {item: value.isoformat() if type(value) is date else value for item, value in values}


def _entered_card(row: Row, clue: Clue, changes: list[Row]) -> Card:
    return Card(
        hex_id=row["hex_id"],
        short_id=row["short_id"],
        clue=clue,
        status=row["status"],
        beacon=_section("beacon", row),
        owner=_section("owner", row),
        contacts=row["contacts"],
        aircraft=None if row["aircraft__mark"] is None else _section("aircraft", row),
        replaced_by=row["replaced_by__hex_id"],
        confirmed_at=row["confirmed_at"],
        ended_at=row["ended_at"],
        reason=row["end_reason"],
        remarks=row["end_remarks"],
        erased=row["erased_at"] is not None,
        outstanding_changes=[
            cast(AnnouncedChange, {name: change[name] for name in _CHANGE_COLUMNS})
            for change in changes
            if change["registration"] == row["id"]
        ],
    )


def _pending_card(hit: Hit, unverified: list[Unverified]) -> Card:
    """The earliest submission leads, so that a later one cannot change whom the RCC rings."""
    first = unverified[0]
    return Card(
        hex_id=first.hex_id,
        short_id=hit.short_id,
        clue=hit.clue,
        status=PENDING,
        beacon=first.beacon,
        owner=first.owner,
        contacts=first.contacts,
        aircraft=first.aircraft,
        unverified=unverified,
    )


def _unverified(short_id: str, filed: list[Row]) -> list[Unverified]:
    own = [row for row in filed if short_id in (row["short_id"], row["registration__short_id"])]
    # Where nobody holds the ID yet, all who claim it are each other's rivals.
    newcomers = [row for row in own if row["registration__short_id"] != short_id]
    disputed = len({row["organisation"] or row["reference"] for row in newcomers}) > 1
    return [
        Unverified(
            reference=row["reference"],
            kind=row["kind"],
            status=row["status"],
            hex_id=row["hex_id"],
            received_at=row["received_at"],
            rival=row["contests"] or (disputed and row in newcomers),
            objected=row["objected_at"] is not None,
            reason=row["answers"].get("reason", ""),
            remarks=row["answers"].get("remarks", ""),
            **{part: row["details"][part] for part in ("beacon", "owner", "contacts", "aircraft")},
        )
        for row in own
    ]


def _add_other_beacons(cards: list[Card]) -> None:
    marked = [(card, mark_key(card.aircraft["mark"])) for card in cards if card.aircraft]
    aboard = rows(_beacons_aboard, {mark for _card, mark in marked})
    aboard.sort(key=lambda row: (row["status"] != Registration.Status.ACTIVE, row["hex_id"]))
    for card, mark in marked:
        others: dict[str, OtherBeacon] = {}
        for row in aboard:
            if row["mark"] == mark and row["short_id"] != card.short_id:
                status = row["status"] if row["status"] == Registration.Status.ACTIVE else PENDING
                other: OtherBeacon = {
                    "hex_id": row["hex_id"],
                    "type": row["form"],
                    "status": status,
                }
                others.setdefault(row["short_id"], other)
        card.other_beacons = list(others.values())[:MAX_OTHER_BEACONS]
