"""What every write to the register shares: the lock, who may ask, and typed text."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import connection, transaction

from accounts.models import User
from beacons.text import Text
from registry.records.answers.items import ITEMS
from registry.records.answers.values import BadValue, clean_value, clean_within
from registry.records.errors import REGISTRATION_ENDED, Conflict, Refused
from registry.records.models import Registration

REGISTER_LOCK = 406_000
MAX_REMARK_LENGTH = 4_000


@contextmanager
def writing() -> Iterator[None]:
    """A transaction with one writer at a time, as SQLite's IMMEDIATE mode already gives.

    Writes are rare and short. Taking turns settles every race between them, and numbers events
    in the order of their commits, on which the change feed relies. Readers never wait for it.
    """
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [REGISTER_LOCK])
        yield


def require_staff(user: User) -> None:
    if not user.is_staff:
        raise PermissionDenied


def live_registration(registration: Registration, by: User) -> Registration:
    """The record as it is now, for its holder or staff to act on. Call it while `writing`."""
    current = Registration.objects.with_details().get(pk=registration.pk)
    if not (by.is_staff or current.is_held_by(by)):
        raise PermissionDenied
    if not current.is_live:
        raise Conflict.because("registration_ended", "beacon.hex_id", REGISTRATION_ENDED)
    return current


def remark(text: str, field: str, *, needed: Text | None = None) -> str:
    """A typed note or reason, made fit to store. `needed` is what to say if it is empty."""
    try:
        text = clean_within(text, MAX_REMARK_LENGTH)
    except BadValue as fault:
        raise Refused.because("invalid", field, fault.message) from None
    if needed and not text:
        raise Refused.because("required", field, needed)
    return text


def clean_answer(like: str, raw: object, field: str) -> Any:
    """`raw`, read as the form's item at the path `like` would be, or `Refused` for `field`."""
    try:
        return clean_value(ITEMS[like], raw)
    except BadValue as fault:
        raise Refused.because("invalid", field, fault.message) from None
