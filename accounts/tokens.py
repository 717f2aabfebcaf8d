"""Issuing, finding and revoking API tokens."""

import hashlib
import secrets
from datetime import datetime

from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import ApiToken, User

# Lets a secret scanner, or a person, recognise a token that has leaked.
PREFIX = "elt_"


def digest_of(secret: str) -> str:
    """A fast hash is enough: the secrets are 256 random bits, not passwords."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue_token(
    user: User, *, name: str, read_only: bool = False, expires_at: datetime | None = None
) -> str:
    """Return the new token's secret, which cannot be had again."""
    secret = PREFIX + secrets.token_urlsafe(32)
    user.tokens.create(
        name=name, digest=digest_of(secret), read_only=read_only, expires_at=expires_at
    )
    return secret


def find_token(secret: str) -> ApiToken | None:
    """The token with its user, if both still stand. One query and no write."""
    try:
        token = ApiToken.objects.select_related("user").get(digest=digest_of(secret))
    except ApiToken.DoesNotExist:
        return None
    return None if token.revoked_at or token.is_expired or not token.user.is_active else token


def revoke_tokens(tokens: QuerySet[ApiToken]) -> None:
    tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
