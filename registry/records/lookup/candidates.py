"""The records and open submissions that an index offers for some keys, in order of rank."""

from collections.abc import Sequence
from datetime import datetime
from functools import cache
from operator import itemgetter
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet, Value
from django.db.models.functions import StrIndex
from django.db.models.lookups import GreaterThan

from registry.prepared_queries import Build, Row, rows
from registry.records.lookup.card_rows import filing_order
from registry.records.lookup.cards import Clue, Hit
from registry.records.lookup.evidence import Test
from registry.records.lookup.key_conditions import Condition
from registry.records.lookup.same_aircraft import is_visitor
from registry.records.models import Registration, Submission

_FITTED, _CARRIED, _ENDED, _FILED = range(4)
_COLUMNS = ("id", "short_id", "search_text", "word_keys")
_OF_RECORDS = (
    *_COLUMNS,
    *("ended_at", "type", "rented_out", "mark_key", "owner", "reported_at", "changes_reported_at"),
)


class Candidate(NamedTuple):
    # Live records, then ended ones, the latest first, then submissions, which anyone can file.
    rank: tuple[float, ...]
    short_id: str
    text: str
    registration_id: int | None
    submission_id: int | None = None
    word_keys: str = ""

    def hit(self, clue: Clue, asked: str = "", test: Test | None = None) -> Hit:
        return Hit(self.short_id, clue, self.registration_id, self.submission_id, asked, test)


def candidates(condition: Condition, keys: Sequence[str], limit: int) -> list[Candidate]:
    """Rows are ranked here: ORDER BY with LIMIT would tempt the planner away from the indexes."""
    entered, filed = (rows(build, keys) for build in _builds(condition, limit))
    return sorted([*_entered(entered), *_filed(filed)])


def candidates_where(condition: Q, limit: int) -> list[Candidate]:
    entered, filed = (list(build(())) for build in _queries(lambda _keys: condition, limit))
    return sorted([*_entered(entered), *_filed(filed)])


def carried_in(mark_key: str) -> list[Candidate]:
    """PLBs that are linked to the mark."""
    entered = _entered(rows(_linked, [mark_key]))
    filed = rows(_filed_links, [f"|{mark_key}|"])
    return [each._replace(rank=(_CARRIED, *each.rank[1:])) for each in entered] + _filed(filed)


def _linked(keys: Sequence[str]) -> QuerySet[Any, Any]:
    return Registration.objects.live().filter(links__mark_key__in=keys).values(*_OF_RECORDS)


def _filed_links(keys: Sequence[str]) -> QuerySet[Any, Any]:
    filed = Submission.objects.open().exclude(linked_keys="")
    found = filed.filter(GreaterThan(StrIndex("linked_keys", Value(keys[0])), 0))
    return found.values(*_COLUMNS, "status", "received_at")


def _queries(condition: Condition, limit: int) -> tuple[Build, Build]:
    def entered(keys: Sequence[str]) -> QuerySet[Any, Any]:
        return Registration.objects.filter(condition(keys)).values(*_OF_RECORDS)[:limit]

    def filed(keys: Sequence[str]) -> QuerySet[Any, Any]:
        found = Submission.objects.open().filter(condition(keys))
        return found.values(*_COLUMNS, "status", "received_at")[:limit]

    return entered, filed


_builds = cache(_queries)


def _filed(found: list[Row]) -> list[Candidate]:
    return [
        Candidate(
            (_FILED, *filing_order(row["status"], row["received_at"], row["id"])),
            *(row["short_id"], row["search_text"], None, row["id"], row["word_keys"]),
        )
        for row in found
    ]


def _entered(found: list[Row]) -> list[Candidate]:
    """Of two holders of one mark, the one who reported it later comes first.

    Every aircraft has its first beacon before any has its second, so a cut list loses the least.
    """
    since: dict[tuple[str, int], float] = {}
    first: dict[tuple[str, int], int] = {}
    for row in sorted(found, key=itemgetter("id")):
        changes = (row["changes_reported_at"].get(name) for name in ("owner", "aircraft"))
        times = [row["reported_at"], *map(datetime.fromisoformat, filter(None, changes))]
        if not row["ended_at"]:
            holding = row["mark_key"], row["owner"]
            since[holding] = max(since.get(holding, 0), max(times).timestamp())
            if not is_visitor(row["type"], row["rented_out"]):
                first.setdefault(holding, row["id"])

    def rank(row: Row) -> tuple[float, ...]:
        if row["ended_at"]:
            return _ENDED, -row["ended_at"].timestamp(), row["id"]
        tier = _CARRIED if is_visitor(row["type"], row["rented_out"]) else _FITTED
        holding = row["mark_key"], row["owner"]
        return tier, row["id"] != first.get(holding), -since[holding], row["id"]

    return [
        Candidate(rank(row), row["short_id"], row["search_text"], row["id"], None, row["word_keys"])
        for row in found
    ]
