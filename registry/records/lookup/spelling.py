"""Other ways to write what was typed: the ICAO alphabet, and slips of the hand, eye or ear."""

import re
from collections.abc import Iterator
from itertools import product

_ALPHABET = """
    alfa alpha bravo charlie charly delta echo foxtrot fox golf hotel india juliet juliett kilo lima
    mike november oscar papa quebec romeo sierra tango uniform victor whiskey whisky xray yankee
    zulu
""".split()  # noqa: SIM905
_DIGITS = "zero|one wun|two|three tree|four fower|five fife|six|seven|eight|nine niner"
_SPELT = {word: word[0].upper() for word in _ALPHABET} | {
    word: str(digit) for digit, words in enumerate(_DIGITS.split("|")) for word in words.split()
}
_WORD = "|".join(_SPELT)
_RUN = re.compile(rf"\b(?:{_WORD})(?:[\s,.-]+(?:{_WORD}|\d+|dash|hyphen))+\b", re.IGNORECASE)
_LOOK_ALIKE = ("0O", "1I", "1L", "2Z", "5S", "6G", "8B")
MOST_LOOK_ALIKES = 500


def spelt_out(text: str) -> str:
    """With "Charlie Sierra Delta" as CSD."""

    def letters(run: re.Match[str]) -> str:
        words = re.findall(r"\w+", run[0].lower())
        return "".join(_SPELT.get(word, word if word.isdigit() else "") for word in words)

    return _RUN.sub(letters, re.sub(r"(?i)\bx[ -]ray\b", "xray", text))


def look_alikes(key: str) -> set[str]:
    """With any of its 0s for Os, 1s for Is and so on."""
    choices = [{c, *"".join(pair for pair in _LOOK_ALIKE if c in pair)} for c in key]
    ways = zip(range(MOST_LOOK_ALIKES), product(*map(sorted, choices)), strict=False)
    return {"".join(way) for _count, way in ways} - {key}


def one_slip_from(word: str, alphabet: str) -> Iterator[str]:
    """A character wrong, missing or too many, or two swapped."""
    for place in range(len(word) + 1):
        before, after = word[:place], word[place:]
        for character in alphabet:
            yield before + character + after
            yield before + character + after[1:]
        yield before + after[1:]
        yield before + after[1:2] + after[:1] + after[2:]
