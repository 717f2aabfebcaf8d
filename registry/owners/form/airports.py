"""Suggestions for the home airport. The list lacks some small airfields, so any text is taken."""

from functools import cache

import airportsdata


@cache
def airports_in(country: str) -> list[tuple[str, str]]:
    """Each one's ICAO code, and its name with its town."""
    return sorted(
        (code, ", ".join(filter(None, (airport["name"], airport["city"]))))
        for code, airport in airportsdata.load().items()
        if airport["country"] == country and code.isalpha()
    )
