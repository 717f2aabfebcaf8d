"""Whose a new ELT is. An account may keep many owners' records, so it is asked, never assumed."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from beacons.filing import Kind
from beacons.marks import mark_key
from registry.owners.holdings import fleet, own_forms
from registry.owners.models import Draft
from registry.records.answers.sections import Contact, Section
from registry.records.assessment.people import described
from registry.records.casework.hand_over import owners_of
from registry.records.entering.identity import is_bare, names_another_owner
from registry.records.entering.open_submissions import proposal_of
from registry.records.models import Owner, Registration, Submission

WHOSE, SOMEBODY_ELSE = "whose", "new"


@dataclass(frozen=True)
class People:
    details: Section
    contacts: list[Contact]
    owner: Owner | None  # None while the owner's first form still waits


class Whose:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.user = draft, draft.user
        self.mark_key = mark_key(draft.typed.get("aircraft.mark", ""))

    @cached_property
    def replaced(self) -> Registration | None:
        hex_id = self.draft.typed.get("replaces") if self.draft.kind == Kind.NEW else None
        return fleet(self.user).for_hex(hex_id).first() if hex_id else None

    @cached_property
    def is_asked(self) -> bool:
        if self.draft.registration_id or self._of_the_aircraft:
            return False
        return owners_of(self.user).exists() or self._waiting().exists()

    @property
    def is_answered(self) -> bool:
        return self.people is not None or self.draft.typed.get(WHOSE) == SOMEBODY_ELSE

    @cached_property
    def people(self) -> People | None:
        """Those of the same aircraft, or else those that were chosen."""
        if not self.is_asked:
            return None if self.draft.registration_id else self._of_the_aircraft
        answer = self.draft.typed.get(WHOSE, "")
        if answer.isascii() and answer.isdecimal() and len(answer) < 18:
            owner = owners_of(self.user).filter(pk=answer).first()
            return self._of_owner(owner) if owner else None
        form = own_forms(self.user).filter(reference=answer).first()
        return self._of_form(form) if form else None

    def options(self) -> dict[str, str]:
        options = {str(owner.pk): described(owner.answers()) for owner in owners_of(self.user)}
        offered = set(options.values())
        newcomers = self._waiting().filter(owner=None).values_list("reference", "answers__owner")
        for reference, details in newcomers:
            if details and (label := described(details)) not in offered:
                options[reference] = label
                offered.add(label)
        return options

    def choice(self, given: Section) -> dict[str, Any]:
        """As `file_submission` takes it. `given` is what the form says of the owner."""
        people = self.people
        if people is None:
            return {"new_owner": self.is_asked and self.is_answered}
        if not self.is_asked and names_another_owner(given, people.details):
            return {}
        if people.owner:
            return {"owner": people.owner}
        return {"new_owner": not is_bare(given)}

    @cached_property
    def _of_the_aircraft(self) -> People | None:
        if self.replaced and self.mark_key in ("", self.replaced.mark_key):
            return self._of_owner(self.replaced.owner)
        if not self.mark_key:
            return None
        if aboard := list(fleet(self.user).filter(mark_key=self.mark_key).order_by("pk")):
            last = aboard[-1]
            is_clear = all(record.owner_id == last.owner_id for record in aboard)
            return People(last.owner.answers(), last.contacts, last.owner) if is_clear else None
        form = self._waiting().filter(mark_key=self.mark_key).last()
        return self._of_form(form) if form else None

    def _of_owner(self, owner: Owner) -> People:
        record = self.replaced
        if record is None or record.owner != owner:
            record = fleet(self.user).filter(owner=owner).order_by("pk").last()
        return People(owner.answers(), record.contacts if record else [], owner)

    def _of_form(self, form: Submission) -> People | None:
        contacts = form.answers.get("contacts", [])
        owner = proposal_of(form).owner if form.is_open else form.owner
        if owner and owner.organisation_id == self.user.organisation_id:
            return People(owner.answers(), contacts, owner)
        given = form.answers.get("owner", {})
        return People(given, contacts, None) if form.is_open and given.get("name") else None

    def _waiting(self) -> QuerySet[Submission]:
        forms = own_forms(self.user).filter(status__in=Submission.OPEN)
        return forms.exclude(pk=self.draft.correcting_id or 0).order_by("pk")


def as_filed(submission: Submission) -> str:
    """The answer that a correction starts from."""
    owner = proposal_of(submission).owner
    return str(owner.pk) if owner else SOMEBODY_ELSE
