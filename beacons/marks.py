"""Aircraft registration marks, and the 24-bit addresses that some States derive from them."""

import re
import unicodedata
from string import ascii_uppercase

# The first nine bits of an address. Portugal (CIA 23/2010, annex) and Sweden (LFS 2007:30,
# annex 1) publish the formula; Belgium's is inferred from its fleet.
ADDRESS_PREFIXES = {"CS": 0b010010010, "SE": 0b010010101, "OO": 0b010001001}

_NATIONALITIES = {bits: nationality for nationality, bits in ADDRESS_PREFIXES.items()}
_OWN_MARK = re.compile(f"({'|'.join(ADDRESS_PREFIXES)})([A-Z0-9]{{3}})")
_SEPARATORS = re.compile(r"[^A-Z0-9+/]+")


def _fold(text: str) -> str:
    if text.isascii():
        return text.upper()
    letters = unicodedata.normalize("NFKD", text).upper()
    return "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))


def mark_key(text: str) -> str:
    """What two spellings of one mark have in common: its letters and digits."""
    return re.sub(r"[^A-Z0-9]", "", _fold(text))


def normalise_mark(text: str) -> str:
    """A mark as it is painted: "cs dzz" and "CSDZZ" give "CS-DZZ".

    Other States' marks and military serials keep their own grouping, since where the hyphen goes
    (G-ABCD, EC-KGG, N123AB, 15101) cannot be told from the characters.
    """
    if own := _OWN_MARK.fullmatch(mark_key(text)):
        return f"{own[1]}-{own[2]}"
    return _SEPARATORS.sub("-", _fold(text)).strip("-")


def address_from_mark(mark: str) -> str | None:
    """Nine State bits, then five per letter with A = 1. None where no formula applies."""
    own = _OWN_MARK.fullmatch(mark_key(mark))
    if not own or not own[2].isalpha():
        return None
    first, second, third = (ascii_uppercase.index(letter) + 1 for letter in own[2])
    return f"{ADDRESS_PREFIXES[own[1]] << 15 | first << 10 | second << 5 | third:06X}"


def mark_from_address(address: str) -> str | None:
    """The mark that the formula would give this address to, if any."""
    if not re.fullmatch(r"[0-9A-Fa-f]{6}", address):
        return None
    bits = int(address, 16)
    nationality = _NATIONALITIES.get(bits >> 15)
    numbers = [bits >> shift & 0b11111 for shift in (10, 5, 0)]
    if nationality is None or not all(1 <= number <= 26 for number in numbers):
        return None
    return f"{nationality}-{''.join(ascii_uppercase[number - 1] for number in numbers)}"
