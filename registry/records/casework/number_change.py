"""Replaces one telephone number wherever an account has it: as owner, contact or 24-hour desk."""

import re
from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.dispatch import Signal

from accounts.models import User
from beacons.text import Text
from registry.records.answers.items import ITEMS, NOTE
from registry.records.answers.numbers import Slot, slots_in, without_extension
from registry.records.answers.phone_notes import note_on, with_note
from registry.records.answers.telephones import read_telephones
from registry.records.answers.values import BadValue, clean_value
from registry.records.entering.enter import Cause, sharing
from registry.records.entering.open_submissions import refresh_waiting
from registry.records.errors import Refused
from registry.records.models import Aircraft, Owner, Registration, Submission
from registry.records.writing import clean_answer, writing
from registry.site.formats import telephone

# Sent inside the transaction, for forms that are not filed yet. It has the `organisation`, and
# `retype`, which takes what stands in a telephone's box and the owner's country.
number_replaced = Signal()


@dataclass
class Use:
    """One person's number in one role, and what has it."""

    number: str
    note: str
    person: str
    role: str
    records: list[Registration] = field(default_factory=list)
    references: list[str] = field(default_factory=list)  # of forms that wait


def uses_in_account(user: User) -> list[Use]:
    uses: dict[tuple[str, ...], Use] = {}

    def uses_of(details: Mapping[str, Any]) -> list[Use]:
        keys = dict.fromkeys((s.number, s.note, s.person, s.role) for s in slots_in(details))
        return [uses.setdefault(key, Use(*key)) for key in keys]

    for record in _records(user):
        for use in uses_of(record.details()):
            use.records.append(record)
    for row in _shared_rows(user):  # an aircraft may have no ELT
        uses_of({row.SECTION: row.answers()})
    for submission in _waiting(user):
        for use in uses_of(submission.answers):
            use.references.append(submission.reference)
    return list(uses.values())


def uses_of_number(typed: str, user: User) -> list[Use]:
    """Without an extension, a number stands for all its extensions. May raise `Refused`."""
    number = _read(typed)
    if found := [use for use in uses_in_account(user) if _is_meant(use.number, number)]:
        return found
    message = Text("None of your records has the number %(number)s.", number=number)
    raise Refused.because("number_not_found", "old", message)


def replace_number(old: str, new: str, *, by: User, channel: str) -> list[Use]:
    """At once, with an event for each ELT. Gives the uses as they were."""
    number = clean_answer("contacts.phone", new or "-", "new")
    try:
        note = note_on("contacts", "phone", {"phone": new}, "")
    except BadValue as fault:
        raise Refused.because("invalid", "new", fault.message) from None
    with writing():
        uses, cause = uses_of_number(old, by), Cause(by, channel)
        change = _Change(_read(old), number, note, cause.at)
        if change.old == number and not note:
            message = Text("This is the number that you have already. Give the new one.")
            raise Refused.because("nothing_changed", "new", message)
        records = {record.pk: record for use in uses for record in use.records}
        waiting = list(_waiting(by))
        # A form that waits gets the new number too, so its other changes need not give way.
        awaited = {each.registration_id for each in waiting if "contacts" in each.answers}
        with sharing(list({record.owner for record in records.values()}), cause):
            for row in _shared_rows(by):
                change.in_row(row)
            for record in records.values():
                change.in_contacts(record, is_last_word=record.pk not in awaited)
            changed = [each.pk for each in waiting if change.in_submission(each)]
        refresh_waiting(Q(pk__in=changed))
        number_replaced.send(User, organisation=by.organisation, retype=change.in_typing)
    return uses


@dataclass(frozen=True)
class _Change:
    old: str
    new: str
    note: str
    at: datetime

    def made_in(self, details: Mapping[str, Any]) -> list[Slot]:
        slots = [slot for slot in slots_in(details) if _is_meant(slot.number, self.old)]
        for slot in slots:
            slot.values[slot.name] = self._in_place_of(slot.number)
            if self.note:
                slot.values[slot.name + NOTE] = self.note
        return slots

    def _in_place_of(self, number: str) -> str:
        """When a whole switchboard moves, each desk keeps its extension."""
        if ";" in self.old + self.new:
            return self.new
        return self.new + number.removeprefix(without_extension(number))

    def in_typing(self, typed: str, country: str) -> str:
        """A draft keeps its mistakes, so a box may hold several numbers."""
        found = read_telephones(typed, country).numbers
        if not any(_is_meant(each.number, self.old) for each in found):
            return typed
        return " / ".join(
            with_note(telephone(self._in_place_of(each.number)), self.note or each.remark)
            if _is_meant(each.number, self.old)
            else each.typed.strip(" ,;/")
            for each in found
        )

    def in_row(self, row: Owner | Aircraft) -> None:
        answers = row.answers()
        if slots := self.made_in({row.SECTION: answers}):
            for slot in slots:
                row.mark_reported(slot.name, self.at)
            row.set_answers(answers)
            row.save()

    def in_contacts(self, record: Registration, *, is_last_word: bool) -> None:
        if self.made_in({"contacts": record.contacts}):
            if is_last_word:
                record.mark_reported("contacts", self.at)
            record.save(update_fields=["contacts", "changes_reported_at"])

    def in_submission(self, submission: Submission) -> bool:
        filed = deepcopy(submission.answers)
        if not self.made_in(submission.answers):
            return False
        submission.earlier_versions.append(
            {
                "answers": filed,
                "received_at": submission.received_at.isoformat(),
                "corrected_at": submission.reported_at.isoformat(),  # the rest is no newer
                "message": "",
            }
        )
        submission.save(update_fields=["answers", "earlier_versions"])
        return True


def _read(typed: str) -> str:
    # As it is stored, for one that was misread would not pass the reader.
    if re.fullmatch(r"\+[0-9]{1,20}(;ext=[0-9]{1,20})?", typed):
        return typed
    try:
        return clean_value(ITEMS["contacts.phone"], typed or "-")
    except BadValue as fault:
        if fault.usable:
            return fault.usable
        raise Refused.because("invalid", "old", fault.message) from None


def _is_meant(stored: str, number: str) -> bool:
    return number in (stored, without_extension(stored))


def _records(user: User) -> QuerySet[Registration]:
    """Ended ones too, since their beacons can still fire."""
    if not user.is_owner:
        raise PermissionDenied
    return Registration.objects.visible_to(user).with_details().order_by("mark_key", "pk")


def _shared_rows(user: User) -> Iterator[Owner | Aircraft]:
    account = user.organisation_id or 0
    yield from list(Owner.objects.filter(organisation=account))
    yield from list(
        Aircraft.objects.filter(owner__organisation=account).exclude(operations_phone="")
    )


def _waiting(user: User) -> QuerySet[Submission]:
    return Submission.objects.visible_to(user).open().order_by("pk")
