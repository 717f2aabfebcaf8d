"""The words that people use for columns and answers, in every installed language."""

import re
import tomllib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.utils import translation

from registry.records.answers.values import fold

SPELLINGS: dict[str, Any] = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
FILLER = frozenset(SPELLINGS["filler"].split())
WORDS = {
    name: frozenset(word.replace("_", " ") for word in words.split())
    for name, words in (SPELLINGS["words"] | SPELLINGS["sections"]).items()
}
# "De" is a filler elsewhere, and without it "de-registered" would be "registered".
AS_ONE_WORD = re.compile(
    r"(?P<de>\bde[- ](?=regist(?:ered|ration)))|(?P<ac>\ba/c\b)|(?P<fd>\bf\. ?d\.)|(?P<s>['’]s\b)"
    r"|(?P<day>\b24 ?/ ?(?:7|24)\b)|(?P<pn>\bp/n\b)",
    re.I,
)
ONE_WORD = {"de": "de", "ac": "aircraft", "fd": "fd ", "s": "", "day": "24h", "pn": "pn"}
# What a header may say of a telephone number, and so may shorten or join to the word for it.
QUALITIES = ("home", "work", "hours", "other", "owner", "contacts", "operator", "telephone")


def words_of(text: str) -> list[str]:
    """Folded, with "hexId", "contact1" and "N.º" taken apart."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)|[ºª°]", " ", text)
    return fold(AS_ONE_WORD.sub(lambda found: ONE_WORD[found.lastgroup or ""], spaced)).split()


def in_full(words: list[str]) -> list[str]:
    """Spells out "Tfn bost", "Bostadstelefon" and "Anhörigs tel" in words that are known."""
    parts = [part for word in words for part in _without_telephone(word)]
    may_be_short = not WORDS["telephone"].isdisjoint(parts)
    return [_whole_word(part, may_be_short) for part in parts]


def _without_telephone(word: str) -> list[str]:
    ends = (end for end in WORDS["telephone"] if word[3:].endswith(end))
    end = "" if word in WORDS["telephone"] else max(ends, key=len, default="")
    return [word.removesuffix(end), end] if end else [word]


def _whole_word(word: str, may_be_short: bool) -> str:
    if word in FILLER or any(word in known for known in WORDS.values()):
        return word
    stem = word.removesuffix("s")
    if any(stem in WORDS[name] for name in QUALITIES):
        return stem
    fitting = {
        name: known
        for name in QUALITIES
        for known in sorted(WORDS[name], key=lambda each: (len(each), each), reverse=True)
        if may_be_short and len(stem) > 2 and known.startswith(stem)
    }
    return fitting.popitem()[1] if len(fitting) == 1 else word


def key_of(words: list[str]) -> str:
    return " ".join(sorted(word for word in words if word not in FILLER))


def in_every_language(label: Callable[[], object]) -> list[str]:
    said = []
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            said.append(str(label()))
    return said


@cache
def yes_and_no() -> dict[str, bool]:
    said = {
        True: in_every_language(lambda: translation.gettext("Yes")),
        False: in_every_language(lambda: translation.gettext("No")),
    }
    return {
        fold(word) or word: answer
        for answer, words in said.items()
        for word in (*words, *SPELLINGS["answers"][str(answer).lower()].split("|"))
    }
