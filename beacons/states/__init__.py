"""The built-in States: each TOML profile here, and each module that defines `STATE`."""

import pkgutil
from importlib import import_module
from pathlib import Path

from beacons.marks import recognise
from beacons.profile_file import load_profile
from beacons.state import State

__all__ = ["State", "all_states", "get_state"]


def _load() -> dict[str, State]:
    modules = [module.name for module in pkgutil.iter_modules(__path__)]
    files = (file for file in Path(__file__).parent.glob("*.toml") if file.stem not in modules)
    found = [*map(load_profile, files), *(import_module(f"{__name__}.{m}").STATE for m in modules)]
    states = {state.code: state for state in sorted(found, key=lambda state: state.code)}
    for state in states.values():
        recognise(*state.mark_series)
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
