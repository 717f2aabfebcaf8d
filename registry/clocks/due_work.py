"""Does the work that is due. Safe to run twice, late, or on two workers at once."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from hashlib import sha256
from typing import Any

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import Case, Q, QuerySet, When
from django.utils import timezone

from registry.clocks import departure_mail, holder_mail, outbox, submission_mail
from registry.clocks.letters import Letter
from registry.clocks.models import Pause, Priority
from registry.language.plb_wording import worded_for
from registry.records.due import Job
from registry.records.models import DueWork, OutstandingChange, Owner, Proof, Submission

logger = logging.getLogger(__name__)

NO_REPEAT_FOR = timedelta(days=1)
PRIORITIES: dict[str, Priority] = {
    **dict.fromkeys((Job.CLAIM, Job.OBJECTION, Job.TRANSFERRED, Job.BUYER), Priority.URGENT),
    **dict.fromkeys((Job.ENTRY_WARNING, Job.ENTRY_OVERDUE, Job.PROOF_OVERDUE), Priority.URGENT),
    **dict.fromkeys((Job.CHANGE_REMINDER, Job.CHANGE_OVERDUE), Priority.URGENT),
    **dict.fromkeys((Job.RECEIPT, Job.DECISION, Job.INVITATION), Priority.ORDINARY),
}  # any other job is bulk


@dataclass(frozen=True)
class Handler:
    # The subjects for which the job still makes sense; for any other it is simply dropped.
    subjects: QuerySet[Any]
    write: Callable[[Sequence[Any]], list[Letter]]
    batch: int = 1  # more than one where a single mail can cover them all
    # Where a stranger can cause the mail at will: what makes one a repeat of another.
    repeat_key: Callable[[Any], str] | None = None


def _each(
    subjects: QuerySet[Any],
    write: Callable[[Any], list[Letter]],
    repeat_key: Callable[[Any], str] | None = None,
) -> Handler:
    return Handler(subjects, lambda one: write(one[0]), repeat_key=repeat_key)


def _beacon_type(subject: object) -> str:
    if isinstance(subject, Submission):
        return str(subject.details["beacon"]["type"])
    record = subject.registration if isinstance(subject, OutstandingChange) else subject
    return getattr(record, "type", "")


def _same_claim(claim: Submission) -> str:
    claimant = claim.organisation_id or claim.details["owner"]["name"]
    return f"{claim.registration_id} {claim.holder_id} {claimant}"


def _same_buyer(change: OutstandingChange) -> str:
    return f"{change.registration_id} {change.buyer_email}"


_submissions = Submission.objects.all()
_proofs = Proof.objects.outstanding().select_related(
    "registration__owner", "registration__aircraft"
)
_changes = OutstandingChange.objects.open().select_related(
    "registration__owner", "registration__aircraft"
)
HANDLERS = {
    Job.RECEIPT: _each(_submissions, submission_mail.receipt),
    Job.DECISION: _each(_submissions, submission_mail.decision),
    Job.CLAIM: _each(_submissions, submission_mail.claim, _same_claim),
    Job.OBJECTION: _each(_submissions, submission_mail.objection),
    Job.TRANSFERRED: _each(_submissions, submission_mail.transferred),
    Job.ERASE_CODING: Handler(_submissions, departure_mail.erase_coding, 500),
    Job.ENTRY_WARNING: Handler(Submission.objects.queue(), submission_mail.entry_warning, 500),
    Job.ENTRY_OVERDUE: Handler(Submission.objects.queue(), submission_mail.entry_overdue, 500),
    Job.PROOF: Handler(_proofs, holder_mail.proofs, 25),
    Job.PROOF_OVERDUE: Handler(_proofs, holder_mail.proofs_overdue, 500),
    Job.BUYER: _each(_changes, holder_mail.buyer, _same_buyer),
    Job.CHANGE_REMINDER: Handler(_changes, holder_mail.change_reminders, 500),
    Job.CHANGE_OVERDUE: Handler(_changes, holder_mail.changes_overdue, 500),
    Job.INVITATION: _each(Owner.objects.exclude(invitation=""), holder_mail.invitation),
}


def waiting() -> QuerySet[DueWork]:
    now = timezone.now()
    is_ready = Q(retry_at=None) | Q(retry_at__lte=now)
    priority = Case(
        *(When(job=job, then=int(rank)) for job, rank in PRIORITIES.items()),
        default=int(Priority.BULK),
    )
    return DueWork.objects.filter(is_ready, due_at__lte=now).order_by(priority, "due_at", "pk")


def do_due_work() -> None:
    while do_next_batch():
        pass


def do_next_batch() -> bool:
    """The most urgent work that waits; says whether there was any."""
    first = waiting().first()
    if first is None:
        return False
    batch = [first]
    try:
        handler = HANDLERS[Job(first.job)]
        # After a failure each goes alone, so that one bad subject cannot hold up the others.
        if not first.attempts and handler.batch > 1:
            batch = list(waiting().filter(job=first.job, attempts=0)[: handler.batch])
        _do(first.job, handler, batch)
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        logger.exception("Due work failed.", extra={"job": first.job, "subject": first.subject})
        DueWork.objects.filter(pk__in=[work.pk for work in batch]).update(
            attempts=first.attempts + 1,
            retry_at=timezone.now() + outbox.retry_delay(first.attempts),
        )
    return True


def _do(job: str, handler: Handler, batch: list[DueWork]) -> None:
    subjects = list(handler.subjects.filter(pk__in=[work.subject for work in batch]))
    # Drawing a PDF is slow, so the mail is written before the transaction that stores it.
    with worded_for(*map(_beacon_type, subjects)):
        written = handler.write(subjects) if subjects else []
    with transaction.atomic():
        removed, _kinds = DueWork.objects.filter(pk__in=[work.pk for work in batch]).delete()
        if removed != len(batch):  # some were done or cancelled meanwhile: take the rest again
            transaction.set_rollback(True)
            return
        if written and handler.repeat_key and _is_repeat(job, handler.repeat_key(subjects[0])):
            return
        for letter in written:
            outbox.store(letter.message, letter.proof_ids, PRIORITIES.get(job, Priority.BULK))


def _is_repeat(job: str, what: str) -> bool:
    now, key = timezone.now(), f"{job}:{sha256(what.encode()).hexdigest()}"
    Pause.objects.filter(key=key, until__lte=now).delete()
    return not Pause.objects.get_or_create(key=key, defaults={"until": now + NO_REPEAT_FOR})[1]
