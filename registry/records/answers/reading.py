"""Reads a submission from any channel: raw JSON to clean answers, and those to a `Filing`."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import date, datetime
from typing import Any, TypeVar

from beacons import DecodeError, decode, filing
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.records.answers.choices import REASONS
from registry.records.answers.items import (
    ITEMS,
    MAX_CONTACTS,
    NOTE,
    PHONES,
    SECTIONS,
    STORED,
    Shape,
    blank_section,
)
from registry.records.answers.phone_notes import note_on
from registry.records.answers.values import BadValue, clean_line, clean_value, fold

# Shaped like a REST submission. It holds only what was given: a change leaves the rest out.
Answers = dict[str, Any]
Part = TypeVar("Part")

PARTS = ("beacon", "owner", "contacts", "aircraft")
MAX_UNKNOWN_NAMED = 20
_TYPES: dict[Shape, Callable[[Any], Any]] = {
    Shape.DATE: date.fromisoformat,
    Shape.TIME: datetime.fromisoformat,
    Shape.CHOICES: tuple,
    Shape.MARKS: tuple,
}
_CONVERSIONS = {
    section: [(name, _TYPES[item.shape]) for name, item in items.items() if item.shape in _TYPES]
    for section, items in SECTIONS.items()
}


def read_answers(raw: object, *, country: str = "") -> tuple[Answers, list[Finding]]:
    """The clean answers, and an error for each one that could not be read and was left out.

    `country` is the owner's, for reading telephone numbers where the answers do not give it.
    """
    reader = _Reader(raw, country)
    return reader.read(), reader.findings


class _Reader:
    def __init__(self, raw: object, country: str) -> None:
        self.findings: list[Finding] = []
        self.raw = self.mapping(raw, "")
        self.country = country
        if isinstance(owner := self.raw.get("owner"), Mapping):
            with suppress(BadValue):
                self.country = clean_value(ITEMS["owner.country"], owner.get("country")) or country

    def read(self) -> Answers:
        answers = self.section("", {k: v for k, v in self.raw.items() if k not in PARTS}, "")
        answers["kind"] = answers.get("kind") or filing.Kind.NEW.value
        answers["beacon"] = self.section("beacon", self.raw.get("beacon") or {}, "beacon")
        answers["beacon"]["hex_id"] = _hex_id(answers["beacon"].get("hex_id", ""))
        if answers.get("replaces"):
            answers["replaces"] = _hex_id(answers["replaces"])
        if self.raw.get("owner") is not None:
            answers["owner"] = self.section("owner", self.raw["owner"], "owner")
        if self.raw.get("contacts") is not None:
            answers["contacts"] = self.contacts(self.raw["contacts"])
        if "aircraft" in self.raw:
            given = self.raw["aircraft"]
            answers["aircraft"] = (
                None if given is None else self.section("aircraft", given, "aircraft")
            )
        if answers["kind"] == filing.Kind.DEREGISTRATION and not answers.get("reason"):
            answers["reason"] = _reason_in(answers.get("remarks", ""))
        return answers

    def refuse(self, code: str, field: str, message: Text) -> None:
        self.findings.append(Finding(Level.ERROR, code, field, message))

    def mapping(self, raw: object, path: str) -> Mapping[str, Any]:
        if isinstance(raw, Mapping):
            return raw
        self.refuse("invalid", path, Text("Give this part as an object with named fields."))
        return {}

    def section(self, section: str, raw: object, path: str) -> Answers:
        items, clean = SECTIONS[section], {}
        prefix = f"{path}." if path else ""
        given = self.mapping(raw, path)
        for name in [name for name in given if name not in STORED[section]][:MAX_UNKNOWN_NAMED]:
            shown = clean_line(str(name)[:200])[:60]
            message = Text("There is no field called %(name)s. Check its spelling.", name=shown)
            self.refuse("invalid", prefix + shown, message)
        for name, item in items.items():
            if name not in given:
                continue
            try:
                clean[name] = clean_value(item, given[name], self.country)
            except BadValue as fault:
                self.refuse("doubtful" if fault.usable else "invalid", prefix + name, fault.message)
                if fault.usable:
                    clean[name] = fault.usable
        for name in PHONES[section]:
            is_said = name + NOTE in given
            if name in clean or (is_said and name not in given):
                try:
                    note = note_on(section, name, given, self.country)
                except BadValue as fault:
                    self.refuse("invalid", prefix + name, fault.message)
                    continue
                if note or (is_said and section != "contacts"):
                    clean[name + NOTE] = note
        return clean

    def contacts(self, raw: object) -> list[Answers]:
        if not isinstance(raw, list | tuple) or len(raw) > MAX_CONTACTS:
            message = Text("Give a list of %(limit)s entries at most.", limit=MAX_CONTACTS)
            self.refuse("invalid", "contacts", message)
            return []
        contacts = []
        for index, given in enumerate(raw):
            contact = self.section("contacts", given, f"contacts.{index}")
            contact["usually_aboard"] = bool(contact.get("usually_aboard"))
            if any(contact.values()):
                contacts.append(blank_section("contacts") | contact)
        return contacts


def _hex_id(text: str) -> str:
    """A whole beacon message stands for its ID. An ID stays as typed: it is never corrected."""
    if len(text) not in (15, 23):
        with suppress(DecodeError):
            return decode(text).hex_id
    return text


def _reason_in(remarks: str) -> str:
    """The form has de-registrations give their reason in the remarks."""
    words = f"{fold(remarks)} "
    for reason, label in REASONS.items():
        if words.startswith((f"{fold(reason)} ", f"{fold(str(label))} ")):
            return reason
    return filing.Reason.OTHER.value if remarks else ""


def typed_section(section: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """A section's JSON values as Python's: dates, times and tuples."""
    items = SECTIONS[section]
    typed = {name: value for name, value in values.items() if name in items}
    for name, convert in _CONVERSIONS[section]:
        if (value := typed.get(name)) or value == []:
            typed[name] = convert(value)
    return typed


def _holding(kind: type[Part], values: dict[str, Any]) -> Part:
    """As `kind(**values)`, which for a frozen class sets its fields one by one, and slowly."""
    part = kind.__new__(kind)
    vars(part).update(values)
    return part


def as_filing(answers: Mapping[str, Any]) -> filing.Filing:
    def part(kind: type[Part], section: str, values: Mapping[str, Any]) -> Part:
        return _holding(kind, typed_section(section, values))

    aircraft, contacts = answers.get("aircraft"), answers.get("contacts", ())
    parts = {
        "beacon": part(filing.Beacon, "beacon", answers.get("beacon", {})),
        "owner": part(filing.Owner, "owner", answers.get("owner", {})),
        "contacts": tuple([part(filing.Contact, "contacts", each) for each in contacts]),
        "aircraft": part(filing.Aircraft, "aircraft", aircraft) if aircraft else None,
    }
    return _holding(filing.Filing, typed_section("", answers) | parts)
