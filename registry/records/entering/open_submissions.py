"""Keeps open submissions in step with the register. Call what writes while `writing`."""

from django.db.models import Q

from beacons.filing import Kind
from registry.records import due
from registry.records.entering.proposal import Proposal, propose
from registry.records.models import Registration, Submission


def proposal_of(submission: Submission) -> Proposal:
    """What entering it would do to today's register."""
    concerned = submission.registration_id
    if submission.kind == Kind.NEW and submission.contests:
        concerned = None
    return propose(
        submission.answers,
        reported_at=submission.reported_at,
        organisation_id=submission.organisation_id,
        target=Registration.objects.with_details().get(pk=concerned) if concerned else None,
        owner=submission.owner,
        earlier=submission.earlier_times(),
    )


def has_changed_hands(submission: Submission, target: Registration) -> bool:
    """A claim may follow an older one. Any other form is for the holder of its day alone."""
    return target.changed_hands_after(submission.reported_at) or (
        not submission.contests and target.owner_id != submission.holder_id
    )


def refresh_waiting(affected: Q, *, except_for: Submission | None = None) -> None:
    """The rescue desk reads a submission's `details`, so they must lose a number that has gone."""
    waiting = Submission.objects.open().filter(affected)
    for submission in waiting.exclude(pk=except_for.pk if except_for else 0):
        proposal = proposal_of(submission)
        target = proposal.target
        is_void = target and has_changed_hands(submission, target)
        if not is_void and proposal.details != submission.details:
            submission.details = proposal.details
            submission.set_search_keys(proposal.details)
            submission.save()


def pass_on_claims(sold: Registration, sale: Submission) -> None:
    """A later claim now contests the buyer, who is told of it and may object in its turn."""
    later = sold.submissions.open().filter(contests=True, received_at__gte=sale.received_at)
    for claim in later.exclude(pk=sale.pk):
        # The seller's objection is still evidence for staff, and is not for the buyer to read.
        claim.note = "\n".join(filter(None, [claim.note, claim.objection]))
        claim.holder, claim.objection, claim.objected_at = sold.owner, "", None
        claim.save()
        due.cancel(claim.pk, due.Job.CLAIM)
        if claim.organisation_id is None or claim.organisation_id != sold.owner.organisation_id:
            due.schedule(due.Job.CLAIM, claim.pk)
