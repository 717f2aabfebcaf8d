"""Where telephone numbers stand in a record, or in a submission's answers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from registry.records.answers.items import NOTE, PHONES, SECTIONS


@dataclass(frozen=True, slots=True)
class Slot:
    section: str
    name: str
    values: dict[str, Any]  # the section itself, so that the number can be replaced in it

    @property
    def number(self) -> str:
        return self.values[self.name]

    @property
    def note(self) -> str:
        return self.values.get(self.name + NOTE, "")

    @property
    def person(self) -> str:
        keys = ("operations_contact", "operator") if self.section == "aircraft" else ("name",)
        return next(filter(None, map(self.values.get, keys)), "")

    @property
    def role(self) -> str:
        label = SECTIONS[self.section][self.name].label
        if self.section == "contacts":
            return _("Emergency contact")
        return f"{_('Owner')}: {label}" if self.section == "owner" else str(label)


def slots_in(details: Mapping[str, Any]) -> Iterator[Slot]:
    """Those that hold a number."""
    parts = [("contacts", contact) for contact in details.get("contacts") or ()]
    parts += [(section, details.get(section) or {}) for section in ("aircraft", "owner")]
    for section, values in parts:
        yield from (Slot(section, name, values) for name in PHONES[section] if values.get(name))


def numbers_to_ring(details: Mapping[str, Any]) -> set[str]:
    return {slot.number for slot in slots_in(details) if slot.name != "fax"}


def without_extension(number: str) -> str:
    return number.partition(";")[0]
