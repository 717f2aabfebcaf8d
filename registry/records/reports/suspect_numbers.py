"""The stored telephone numbers that look misread. Staff ask the owner; nothing is changed here."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from registry.records.answers.items import PHONES
from registry.records.answers.misread_numbers import Suspicion, suspicion_of
from registry.records.answers.numbers import slots_in, without_extension
from registry.records.models import Registration, Submission

COLUMNS = {
    "owner": ["name", *PHONES["owner"]],
    "aircraft": ["operator", "operations_contact", *PHONES["aircraft"]],
}


@dataclass
class SuspectNumber:
    number: str
    person: str
    role: str
    suspicion: Suspicion
    hex_ids: list[str] = field(default_factory=list)
    references: list[str] = field(default_factory=list)  # of open submissions

    @property
    def dialled(self) -> str:
        return without_extension(self.number)


def suspect_numbers() -> list[SuspectNumber]:
    """The likeliest first. It reads the whole register, ended records too: they still fire."""
    found: dict[tuple[str, str], SuspectNumber] = {}
    for hex_id, reference, details in _everything():
        for slot in slots_in(details):
            if suspicion := suspicion_of(slot.number, slot.person):
                new = SuspectNumber(slot.number, slot.person, slot.role, suspicion)
                suspect = found.setdefault((slot.number, slot.person), new)
                places = suspect.references if reference else suspect.hex_ids
                if (reference or hex_id) not in places[-1:]:
                    places.append(reference or hex_id)
    return sorted(found.values(), key=lambda suspect: not suspect.suspicion.is_strong)


def _everything() -> Iterator[tuple[str, str, dict[str, Any]]]:
    columns = [f"{section}__{name}" for section, names in COLUMNS.items() for name in names]
    records = Registration.objects.filter(erased_at=None).order_by("pk")
    for row in records.values("hex_id", "contacts", *columns).iterator(chunk_size=2000):
        shared = {
            section: {name: row[f"{section}__{name}"] for name in names}
            for section, names in COLUMNS.items()
        }
        yield row["hex_id"], "", shared | {"contacts": row["contacts"]}
    waiting = Submission.objects.open().order_by("pk")
    yield from waiting.values_list("hex_id", "reference", "answers").iterator()
