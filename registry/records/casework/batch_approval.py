"""Approving many submissions at once, where none of them needs a judgement of its own."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from accounts.models import User
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.language import say
from registry.records.answers.sections import by_name
from registry.records.assessment import review
from registry.records.casework.decide import approve
from registry.records.errors import Conflict, Refused
from registry.records.models import Submission
from registry.records.writing import remark, require_staff, writing

MAX_BATCH = 250
NOT_WAITING = Text("It is not waiting for review.")
NO_LICENCE = "licence_missing"  # a fleet's sheet has it on every row, so one note answers for all


@dataclass(frozen=True)
class Triage:
    submission: Submission
    concerns: list[Finding]  # any one of them calls for the submission's own page
    lacks_licence: bool
    overwrites: tuple[Any, Any]  # the register's answers, and those that would take their place


def triage(submission: Submission) -> Triage:
    assessment = review(submission)
    findings = [each for each in assessment.findings if each.level is not Level.NOTE]
    concerns = [finding for finding in findings if finding.code != NO_LICENCE]
    lacks_licence = len(concerns) < len(findings)
    if submission.contests:
        message = Text("It claims an ELT that another holds.")
        concerns.append(Finding(Level.WARNING, "claim", "", message))
    if submission.note:
        message = Text("Staff have left a note on it.")
        concerns.append(Finding(Level.WARNING, "noted", "", message))
    if submission.earlier_versions:
        message = Text("It has been corrected since it came in.")
        concerns.append(Finding(Level.WARNING, "answered", "", message))
    before, after = assessment.proposal.before(), by_name(assessment.proposal.details)
    # Of a further ELT, only what it says of a known owner or aircraft overwrites anything.
    parts = [part for part in after if before and (before[part] or assessment.proposal.target)]
    return Triage(submission, concerns, lacks_licence, (before, {p: after[p] for p in parts}))


@dataclass
class Batch:
    entered: list[str] = field(default_factory=list)  # references
    left: dict[str, str] = field(default_factory=dict)  # by reference, why it was not entered


def approve_many(references: Iterable[str], *, by: User, note: str = "") -> Batch:
    """Oldest first. Each is judged again in its turn, and one that fails stops no other.

    The note goes on each, and is needed for those without a licence.
    """
    require_staff(by)
    note, asked = remark(note, "note"), list(dict.fromkeys(references))
    if len(asked) > MAX_BATCH:
        message = Text("Give a list of %(limit)s entries at most.", limit=MAX_BATCH)
        raise Refused.because("invalid", "references", message)
    batch = Batch()
    for submission in Submission.objects.queue().filter(reference__in=asked).only("reference"):
        try:
            _approve_if_clean(submission, by, note)
        except Refused as refusal:
            batch.left[submission.reference] = " ".join(say(f.message) for f in refusal.findings)
        else:
            batch.entered.append(submission.reference)
    for reference in asked:
        if reference not in batch.entered:
            batch.left.setdefault(reference, say(NOT_WAITING))
    return batch


def _approve_if_clean(submission: Submission, by: User, note: str) -> None:
    with writing():
        current = Submission.objects.queue().filter(pk=submission.pk).first()
        if current is None:
            raise Conflict.because("wrong_status", "", NOT_WAITING)
        if concerns := triage(current).concerns:
            raise Conflict(concerns)
        approve(current, by=by, note=note)
