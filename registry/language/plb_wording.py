"""Calls a PLB a PLB, in texts that were written and translated for an ELT.

Only the catalogues' own words change, before any value is put in: never what a user typed.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.utils import translation
from django.utils.translation import trans_real

from beacons.filing import BeaconType

_is_plb = ContextVar("is_plb", default=False)
# In the English: a text about some other ELT, about several, the types, or the site.
_NOT_THIS_BEACON = re.compile(
    r"PLB|ELTs|ELT ?\(|ELT number|\b(an|another|additional|first|fixed|replaced) ELT"
    r"|ELT is usually|ELT register\b",
    re.IGNORECASE,
)
# "PLB" begins with a consonant, which French minds.
_FRENCH = {"de l’": "du ", "à l’": "au ", "l’": "le ", "L’": "Le ", "d’": "de ", "cet ": "ce ",
           "Cet ": "Ce ", "nouvel ": "nouveau "}  # fmt: skip
_ELT = re.compile(rf"\b({'|'.join(_FRENCH)})?ELT\b")


def _gettext(message: str) -> str:
    translated = trans_real.gettext(message)
    if not _is_plb.get() or _NOT_THIS_BEACON.search(message):
        return translated
    return _ELT.sub(lambda found: f"{_FRENCH.get(found[1], '')}PLB", translated)


@contextmanager
def worded_for(beacon_type: str) -> Iterator[None]:
    """Around all that makes a page, a letter or a document about one beacon."""
    if beacon_type == BeaconType.PERSONAL:
        # Every translating function and tag goes through this, and Django has no other hook.
        translation._trans.gettext = _gettext  # type: ignore[attr-defined]
    before = _is_plb.set(beacon_type == BeaconType.PERSONAL)
    try:
        yield
    finally:
        _is_plb.reset(before)
