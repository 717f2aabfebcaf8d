"""What is still open about a beacon: incidents, rescue centres' reports and an import's doubts."""

from collections.abc import Sequence
from typing import Any

from django.apps import apps
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from beacons.findings import Finding
from beacons.marks import mark_key
from registry.prepared_queries import rows
from registry.records.lookup.cards import Card, OpenIncident, Report
from registry.records.models import Registration, StaffTask

Cause = StaffTask.Cause


def _open_incidents() -> QuerySet[Any]:
    """By name, since incidents are built on the register and cannot be imported here."""
    incidents: QuerySet[Any] = apps.get_model("incidents", "Incident").objects.open()
    return incidents


def _open_tasks() -> QuerySet[StaffTask]:
    return StaffTask.objects.open().filter(cause__in=[Cause.WRONG_RECORD, Cause.IMPORT])


def open_matter_flags() -> dict[str, Any]:
    """For a query of registrations: whether `add_tasks` and `add_incidents` could find anything."""
    tasks = _open_tasks()
    return {
        "has_tasks": Exists(tasks.filter(registration=OuterRef("pk")))
        | Exists(tasks.filter(short_id=OuterRef("short_id")))
        | Exists(tasks.exclude(dead_phone="").filter(registration__owner=OuterRef("owner"))),
        "any_incident": Exists(_open_incidents()),
    }


def _tasks(short_ids: Sequence[str]) -> QuerySet[Any, Any]:
    """Those about these IDs, and their holders' dead numbers, which are dead on every card."""
    columns = ("id", "cause", "registration", "short_id", "opened_at", "text", "dead_phone")
    tasks = _open_tasks().values(
        *columns, "findings", holder=F("registration__owner"), centre=F("opened_by__centre__name")
    )
    holders = Registration.objects.filter(short_id__in=short_ids).values("owner")
    return tasks.filter(short_id__in=short_ids).union(
        tasks.filter(registration__short_id__in=short_ids),
        tasks.exclude(dead_phone="").filter(registration__owner__in=holders),
        all=True,
    )


def add_tasks(cards: Sequence[Card]) -> None:
    ids = {card.short_id for card in cards}
    ids |= {each.hex_id[:15] for card in cards for each in card.companions if each.hex_id}
    tasks = sorted({row["id"]: row for row in rows(_tasks, ids)}.items(), reverse=True)
    for card in cards:
        for _id, task in tasks:
            is_its_own = task["short_id"] == card.short_id or (
                card.registration_id and task["registration"] == card.registration_id
            )
            if task["cause"] == Cause.IMPORT:
                card.import_findings += map(
                    Finding.from_json, task["findings"] if is_its_own else ()
                )
            elif is_its_own or (task["dead_phone"] and _shares_people(card, task)):
                centre, text = task["centre"] or "", task["text"] if is_its_own else ""
                card.reports.append(Report(task["opened_at"], centre, text, task["dead_phone"]))


def _shares_people(card: Card, task: dict[str, Any]) -> bool:
    return bool(card.companions) or (card.owner_id is not None and task["holder"] == card.owner_id)


def _incidents(keys: Sequence[str]) -> QuerySet[Any, Any]:
    """The keys are IDs, marks and addresses alike."""
    named = Q(short_id__in=keys) | Q(mark_key__in=keys) | Q(address_key__in=keys)
    columns = ("id", "hex_id", "short_id", "mark_key", "address_key", "opened_at")
    return _open_incidents().filter(named).values(*columns)


def _keys_of(card: Card) -> set[str]:
    keys = {card.short_id, *(other["hex_id"][:15] for other in card.other_beacons)}
    keys |= {mark_key(mark) for mark in card.beacon["linked_marks"]}
    for aircraft in filter(None, (card.aircraft, card.carrier)):
        keys |= {mark_key(aircraft["mark"]), aircraft["address"]}
    return keys - {""}


def add_incidents(cards: Sequence[Card]) -> None:
    incidents = rows(_incidents, {key for card in cards for key in _keys_of(card)})
    incidents.sort(key=lambda row: -row["id"])
    for card in cards if incidents else ():
        keys = _keys_of(card)
        card.incidents = [
            OpenIncident(
                row["id"], row["hex_id"], row["opened_at"], row["short_id"] == card.short_id
            )
            for row in incidents
            if keys & {row["short_id"], row["mark_key"], row["address_key"]}
        ]
