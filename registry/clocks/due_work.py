"""Does the work that is due. Safe to run twice, late, or on two workers at once."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from registry.clocks import departure_mail, holder_mail, outbox, submission_mail
from registry.clocks.letters import Letter
from registry.records.due import Job
from registry.records.models import DueWork, OutstandingChange, Owner, Proof, Submission

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Handler:
    # The subjects for which the job still makes sense; for any other it is simply dropped.
    subjects: QuerySet[Any]
    write: Callable[[Sequence[Any]], list[Letter]]
    batch: int = 1  # more than one where a single mail can cover them all


def _each(subjects: QuerySet[Any], write: Callable[[Any], list[Letter]]) -> Handler:
    return Handler(subjects, lambda one: write(one[0]))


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
    Job.CLAIM: _each(_submissions, submission_mail.claim),
    Job.OBJECTION: _each(_submissions, submission_mail.objection),
    Job.TRANSFERRED: _each(_submissions, submission_mail.transferred),
    Job.ERASE_CODING: Handler(_submissions, departure_mail.erase_coding, 500),
    Job.ENTRY_WARNING: Handler(Submission.objects.queue(), submission_mail.entry_warning, 500),
    Job.ENTRY_OVERDUE: Handler(Submission.objects.queue(), submission_mail.entry_overdue, 500),
    Job.PROOF: Handler(_proofs, holder_mail.proofs, 25),
    Job.PROOF_OVERDUE: Handler(_proofs, holder_mail.proofs_overdue, 500),
    Job.BUYER: _each(_changes, holder_mail.buyer),
    Job.CHANGE_REMINDER: Handler(_changes, holder_mail.change_reminders, 500),
    Job.CHANGE_OVERDUE: Handler(_changes, holder_mail.changes_overdue, 500),
    Job.INVITATION: _each(Owner.objects.exclude(invitation=""), holder_mail.invitation),
}


def waiting() -> QuerySet[DueWork]:
    now = timezone.now()
    is_ready = Q(retry_at=None) | Q(retry_at__lte=now)
    return DueWork.objects.filter(is_ready, due_at__lte=now).order_by("due_at", "pk")


def do_due_work() -> None:
    while first := waiting().first():
        handler = HANDLERS[Job(first.job)]
        # After a failure each goes alone, so that one bad subject cannot hold up the others.
        alike = waiting().filter(job=first.job, attempts=0)
        batch = [first] if first.attempts else list(alike[: handler.batch])
        try:
            _do(handler, batch)
        except (OperationalError, InterfaceError):
            raise
        except Exception:
            logger.exception("Due work failed.", extra={"job": first.job, "subject": first.subject})
            DueWork.objects.filter(pk__in=[work.pk for work in batch]).update(
                attempts=first.attempts + 1,
                retry_at=timezone.now() + outbox.retry_delay(first.attempts),
            )


def _do(handler: Handler, batch: list[DueWork]) -> None:
    subjects = list(handler.subjects.filter(pk__in=[work.subject for work in batch]))
    # Drawing a PDF is slow, so the mail is written before the transaction that stores it.
    written = handler.write(subjects) if subjects else []
    with transaction.atomic():
        removed, _kinds = DueWork.objects.filter(pk__in=[work.pk for work in batch]).delete()
        if removed != len(batch):  # some were done or cancelled meanwhile: take the rest again
            transaction.set_rollback(True)
            return
        for letter in written:
            outbox.store(letter.message, letter.proof_ids)
