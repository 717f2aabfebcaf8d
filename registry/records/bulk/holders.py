"""Gives rows their owner and aircraft, shared wherever that alters no row's own answers."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from beacons.findings import Level
from beacons.text import Text
from registry.records.answers.comparing import answered, is_blank
from registry.records.answers.items import SECTIONS, STORED
from registry.records.answers.sections import Details, mark_key_in
from registry.records.answers.values import fold
from registry.records.bulk.inserts import among, insert_all, link, unsaved, update_all
from registry.records.bulk.rows import Row
from registry.records.entering.enter import Cause, sharing
from registry.records.entering.identity import identity_keys
from registry.records.models import Aircraft, Owner, Registration

MAX_VERSIONS = 8  # of one aircraft's description, that a row is compared with


def _keys_of(details: Details) -> list[bytes]:
    return identity_keys(details["owner"], mark_key_in(details), details["contacts"])


class OwnerIndex:
    """Owners without an account, by their details. An import reads each name's owners once."""

    def __init__(self) -> None:
        self.pks: dict[bytes, int] = {}
        self.names: set[str] = set()

    def load(self, names: Iterable[str]) -> None:
        unread = {fold(name) for name in names if name} - self.names
        self.names |= unread
        owners = Owner.objects.filter(name_key__in=among(unread))
        bare = {}
        for owner in owners.values("pk", "organisation", *SECTIONS["owner"]):
            if owner["organisation"]:
                continue
            if keys := identity_keys(owner, "", []):
                self._note(keys[0], owner["pk"])
            else:
                bare[owner["pk"]] = owner
        if bare:
            held = Registration.objects.filter(owner__in=owners, owner__address="")
            for pk, mark, contacts in held.values_list("owner", "mark_key", "contacts"):
                for key in identity_keys(bare[pk], mark, contacts) if pk in bare else ():
                    self._note(key, pk)

    def _note(self, key: bytes, pk: int) -> None:
        self.pks[key] = min(pk, self.pks.get(key, pk))


class Holders:
    """The owners and aircraft of one chunk of rows. `save_holders` stores them."""

    def __init__(self, index: OwnerIndex, records: list[Details], at: datetime) -> None:
        self.index, self.at = index, at
        index.load(details["owner"]["name"] for details in records)
        self.keys: dict[int, list[bytes]] = {}
        owner, keys = None, list[bytes]()
        for details in records:  # an owner's rows stand together
            if details["owner"] != owner or not details["owner"]["address"]:
                owner, keys = details["owner"], _keys_of(details)
            self.keys[id(details)] = keys
        pks = {
            key: index.pks[key] for keys in self.keys.values() for key in keys if key in index.pks
        }
        found = Owner.objects.in_bulk(set(pks.values()))
        known = {pk: owner for pk, owner in found.items() if not owner.organisation_id}
        self.owners = {key: known[pk] for key, pk in pks.items() if pk in known}
        self.aircraft: dict[tuple[int, str], list[Aircraft]] = {}
        marks = {mark_key_in(details) for details in records}
        for aircraft in Aircraft.objects.filter(owner__in=known, mark_key__in=among(marks)):
            aircraft.owner = known[aircraft.owner_id]
            self.aircraft[id(aircraft.owner), aircraft.mark_key] = [aircraft]
        self.new_owners: list[Owner] = []
        self.new_aircraft: list[Aircraft] = []
        self.completed: dict[int, Aircraft] = {}  # known ones, to which rows have added answers

    def place(self, row: Row, details: Details) -> tuple[Owner, Aircraft | None]:
        owner = self._owner(details)
        if not details["aircraft"]:
            return owner, None
        given = answered(details["aircraft"])
        versions = self.aircraft.setdefault((id(owner), mark_key_in(details)), [])
        for aircraft in versions[:MAX_VERSIONS]:
            if aircraft.answers() == details["aircraft"]:
                return aircraft.owner, aircraft
            if not _disagreements(aircraft, given):
                self._complete(aircraft, given)
                return aircraft.owner, aircraft
        if versions:
            # An owner has one record of each aircraft, so this version needs an owner to itself.
            owner = self._new_owner(details)
            if row.is_live:
                _tell_of_disagreement(row, versions[0], given)
        aircraft = unsaved(Aircraft, reported_at=self.at)
        link(aircraft, owner=owner)
        aircraft.set_answers(given)
        versions.append(aircraft)
        self.new_aircraft.append(aircraft)
        return owner, aircraft

    def remember(self) -> None:
        """Call it once the new owners are saved."""
        self.index.pks.update((key, owner.pk) for key, owner in self.owners.items())

    def _owner(self, details: Details) -> Owner:
        keys = self.keys.get(id(details)) or _keys_of(details)
        found = (self.owners[key] for key in keys if key in self.owners)
        # One that was indexed earlier may have been changed since.
        owner = next((each for each in found if each.answers() == details["owner"]), None)
        owner = owner or self._new_owner(details)
        self.owners.update(dict.fromkeys(keys, owner))
        return owner

    def _new_owner(self, details: Details) -> Owner:
        owner = unsaved(Owner, reported_at=self.at)
        owner.set_answers(details["owner"])
        self.new_owners.append(owner)
        return owner

    def _complete(self, aircraft: Aircraft, given: dict[str, Any]) -> None:
        if more := {k: v for k, v in given.items() if is_blank(getattr(aircraft, k))}:
            aircraft.set_answers(more)
            if aircraft.pk:
                self.completed[aircraft.pk] = aircraft


def _disagreements(aircraft: Aircraft, given: dict[str, Any]) -> list[str]:
    known = aircraft.answers()
    return [
        name
        for name, value in given.items()
        if value != known[name]
        and (not is_blank(known[name]) or name in aircraft.changes_reported_at)
    ]


def _tell_of_disagreement(row: Row, aircraft: Aircraft, given: dict[str, Any]) -> None:
    name = _disagreements(aircraft, given)[0]
    message = Text(
        "Another ELT of %(mark)s has “%(other)s” where this row has “%(value)s”. Each keeps its "
        "own description of the aircraft: check which is right.",
        mark=aircraft.mark,
        other=in_words(aircraft.answers()[name]),
        value=in_words(given[name]),
    )
    row.tell(Level.WARNING, "aircraft_differs", message, f"aircraft.{name}")


def in_words(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(value)
    return "" if value is None else str(value)


def save_holders(holders: Holders, cause: Cause) -> None:
    insert_all(holders.new_owners)
    insert_all(holders.new_aircraft)
    if completed := list(holders.completed.values()):
        with sharing(completed, cause):
            update_all(completed, [*STORED["aircraft"], "word_keys"])
    holders.remember()
