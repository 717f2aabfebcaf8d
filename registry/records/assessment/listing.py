"""What the State's aircraft register adds to the judging of a form."""

from collections.abc import Callable, Mapping
from typing import Any

from beacons.findings import Finding, Level
from beacons.text import Text
from registry.records.entering.proposal import Proposal
from registry.records.lookup.aircraft_register import Fitted, listed_particulars


def judged_as_listed(
    proposal: Proposal, judge: Callable[[Mapping[str, Any]], list[Finding]]
) -> list[Finding]:
    """The true address outweighs the State's formula. Differing from it is only a warning,
    since the aircraft register can be wrong or out of date."""
    details, beacon = proposal.details, Fitted.of(proposal.details)
    given = beacon.addresses()
    address = listed_particulars(beacon.mark).get("address") if given else None
    if not (address and details["aircraft"]):
        return judge(details)
    if given == {address}:
        findings = judge({**details, "aircraft": {**details["aircraft"], "address": address}})
        return [finding for finding in findings if finding.code != "address_off_formula"]
    known = Fitted.of(proposal.target.details()) if proposal.target else None
    if known and (known.mark, known.addresses()) == (beacon.mark, given):
        return judge(details)
    message = Text(
        "The aircraft register gives %(mark)s the 24-bit address %(address)s, not %(other)s. "
        "Check the mark, the address and the ID.",
        mark=beacon.mark,
        address=address,
        other=", ".join(sorted(given - {address})),
    )
    warning = Finding(Level.WARNING, "address_not_as_listed", "aircraft.address", message)
    return [*judge(details), warning]
