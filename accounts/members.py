"""Joining and leaving an organisation."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import ProtectedError
from django.dispatch import Signal
from django.utils import timezone

from accounts import log, mail
from accounts.models import Invitation, Organisation, User
from accounts.tokens import digest_of, revoke_tokens
from accounts.users import release_address

INVITATION_LIFE = timedelta(days=7)

# Sent with `member` and the `organisation` that they have left, inside the transaction.
member_removed = Signal()


class LastMember(Exception):
    """The organisation has records, and nobody would be left to keep them."""


@transaction.atomic
def invite(email: str, *, by: User) -> None:
    """Inviting the same address again replaces the earlier link."""
    secret = secrets.token_urlsafe(32)
    Invitation.objects.update_or_create(
        organisation=by.organisation,
        email=email,
        defaults={"digest": digest_of(secret), "expires_at": timezone.now() + INVITATION_LIFE},
    )
    link = mail.link_to("accounts:join", secret)
    mail.send("invitation", email, link=link, sender=by.email, organisation=by.organisation)


def find_invitation(secret: str) -> Invitation | None:
    still_open = Invitation.objects.filter(expires_at__gt=timezone.now())
    return still_open.filter(digest=digest_of(secret)).first()


@transaction.atomic
def join_as_new_user(invitation: Invitation, *, name: str, password: str) -> User:
    """Having the link proves the address."""
    release_address(invitation.email)
    invitation.delete()
    user = User.objects.create_user(
        invitation.email, password, name=name, organisation=invitation.organisation
    )
    log.record(user, log.Action.CREATED, by=user, after=log.described(user))
    return user


@transaction.atomic
def join(invitation: Invitation, user: User) -> None:
    """Move a user from their own organisation, which goes if nothing is left in it."""
    former, user.organisation = user.organisation, invitation.organisation
    user.save()
    invitation.delete()
    log.record(user, log.Action.JOINED, by=user)
    if former and not former.members.filter(closed_at=None).exists():
        former.members.update(organisation=None)
        try:
            former.delete()
        except ProtectedError:
            raise LastMember from None


@transaction.atomic
def remove_member(member: User, *, by: User | None = None) -> None:
    """They keep their account, alone in a new and empty organisation."""
    # Locked, so that two members removing each other leave one.
    organisation = Organisation.objects.select_for_update().get(members=member)
    if not organisation.members.filter(is_active=True).exclude(pk=member.pk).exists():
        raise LastMember
    # Or they could come back by a link that they had sent to another address of theirs.
    organisation.member_invitations.all().delete()
    member.organisation = Organisation.objects.create(name=str(member))
    member.save()
    member_removed.send(User, member=member, organisation=organisation)
    log.record(member, log.Action.REMOVED, by=by)
    revoke_tokens(member.tokens.all(), by=by)
