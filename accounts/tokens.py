"""Issuing, finding and revoking API tokens."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db import DEFAULT_DB_ALIAS, transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts import log
from accounts.models import ApiToken, User
from registry.prepared_queries import rows

# Lets a secret scanner, or a person, recognise a token that has leaked.
PREFIX = "elt_"


def digest_of(secret: str) -> str:
    """A fast hash is enough: the secrets are 256 random bits, not passwords."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def issue_token(
    user: User,
    *,
    name: str,
    read_only: bool = False,
    expires_at: datetime | None = None,
    by: User | None = None,
) -> str:
    """Return the new token's secret, which cannot be had again."""
    secret = PREFIX + secrets.token_urlsafe(32)
    user.tokens.create(
        name=name, digest=digest_of(secret), read_only=read_only, expires_at=expires_at
    )
    log.record(user, log.Action.TOKEN_MADE, by=by, token=name, read_only=read_only)
    return secret


_TOKEN_COLUMNS = [field.attname for field in ApiToken._meta.concrete_fields]
_USER_COLUMNS = [field.attname for field in User._meta.concrete_fields]


def _tokens(digests: Sequence[str]) -> QuerySet[Any, Any]:
    users = (f"user__{name}" for name in _USER_COLUMNS)
    return ApiToken.objects.filter(digest__in=digests).values(*_TOKEN_COLUMNS, *users)


def find_token(secret: str) -> ApiToken | None:
    """The token with its user, if both still stand. One query and no write."""
    found = rows(_tokens, [digest_of(secret)])
    if not found:
        return None
    values, split = list(found[0].values()), len(_TOKEN_COLUMNS)
    token = ApiToken.from_db(DEFAULT_DB_ALIAS, _TOKEN_COLUMNS, values[:split])
    token.user = User.from_db(DEFAULT_DB_ALIAS, _USER_COLUMNS, values[split:])
    return None if token.revoked_at or token.is_expired or not token.user.is_active else token


@transaction.atomic
def revoke_tokens(tokens: QuerySet[ApiToken], *, by: User | None = None) -> None:
    standing = tokens.filter(revoked_at=None)
    for token in standing:
        log.record(token.user, log.Action.TOKEN_REVOKED, by=by, token=token.name)
    standing.update(revoked_at=timezone.now())
