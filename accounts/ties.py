"""A member of staff's tie to an issuer and a subject at the authority's sign-in provider."""

from allauth.socialaccount.models import SocialAccount
from django.conf import settings
from django.db import transaction

from accounts import log
from accounts.models import Role, User


def tie_of(user: User) -> dict[str, str] | None:
    """Its `iss` and `sub`."""
    ties = SocialAccount.objects.filter(user=user).values_list("extra_data", flat=True)
    tie: dict[str, str] | None = ties.first()
    return tie


def uses_provider(user: User) -> bool:
    issuer = settings.ELT_OIDC_ISSUER.rstrip("/")
    tie = tie_of(user) if issuer and user.is_staff else None
    return tie is not None and tie["iss"].rstrip("/") == issuer


def needs_provider(user: User) -> bool:
    """Whom the provider shuts out is out. Administrators keep a password, for when it fails."""
    return user.role == Role.STAFF and uses_provider(user)


@transaction.atomic
def untie(user: User, *, by: User | None = None) -> None:
    """Dropping the password ends the sessions that the identity began."""
    SocialAccount.objects.filter(user=user).delete()
    user.set_unusable_password()
    user.save()
    log.record(user, log.Action.UNTIED, by=by)
