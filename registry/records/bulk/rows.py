"""One row of an import, and the record that it gives alone or on top of a known one."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from django.db import models
from django.utils.translation import pgettext_lazy

from beacons.findings import Finding, Level
from beacons.text import Text
from registry.records.answers.comparing import answered
from registry.records.answers.items import blank_section
from registry.records.answers.reading import Answers
from registry.records.answers.sections import Contact, Details, by_name
from registry.records.answers.values import fold
from registry.records.entering import identity
from registry.records.models import Registration
from registry.state import state_zone

HEX_ID = "beacon.hex_id"
DAMAGED = "spreadsheet_damage"
BLANK: dict[str, Any] = {name: blank_section(name) for name in ("beacon", "owner", "aircraft")}


class Outcome(models.TextChoices):
    NEW = "new", pgettext_lazy("row", "New")
    CHANGED = "changed", pgettext_lazy("row", "Changed")
    UNCHANGED = "unchanged", pgettext_lazy("row", "Unchanged")
    RETURNED = "returned", pgettext_lazy("row", "Returned")


@dataclass(eq=False)
class Row:
    """An empty cell is no answer, so it appears neither in `answers` nor in `standing`."""

    line: int
    short_id: str  # empty if the ID cannot be read
    answers: Answers
    standing: dict[str, Any]  # what only a register has, by the names of Registration's fields
    findings: list[Finding]
    # Places in the calling order: those that the file speaks for, and those of the row's contacts.
    places_covered: Collection[int] = ()
    places_given: Sequence[int] = ()
    says_who_is_aboard: bool = False
    outcome: str = ""
    reference: str = ""  # of the submission, in a fleet import
    changes: list[str] = field(default_factory=list)  # paths, where it changes a record

    @property
    def is_live(self) -> bool:
        return self.standing["status"] == Registration.Status.ACTIVE

    @property
    def is_stored(self) -> bool:
        return self.outcome in (Outcome.NEW, Outcome.CHANGED)

    @property
    def is_flagged(self) -> bool:
        return any(finding.level is not Level.NOTE for finding in self.findings)

    def given(self, section: str) -> dict[str, Any]:
        return self.answers.get(section) or {}

    def tell(self, level: Level, code: str, message: Text, path: str = HEX_ID) -> None:
        self.findings.append(Finding(level, code, path, message))

    def send_back(self, code: str, message: Text) -> None:
        self.findings.insert(0, Finding(Level.ERROR, code, HEX_ID, message))
        self.outcome = Outcome.RETURNED

    def details(self) -> Details:
        aircraft = self.given("aircraft")
        return {
            "beacon": BLANK["beacon"] | self.given("beacon"),
            "owner": BLANK["owner"] | self.given("owner"),
            "contacts": self.answers.get("contacts", []),
            "aircraft": BLANK["aircraft"] | aircraft if "mark" in aircraft else None,
        }

    def names_another_owner(self, known: Details) -> bool:
        return identity.names_another_owner(self.given("owner"), known["owner"])

    def names_another_aircraft(self, known: Details) -> bool:
        return identity.names_another_aircraft(self.given("aircraft"), known["aircraft"])

    def on_top_of(self, known: Details) -> Details:
        """What the row does not say stays, unless it belonged to another owner or aircraft."""
        details = self.details()
        details["beacon"] = self._merged("beacon", known)
        if len(self.answers["beacon"]["hex_id"]) == len(self.short_id):
            details["beacon"]["hex_id"] = known["beacon"]["hex_id"]
        if not self.names_another_owner(known):
            details["owner"] = self._merged("owner", known)
            details["contacts"] = self._merged_contacts(known["contacts"])
        if known["aircraft"] and not self.names_another_aircraft(known):
            details["aircraft"] = self._merged("aircraft", known)
        return details

    def _merged(self, section: str, known: Details) -> Any:
        merged = by_name(known)[section] | self.given(section)
        for name, value in self.given(section).items():
            was, path = by_name(known)[section][name], f"{section}.{name}"
            if was == value or not was:
                continue
            if name.endswith(("serial_number", "postal_code")) and was.lstrip("0") == value:
                self._tell_of_lost_zeros(path, was, value)
            if any(each.code == DAMAGED and each.field == path for each in self.findings):
                merged[name] = was
        return merged

    def _tell_of_lost_zeros(self, path: str, was: str, value: str) -> None:
        message = Text(
            "The spreadsheet has dropped the leading zeros: it has %(value)s, and the register "
            "keeps %(known)s.",
            value=value,
            known=was,
        )
        if (finding := Finding(Level.NOTE, DAMAGED, path, message)) not in self.findings:
            self.findings.append(finding)

    def _merged_contacts(self, known: list[Contact]) -> list[Contact]:
        """A contact is known by name, or if the row gives none, by place."""
        merged, unnamed = {}, dict(enumerate(known))
        for place, contact in zip(
            self.places_given, self.answers.get("contacts", ()), strict=False
        ):
            name = fold(contact["name"])
            same = [index for index, other in unnamed.items() if fold(other["name"]) == name]
            index = same[0] if same and name and place not in same else place
            if index in unnamed and (not name or index in same):
                given = answered(contact)
                if not self.says_who_is_aboard:
                    del given["usually_aboard"]
                contact = by_name(unnamed.pop(index)) | given
            merged[place] = contact
        if not merged:
            return known
        merged |= {place: old for place, old in unnamed.items() if place not in self.places_covered}
        return [merged[place] for place in sorted(merged)]


def day_of(moment: datetime) -> date:
    return moment.astimezone(state_zone()).date()


def settle_repeats(rows: list[Row]) -> list[Row]:
    """The rows still to be judged. An ID may have ended often, but is live only once."""
    live: dict[str, Row] = {}
    seen: dict[str, Row] = {}
    for row in rows:
        if row.outcome:
            continue
        first = seen.setdefault(repr((row.answers, row.standing)), row)
        if first is not row and first.outcome != Outcome.RETURNED:
            row.outcome = Outcome.UNCHANGED
            row.tell(Level.NOTE, "repeated", Text("This repeats line %(line)s.", line=first.line))
        elif row.is_live and (first := live.setdefault(row.short_id, row)) is not row:
            row.send_back("same_id_twice", _same_id_as(first))
            if all(finding.code != "same_id_twice" for finding in first.findings):
                first.tell(Level.WARNING, "same_id_twice", _same_id_as(row))
    return [row for row in rows if not row.outcome]


def _same_id_as(other: Row) -> Text:
    names = other.given("aircraft").get("mark"), other.given("owner").get("name")
    return Text(
        "Line %(line)s (%(who)s) has the same hex ID with other details. Correct the ID, or give "
        "the row that no longer applies its status.",
        line=other.line,
        who=", ".join(filter(None, names)) or other.short_id,
    )
