"""A card from its own record or submissions. One query also says whether there is more to read."""

from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import Any, cast

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Left

from beacons.rules.miscoding import FAULTS, MISCODED
from registry.prepared_queries import Row, rows
from registry.records.answers.items import STORED, blank_section
from registry.records.lookup.cards import (
    PENDING,
    AnnouncedChange,
    Card,
    Clue,
    Companion,
    Hit,
    Relation,
    Unverified,
)
from registry.records.lookup.listed_doubts import listing_date
from registry.records.lookup.open_matters import open_matter_flags
from registry.records.models import AircraftLink, OutstandingChange, Registration, Submission

# These say what to look for, so the record of another aircraft is no answer to them.
_OF_AN_AIRCRAFT = {
    *(Clue.MARK, Clue.ADDRESS, Clue.SIMILAR_MARK, Clue.PART_OF_MARK),
    *(Clue.OPERATOR, Clue.CALL_SIGN, Clue.DESCRIPTION),
}
_STILL_LIVE = datetime.max.replace(tzinfo=UTC)
_COLUMNS = {
    section: {name: f"{prefix}{item.column}" for name, item in STORED[section].items()}
    for section, prefix in (("beacon", ""), ("owner", "owner__"), ("aircraft", "aircraft__"))
}
_CHANGE_COLUMNS = tuple(AnnouncedChange.__annotations__)


def _registrations(short_ids: Sequence[str]) -> QuerySet[Any, Any]:
    submissions = Submission.objects.open()
    contested = submissions.filter(contests=True)
    # Greater than, so that beacons without an aircraft are not taken to share one.
    same_mark = {"mark_key": OuterRef("mark_key"), "mark_key__gt": ""}
    return Registration.objects.filter(short_id__in=short_ids).values(
        *(column for columns in _COLUMNS.values() for column in columns.values()),
        *("id", "short_id", "status", "contacts", "confirmed_at", "replaced_by__hex_id"),
        *("ended_at", "end_reason", "end_remarks", "erased_at", "owner_id", "remarks"),
        *("import_notes", "miscoded"),
        **open_matter_flags(),
        listed_on=listing_date(),
        has_submissions=Exists(submissions.filter(short_id=OuterRef("short_id")))
        | Exists(submissions.filter(registration=OuterRef("pk")))
        | Exists(contested.filter(owner=OuterRef("owner")))
        | Exists(contested.filter(organisation=OuterRef("owner__organisation"))),
        has_changes=Exists(OutstandingChange.objects.open().filter(registration=OuterRef("pk"))),
        has_others=Exists(Registration.objects.filter(**same_mark).exclude(pk=OuterRef("pk")))
        | Exists(submissions.filter(**same_mark))
        | Exists(
            submissions.exclude(linked_keys="").filter(linked_keys__contains=OuterRef("mark_key"))
        )
        | Exists(AircraftLink.objects.filter(**same_mark)),
    )


def _submissions(short_ids: Sequence[str]) -> QuerySet[Any, Any]:
    """Those for these IDs, and those that would replace their beacons."""
    columns = (
        *("id", "short_id", "registration__short_id", "reference", "kind", "status", "hex_id"),
        *("received_at", "contests", "objected_at", "organisation", "answers", "details"),
        "findings",
    )
    submissions = Submission.objects.open()
    own = submissions.filter(short_id__in=short_ids)
    replacing = submissions.filter(registration__short_id__in=short_ids).exclude(
        short_id__in=short_ids
    )
    # One whose new ID is contested hangs on that ID's record, and replaces only its filer's own.
    its_own = Q(owner=OuterRef("owner")) | Q(owner__organisation=OuterRef("organisation"))
    contested = (
        submissions.alias(replaced=Left(KT("answers__replaces"), 15))
        .filter(contests=True, replaced__in=short_ids)
        .filter(Exists(Registration.objects.filter(its_own, short_id=OuterRef("replaced"))))
        .exclude(short_id__in=short_ids)
        .exclude(registration__short_id__in=short_ids)
    )
    return own.values(*columns).union(
        replacing.values(*columns), contested.values(*columns), all=True
    )


def _changes(short_ids: Sequence[str]) -> QuerySet[Any, Any]:
    changes = OutstandingChange.objects.open().filter(registration__short_id__in=short_ids)
    return changes.values("registration", *_CHANGE_COLUMNS)


def bare_cards(hits: Sequence[Hit]) -> list[tuple[Card, Row | None]]:
    """In the order of the hits, each with its record's row unless it is pending."""
    short_ids = {hit.short_id for hit in hits}
    entered = rows(_registrations, short_ids)
    entered.sort(key=lambda row: (row["ended_at"] or _STILL_LIVE, row["id"]), reverse=True)
    settled = {row["short_id"] for row in entered}
    settled -= {row["short_id"] for row in entered if row["has_submissions"]}
    filed = rows(_submissions, short_ids - settled)
    filed.sort(key=lambda row: filing_order(row["status"], row["received_at"], row["id"]))
    changes = rows(_changes, {row["short_id"] for row in entered if row["has_changes"]})

    cards: dict[int | str, tuple[Card, Row | None]] = {}
    for hit in hits:
        records = [row for row in entered if row["short_id"] == hit.short_id]
        unverified = _unverified(hit.short_id, filed, is_entered=bool(records))
        if hit.clue in _OF_AN_AIRCRAFT and (fitting := _fitting(hit, filed)):
            unverified.sort(key=lambda each: each.reference != fitting)
            cards.setdefault(hit.short_id, (_pending_card(hit, unverified, records), None))
            continue
        for row in _wanted(hit, records):
            card, _row = cards.setdefault(row["id"], (_entered_card(row, hit, changes), row))
            if row is records[0]:
                card.unverified = unverified
        if unverified and not records:
            cards.setdefault(hit.short_id, (_pending_card(hit, unverified, []), None))
    return list(cards.values())


def filing_order(status: str, received_at: datetime, pk: int) -> tuple[bool, float, int]:
    """The earliest leads, so that a later one cannot change whom the RCC rings.

    A corrected form counts from its correction. One that staff sent back comes after the rest.
    """
    is_returned, at = status == Submission.Status.RETURNED, received_at.timestamp()
    return is_returned, -at if is_returned else at, pk


def _fitting(hit: Hit, filed: list[Row]) -> str:
    return next((row["reference"] for row in filed if row["id"] == hit.submission_id), "")


def _wanted(hit: Hit, records: list[Row]) -> list[Row]:
    if hit.clue is Clue.HEX_ID:
        return records
    return [row for row in records if hit.registration_id in (None, row["id"])][:1]


def _section(name: str, row: Row) -> Any:
    values = ((item, row[column]) for item, column in _COLUMNS[name].items())
    return {item: value.isoformat() if type(value) is date else value for item, value in values}


def _entered_card(row: Row, hit: Hit, changes: list[Row]) -> Card:
    return Card(
        hex_id=row["hex_id"],
        short_id=row["short_id"],
        clue=hit.clue,
        asked=hit.asked,
        registration_id=row["id"],
        owner_id=row["owner_id"],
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
        owner_remarks=row["remarks"],
        import_notes=row["import_notes"],
        miscoded=row["miscoded"],
        erased=row["erased_at"] is not None,
        outstanding_changes=[
            cast(AnnouncedChange, {name: change[name] for name in _CHANGE_COLUMNS})
            for change in changes
            if change["registration"] == row["id"]
        ],
    )


def _pending_card(hit: Hit, unverified: list[Unverified], records: list[Row]) -> Card:
    first = unverified[0]
    live = [_entered_card(row, hit, []) for row in records if row["ended_at"] is None]
    return Card(
        hex_id=first.hex_id,
        short_id=hit.short_id,
        clue=hit.clue,
        asked=hit.asked,
        status=PENDING,
        beacon=first.beacon,
        owner=first.owner,
        contacts=first.contacts,
        aircraft=first.aircraft,
        owner_remarks=first.remarks,
        miscoded=first.miscoded,
        unverified=unverified,
        companions=[as_companion(card, Relation.ENTERED) for card in live],
    )


def as_companion(card: Card, relation: Relation) -> Companion:
    return Companion(relation, card.hex_id, card.owner, card.contacts, card.aircraft)


def _unverified(short_id: str, filed: list[Row], *, is_entered: bool) -> list[Unverified]:
    own = [row for row in filed if short_id in (row["short_id"], row["registration__short_id"])]
    successors = [
        row
        for row in filed
        if (row["answers"].get("replaces") or "")[:15] == short_id and row["contests"]
    ]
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
            rival=(row["contests"] and row in own) or (disputed and row in newcomers),
            objected=row["objected_at"] is not None,
            miscoded=any(each["code"] in (MISCODED, *FAULTS) for each in row["findings"]),
            reason=row["answers"].get("reason", ""),
            remarks=row["answers"].get("remarks", ""),
            **_filled(row["details"]),
        )
        for row in filed
        if row in own or (is_entered and row in successors)
    ]


def _filled(details: Row) -> Row:
    """What an earlier version stored lacks the items that came later."""
    sections = {
        name: details[name] and blank_section(name) | details[name]
        for name in ("beacon", "owner", "aircraft")
    }
    return sections | {"contacts": details["contacts"]}
