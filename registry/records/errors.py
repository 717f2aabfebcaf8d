"""Why the register refused to do something."""

from collections.abc import Sequence

from beacons.findings import Finding, Level
from beacons.text import Text
from registry.language import say

REGISTRATION_ENDED = Text(
    "This registration has ended. Only a new registration brings the ELT back."
)


class Refused(Exception):
    """What was asked is at fault, and the findings say how to put it right."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        super().__init__(" ".join(say(f.message) for f in findings if f.level is Level.ERROR))
        self.findings = list(findings)

    @classmethod
    def because(cls, code: str, field: str, message: Text) -> "Refused":
        return cls([Finding(Level.ERROR, code, field, message)])


class Conflict(Refused):
    """The register has moved on: somebody else acted first, or the record has ended."""
