"""What has happened in the register since a form came in."""

from collections.abc import Iterator

from beacons.filing import Kind
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.records.assessment.consistency import HEX_ID, SAME_OWNER
from registry.records.entering.open_submissions import has_changed_hands
from registry.records.entering.proposal import Proposal
from registry.records.errors import REGISTRATION_ENDED
from registry.records.models import Registration, Submission

HOLDER_CHANGED = Finding(
    Level.ERROR,
    "holder_changed",
    HEX_ID,
    Text("The ELT has changed hands since this was filed. Reject or return it."),
)


def about_a_late_form(proposal: Proposal, correcting: Submission | None) -> Iterator[Finding]:
    """One that is typed in some time after it arrived, or that comes back corrected."""
    target = proposal.target
    is_its_record = correcting and target and correcting.registration_id == target.pk
    if target and (
        target.changed_hands_after(proposal.reported_at)
        or (correcting and is_its_record and _is_a_former_holders(correcting, target))
    ):
        yield HOLDER_CHANGED
    if proposal.kind is not Kind.OWNERSHIP_CHANGE:  # a seller is not told of its buyer's record
        yield from _overtaken(proposal)


def about_the_wait(submission: Submission, proposal: Proposal) -> Iterator[Finding]:
    target = proposal.target
    if target and not target.is_live:
        yield Finding(Level.ERROR, "registration_ended", HEX_ID, REGISTRATION_ENDED)
    elif target and has_changed_hands(submission, target):
        yield HOLDER_CHANGED
    elif (
        target
        and submission.contests
        and proposal.kind is Kind.OWNERSHIP_CHANGE
        and (proposal.is_from_holder or proposal.owner == target.owner)
    ):
        yield SAME_OWNER
    if _is_older_than_the_record(submission, proposal):
        message = Text(
            "This hex ID has been registered since this form came in. Check that the form still "
            "applies."
        )
        yield Finding(Level.WARNING, "registered_since", HEX_ID, message)
    if target and proposal.kind in (Kind.NEW, Kind.OWNERSHIP_CHANGE):
        for change in target.submissions.open().filter(kind=Kind.INFORMATION_CHANGE):
            message = Text(
                "Decide on %(reference)s first. It changes this record, and cannot be entered "
                "afterwards.",
                reference=change.reference,
            )
            yield Finding(Level.WARNING, "change_waiting", HEX_ID, message)
    yield from _overtaken(proposal)
    if submission.objected_at:
        message = Text("The present holder objects to this claim.")
        yield Finding(Level.WARNING, "objection", HEX_ID, message)


def _is_a_former_holders(submission: Submission, target: Registration) -> bool:
    return not submission.contests and has_changed_hands(submission, target)


def _is_older_than_the_record(submission: Submission, proposal: Proposal) -> bool:
    """An ID can return, so an old form could end its successor or revive an ended record."""
    if proposal.target:
        would_end_it = proposal.kind in (Kind.NEW, Kind.DEREGISTRATION)
        return would_end_it and proposal.target.reported_at > submission.received_at
    ended = Registration.objects.filter(short_id=submission.short_id, ended_at__isnull=False)
    return ended.filter(entered_at__gt=submission.received_at).exists()


def _overtaken(proposal: Proposal) -> Iterator[Finding]:
    for path in proposal.overtaken:
        message = Text("This answer has been changed since, and the newer one will be kept.")
        yield Finding(Level.NOTE, "overtaken", path, message)
