"""The rules that all States share, by subject, and the order in which they are asked."""

from dataclasses import dataclass

from beacons.codec import DecodeError, decode
from beacons.filing import Filing, Kind
from beacons.findings import Finding, Level, errors_in
from beacons.profile import Profile
from beacons.rules import (
    agreement,
    answers,
    eligibility,
    miscoding,
    readout,
    required_items,
    retyping,
    slips,
)
from beacons.rules.case import HEX_ID, Case, Rule

_RANK = {level: rank for rank, level in enumerate(Level)}


@dataclass(frozen=True, kw_only=True)
class Rulebook(Profile):
    rules: tuple[Rule, ...] = ()  # the State's own, asked of a filing whose ID it could register


def assess(state: Rulebook, filing: Filing) -> list[Finding]:
    findings = _about_the_id(state, filing)
    if filing.kind != Kind.DEREGISTRATION:
        findings += answers.check(state, filing)
        asked = {each.field for each in findings if each.code == "required"}
        findings += [f for f in required_items.check(state, filing) if f.field not in asked]
    return sorted(findings, key=lambda finding: _RANK[finding.level])


def _about_the_id(state: Rulebook, filing: Filing) -> list[Finding]:
    if not filing.beacon.hex_id:
        return [answers.missing(HEX_ID, state.clauses.answers)]
    try:
        case = Case(state, filing, decode(filing.beacon.hex_id))
    except DecodeError as error:
        return [slips.unreadable(state, filing, error)]
    if filing.kind == Kind.DEREGISTRATION:
        return []  # a miscoded beacon must be able to leave the register

    # Of a ship's or a test beacon there is nothing more worth saying.
    findings = list(eligibility.check_kind(case))
    registrable = not findings
    findings += eligibility.check_country(case)
    if registrable:
        if not case.decoded.country or state.is_own_code(case.decoded):
            findings += eligibility.check_coding(case)
            for rule in state.rules:
                findings += rule(case)
        findings += agreement.check(case)
    findings = miscoding.allow_for(case, slips.point_at_slip(case, findings))
    # There is no use in typing a refused ID again.
    is_refused = bool(errors_in(findings))
    findings += [f for f in retyping.check(case) if not (is_refused and f.level is Level.NOTE)]
    findings += readout.check(case)
    return findings
