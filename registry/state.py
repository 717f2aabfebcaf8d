from zoneinfo import ZoneInfo

from django.conf import settings

from beacons.states import State, get_state


def current_state() -> State:
    """The State that this installation serves."""
    return get_state(settings.ELT_STATE)


def state_zone() -> ZoneInfo:
    return ZoneInfo(current_state().time_zone)
