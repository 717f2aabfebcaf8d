"""What a rule has to say about a filing or a test notice."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Self

from beacons.text import Text


class Level(StrEnum):
    ERROR = "error"  # stops an owner; staff may override it with a reason
    WARNING = "warning"  # the owner acknowledges it; staff approve with a note
    NOTE = "note"  # advice


@dataclass(frozen=True, slots=True)
class Finding:
    level: Level
    code: str  # stable: clients branch on it
    field: str  # a path into the submission, such as "beacon.hex_id" or "contacts.0.phone"
    message: Text  # says how to put it right
    clause: str = ""  # the text and section behind the rule, such as "CIA 23/2010 § 6.5.1"
    positions: tuple[int, ...] = ()  # the hex ID's characters at fault, counted from 1

    def to_json(self) -> dict[str, Any]:
        return {
            "level": self.level.value,
            "code": self.code,
            "field": self.field,
            "message": self.message.to_json(),
            "clause": self.clause,
            "positions": list(self.positions),
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        return cls(
            Level(data["level"]),
            data["code"],
            data["field"],
            Text.from_json(data["message"]),
            data["clause"],
            tuple(data["positions"]),
        )


def errors_in(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.level is Level.ERROR]
