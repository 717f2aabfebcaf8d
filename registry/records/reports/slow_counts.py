"""Figures that read the whole register. A large one has them counted in the background."""

from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from typing import Any, TypeVar

from django.core.cache import cache

from registry import __version__
from registry.records.models import Registration
from registry.state import current_state

Figure = TypeVar("Figure")

LARGE = 20_000
KEPT_FOR = timedelta(minutes=15)

_COUNTS: list[Callable[[], Any]] = []


def is_large() -> bool:
    return Registration.objects.order_by()[LARGE:].exists()


def slow_count(count: Callable[[], Figure]) -> Callable[[], Figure]:
    """In a large register, the function gives what `recount` last found, if that is recent."""

    @wraps(count)
    def remembered() -> Figure:
        if not is_large():
            return count()
        found: Figure | None = cache.get(_key(count))
        return _keep(count) if found is None else found

    _COUNTS.append(count)
    return remembered


def recount() -> None:
    if is_large():
        for count in _COUNTS:
            _keep(count)


def _keep(count: Callable[[], Figure]) -> Figure:
    found = count()
    cache.set(_key(count), found, KEPT_FOR.total_seconds())
    return found


def _key(count: Callable[[], Any]) -> str:
    return f"{count.__module__}.{count.__name__}:{__version__}:{current_state().code}"
