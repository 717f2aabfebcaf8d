"""The State that this installation serves."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from zoneinfo import ZoneInfo

from babel import localedata
from django.conf import settings

from beacons.marks import recognise
from beacons.profile_file import ProfileError, load_profile
from beacons.states import State, all_states, get_state

SHIPPED_LANGUAGES = {"en"}.union(*(state.languages for state in all_states().values()))


def current_state() -> State:
    return served_state(settings.ELT_STATE, settings.ELT_STATE_FILE, settings.ELT_PLB)


def state_zone() -> ZoneInfo:
    return ZoneInfo(current_state().time_zone)


@cache
def served_state(code: str, file: str, with_plbs: bool) -> State:
    state = _in_languages_at_hand(profile_in(file)) if file else get_state(code)
    return state.with_plbs() if with_plbs else state


@cache
def profile_in(file: str) -> State:
    """As it is written, and read once. Raises `ProfileError`."""
    state = load_profile(file)
    for key in ("languages", "form_languages"):
        if unknown := [code for code in getattr(state, key) if not localedata.exists(code)]:
            raise ProfileError(f"{file}: `{key}` has {unknown[0]!r}, which is no known language.")
    recognise(*state.mark_series)
    return state


def own_catalogues(state: State) -> dict[str, list[Path]]:
    """By language, the profile's files: `de.po`, or those in gettext's `de/LC_MESSAGES`."""
    folder, found = state.translations, {}
    for language in (*state.languages, *state.form_languages, *sorted(SHIPPED_LANGUAGES)):
        patterns = (f"{language}.po", f"{language}/LC_MESSAGES/*.po") if folder else ()
        if folder and (files := [file for each in patterns for file in sorted(folder.glob(each))]):
            found[language] = files
    return found


def untranslated_languages() -> list[str]:
    """Those that the profile names and that have no catalogue, so that English stands in."""
    if not settings.ELT_STATE_FILE:
        return []
    written, served = profile_in(settings.ELT_STATE_FILE), current_state()
    named = dict.fromkeys(written.languages + written.form_languages)
    return [code for code in named if code not in served.languages + served.form_languages]


def _in_languages_at_hand(state: State) -> State:
    """A page in English must not claim to be in German, nor a form print English twice."""
    at_hand = SHIPPED_LANGUAGES | own_catalogues(state).keys()

    def kept(languages: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(code for code in languages if code in at_hand) or ("en",)

    return replace(
        state, languages=kept(state.languages), form_languages=kept(state.form_languages)
    )
