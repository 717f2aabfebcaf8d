"""Finds marks, 24-bit addresses and call signs in what was typed."""

import re
from dataclasses import dataclass
from itertools import pairwise
from string import ascii_uppercase, digits

from beacons.codec import clean_hex
from beacons.marks import mark_key, normalise_mark
from registry.records.answers.values import fold
from registry.records.lookup.spelling import look_alikes, one_slip_from, spelt_out
from registry.state import current_state

LONGEST_MARK = 12
SHORTEST_MARK = 3
MOST_MARKS = 4

_LABELS = """
    reg regn rego registration registered mark marks tail number no nr aircraft acft ac airplane
    callsign call sign flight flt icao icao24 hex mode address addr 24 bit octal oct tel telephone
    phone mobile serial sn matricula aeronave indicativo voo endereco telefone telemovel
    registrering regnr beteckning anropssignal flygplan adress telefon immat immatriculation
    indicatif vol adresse aeronef registratie inschrijving kenmerk roepnaam vlucht adres telefoon
""".split()  # noqa: SIM905
_COMPOUND_LABELS = re.compile(r"(?i)\b(?:mode[ -]?s|24[ -]?bits?|a/c|c/s|s/n|n\.?[º°])(?!\w)")
_HYPHENATED = re.compile(r"[A-Z0-9]{1,3}[-\u2010-\u2015\u2212][A-Z0-9?*]{1,6}", re.IGNORECASE)


def without_labels(text: str) -> str:
    """Less words such as "reg" or "tel" before it, unless they are all that there is."""
    words = re.split(r"[\s:=#]+|(?<=[a-zA-Z]{3})\.", _COMPOUND_LABELS.sub(" ", text))
    while words and ((not fold(words[0]) and words[0] != "+") or fold(words[0]) in _LABELS):
        del words[0]
    return " ".join(filter(None, words)) or text


def _is_held(key: str) -> bool:
    return any(series.holds(key) for series in current_state().mark_series)


@dataclass(frozen=True, slots=True)
class TypedMarks:
    bare: str  # the text without labels, and with the ICAO alphabet read
    whole: str  # the key of all of that, if it could be a mark
    within: list[str]  # the keys of marks among other words
    is_labelled: bool  # or spelt out

    @property
    def keys(self) -> list[str]:
        return list(dict.fromkeys(filter(None, [self.whole, *self.within])))

    @property
    def subject(self) -> str:
        """The key that is meant as a mark, even a wrong one; none for a mere word or number."""
        prefixes = tuple(series.prefix for series in current_state().mark_series)
        key = self.whole
        is_own = any(way.startswith(prefixes) for way in {key[:3], *look_alikes(key[:3])})
        is_mixed = not (key.isalpha() or key.isdigit()) and key[:1].isalpha()
        is_one = len(self.bare.split()) == 1 or _is_held(key) or (is_own and len(key) < 6)
        is_marked = self.is_labelled or _HYPHENATED.fullmatch(self.bare)
        if SHORTEST_MARK <= len(key) <= 8 and is_one and (is_own or is_mixed or is_marked):
            return "" if key.isdigit() else key
        return self.within[0] if self.within else ""

    @property
    def is_surely_a_mark(self) -> bool:
        """CS-GON is, but in Sweden "Selma" need not be."""
        is_spaced = self.bare.isupper() and " " in self.bare
        is_marked = self.is_labelled or _HYPHENATED.fullmatch(self.bare) or is_spaced
        openings = tuple(each.opening for each in current_state().mark_series if each.hyphen)
        is_painted = _HYPHENATED.fullmatch(self.bare) and self.bare.upper().startswith(openings)
        return bool(is_painted or (is_marked and _is_held(self.whole)))

    @property
    def is_a_plain_word(self) -> bool:
        """So it may be a name or a serial number as well as a mark."""
        is_own = _is_held(self.whole) and not self.bare.isalnum()
        return not (is_own or self.is_labelled or self.is_surely_a_mark)

    def painted(self, key: str) -> str:
        words = [self.bare, *self.bare.split()]
        typed = next((word for word in words if mark_key(word.partition("/")[0]) == key), key)
        return normalise_mark(typed.partition("/")[0])

    @property
    def looks_like_a_mark(self) -> bool:
        """Any State's. A model such as PA-28 is written in the same way, but has digits."""
        key = self.subject
        is_foreign = len(key) > 4 and re.fullmatch(r"\w\w?-[A-Z]{3,4}", self.painted(key))
        return bool(_is_held(key) or is_foreign)

    @property
    def address(self) -> str:
        """Six hex digits, or the eight octal ones that a transponder's wiring goes by."""
        typed = clean_hex(re.sub(r"(?i)^0o", "", self.bare))
        if re.fullmatch(r"[0-7]{8}", typed):
            return f"{int(typed, 8):06X}"
        if re.fullmatch(r"[01]{24}", typed):
            return f"{int(typed, 2):06X}"
        return typed if re.fullmatch(r"[0-9A-F]{6}", typed) else ""

    @property
    def flight_operator(self) -> str:
        """The designator in a call sign such as XMP123 or XMP12A."""
        found = re.fullmatch(r"([A-Z]{3})[0-9][0-9A-Z]{0,4}", self.whole)
        return found[1] if found else ""

    def completions(self) -> set[str]:
        """Without its prefix (DZZ), or as it is shortened on the radio (C-ZZ)."""
        key, keys = self.whole, set()
        for series in current_state().mark_series:
            keys.add(series.prefix + key)
            if len(key) == 3 and key[0] == series.prefix[0] and series.length in (3, 4):
                fillers = ascii_uppercase if series.length == 3 else _PAIRS
                keys |= {series.prefix + filler + key[1:] for filler in fillers}
        return set(filter(_is_held, keys)) if len(key) >= SHORTEST_MARK else set()

    def slips(self) -> list[set[str]]:
        """The likelier kind first."""
        key = self.subject
        others = set(one_slip_from(key, ascii_uppercase + digits)) - {key}
        return [look_alikes(key), others] if len(key) > SHORTEST_MARK else []


_PAIRS = [first + second for first in ascii_uppercase for second in ascii_uppercase]


def read_marks(text: str) -> TypedMarks:
    bare = without_labels(spelt_out(text))
    key = mark_key(bare.partition("/")[0])  # SE-ABC/2 is SE-ABC's second ELT
    words = [word.strip(".,;:()[]\"'“”«»?!") for word in re.split(r"[\s,;]+", bare)]
    prefixes = {series.prefix for series in current_state().mark_series}
    within = [
        word.partition("/")[0]
        for word in words
        if _HYPHENATED.fullmatch(word.partition("/")[0])
        or (_is_held(word) and ((word.isupper() and not bare.isupper()) or not word.isalpha()))
    ]
    within += [a + b for a, b in pairwise(words) if mark_key(a) in prefixes and _is_held(a + b)]
    keys = [each for each in map(mark_key, within) if SHORTEST_MARK <= len(each) <= LONGEST_MARK]
    whole = key if len(key) <= LONGEST_MARK else ""
    return TypedMarks(bare, whole, keys[:MOST_MARKS], len(mark_key(bare)) < len(mark_key(text)))


def perhaps_marks(text: str) -> set[str]:
    """Words that would be marks if they were written as marks are."""
    return set(filter(_is_held, map(mark_key, text.split()[: 4 * MOST_MARKS])))
