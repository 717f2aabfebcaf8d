"""Keeps open submissions in step with the register. Call what writes while `writing`."""

from django.db.models import Q

from beacons.filing import Kind
from registry.records import due
from registry.records.entering.identity import conflicts
from registry.records.entering.namesakes import entered_meanwhile
from registry.records.entering.proposal import Proposal, propose
from registry.records.models import Registration, Submission


def proposal_of(submission: Submission) -> Proposal:
    """What entering it would do to today's register."""
    return propose(
        submission.answers,
        reported_at=submission.reported_at,
        organisation_id=submission.organisation_id,
        target=_target_of(submission),
        owner=submission.owner or entered_meanwhile(submission),
        new_owner=submission.owner_choice == Submission.OwnerChoice.NEW,
        earlier=submission.earlier_times(),
    )


def _target_of(submission: Submission) -> Registration | None:
    records, concerned = Registration.objects.with_details(), submission.registration_id
    if not (submission.kind == Kind.NEW and submission.contests):
        return records.get(pk=concerned) if concerned else None
    # It hangs on the record that it contests, which need not be the one that it replaces.
    if not (replaces := submission.answers.get("replaces")):
        return None
    its_own = Q(owner=submission.owner_id or 0) | Q(
        owner__organisation=submission.organisation_id or 0
    )
    return records.for_hex(replaces).filter(Q(pk=concerned) | its_own).first()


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
        _contest(claim, sold)


def _contest(claim: Submission, record: Registration) -> None:
    # An earlier holder's objection is still evidence for staff, and is not for this one to read.
    claim.note = "\n".join(filter(None, [claim.note, claim.objection]))
    claim.registration, claim.holder, claim.contests = record, record.owner, True
    claim.objection, claim.objected_at = "", None
    claim.save()
    due.cancel(claim.pk, due.Job.CLAIM)
    if claim.organisation_id is None or claim.organisation_id != record.owner.organisation_id:
        due.schedule(due.Job.CLAIM, claim.pk)


def raise_claims(entered: Registration, *, except_for: Submission | None) -> None:
    """Another's form that waits for the same ID now contests its holder, who is told."""
    holder = entered.owner
    waiting = Submission.objects.open().filter(short_id=entered.short_id, kind=Kind.NEW)
    for rival in waiting.exclude(pk=except_for.pk if except_for else 0):
        if rival.organisation_id:
            is_holders = rival.organisation_id == holder.organisation_id
        else:  # the same paper may have been typed twice
            is_holders = not conflicts(rival.details["owner"], holder.answers())
        if not is_holders:
            _contest(rival, entered)
