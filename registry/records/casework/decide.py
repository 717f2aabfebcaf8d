"""What becomes of a submission: entered, returned, rejected or withdrawn."""

from enum import Enum

from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accounts.models import User
from beacons.filing import Kind
from beacons.text import Text
from registry.language.middleware import default_language
from registry.records import due
from registry.records.assessment import review
from registry.records.casework.announced_changes import reopen_changes
from registry.records.casework.invitations import invited_owner, issue_invitation
from registry.records.entering.enter import Cause, enter
from registry.records.entering.open_submissions import refresh_waiting
from registry.records.entering.proposal import Proposal
from registry.records.errors import Conflict
from registry.records.models import Submission
from registry.records.writing import remark, require_staff, writing

Status = Submission.Status


class Move(Enum):
    """Each move, from which statuses, to which."""

    APPROVE = (Submission.OPEN, Status.ENTERED)  # a question may be answered by telephone
    RETURN = ((Status.PENDING,), Status.RETURNED)
    REJECT = (Submission.OPEN, Status.REJECTED)
    WITHDRAW = (Submission.OPEN, Status.WITHDRAWN)
    RESUBMIT = (Submission.OPEN, Status.PENDING)


def move(submission: Submission, how: Move, by: User) -> Submission:
    """The submission as it is now, with its new status not yet saved. Call it while `writing`."""
    current = Submission.objects.visible_to(by).filter(pk=submission.pk).first()
    if current is None:
        raise PermissionDenied
    sources, status = how.value
    if current.status not in sources:
        message = Text(
            "This cannot be done, because the submission's status is now: %(status)s.",
            status=current.get_status_display(),
        )
        raise Conflict.because("wrong_status", "", message)
    current.status = status
    due.cancel(current.pk, due.Job.ENTRY_WARNING, due.Job.ENTRY_OVERDUE, due.Job.DECISION)
    return current


def approve(submission: Submission, *, by: User, note: str = "", version: str = "") -> Submission:
    """Enter it in the register. With any warning or error standing, the note must say why.

    `version` is the one that was reviewed, if a later one is not to be entered unseen.
    """
    require_staff(by)
    with writing():
        if version and version != Submission.objects.get(pk=submission.pk).version:
            message = Text("This submission has changed since you reviewed it. Review it again.")
            raise Conflict.because("changed_since_review", "version", message)
        submission = move(submission, Move.APPROVE, by)
        assessment = review(submission)
        if not assessment.can_be_overridden:
            raise Conflict(assessment.errors)
        if assessment.rival:
            message = Text(
                "This hex ID already has a live registration. Return the submission and ask for "
                "a change of ownership, or de-register the other record first."
            )
            raise Conflict.because("hex_id_taken", "beacon.hex_id", message)
        why = Text("This submission has warnings or errors. Say in the note why it is approved.")
        submission.note = remark(note, "note", needed=why if assessment.needs_note else None)
        enter_submission(submission, assessment.proposal, by=by)
    return submission


def return_with_question(submission: Submission, *, by: User, question: str) -> Submission:
    question = remark(
        question, "question", needed=Text("Say what the owner must answer or correct.")
    )
    return _answer(submission, Move.RETURN, by, question)


def reject(submission: Submission, *, by: User, reason: str) -> Submission:
    reason = remark(reason, "reason", needed=Text("Say why the submission is rejected."))
    return _answer(submission, Move.REJECT, by, reason)


def withdraw(submission: Submission, *, by: User) -> Submission:
    with writing():
        submission = move(submission, Move.WITHDRAW, by)
        _record_decision(submission, by)
        reopen_changes(submission)
    return submission


def take_back(submission: Submission, *, by: User, requeue: bool) -> None:
    """Its entry has been undone. Call it while `writing`."""
    due.cancel(submission.pk, due.Job.DECISION, due.Job.TRANSFERRED, due.Job.ERASE_CODING)
    submission.status, submission.decided_by, submission.decided_at = Status.PENDING, None, None
    submission.save()
    if requeue:
        refresh_waiting(Q(pk=submission.pk))
        return
    # Staff's own reason may speak of another party.
    with translation.override(submission.language or default_language()):
        message = _(
            "It was entered in the register by mistake, and that has been undone. Contact us if "
            "it should stand."
        )
    _answer(submission, Move.REJECT, by, message)


def _answer(submission: Submission, how: Move, by: User, message: str) -> Submission:
    require_staff(by)
    with writing():
        submission = move(submission, how, by)
        submission.message = message
        _record_decision(submission, by)
        if how is Move.REJECT:
            reopen_changes(submission)
        due.schedule(due.Job.DECISION, submission.pk)
    return submission


def _record_decision(submission: Submission, by: User) -> None:
    submission.decided_by, submission.decided_at = by, timezone.now()
    submission.save()


def enter_submission(submission: Submission, proposal: Proposal, *, by: User) -> None:
    is_sold_on = proposal.kind is Kind.OWNERSHIP_CHANGE and proposal.is_from_holder
    registration = enter(proposal, Cause(by, submission.channel, submission))
    submission.status, submission.details = Status.ENTERED, proposal.details
    submission.set_search_keys(proposal.details)
    submission.registration, submission.owner = registration, registration.owner
    _record_decision(submission, by)
    if not submission.quiet:
        due.schedule(due.Job.DECISION, submission.pk)
    buyer = registration.owner
    if (
        is_sold_on
        and buyer.email
        and not (buyer.organisation_id or invited_owner(buyer.invitation))
    ):
        issue_invitation(buyer, buyer.email)
