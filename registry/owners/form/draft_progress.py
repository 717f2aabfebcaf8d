"""A draft as it stands: its answers, what the rules say of them, and which page comes next."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.urls import reverse

from beacons.codec import clean_hex
from beacons.filing import BeaconType, Encoding, Kind
from beacons.findings import Finding, Level
from beacons.marks import mark_key
from beacons.rules.miscoding import FAULTS, MISCODED
from beacons.rules.retyping import ENDING
from beacons.text import Text
from registry.owners.form.pages import (
    ADDRESS,
    AGAIN,
    CHECK,
    HEX_ID,
    MARK,
    NO_AIRCRAFT,
    Page,
    pages_of,
)
from registry.owners.form.suggestions import suggestions
from registry.owners.form.whose import SOMEBODY_ELSE, WHOSE, Whose
from registry.owners.holdings import licences
from registry.owners.models import Draft
from registry.records.answers.comparing import answered, changed_answers
from registry.records.answers.reading import Answers, as_filing
from registry.records.assessment import Assessment, assess
from registry.records.models import Attachment
from registry.shared_pages.answer_fields import CONTACTS, Typed, answers_from, field_name
from registry.state import current_state

# The form asks for these itself, in its own words.
ASKED_BY_THE_FORM = ("hex_id_unconfirmed", "changed_at_missing", "licence_missing")


class Filling:
    """A snapshot: make a new one after changing the draft."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.whose = Whose(draft)
        self.suggested = suggestions(draft, self.whose)
        self.typed: Typed = self.suggested | draft.typed
        self.pages = pages_of(draft, self.typed, asks_whose=self.whose.is_asked)

    def keeping(self, typed: Typed) -> "Filling":
        """Takes a page's fields into the draft, which is not saved."""
        kept = self.draft.typed
        is_moved = mark_key(typed.get(MARK, "")) != mark_key(self.typed.get(MARK, ""))
        if self.draft.registration_id and MARK in typed and is_moved:
            # What was said of one aircraft is not true of the next.
            for path in [path for path in kept if path.startswith("aircraft.")]:
                del kept[path]
        if typed.get(WHOSE) not in (None, "", kept.get(WHOSE)):
            self._forget_people(wholly=typed[WHOSE] != SOMEBODY_ELSE)
        again = clean_hex(kept.get(AGAIN, ""))
        old, new = (clean_hex(each.get(HEX_ID, "")) for each in (kept, kept | typed))
        if old.endswith(again) and not new.endswith(again):
            del kept[AGAIN]  # it vouched for the ID that has just been corrected
        is_placed_anew = MARK in typed and is_moved
        if kept.get(MISCODED) and (old != new or is_placed_anew):
            del kept[MISCODED]  # it was said of that ID in that aircraft
        for path, value in typed.items():
            is_unsaid = path == ADDRESS and MARK in typed and not value
            if is_unsaid or (value or None) == (self.suggested.get(path) or None):
                kept.pop(path, None)
            else:
                kept[path] = value
        return Filling(self.draft)

    def _forget_people(self, *, wholly: bool) -> None:
        """What was typed of one owner must not be written over another."""
        draft = self.draft
        draft.pages_done = [name for name in draft.pages_done if name != "people"]
        for path in list(draft.typed) if wholly else ():
            if path == CONTACTS or path.startswith("owner."):
                del draft.typed[path]

    @cached_property
    def owner_choice(self) -> dict[str, Any]:
        return self.whose.choice(self.answers.get("owner", {}))

    @cached_property
    def answers(self) -> Answers:
        draft, asked = self.draft, {path for page in self.pages for path in page.paths}
        if draft.correcting:  # a client may have sent items that no page of this kind asks for
            asked |= draft.typed.keys()
        asked.add(MISCODED)  # by a button
        answers = answers_from({path: self.typed[path] for path in asked & self.typed.keys()})
        answers["kind"] = draft.kind
        if self.typed.get(NO_AIRCRAFT):
            answers["aircraft"] = None
        if draft.registration and draft.kind == Kind.INFORMATION_CHANGE:
            return changed_answers(draft.registration.details(), answers)
        if draft.registration:
            answers["beacon"] = answers.get("beacon", {}) | {"hex_id": draft.registration.hex_id}
        return {
            name: answered(value) if isinstance(value, dict) else value
            for name, value in answers.items()
        }

    @cached_property
    def licence(self) -> Attachment | None:
        """The one uploaded, or else the one that came with an earlier form for this aircraft."""
        draft = self.draft
        if draft.licence or draft.is_sale:
            return draft.licence
        if draft.correcting:  # its licence stays with it, though the mark be corrected
            own = draft.correcting.attachments.filter(purpose=Attachment.Purpose.LICENCE)
            if licence := own.order_by("pk").last():
                return licence
        key = mark_key(self.typed.get(MARK, ""))
        return licences(draft.user).filter(submission__mark_key=key).order_by("pk").last()

    @property
    def shown(self) -> str:
        """Stands for what the check page shows above its own fields."""
        own = self.pages[-1].paths
        answers = {name: value for name, value in self.answers.items() if name not in own}
        summary = json.dumps(
            [answers, self.licence and self.licence.pk, self.typed.get(WHOSE)], sort_keys=True
        )
        return hashlib.sha256(summary.encode()).hexdigest()[:16]

    @cached_property
    def assessment(self) -> Assessment:
        return self._assess(self.answers)

    def _assess(self, answers: Answers) -> Assessment:
        draft = self.draft
        return assess(answers, by=draft.user, correcting=draft.correcting, **self.owner_choice)

    @cached_property
    def needs_whole_id(self) -> bool:
        proposal = self.assessment.proposal
        return current_state().needs_retyping(as_filing(proposal.answers | proposal.details))

    @cached_property
    def findings(self) -> list[Finding]:
        own = list(self._unanswered())
        fields = {finding.field for finding in own}
        found = [
            replace(finding, level=Level.ERROR) if finding.code == "nothing_changed" else finding
            for finding in self._assessed()
            if finding.code not in ASKED_BY_THE_FORM and finding.field not in fields
        ]
        if self.draft.registration_id:  # the ID is settled, so only the aircraft can give way
            found = [replace(f, field=MARK) if f.field == HEX_ID else f for f in found]
        return [*own, *found]

    @property
    def may_be_miscoded(self) -> bool:
        return any(each.code in FAULTS and each.level is Level.ERROR for each in self.findings)

    @property
    def beacon_type(self) -> str:
        record = self.draft.registration
        return record.type if record else str(self.typed.get("beacon.type", ""))

    def _assessed(self) -> list[Finding]:
        findings, beacon = self.assessment.findings, self.answers.get("beacon", {})
        if beacon.get("type") or beacon.get("encoding") != Encoding.AIRCRAFT_ADDRESS:
            return findings
        # Some slips show only against the State's coding for a type, which page two has yet to ask.
        as_if_fixed = self.answers | {"beacon": beacon | {"type": BeaconType.AUTOMATIC_FIXED.value}}
        supposed = self._assess(as_if_fixed)
        return [
            *(finding for finding in supposed.findings if finding.field == HEX_ID),
            *(finding for finding in findings if finding.field != HEX_ID),
        ]

    def _unanswered(self) -> Iterator[Finding]:
        """What the rules leave optional for other channels, but this form needs."""
        typed, asked = self.typed, [path for page in self.pages for path in page.paths]
        asks = {
            "changed_at": Text("Give the date and time of the change."),
            "reason": Text("Say why the ELT is being de-registered."),
            "signed_by": Text("Type your name to sign the form."),
        }
        if not typed.get(NO_AIRCRAFT):
            asks[MARK] = Text("Enter the mark, or tick the box if the ELT is not in an aircraft.")
        elif self.draft.typed.get(MARK):
            message = Text("Enter the mark or tick the box, but not both.")
            yield Finding(Level.ERROR, "invalid", MARK, message)
        if typed.get("reason") == "other":
            asks["remarks"] = asks["reason"]
        for path, message in asks.items():
            if path in asked and not typed.get(path):
                yield Finding(Level.ERROR, "required", path, message)
        if WHOSE in asked and not self.whose.is_answered:
            yield Finding(Level.ERROR, "required", WHOSE, Text("Choose the owner."))
        again = self.assessment.proposal.answers.get(AGAIN, "")
        if AGAIN in asked and len(again) <= ENDING and self.needs_whole_id:
            message = Text("Type the whole hex ID again, from the label.")
            yield Finding(Level.ERROR, "required", AGAIN, message)
        elif AGAIN in asked and not again:
            message = Text("Type the last five characters of the hex ID again, from the label.")
            yield Finding(Level.ERROR, "required", AGAIN, message)

    def page(self, name: str) -> Page | None:
        return next((page for page in self.pages if page.name == name), None)

    def page_of(self, path: str) -> Page | None:
        path = CONTACTS if path.startswith(CONTACTS) else path
        return next((page for page in self.pages if path in page.paths), None)

    def findings_on(self, page: Page) -> list[Finding]:
        return [f for f in self.findings if self.page_of(f.field) == page]

    def next_page(self) -> Page:
        """The first that is neither done nor already known, or that lacks an answer."""
        for page in self.pages[:-1]:
            findings = self.findings_on(page)
            if page.name in self.draft.pages_done:
                is_open = any(finding.level is Level.ERROR for finding in findings)
            else:
                is_open = not self._is_known(page) or any(f.code == "required" for f in findings)
            if is_open:
                return page
        return self.pages[-1]

    def _is_known(self, page: Page) -> bool:
        if page.name == "aircraft":
            return bool(self.suggested.get("aircraft.model")) or self._changes_same_aircraft
        if page.name == "people":
            return bool(self.suggested.get(CONTACTS))
        return self.draft.kind == Kind.INFORMATION_CHANGE

    @property
    def _changes_same_aircraft(self) -> bool:
        return self.draft.kind == Kind.INFORMATION_CHANGE and MARK not in self.draft.typed

    def url(self, page: Page) -> str:
        return reverse("owners:draft_page", args=[self.draft.key, page.name])

    def url_of(self, path: str) -> str:
        """Leads to the field itself; "" if no page asks for it."""
        page = self.page_of(path)
        if page is None:
            return ""
        anchor = "contacts" if path == CONTACTS else f"div_id_{field_name(path)}"
        return f"{'' if page.name == CHECK else self.url(page)}#{anchor}"


def fingerprint(findings: Iterable[Finding]) -> str:
    """Stands for a set of warnings, so that having read these does not cover any others."""
    warnings = sorted(f"{f.field} {f.message}" for f in findings if f.level is Level.WARNING)
    return hashlib.sha256("\n".join(warnings).encode()).hexdigest()[:16] if warnings else ""
