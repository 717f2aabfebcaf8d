"""Mail that is given up leaves a task for staff, and is kept for a while to be sent again."""

import logging
from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.clocks.models import Mail
from registry.records import due
from registry.records.entering import proofs
from registry.records.models import Registration, StaffTask, Submission

logger = logging.getLogger(__name__)

KEPT_FOR = timedelta(days=30)
MOST_NAMED = 20  # mails on one task


@transaction.atomic
def give_up(mail: Mail) -> None:
    logger.error("Mail given up.", extra={"mail": mail.pk, "error": mail.last_error})
    proofs.send_by_post(mail.proof_ids)
    task = _task_for(mail)
    message = Text(
        "The mail “%(subject)s” could not be delivered to %(address)s (%(error)s). Tell them "
        "another way, and ask for an address that works.",
        subject=mail.content["subject"],
        address=mail.recipient,
        error=mail.last_error,
    )
    finding = Finding(Level.WARNING, "mail_undelivered", "", message).to_json()
    if finding not in task.findings:
        task.findings = [*task.findings, finding][-MOST_NAMED:]
    task.save()
    mail.given_up_at, mail.task = timezone.now(), task
    mail.save()


def _task_for(mail: Mail) -> StaffTask:
    """One open task for each address, on the record that the mail or the address belongs to."""
    tasks = StaffTask.objects.open().filter(cause=StaffTask.Cause.MAIL)
    if task := tasks.filter(text=mail.recipient).first():
        return task
    address, live = mail.recipient, Registration.objects.live().order_by("pk")
    ways = (
        Q(proofs__in=mail.proof_ids),
        Q(outstanding_changes__buyer_email=address, outstanding_changes__closed_at=None),
        Q(owner__email=address) | Q(owner__invited_email=address),
        Q(owner__organisation__members__email=address),
    )
    record = next(filter(None, (live.filter(way).first() for way in ways)), None)
    filed = Q(filed_by__email=address) | Q(details__owner__email=address)
    about = record or Submission.objects.open().filter(filed).first()
    return StaffTask(
        cause=StaffTask.Cause.MAIL,
        hex_id=about.hex_id if about else "",
        registration=record,
        text=address,
    )


@transaction.atomic
def send_again(*, by: User) -> int:
    """After a fault of the server's is mended. What is refused again opens a new task."""
    now, mails = timezone.now(), Mail.given_up.all()
    settled = StaffTask.objects.open().filter(pk__in=mails.values("task"))
    settled.update(closed_at=now, closed_by=by)
    due.nudge()
    return mails.update(
        given_up_at=None, task=None, created_at=now, retry_at=now, deferrals=0, deferred_at=None
    )


def forget_old_mail() -> None:
    Mail.given_up.filter(given_up_at__lte=timezone.now() - KEPT_FOR).delete()
