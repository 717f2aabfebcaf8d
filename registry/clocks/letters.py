"""Who gets a mail, and the frame that every mail shares."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from django.conf import settings
from django.core.mail import EmailMessage
from django.urls import reverse
from django.utils import timezone

from accounts.authority import current_authority, signature
from accounts.models import Role, User
from registry.language.middleware import default_language
from registry.language.plb_wording import in_language
from registry.records.models import Owner, Registration, Submission
from registry.state import state_zone

MAX_LISTED = 50


@dataclass(frozen=True)
class Reader:
    email: str
    language: str = ""
    has_account: bool = True


@dataclass
class Letter:
    message: EmailMessage
    proof_ids: Sequence[int] = field(default_factory=list)


# A subject, then paragraphs. It is called once for each reader, in that reader's language.
Wording = Callable[[Reader], Iterable[str]]


def write(readers: Iterable[Reader], wording: Wording) -> list[Letter]:
    letters, authority = [], current_authority()
    for reader in readers:
        with (
            in_language(reader.language or default_language()),
            timezone.override(state_zone()),
        ):
            subject, *paragraphs = wording(reader)
            body = "\n\n".join([*filter(None, paragraphs), f"-- \n{signature(authority)}\n"])
        letters.append(Letter(EmailMessage(subject, body, to=[reader.email])))
    return letters


def link(route: str, *args: object) -> str:
    return f"{settings.ELT_BASE_URL}{reverse(route, args=args)}"


def listing(lines: Sequence[str]) -> str:
    shown = [f"- {line}" for line in lines[:MAX_LISTED]]
    if len(lines) > MAX_LISTED:
        shown.append(f"… (+{len(lines) - MAX_LISTED})")
    return "\n".join(shown)


def named(record: Registration | Submission) -> str:
    """A beacon as its owner knows it. A submission is named only by what its filer gave."""
    if isinstance(record, Submission):
        mark = (record.answers.get("aircraft") or {}).get("mark")
    else:
        mark = record.aircraft.mark if record.aircraft else ""
    return f"{record.hex_id} ({mark})" if mark else record.hex_id


def _users(users: Iterable[User]) -> list[Reader]:
    return [Reader(user.email, user.language) for user in users if user.is_active]


def staff(*, escalated: bool = False) -> list[Reader]:
    """An escalation reaches the administrators too, as does anything while there is no staff."""
    clerks = _users(User.objects.filter(role=Role.STAFF))
    if clerks and not escalated:
        return clerks
    return clerks + _users(User.objects.filter(role=Role.ADMIN))


def holder(owner: Owner) -> list[Reader]:
    """The organisation's members, and the address on the form if it is none of theirs."""
    readers = _users(owner.organisation.members.all()) if owner.organisation else []
    if owner.email and owner.email not in {reader.email for reader in readers}:
        language = readers[0].language if readers else ""
        readers.append(Reader(owner.email, language, has_account=False))
    return readers


def filer(submission: Submission) -> list[Reader]:
    """Whoever filed it, or for a form that staff typed in, the owner who sent it."""
    user = submission.filed_by
    if user.is_owner and user.is_active and user.organisation_id == submission.organisation_id:
        return [Reader(user.email, user.language or submission.language)]
    if submission.organisation and (members := _users(submission.organisation.members.all())):
        return members
    email = submission.details["owner"]["email"] if user.is_staff else ""
    return [Reader(email, has_account=False)] if email else []
