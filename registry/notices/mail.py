"""Who is told of a notice. Mail joins the outbox in the transaction that causes it."""

from collections.abc import Iterable

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext_noop

from accounts.authority import signature
from accounts.models import Role, User
from registry.language.middleware import default_language
from registry.notices.annex import MCC_LANGUAGE, annex_items
from registry.notices.models import Notice, Status

SUBJECTS = {
    Status.NOTIFIED: gettext_noop("Beacon test announced"),
    Status.AWAITING_APPROVAL: gettext_noop("Beacon test not yet authorised"),
    Status.APPROVED: gettext_noop("Beacon test authorised"),
    Status.REFUSED: gettext_noop("Beacon test refused"),
    Status.CANCELLED: gettext_noop("Beacon test cancelled"),
}


def announce_filing(notice: Notice) -> None:
    # The rescue centre is told of an unmodified beacon's test once it is approved (§ 6 d).
    _tell(
        notice, _with_role(Role.RCC) if notice.is_authorised else _with_role(Role.STAFF, Role.ADMIN)
    )


def announce_decision(notice: Notice) -> None:
    _tell(notice, _with_role(Role.RCC) if notice.is_authorised else ())


def announce_cancellation(notice: Notice, *, rcc_knows: bool) -> None:
    _tell(notice, _with_role(Role.RCC) if rcc_knows else ())
    if notice.annex_sent_at and settings.ELT_MCC_EMAIL:
        letter_to_mcc(notice).send()


def letter_to_mcc(notice: Notice) -> EmailMessage:
    with translation.override(MCC_LANGUAGE):
        return _letter(notice, settings.ELT_MCC_EMAIL, reader="mcc")


def _with_role(*roles: Role) -> QuerySet[User]:
    return User.objects.filter(role__in=roles, is_active=True)


def _tell(notice: Notice, others: Iterable[User]) -> None:
    """Write to the filer and to these others, each in their own language."""
    for user in dict.fromkeys([notice.filed_by, *others]):
        if user and user.is_active:
            with translation.override(user.language or default_language()):
                _letter(
                    notice, user.email, reader="filer" if user == notice.filed_by else user.role
                ).send()


def _letter(notice: Notice, address: str, *, reader: str) -> EmailMessage:
    subject = translation.gettext(SUBJECTS[Status(notice.status)])
    context = {"notice": notice, "items": annex_items(notice), "subject": subject, "reader": reader}
    return EmailMessage(
        f"{subject}: {notice.hex_id} ({notice.reference})",
        f"{render_to_string('notices/mail.txt', context).rstrip()}\n\n-- \n{signature()}\n",
        to=[address],
    )
