"""A form can repeat an answer without reporting it anew. Such an answer keeps its older time.

Otherwise a corrected form, or a further ELT's form filled in from the register, would bring back
a telephone number that has been changed meanwhile.
"""

from datetime import datetime
from typing import Any

from beacons.filing import Kind
from beacons.marks import mark_key
from registry.records.answers.reading import Answers
from registry.records.entering.proposal import Proposal
from registry.records.models import Submission

Times = dict[str, datetime]  # by path


def restated(answers: Answers, returned: Submission) -> Times:
    """The answers that a correction leaves as they were."""
    if not has_same_subject(answers, returned):
        return {}
    old, new = _by_path(returned.answers), _by_path(answers)
    same = {path for path in old.keys() & new.keys() if old[path] == new[path]}
    if "aircraft" not in same:  # the same colour on another aircraft is another answer
        same = {path for path in same if not path.startswith("aircraft.")}
    earlier = returned.earlier_times()
    return {path: earlier.get(path, returned.reported_at) for path in same}


def has_same_subject(answers: Answers, corrected: Submission) -> bool:
    old = corrected.answers
    return (answers["kind"], answers["beacon"]["hex_id"]) == (old["kind"], old["beacon"]["hex_id"])


def _by_path(answers: Answers) -> dict[str, Any]:
    given = {
        f"{section}.{name}": value
        for section in ("beacon", "owner", "aircraft")
        for name, value in (answers.get(section) or {}).items()
    }
    if "contacts" in answers:
        given["contacts"] = answers["contacts"]
    if "aircraft" in answers:
        aircraft = answers["aircraft"]
        given["aircraft"] = aircraft and mark_key(aircraft.get("mark", ""))
    return given


def repeated(proposal: Proposal) -> Times:
    """The answers that say what the register says already, with the register's times."""
    target, times = proposal.target, {}
    changed = target if proposal.kind is not Kind.NEW else None
    for row in filter(None, (changed, proposal.owner, proposal.aircraft)):
        known = row.answers()
        for name, value in proposal.applied.get(row.SECTION, {}).items():
            if value == known[name]:
                times[f"{row.SECTION}.{name}"] = row.time_of(name)
    if target and proposal.answers.get("contacts") == target.contacts:
        times["contacts"] = target.time_of("contacts")
    if target and target.aircraft and proposal.aircraft == target.aircraft:
        times["aircraft"] = target.time_of("aircraft")
    return times
