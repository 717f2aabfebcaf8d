"""The aerodrome nearest to a position, and the one that a record calls its home airport."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

import airportsdata

from registry.incidents.geography import Located, Place, distance_nm
from registry.records.answers.values import fold

_NOT_ITS_NAME = {
    *("airport", "aerodrome", "airfield", "aeroporto", "aerodromo", "aeroport", "flygplats"),
    *("luchthaven", "vliegveld", "municipal", "international", "de", "do", "da", "d"),
}


@dataclass(frozen=True, slots=True)
class Aerodrome:
    code: str  # ICAO's, or a national one
    iata: str
    name: str
    town: str
    country: str
    latitude: float
    longitude: float

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"


@cache
def _aerodromes() -> dict[str, Aerodrome]:
    return {
        code: Aerodrome(code, a["iata"], a["name"], a["city"], a["country"], a["lat"], a["lon"])
        for code, a in airportsdata.load().items()
    }


def nearest_aerodrome(place: Located) -> Aerodrome:
    """Of those listed, which leaves out some small airfields."""
    return _nearest(Place(place.latitude, place.longitude))


@lru_cache(maxsize=256)
def _nearest(place: Place) -> Aerodrome:
    best, least = next(iter(_aerodromes().values())), float("inf")
    for each in _aerodromes().values():
        if abs(each.latitude - place.latitude) * 60 >= least:  # so it cannot be nearer
            continue
        if (distance := distance_nm(place, each)) < least:
            best, least = each, distance
    return best


@lru_cache(maxsize=256)
def aerodrome_named(text: str, country: str) -> Aerodrome | None:
    """By its code, or by a name that fits only one in `country`. It is never guessed.

    A name at home goes before a code abroad, since FARO is both.
    """
    everywhere = _aerodromes()
    at_home = [each for each in everywhere.values() if each.country == country]
    coded = {everywhere[w] for w in re.findall(r"\b\w{4}\b", text.upper()) if w in everywhere}
    words = _words(text)
    for fitting in (
        [each for each in coded if each.country == country],
        [each for each in at_home if each.iata and each.iata == text.strip().upper()],
        [each for each in at_home if words and words == _words(each.name)],
        [each for each in at_home if words and words <= _words(f"{each.name} {each.town}")],
        [each for each in coded if text.strip().upper() == each.code or f"({each.code})" in text],
        [each for each in coded if each.code in text and not text.isupper()],
    ):
        if fitting:
            return fitting[0] if len(fitting) == 1 else None
    return None


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", fold(text).lower())) - _NOT_ITS_NAME
