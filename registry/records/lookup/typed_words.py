"""Reads typed words as a description or a name: for each, the keys that would answer to it."""

import re
from collections import defaultdict
from functools import cache
from string import ascii_lowercase

import airportsdata

from registry.records.answers.choices import CATEGORIES
from registry.records.answers.colours import colours_in
from registry.records.answers.search_keys import Kind, sound_of
from registry.records.answers.values import fold
from registry.records.lookup.spelling import one_slip_from
from registry.state import current_state

MOST_WORDS = 8
MISSPELT_LENGTHS = range(4, 25)

Groups = list[set[str]]

# They join a description together, and no two people would choose the same ones.
_FILLERS = frozenset(
    """
    a an and the with of on at in from based near coloured colored colour light dark aircraft plane
    airplane tail wing wings tip tips stripe stripes nose trim airport airfield aerodrome
    e o com de do da em no na cor claro escuro aviao aeronave cauda asa asas risca riscas faixa
    faixas aeroporto aerodromo och med pa i fran flygplan stjart vingar rander flygplats flygfalt
    et avec le la les du des d l un une clair fonce avion queue ailes bandes aeroport
    en met het een van op te vliegtuig staart vleugels strepen vliegveld luchthaven
    """.split()  # noqa: SIM905
)


def words_in(text: str) -> list[str]:
    joined = re.sub(r"\b([a-z]) (?=\d)", r"\1", fold(text))  # R-44, C 172
    return list(dict.fromkeys(word for word in joined.split() if word not in _FILLERS))


@cache
def _airfields(country: str) -> dict[str, set[str]]:
    """The codes by each word of a name or town, and by each code the words that are its alone."""
    found = defaultdict(set)
    for code, airport in airportsdata.load().items():
        if airport["country"] == country:
            for word in words_in(f"{airport['name']} {airport['city']}"):
                found[word].add(code.lower())
    for word, codes in list(found.items()):
        if len(codes) == 1 and len(word) > 2:
            found[next(iter(codes))].add(word)
    return dict(found)


def described_by(word: str) -> set[str]:
    places = {word, *_airfields(current_state().code).get(word, ())}
    types = {word} | {
        fold(key).split()[0] for key in CATEGORIES if fold(str(CATEGORIES[key])) == word
    }
    return {
        *(Kind.COLOUR + colour for colour in colours_in(word)[:1] or [word]),
        *(Kind.TYPE + each for each in types),
        *(Kind.BASE + place for place in places),
    }


def as_typed(text: str) -> Groups:
    """Each word may be of a name, the type, a colour or the home airport."""
    if address := re.search(r"[^\s<>:;,()]+@[^\s<>:;,()]+", text):
        return [{address[0].rstrip(".").lower()}]
    words = words_in(text)
    if len(words) > MOST_WORDS or not any(len(word) > 1 for word in words):
        return []
    further = [{Kind.COLOUR + colour} for word in words for colour in colours_in(word)[1:]]
    return [{word} | described_by(word) for word in words] + further


def misspelt(text: str, *, by_sound: bool) -> Groups:
    """Each word of a name with one slip, or else with the same consonants."""
    words = words_in(text)
    is_name = all(map(str.isalpha, words)) and "@" not in text and len(words) <= MOST_WORDS // 2
    if not (is_name and any(len(word) in MISSPELT_LENGTHS for word in words)):
        return []
    groups = []
    for word in words:
        others: set[str] = set()
        if len(word) in MISSPELT_LENGTHS and not colours_in(word):
            sound = {Kind.SOUND + sound_of(word)}
            others = sound if by_sound else set(one_slip_from(word, ascii_lowercase))
        groups.append({word} | {other for other in others if len(other) > 2} | described_by(word))
    return groups
