"""A raft's /5 and /9 are one character apart, and both are sound: only the register can doubt."""

from collections.abc import Iterator

from beacons.filing import Kind
from beacons.findings import Finding
from beacons.rules.case import Case
from beacons.rules.slips import earlier_in_series
from registry.records.answers.reading import as_filing
from registry.records.entering.proposal import Proposal
from registry.records.models import Registration, Submission
from registry.state import current_state


def about_skipped_numbers(proposal: Proposal) -> Iterator[Finding]:
    state = current_state()
    if proposal.kind is not Kind.NEW or state.self_kept is None:
        return
    filing = as_filing(proposal.answers | proposal.details)
    if filing.beacon.elt_number or filing.hex_id_again or filing.checksum or filing.tester_readout:
        return
    case = Case.of(state, filing)
    for hex_id, finding in earlier_in_series(case) if case and state.self_kept(case) else ():
        known = (Registration.objects.all(), Submission.objects.open())
        if not any(rows.filter(short_id=hex_id).exists() for rows in known):
            yield finding
            return
