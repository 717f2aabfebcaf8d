"""Where a paper form starts from, which settles what it asks and what an empty answer means."""

from dataclasses import dataclass, field
from typing import Any

from django.http import Http404
from django.utils.translation import gettext_lazy as _

from beacons.filing import Kind
from registry.documents.paper_form import BLANK_CONTACTS
from registry.records.answers.choices import KINDS
from registry.records.answers.comparing import answered, changed_answers, is_blank
from registry.records.answers.items import blank_section
from registry.records.answers.reading import Answers
from registry.records.answers.sections import Details
from registry.records.models import Submission
from registry.shared_pages.answer_fields import Typed, typed_from
from registry.staff.paper_form import paper_sections

OWNER_CHOICE = ("find_owner", "known_owner")
SECTION_NAMES = ("beacon", "owner", "aircraft")


@dataclass(frozen=True)
class Start:
    title: Any
    fixed: Answers = field(default_factory=dict)  # neither asked nor open to change
    without: tuple[str, ...] = ()  # paths and fields that the form leaves out
    known: Details | None = None  # the record, where it is edited in place
    correcting: Submission | None = None

    def typed(self) -> Typed:
        shown = self.correcting.answers if self.correcting else self.known or {}
        empty_rows = {"contacts": [blank_section("contacts")] * BLANK_CONTACTS}
        return typed_from(empty_rows | shown) | typed_from(self.fixed)

    def initial(self) -> dict[str, Any]:
        filed = self.correcting.answers if self.correcting else {}
        return {"no_aircraft": filed.get("aircraft", {}) is None}

    def answers(self, edited: Answers, *, no_aircraft: bool) -> Answers:
        """What to file. On paper an empty line says nothing; in a record, it clears the answer."""
        if no_aircraft:
            edited = edited | {"aircraft": None}
        if self.known:
            if not answered(edited.get("aircraft")):
                edited = edited | {"aircraft": None}
            return changed_answers(self.known, edited)
        earlier = self.correcting.answers if self.correcting else {}
        given = answered(edited)
        for name in SECTION_NAMES:
            cleared = {key for key, value in (earlier.get(name) or {}).items() if is_blank(value)}
            values = given.pop(name, {}).items()
            if kept := {
                key: value for key, value in values if key in cleared or not is_blank(value)
            }:
                given[name] = kept
        return given | ({"aircraft": None} if no_aircraft else {})


def for_record(known: Details, start: str) -> Start:
    parts, hex_id = paper_sections(), known["beacon"]["hex_id"]
    if start == "replacement":
        fixed = {"kind": Kind.NEW.value, "replaces": hex_id}
        return Start(_("Replacement of the ELT"), fixed, ("kind", "replaces", "reason"))
    if start not in KINDS or start == Kind.NEW:
        raise Http404
    without = {
        Kind.INFORMATION_CHANGE: ("kind", "beacon.hex_id", "reason", *OWNER_CHOICE),
        Kind.OWNERSHIP_CHANGE: (*parts["beacon"], "reason"),
        Kind.DEREGISTRATION: (
            *parts["beacon"], *parts["owner"], *parts["aircraft"], *OWNER_CHOICE, "no_aircraft",
            "licence",
        ),
    }[Kind(start)]  # fmt: skip
    return Start(
        KINDS[start],
        {"kind": start, "beacon": {"hex_id": hex_id}},
        ("replaces", *without),
        known if start == Kind.INFORMATION_CHANGE else None,
    )


def for_correction(submission: Submission) -> Start:
    """It keeps its channel. Whose an account's form is, is for the account to say."""
    without = ("channel", "received_at", *(OWNER_CHOICE if submission.filed_by.is_owner else ()))
    is_returned = submission.status == Submission.Status.RETURNED
    title = _("Correct a returned form") if is_returned else _("Correct this form")
    return Start(title, without=without, correcting=submission)
