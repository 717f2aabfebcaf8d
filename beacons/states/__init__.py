"""What each State requires. A State is a module of this package that defines `STATE`."""

import pkgutil
from functools import cache
from importlib import import_module

from beacons.state import State

__all__ = ["State", "all_states", "get_state"]


@cache
def all_states() -> dict[str, State]:
    modules = (import_module(f"{__name__}.{m.name}") for m in pkgutil.iter_modules(__path__))
    return {module.STATE.code: module.STATE for module in modules}


def get_state(code: str) -> State:
    """The profile for an ISO 3166-1 code such as "PT". Raises ValueError if there is none."""
    states = all_states()
    try:
        return states[code.strip().upper()]
    except KeyError:
        known = ", ".join(sorted(states))
        raise ValueError(f"There is no State profile {code!r}. Choose one of {known}.") from None
