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
    r"|(?P<day>\b24 ?/ ?(?:7|24)\b)",
    re.I,
)
ONE_WORD = {"de": "de", "ac": "aircraft", "fd": "fd ", "s": "", "day": "24h"}


def words_of(text: str) -> list[str]:
    """Folded, with "hexId", "contact1" and "N.º" taken apart."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)|[ºª°]", " ", text)
    return fold(AS_ONE_WORD.sub(lambda found: ONE_WORD[found.lastgroup or ""], spaced)).split()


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
