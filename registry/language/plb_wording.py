"""Calls a PLB a PLB, by speaking the language's variant whose catalogue says so."""

from django.utils import translation

from beacons.filing import BeaconType
from registry.language import reader_language
from registry.language.catalogues import PLB_VARIANT


def worded_for(*beacon_types: str) -> translation.override:
    """Around all that makes a page, a letter or a document about these beacons."""
    is_plb = set(beacon_types) == {BeaconType.PERSONAL}
    return translation.override(reader_language() + (PLB_VARIANT if is_plb else ""))


def in_language(language: str) -> translation.override:
    """Changes the language, and goes on calling a PLB a PLB."""
    is_plb = (translation.get_language() or "").endswith(PLB_VARIANT)
    return translation.override(language + (PLB_VARIANT if is_plb else ""))
