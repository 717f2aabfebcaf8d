"""All mail is stored first, in the transaction that causes it, and sent by a worker."""

import logging
import smtplib
from base64 import b64decode, b64encode
from collections.abc import Sequence
from datetime import timedelta
from email.utils import make_msgid, parseaddr
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, EmailMultiAlternatives, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from registry.clocks.models import Mail
from registry.clocks.worker_locks import turn
from registry.records import due
from registry.records.entering import proofs

logger = logging.getLogger(__name__)

FIRST_RETRY = timedelta(seconds=5)
LONGEST_RETRY = timedelta(minutes=10)
# A server that is down is tried for ever. A message that it refuses is given up after this.
GIVE_UP_AFTER = timedelta(days=3)
TOO_LARGE = 552


class OutboxBackend(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        return len([store(message) for message in email_messages if message.recipients()])


def store(message: EmailMessage, proof_ids: Sequence[int] = ()) -> Mail:
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    mail = Mail.objects.create(
        message_id=make_msgid(domain=domain), content=_packed(message), proof_ids=list(proof_ids)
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
        "headers": mail.content["headers"] | {"Message-ID": mail.message_id},
        "attachments": [(n, b64decode(data), k) for n, data, k in mail.content["attachments"]],
    }
    return EmailMultiAlternatives(**content)


def _waiting() -> QuerySet[Mail]:
    return Mail.objects.filter(retry_at__lte=timezone.now()).order_by("pk")


def deliver() -> None:
    """Send what is waiting. Each mail is removed after sending, so a crash can lose none."""
    if not _waiting().exists():
        return
    with turn("outbox") as is_ours:
        while is_ours and (mail := _waiting().first()):
            try:
                get_connection(settings.ELT_MAIL_TRANSPORT).send_messages([_unpacked(mail)])
            except (OSError, ValueError) as error:
                _postpone(mail, error)
                if not _is_refusal(error):
                    _waiting().update(retry_at=mail.retry_at)
                elif timezone.now() - mail.created_at > GIVE_UP_AFTER:
                    _give_up(mail)
            else:
                with transaction.atomic():
                    proofs.mark_mailed(mail.proof_ids)
                    mail.delete()


def _is_refusal(error: Exception) -> bool:
    """A fault of one message; after any other, the rest would fail too."""
    if isinstance(error, smtplib.SMTPSenderRefused):  # the size is given with the sender
        return error.smtp_code == TOO_LARGE
    if isinstance(error, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError):
        return True
    return not isinstance(error, OSError)  # a bad certificate is a ValueError as well


def retry_delay(attempts: int) -> timedelta:
    return min(FIRST_RETRY * 2 ** min(attempts, 10), LONGEST_RETRY)


def _postpone(mail: Mail, error: Exception) -> None:
    mail.retry_at = timezone.now() + retry_delay(mail.attempts)
    mail.attempts += 1
    mail.last_error = type(error).__name__
    mail.save(update_fields=["retry_at", "attempts", "last_error"])
    logger.warning("Mail not sent.", extra={"mail": mail.pk, "error": mail.last_error})


@transaction.atomic
def _give_up(mail: Mail) -> None:
    logger.error("Mail given up.", extra={"mail": mail.pk, "error": mail.last_error})
    proofs.send_by_post(mail.proof_ids)
    mail.delete()
