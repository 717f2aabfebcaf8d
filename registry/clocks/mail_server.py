"""Hands one message to the mail server, and says whose fault it is if that fails."""

import smtplib
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto

from django.conf import settings
from django.core.mail import EmailMessage, get_connection

TOO_LARGE = 552


class Fault(Enum):
    SERVER = auto()  # it cannot be reached or signed in to: no mail would go
    SENDER = auto()  # it refuses the registry's own address, which is not this mail's fault
    DEFERRED = auto()  # 4xx for the message
    MAILBOX_BUSY = auto()  # 4xx for its recipient
    UNANSWERED = auto()  # the connection ended, so the server may have the message
    REFUSED = auto()  # 5xx, or an address that no message can carry


@dataclass(frozen=True)
class Failure:
    fault: Fault
    error: str  # its kind and code alone: a server's own words can quote an address


def reaches_people() -> bool:
    """With no mail server, messages are only written to files."""
    return ".filebased." not in settings.ELT_MAIL_TRANSPORT


def hand_over(message: EmailMessage) -> Failure | None:
    try:
        server = get_connection(settings.ELT_MAIL_TRANSPORT)
    except Exception as error:
        return Failure(Fault.SERVER, type(error).__name__)
    is_open = False
    try:
        server.open()
        is_open = True
        server.send_messages([message])
    except Exception as error:  # the e-mail package raises all sorts for an odd address
        fault = _fault_in(error) if is_open else Fault.SERVER
        return Failure(fault, f"{type(error).__name__} {_code_in(error) or ''}".strip())
    finally:
        with suppress(Exception):  # a message that was taken stays taken
            server.close()
    return None


def _code_in(error: Exception) -> int:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return min((code for code, _words in error.recipients.values()), default=0)
    return error.smtp_code if isinstance(error, smtplib.SMTPResponseException) else 0


def _fault_in(error: Exception) -> Fault:
    code = _code_in(error)
    is_temporary = 400 <= code < 500
    match error:
        case smtplib.SMTPSenderRefused():  # the size is given with the sender
            return Fault.REFUSED if code == TOO_LARGE else Fault.SENDER
        case smtplib.SMTPRecipientsRefused():
            return Fault.MAILBOX_BUSY if is_temporary else Fault.REFUSED
        case smtplib.SMTPDataError():
            return Fault.REFUSED if code >= 500 else Fault.DEFERRED
        case smtplib.SMTPServerDisconnected():
            return Fault.UNANSWERED
        case smtplib.SMTPNotSupportedError():
            return Fault.REFUSED
    return Fault.SERVER if isinstance(error, OSError) else Fault.REFUSED
