"""Which of the State's findings a submission answers for."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from beacons.filing import Kind
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.records.answers.comparing import answered
from registry.records.answers.reading import Answers, as_filing
from registry.records.assessment.listing import judged_as_listed
from registry.records.entering.proposal import Proposal
from registry.state import current_state


def state_findings(answers: Answers, details: Mapping[str, Any]) -> list[Finding]:
    return current_state().assess(as_filing({**answers, **details}))


def _judged(proposal: Proposal) -> list[Finding]:
    return judged_as_listed(proposal, partial(state_findings, proposal.answers))


def rules(proposal: Proposal) -> list[Finding]:
    if proposal.kind is Kind.NEW:
        return _judged(proposal)
    if proposal.target is None or proposal.kind is Kind.DEREGISTRATION:
        return []
    # A fault that the record already has must not hold up a new telephone number.
    known = set(state_findings({"kind": proposal.kind}, proposal.target.details()))
    if proposal.kind is Kind.OWNERSHIP_CHANGE:
        known = {finding for finding in known if not _is_personal(finding)}
    return [f for f in _judged(proposal) if f not in known]


def _is_personal(finding: Finding) -> bool:
    return finding.field.startswith(("owner", "contacts"))


def rules_for_a_buyer(proposal: Proposal) -> list[Finding]:
    """Judged on the buyer's own answers, since a finding could quote the holder's record."""
    answers = proposal.answers
    own = {"owner": proposal.details["owner"], "aircraft": answered(answers.get("aircraft"))}
    bare = {"kind": answers["kind"], "beacon": {"hex_id": answers["beacon"]["hex_id"]}}
    known = set(state_findings(bare, {}))
    return [
        finding
        for finding in state_findings(answers, own)
        if _is_personal(finding) or (finding not in known and finding.code != "required")
    ]


def about_the_licence(proposal: Proposal, has_licence: bool) -> Iterator[Finding]:
    state = current_state()
    is_expected = proposal.kind is Kind.OWNERSHIP_CHANGE or (
        proposal.kind is Kind.NEW and proposal.details["aircraft"] is not None
    )
    if state.needs_radio_licence and is_expected and not has_licence:
        message = Text("A copy of the aircraft's radio licence is missing. It can be sent later.")
        yield Finding(Level.WARNING, "licence_missing", "licence", message, str(state.regulation))
