"""A beacon that really sends a wrong ID. Its alerts carry that ID, so the register must have it."""

from dataclasses import replace

from beacons.findings import Finding, Level
from beacons.rules.case import HEX_ID, Case
from beacons.rules.retyping import AGAIN, ENDING
from beacons.text import Text

MISCODED = "miscoded"
# The errors that a true ID can have.
FAULTS = frozenset({"aircraft_mismatch", "foreign_country", "test_coded", "kind_not_registered"})


def allow_for(case: Case, findings: list[Finding]) -> list[Finding]:
    """Where the filer says so, and has typed the whole ID twice, the errors are left to staff."""
    if not case.filing.miscoded:
        return findings
    clause = case.state.clauses.coding
    if not is_miscoded(findings, said_so=True):
        message = Text("Nothing is wrong with this ID, so the ELT is not marked as miscoded.")
        return [*findings, Finding(Level.NOTE, "not_miscoded", MISCODED, message, clause)]
    findings = [replace(f, level=Level.WARNING) if f.code in FAULTS else f for f in findings]
    if len(case.filing.hex_id_again) <= ENDING:
        message = Text("Type the whole hex ID again, from the label.")
        return [*findings, Finding(Level.ERROR, "hex_id_again_needed", AGAIN, message, clause)]
    message = Text(
        "This ELT is filed as miscoded: staff decide whether to enter it, and rescue centres are "
        "warned. Have it recoded, and then report its new ID."
    )
    return [Finding(Level.WARNING, MISCODED, HEX_ID, message, clause), *findings]


def is_miscoded(findings: list[Finding], *, said_so: bool = False) -> bool:
    """An ID that draws only a warning is miscoded if its holder says so."""
    doubts = [each for each in findings if each.field == HEX_ID and each.level is not Level.NOTE]
    return any(said_so or each.code in FAULTS for each in doubts)
