"""One row of an import, and the record that it gives alone or on top of a known one."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, cast

from django.db import models
from django.utils.translation import pgettext_lazy

from beacons.findings import Finding, Level
from beacons.text import Text
from registry.records.answers.comparing import answered
from registry.records.answers.items import MAX_CONTACTS, blank_section
from registry.records.answers.phone_notes import stale_notes
from registry.records.answers.reading import Answers
from registry.records.answers.remarks import with_remarks
from registry.records.answers.sections import Contact, Details, by_name
from registry.records.answers.values import fold
from registry.records.entering import identity
from registry.records.entering.sale import aircraft_without_seller, sellers_own
from registry.records.models import Registration
from registry.records.models.findable import search_keys_of
from registry.state import state_zone

ACTIVE = Registration.Status.ACTIVE.value
HEX_ID = "beacon.hex_id"
DAMAGED = "spreadsheet_damage"
PERHAPS_ENDED, SAME_ID = "perhaps_ended", "same_id_twice"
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
    sheet: str = ""  # where the file has several
    has_contact_columns: bool = True
    is_echo: bool = False  # an earlier chunk had it, and this one's rows are judged against it
    # The details that it would give its record, and what the State's rules say of them.
    judged: tuple[Details, list[Finding]] | None = None
    keyed: tuple[Details, dict[str, str]] | None = None  # and the search keys of its own details

    @property
    def where(self) -> int | str:
        return f"{self.line} ({self.sheet})" if self.sheet else self.line

    @property
    def is_live(self) -> bool:
        return self.standing["status"] == ACTIVE

    @property
    def remarks(self) -> str:
        """For the rescue card. An export also has those of earlier forms."""
        given, earlier = self.answers.get("remarks", ""), self.standing.get("remarks", "")
        return with_remarks(earlier, given) if given and earlier else given or earlier

    @property
    def verdict(self) -> list[Finding]:
        return self.judged[1] if self.judged else []

    def search_keys(self, details: Details, notes: list[str]) -> dict[str, str]:
        is_own = self.keyed and (self.keyed[0], self.standing.get("import_notes", [])) == (
            details,
            notes,
        )
        return self.keyed[1] if self.keyed and is_own else search_keys_of(details, notes)

    @property
    def has_perhaps_ended(self) -> bool:
        return any(finding.code == PERHAPS_ENDED for finding in self.findings)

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
        """Of a new record."""
        details = self._own_details()
        if details["owner"]["name"] and self.has_contact_columns:
            return details
        return cast(Details, by_name(details) | self.stand_ins(by_name(details)))

    def stand_ins(self, answers: Answers) -> Answers:
        """A fleet list has an operator in place of an owner, and its desk in place of contacts."""
        aircraft, owner, found = self.given("aircraft"), answers.get("owner", {}), Answers()
        if not owner.get("name") and "operator" in aircraft and "erased_at" not in self.standing:
            found["owner"] = owner | {"name": aircraft["operator"]}
        if "operations_phone" in aircraft and not self.has_contact_columns:
            name = aircraft.get("operations_contact") or (answers | found).get("owner", {}).get(
                "name"
            )
            desk = {
                "name": name or "",
                "phone": aircraft["operations_phone"],
                "usually_aboard": False,
            }
            found["contacts"] = [blank_section("contacts") | desk, *answers.get("contacts", ())][
                :MAX_CONTACTS
            ]
        return found

    def _own_details(self) -> Details:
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
        details, is_sale = self._own_details(), self.names_another_owner(known)
        if is_sale:
            aircraft = known["aircraft"] and aircraft_without_seller(known)
            passed_on = {"beacon": by_name(known["beacon"]) | sellers_own(), "aircraft": aircraft}
            known = cast(Details, by_name(known) | passed_on)
        details["beacon"] = self._merged("beacon", known)
        if len(self.answers["beacon"]["hex_id"]) == len(self.short_id):
            details["beacon"]["hex_id"] = known["beacon"]["hex_id"]
        if not is_sale:
            details["owner"] = self._merged("owner", known)
            details["contacts"] = self._merged_contacts(known["contacts"])
        if known["aircraft"] and not self.names_another_aircraft(known):
            details["aircraft"] = self._merged("aircraft", known)
        return details

    def _merged(self, section: str, known: Details) -> Any:
        old, given = by_name(known)[section], self.given(section)
        merged = old | given
        if merged == old:
            return old
        merged |= stale_notes(section, old, given)
        for name, value in given.items():
            if (was := old[name]) == value or not was:
                continue
            path = f"{section}.{name}"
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
        if self.answers.get("contacts", known) == known:
            return known
        merged, unnamed = {}, dict(enumerate(known))
        for place, contact in zip(
            self.places_given, self.answers.get("contacts", ()), strict=False
        ):
            name = fold(contact["name"])
            same = [index for index, other in unnamed.items() if fold(other["name"]) == name]
            if place >= MAX_CONTACTS:  # a further number is no reason to change a named contact
                same = [index for index in same if unnamed[index]["phone"] == contact["phone"]] or [
                    index for index in same if index not in self.places_covered and index > 0
                ]
            index = same[0] if same and name and place not in same else place
            if index in unnamed and (not name or index in same):
                given = answered(contact)
                if not self.says_who_is_aboard:
                    del given["usually_aboard"]
                old = by_name(unnamed.pop(index))
                stale = stale_notes("contacts", old, given)
                contact = {key: value for key, value in (old | given).items() if key not in stale}
            merged[place] = contact
        if not merged:
            return known
        merged |= {place: old for place, old in unnamed.items() if place not in self.places_covered}
        return [merged[place] for place in sorted(merged)]


def day_of(moment: datetime) -> date:
    return moment.astimezone(state_zone()).date()
