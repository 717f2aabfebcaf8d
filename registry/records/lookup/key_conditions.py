"""Conditions on indexed keys. Each depends on its keys alone, so its queries compile once."""

from collections.abc import Callable, Collection, Sequence

from django.db.models import Q

Condition = Callable[[Sequence[str]], Q]


def with_marks(keys: Sequence[str]) -> Q:
    return Q(mark_key__in=keys)


def with_mark_between(keys: Sequence[str]) -> Q:
    return Q(mark_key__range=keys)


def with_address(keys: Sequence[str]) -> Q:
    return Q(address_key__in=keys)


def with_operator(keys: Sequence[str]) -> Q:
    return Q(operator_key__in=keys)


def padded(keys: Collection[str]) -> list[str]:
    """To one of a few lengths, since a query is compiled once for each."""
    return [*keys, *["-"] * (-len(keys) % 64 if len(keys) > 2 else 0)]
