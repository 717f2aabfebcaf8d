"""What each State requires. A State is a module of this package that defines `STATE`."""

import pkgutil
from importlib import import_module

from beacons.marks import recognise
from beacons.state import State

__all__ = ["State", "all_states", "get_state"]


def _load() -> dict[str, State]:
    states = {}
    for module in pkgutil.iter_modules(__path__):
        state: State = import_module(f"{__name__}.{module.name}").STATE
        states[state.code] = state
        recognise(state.marks)
    return states


_STATES = _load()


def all_states() -> dict[str, State]:
    return _STATES


def get_state(code: str) -> State:
    """The profile for an ISO 3166-1 code such as "PT". Raises ValueError if there is none."""
    states = all_states()
    try:
        return states[code.strip().upper()]
    except KeyError:
        known = ", ".join(sorted(states))
        raise ValueError(f"There is no State profile {code!r}. Choose one of {known}.") from None
