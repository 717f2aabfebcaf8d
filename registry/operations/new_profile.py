"""A first profile for any country, from what the code tables and libraries know of it."""

import json
import textwrap
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from string import Template
from zoneinfo import ZoneInfo

import airportsdata
import phonenumbers
from babel import Locale, localedata
from babel.core import get_global
from babel.languages import get_official_languages

from beacons.codec import address_blocks_of, country_codes_of
from beacons.codings import BY_CODE
from beacons.marks import MarkSeries
from beacons.rules.required_items import REQUIRABLE
from beacons.states import all_states

# What the tables cannot tell: the code for aircraft, the capital's zone, the best-known number.
AIRCRAFT_CODES = {"DE": (218,), "US": (366,)}
CAPITALS_ZONES = {"AU": "Australia/Sydney", "CA": "America/Toronto", "US": "America/New_York"}
EMERGENCY_NUMBERS = {"AU": "000", "BR": "193", "GB": "999", "NZ": "111"}
NORTH_AMERICAN_PLAN = 1


def new_profile(code: str, prefixes: Sequence[str]) -> str:
    """Commented TOML. Raises ValueError for an unknown country or a malformed prefix."""
    code = code.strip().upper()
    allotted = country_codes_of(code)
    if not allotted:
        hint = "GB for the United Kingdom" if code == "UK" else "DE for Germany"
        raise ValueError(
            f"No country with a beacon country code is called {code!r}. Give its two-letter ISO "
            f"code, such as {hint}."
        )
    marks = dict.fromkeys(MarkSeries.painted(each).opening for each in prefixes)
    if not marks:
        raise ValueError("Give at least one prefix, such as G- or N.")
    name = Locale("en").territories[code]
    built_in = all_states().get(code)
    first_codes = built_in.equal_country_codes if built_in else AIRCRAFT_CODES.get(code, ())
    values = {
        "code": code,
        "name": name,
        "country_codes": list(dict.fromkeys([*first_codes, *allotted])),
        "marks": list(marks),
        "address_blocks": ["-".join(block) for block in address_blocks_of(code)],
        "time_zone": _time_zone(code),
        "languages": _languages(code),
        "rescue_centres": [f"RCC {name}"],
        "emergency_number": _emergency_number(code),
    }
    template = Template(Path(__file__).with_suffix(".toml.in").read_text(encoding="utf-8"))
    return template.substitute(
        {key: json.dumps(value) for key, value in values.items()},
        requirable=_as_comment(sorted(REQUIRABLE)),
        codings=_as_comment(BY_CODE),
    )


def _as_comment(names: Iterable[str]) -> str:
    return textwrap.fill(", ".join(names), 98, initial_indent="#   ", subsequent_indent="#   ")


def _time_zone(code: str) -> str:
    """Of several, the one with the most aerodromes."""
    aerodromes = Counter(
        each["tz"] for each in airportsdata.load().values() if each["country"] == code
    )
    busiest = [zone for zone, _count in aerodromes.most_common()]
    for zone in (CAPITALS_ZONES.get(code, ""), *busiest, *get_global("territory_zones")[code]):
        with suppress(KeyError, ValueError, OSError):
            return ZoneInfo(zone).key
    return "UTC"


def _languages(code: str) -> list[str]:
    official = (each.partition("_")[0] for each in get_official_languages(code, de_facto=True))
    # Django knows Norwegian only as nb and nn.
    known = [each for each in dict.fromkeys(official) if localedata.exists(each) and each != "no"]
    return known or ["en"]


def _emergency_number(code: str) -> str:
    if code in EMERGENCY_NUMBERS:
        return EMERGENCY_NUMBERS[code]
    if phonenumbers.country_code_for_region(code) == NORTH_AMERICAN_PLAN:
        return "911"
    working = (n for n in ("112", "911", "999") if phonenumbers.is_emergency_number(n, code))
    short = phonenumbers.PhoneMetadata.short_metadata_for_region(code)
    listed = short.emergency.example_number if short and short.emergency else None
    return next(working, listed or "112")
