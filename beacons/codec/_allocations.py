"""Whose a country code or a 24-bit address is. The tables are credited in `data/README.md`."""

import csv
from bisect import bisect_right
from importlib.resources import files
from itertools import groupby
from operator import itemgetter

from beacons.text import Country


def _rows(name: str) -> list[list[str]]:
    table = files(__package__).joinpath("data", name).read_text(encoding="utf-8")
    return list(csv.reader(table.splitlines()))[1:]


_COUNTRIES = {int(mid): Country(iso, name) for mid, iso, name in _rows("country-codes.csv")}
_BLOCKS = sorted(_rows("address-blocks.csv"))
_BLOCK_STARTS = [first for first, *_ in _BLOCKS]
_BLOCK_STATES = [(last, Country(iso, name)) for _, last, iso, name in _BLOCKS]
_BLOCKS_BY_STATE = {
    iso: tuple((first, last) for first, last, *_ in blocks)
    for iso, blocks in groupby(sorted(_BLOCKS, key=itemgetter(2)), itemgetter(2))
}


def country_of_code(country_code: int) -> Country | None:
    return _COUNTRIES.get(country_code)


def country_codes_of(iso_code: str) -> tuple[int, ...]:
    return tuple(code for code, country in _COUNTRIES.items() if country.code == iso_code)


def address_blocks_of(iso_code: str) -> tuple[tuple[str, str], ...]:
    """The first and last address of each. A territory has none: it falls under its State."""
    return _BLOCKS_BY_STATE.get(iso_code, ())


def state_of_address(address: str) -> Country | None:
    """The State whose block holds this address, given as six hex digits."""
    address = address.upper()
    if following := bisect_right(_BLOCK_STARTS, address):
        last, state = _BLOCK_STATES[following - 1]
        if address <= last:
            return state
    return None
