"""Creating, changing and closing accounts."""

import logging

from allauth.account.forms import default_token_generator
from allauth.account.models import EmailAddress
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.db import transaction
from django.utils import timezone

from accounts import log, mail
from accounts.models import Invitation, RescueCentre, Role, User
from accounts.ties import needs_provider
from accounts.tokens import revoke_tokens
from registry.state import current_state

logger = logging.getLogger(__name__)


def is_taken(email: str) -> bool:
    """Signing up with an address does not take it; only confirming it does."""
    return EmailAddress.objects.filter(email=email.lower(), verified=True).exists()


def release_address(email: str) -> None:
    """Close an unconfirmed sign-up that holds the address, whose password anyone may have set."""
    if not is_taken(email) and (holder := User.objects.filter(email=email.lower()).first()):
        close_account(holder)


@transaction.atomic
def add_user(
    email: str, *, role: Role, name: str, centre: RescueCentre | None, by: User | None = None
) -> User:
    """The user has no password until they follow `password_link`."""
    release_address(email)
    user = User.objects.create_user(email, role=role, name=name, centre=centre)
    log.record(user, log.Action.CREATED, by=by, after=log.described(user))
    return user


@transaction.atomic
def change_user(
    user: User,
    *,
    email: str,
    role: Role,
    name: str,
    centre: RescueCentre | None,
    by: User | None = None,
) -> None:
    before = log.described(user)
    if role != user.role:
        # A token made for one role's work must not gain another's powers.
        revoke_tokens(user.tokens.all(), by=by)
    former_email = user.email
    if email != former_email:
        release_address(email)
        link = mail.link_to("account_reset_password")
        mail.send("sign_in_changed", former_email, change="email_changed", link=link)
    user.email, user.role, user.name, user.centre = email, role, name, centre
    user.save()
    if email != former_email:
        user.vouch_for_email()
    log.record_change(user, before, by=by)


def send_password_link(user: User, *, by: User | None = None) -> None:
    if needs_provider(user):
        send_provider_link(user)
        return
    log.record(user, log.Action.LINK_SENT, by=by)
    mail.send("set_password", user.email, link=password_link(user))


def send_provider_link(user: User) -> None:
    mail.send("use_provider", user.email, link=mail.link_to("account_login"))


def password_link(user: User) -> str:
    """Works once, for PASSWORD_RESET_TIMEOUT."""
    key = default_token_generator.make_token(user)
    return mail.link_to("account_reset_password_from_key", user_pk_to_url_str(user), key)


@transaction.atomic
def deactivate(user: User, *, by: User | None = None) -> None:
    """Dropping the password ends every session for good, even if the account is reactivated."""
    user.is_active = False
    user.set_unusable_password()
    user.save()
    revoke_tokens(user.tokens.all(), by=by)
    log.record(user, log.Action.CLOSED if user.closed_at else log.Action.DEACTIVATED, by=by)


@transaction.atomic
def reactivate(user: User, *, by: User | None = None) -> None:
    user.is_active = True
    user.save()
    log.record(user, log.Action.REACTIVATED, by=by)
    send_password_link(user, by=by)


@transaction.atomic
def reset_second_factor(user: User, *, by: User | None = None) -> None:
    """The password goes too. That ends the sessions on a lost device, and stops somebody who
    has only the password from enrolling a factor of their own."""
    Authenticator.objects.filter(user=user).delete()
    user.set_unusable_password()
    user.save()
    log.record(user, log.Action.FACTOR_RESET, by=by)
    mail.send("second_factor_reset", user.email, link=password_link(user))


@transaction.atomic
def close_account(user: User, *, by: User | None = None) -> None:
    """History points at its actors, so the row stays, with nothing in it that names a person."""
    revoke_tokens(user.tokens.all(), by=by)
    user.account_events.update(details={})
    for rows in (
        EmailAddress.objects.filter(user=user),
        Authenticator.objects.filter(user=user),
        Invitation.objects.filter(email=user.email, organisation=user.organisation_id),
        SocialAccount.objects.filter(user=user),
        user.tokens.all(),
    ):
        rows.delete()
    user.email, user.name, user.language = f"closed-{user.pk}@account.invalid", "", ""
    user.closed_at = timezone.now()
    deactivate(user, by=by)
    organisation = user.organisation
    if organisation and not organisation.members.filter(closed_at=None).exists():
        organisation.member_invitations.all().delete()
        organisation.name = ""  # A private owner's organisation bears their name.
        organisation.save()
    logger.info("account closed", extra={"user": user.pk})


def seed_centres() -> None:
    """Start with the rescue centres that the State's text names."""
    if not RescueCentre.objects.exists():
        names = current_state().rescue_centres
        RescueCentre.objects.bulk_create(
            [RescueCentre(name=name) for name in names], ignore_conflicts=True
        )
