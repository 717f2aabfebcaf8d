"""The one way in: every channel files a submission here."""

import hashlib
import json
from collections.abc import Sequence
from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from accounts.models import User
from beacons.filing import Kind
from beacons.text import Text
from registry.language import reader_language
from registry.records import due
from registry.records.answers.comparing import differences
from registry.records.answers.reading import as_filing, read_answers
from registry.records.answers.sections import by_name
from registry.records.answers.values import YEARS
from registry.records.assessment import CLOCK_TOLERANCE, Assessment, assess, mark_is_anothers
from registry.records.assessment.claims import STOLEN, about_a_theft
from registry.records.assessment.people import NOBODY_LEFT
from registry.records.casework.announced_changes import (
    changes_answered_by,
    close_changes,
    reopen_changes,
)
from registry.records.casework.decide import Move, enter_submission, move
from registry.records.casework.owner_choice import (
    choose_owner,
    part_from_first_owner,
    parties_to,
    standing_choice,
)
from registry.records.entering.proposal import Proposal
from registry.records.entering.report_times import has_same_subject, repeated, restated
from registry.records.errors import Conflict, Refused
from registry.records.models import Attachment, OutstandingChange, Owner, Submission
from registry.records.writing import remark, require_staff, writing
from registry.state import current_state

MAX_CORRECTIONS = 50
FOR_STAFF = ("rival_submission", "miscoded", NOBODY_LEFT, STOLEN)  # findings that need a review
# A holder changes these without waiting for staff: a stale number is the greater danger.
CONTACT_DETAILS = (
    "contacts.", "owner.address", "owner.postal_code", "owner.city", "owner.country",
    "owner.phone_", "owner.fax", "owner.email", "aircraft.operations_", "beacon.notes",
)  # fmt: skip


def file_submission(
    raw: object,
    *,
    by: User,
    channel: str,
    attachments: Sequence[Attachment] = (),
    received_at: datetime | None = None,
    owner: Owner | None = None,
    override_reason: str = "",
    idempotency_key: str = "",
    quiet: bool = False,
    new_owner: bool = False,
) -> Submission:
    """File answers shaped like a REST submission, or raise `Refused` with the findings.

    `owner` is the known owner that it is for, and `new_owner` says that it is none of them. An
    account can name only its own. `received_at` and `override_reason` are for a form on paper.
    """
    if received_at or override_reason:
        require_staff(by)
    if received_at and received_at > timezone.now() + CLOCK_TOLERANCE:
        message = Text("This time is in the future. Give the time when the form arrived.")
        raise Refused.because("invalid", "received_at", message)
    if received_at and received_at.year not in YEARS:
        raise Refused.because("invalid", "received_at", Text("Give a time that has passed."))
    # Staff's `owner` has never been part of the digest, and old keys must still match.
    choice = [owner and owner.pk, new_owner] if new_owner or (owner and by.is_owner) else None
    digest = _digest([raw, choice] if choice else raw) if idempotency_key else ""
    with writing():
        if idempotency_key and (earlier := _filed_before(by, idempotency_key, digest)):
            return earlier
        submission = Submission(
            filed_by=by,
            channel=channel,
            language=reader_language(),
            received_at=received_at or timezone.now(),
            idempotency_key=idempotency_key,
            request_digest=digest,
            quiet=quiet,
        )
        choose_owner(submission, owner, new_owner)
        _receive(submission, raw, by, attachments, override_reason)
    return submission


def resubmit(
    submission: Submission,
    raw: object,
    *,
    by: User,
    attachments: Sequence[Attachment] = (),
    override_reason: str = "",
    owner: Owner | None = None,
    new_owner: bool = False,
) -> Submission:
    """Send an open submission again, corrected, under the same reference.

    One that still waits keeps its deadline and its place in the queue, unless it now is about
    another ELT or another kind of change.
    """
    if override_reason:
        require_staff(by)
    with writing():
        submission = move(submission, Move.RESUBMIT, by)
        if len(submission.earlier_versions) >= MAX_CORRECTIONS:
            message = Text(
                "This submission has been corrected %(limit)s times. Withdraw it and send a "
                "new one.",
                limit=MAX_CORRECTIONS,
            )
            raise Conflict.because("too_many_corrections", "", message)
        now, was_waiting = timezone.now(), submission.decided_at is None
        given = restated(submission.answers, submission)  # before its own time moves on
        submission.repeats = {path: at.isoformat() for path, at in given.items()}
        submission.earlier_versions.append(
            {
                "answers": submission.answers,
                "received_at": submission.received_at.isoformat(),
                "corrected_at": now.isoformat(),
                "message": submission.message,
            }
        )
        answers = read_answers(raw)[0]
        if not (owner or new_owner):
            owner, new_owner = standing_choice(submission, answers)
        was_of = parties_to(submission)
        choose_owner(submission, owner, new_owner)
        if not (was_waiting and has_same_subject(answers, submission)):
            submission.received_at = now
        submission.decided_by, submission.decided_at, submission.message = None, None, ""
        reopen_changes(submission)
        _receive(submission, raw, by, attachments, override_reason)
        if by.is_staff and submission.filed_by.is_staff:
            part_from_first_owner(submission, was_of)
    return submission


def object_to(submission: Submission, *, by: User, reason: str) -> None:
    """The present holder says that another's claim to its ELT is wrong."""
    reason = remark(reason, "reason", needed=Text("Say why you object."))
    with writing():
        claim = Submission.objects.claims_against(by).filter(pk=submission.pk)
        if not by.is_owner or not claim.update(objection=reason, objected_at=timezone.now()):
            raise PermissionDenied
        due.schedule(due.Job.OBJECTION, submission.pk)


def _digest(raw: object) -> str:
    return hashlib.sha256(json.dumps(raw, sort_keys=True, default=str).encode()).hexdigest()


def _filed_before(by: User, key: str, digest: str) -> Submission | None:
    earlier = by.submissions.filter(idempotency_key=key).first()
    # The filer may have left the account since, or the account may have handed the record over.
    is_readable = earlier and Submission.objects.visible_to(by).filter(pk=earlier.pk).exists()
    if earlier and not (is_readable and earlier.request_digest == digest):
        message = Text("This idempotency key was used for a different submission. Use a new key.")
        raise Conflict.because("idempotency_key_reused", "", message)
    return earlier


def _receive(
    submission: Submission,
    raw: object,
    by: User,
    attachments: Sequence[Attachment],
    override_reason: str,
) -> None:
    known = [*attachments, *(submission.attachments.all() if submission.pk else ())]
    correcting = submission if submission.pk else None
    assessment = assess(
        raw,
        by=by,
        has_licence=any(file.purpose == Attachment.Purpose.LICENCE for file in known),
        received_at=submission.reported_at,
        owner=submission.owner,
        new_owner=submission.owner_choice == Submission.OwnerChoice.NEW,
        correcting=correcting,
    )
    override_reason = remark(override_reason, "override_reason")
    if assessment.errors and not (override_reason and assessment.can_be_overridden):
        raise Refused(assessment.findings)
    submission.override_reason = override_reason if assessment.errors else ""
    told = submission.holder_id
    is_known_claim = submission.contests and submission.received_at < submission.reported_at
    at_once = _needs_no_review(assessment, by)
    _note_repeats(submission, assessment.proposal, at_once)
    _fill_in(submission, assessment)
    if submission.holder_id != told:
        submission.objection, submission.objected_at = "", None
    answered = changes_answered_by(submission)
    _set_lateness(submission, answered)
    submission.save()
    close_changes(answered, submission)
    for attachment in attachments:
        attachment.submission = submission
        attachment.save()

    if at_once:
        enter_submission(submission, assessment.proposal, by=by)
        return
    if submission.entry_due_at:
        if warning := current_state().entry_warning:
            due.schedule(due.Job.ENTRY_WARNING, submission.pk, submission.received_at + warning)
        due.schedule(due.Job.ENTRY_OVERDUE, submission.pk, submission.entry_due_at)
    if not submission.quiet:
        due.schedule(due.Job.RECEIPT, submission.pk)
    if submission.contests and not (is_known_claim and submission.holder_id == told):
        due.cancel(submission.pk, due.Job.CLAIM)
        due.schedule(due.Job.CLAIM, submission.pk)


def _note_repeats(submission: Submission, proposal: Proposal, at_once: bool) -> None:
    """A change of information gives only what changed, so what it says, it says anew.

    Its mark only names the aircraft, though, and without staff it speaks for contacts alone.
    """
    for path, at in repeated(proposal).items():
        is_unreviewed = at_once and not f"{path}.".startswith(CONTACT_DETAILS)
        if proposal.kind is not Kind.INFORMATION_CHANGE or path == "aircraft" or is_unreviewed:
            proposal.earlier[path] = min(at, proposal.time_of(path))
    submission.repeats = {path: at.isoformat() for path, at in proposal.earlier.items()}


def _fill_in(submission: Submission, assessment: Assessment) -> None:
    proposal = assessment.proposal
    # A replacement whose new ID is another's is a claim to that, before anything else.
    concerned = assessment.rival or proposal.target
    submission.kind = proposal.kind.value
    submission.organisation_id = proposal.organisation_id
    submission.answers, submission.details = proposal.answers, proposal.details
    submission.findings = [
        finding.to_json() for finding in assessment.findings if finding.code != STOLEN
    ]
    submission.set_search_keys(proposal.details)
    submission.registration = concerned
    submission.holder = concerned.owner if concerned else None
    if proposal.kind is Kind.NEW:
        # It stays that owner's form even if the owner's details change while it waits.
        submission.owner = proposal.owner
    elif proposal.kind is not Kind.OWNERSHIP_CHANGE:
        submission.owner, submission.owner_choice = None, ""
    if proposal.kind is Kind.OWNERSHIP_CHANGE:
        submission.contests = not proposal.is_from_holder
    else:
        submission.contests = assessment.rival is not None or proposal.displaces_holder


def _set_lateness(submission: Submission, answered: Sequence[OutstandingChange]) -> None:
    """A late report is recorded as late, never refused. A correction keeps its first receipt."""
    times = [as_filing(submission.answers).changed_at, *(c.changed_at for c in answered)]
    submission.changed_at = min(filter(None, times), default=None)
    first = submission.earlier_versions[:1]
    received_at = (
        datetime.fromisoformat(first[0]["received_at"]) if first else submission.received_at
    )
    waited = received_at - (submission.changed_at or received_at)
    allowed = current_state().change_deadline
    submission.late = allowed is not None and waited > allowed


def _needs_no_review(assessment: Assessment, by: User) -> bool:
    proposal = assessment.proposal
    if not by.is_owner or assessment.rival or proposal.kind is Kind.OWNERSHIP_CHANGE:
        return False
    if any(each.code in FOR_STAFF for each in (*assessment.findings, *about_a_theft(proposal))):
        return False
    changes = differences(proposal.before(), proposal.details)
    only_contacts = changes and all(change.path.startswith(CONTACT_DETAILS) for change in changes)
    if proposal.kind is Kind.INFORMATION_CHANGE and only_contacts:
        return True
    # Life rafts are the holder's own list (LFS 2007:30 §§ 23-24), but no way round staff for
    # what the raft shares with other ELTs, nor onto somebody else's aircraft.
    state, target = current_state(), proposal.target
    shared = [row for row in (proposal.owner, proposal.aircraft) if row]
    return (
        state.is_self_kept(as_filing(proposal.answers | proposal.details))
        and (target is None or state.is_self_kept(as_filing(target.details())))
        and all(
            change.path.startswith(CONTACT_DETAILS)
            for row in shared
            for change in differences(
                {row.SECTION: row.answers()}, {row.SECTION: by_name(proposal.details)[row.SECTION]}
            )
        )
        and not mark_is_anothers(proposal)
    )
