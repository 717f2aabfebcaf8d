"""All mail is stored first, in the transaction that causes it, and sent by a worker."""

import logging
from base64 import b64decode, b64encode
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from datetime import timedelta
from email.utils import make_msgid, parseaddr
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, EmailMultiAlternatives
from django.core.mail.backends.base import BaseEmailBackend
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from registry.clocks import mail_server, undelivered
from registry.clocks.mail_server import Failure, Fault
from registry.clocks.models import Mail, Priority
from registry.clocks.worker_locks import turn
from registry.records import due
from registry.records.entering import proofs

logger = logging.getLogger(__name__)

FIRST_RETRY = timedelta(seconds=5)
LONGEST_RETRY = timedelta(minutes=10)
# A server that is down is tried for ever. A message that it puts off is given up after this.
GIVE_UP_AFTER = timedelta(days=3)
FEWEST_DEFERRALS = 4  # so that days without a worker do not count as days of trying
LONGEST_UNANSWERED_RETRY = timedelta(hours=12)
# A message that the server is slow over keeps its connection, and the next opens another.
SLOW_SECONDS = 3.0
MOST_CONNECTIONS = 8


class OutboxBackend(BaseEmailBackend):
    """What comes this way answers somebody's act: a sign-in link, or a notice of a test."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        addressed = (message for message in email_messages if message.recipients())
        return len([store(message, priority=Priority.URGENT) for message in addressed])


def store(
    message: EmailMessage, proof_ids: Sequence[int] = (), priority: Priority = Priority.ORDINARY
) -> Mail:
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    mail = Mail.objects.create(
        message_id=make_msgid(domain=domain),
        content=_packed(message),
        proof_ids=list(proof_ids),
        priority=priority,
    )
    due.nudge()
    return mail


def _packed(message: EmailMessage) -> dict[str, Any]:
    return {
        "subject": " ".join(str(message.subject).split()),  # a line break would start a header
        "body": str(message.body),
        "from_email": message.from_email,
        "to": list(message.to),
        "cc": list(message.cc),
        "bcc": list(message.bcc),
        "reply_to": list(message.reply_to),
        "headers": message.extra_headers,
        "alternatives": [list(other) for other in getattr(message, "alternatives", ())],
        "attachments": [
            [name, b64encode(data if isinstance(data, bytes) else data.encode()).decode(), kind]
            for name, data, kind in message.attachments
        ],
    }


def _unpacked(mail: Mail) -> EmailMessage:
    content = mail.content | {
        "headers": mail.content["headers"]
        | {"Message-ID": mail.message_id, "Auto-Submitted": "auto-generated"},
        "attachments": [(n, b64decode(data), k) for n, data, k in mail.content["attachments"]],
    }
    return EmailMultiAlternatives(**content)


def _waiting() -> QuerySet[Mail]:
    return Mail.objects.filter(retry_at__lte=timezone.now()).order_by("priority", "pk")


def deliver(enough: int | None = None) -> bool:
    """Send what is waiting, the most urgent first. Says whether it stopped at `enough` mails.

    Each mail is removed after sending, so a crash can lose none.
    """
    if not _waiting().exists():
        return False
    with turn("outbox") as is_ours, ThreadPoolExecutor(MOST_CONNECTIONS) as connections:
        sending: dict[Future[Failure | None], Mail] = {}
        started = 0
        while is_ours:
            if enough and started >= enough and not sending:
                return True
            others = _waiting().exclude(pk__in=[mail.pk for mail in sending.values()])
            if len(sending) < MOST_CONNECTIONS and (mail := others.first()):
                sending[connections.submit(_send, mail)] = mail
                started += 1
            elif not sending:
                break
            for done in wait(sending, SLOW_SECONDS, FIRST_COMPLETED).done:
                _record(sending.pop(done), done.result())
    return False


def _send(mail: Mail) -> Failure | None:
    try:
        message = _unpacked(mail)
    except Exception as error:
        return Failure(Fault.REFUSED, type(error).__name__)
    return mail_server.hand_over(message)


@transaction.atomic
def _record(mail: Mail, failure: Failure | None) -> None:
    if failure is None:
        if mail_server.reaches_people():
            proofs.mark_mailed(mail.proof_ids)
        else:
            proofs.send_by_post(mail.proof_ids)
        mail.delete()
        Mail.objects.filter(deferrals__gt=0, own_fault=False).update(own_fault=True)
        return
    now = timezone.now()
    _postpone(mail, failure)
    if failure.fault is Fault.SERVER:
        _waiting().update(retry_at=mail.retry_at)
        Mail.objects.filter(deferrals__gt=0).update(deferrals=0, deferred_at=None, own_fault=False)
    elif failure.fault is Fault.REFUSED or (
        mail.deferrals >= FEWEST_DEFERRALS and now - (mail.deferred_at or now) > GIVE_UP_AFTER
    ):
        undelivered.give_up(mail)


def retry_delay(attempts: int) -> timedelta:
    return min(FIRST_RETRY * 2 ** min(attempts, 10), LONGEST_RETRY)


def _postpone(mail: Mail, failure: Failure) -> None:
    now, delay = timezone.now(), retry_delay(mail.attempts)
    if failure.fault is Fault.UNANSWERED:  # each try may put another copy in the mailbox
        delay = min(FIRST_RETRY * 8 ** min(mail.deferrals, 10), LONGEST_UNANSWERED_RETRY)
    if failure.fault not in (Fault.SERVER, Fault.SENDER):
        mail.deferrals, mail.deferred_at = mail.deferrals + 1, mail.deferred_at or now
    mail.own_fault |= failure.fault is Fault.MAILBOX_BUSY
    mail.retry_at, mail.attempts, mail.last_error = now + delay, mail.attempts + 1, failure.error
    mail.save()
    logger.warning("Mail not sent.", extra={"mail": mail.pk, "error": mail.last_error})
