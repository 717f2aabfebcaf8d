"""Cuts a paste into its messages, and undoes what mail and word processors did to each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

# Between two words of a label there may be a line break, quotation marks and indentation.
_GAP = r"[\s>|]{1,80}"
_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212"
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"

# Every repetition here and in `fields` is bounded, which keeps reading linear in the input.
_TITLE = re.compile(
    rf"(?:\b1\.[\s>|]{{0,80}})?\b(?:DISTRESS(?:{_GAP}TRACKING)?|SHIP{_GAP}SECURITY){_GAP}"
    rf"COSPAS[\s>|/{_DASHES}-]{{0,80}}SARSAT"
    rf"|\*{{3}}[\s>|]{{0,80}}406{_GAP}BEACON\b",
    re.IGNORECASE,
)
_OPENING = re.compile(
    rf"/\d{{5}}{_GAP}\d{{5}}/\w{{4}}/|!!!{_GAP}(?:DISTRESS|UNRELIABLE)", re.IGNORECASE
)
_CLOSING = re.compile(rf"END{_GAP}OF{_GAP}MESSAGE|\bQQQQ\b|/LASSIT|/ENDMSG", re.IGNORECASE)
_ID_LABEL = re.compile(rf"\b(?:HEX|BEACON){_GAP}ID\b", re.IGNORECASE)
_PLAIN = str.maketrans(
    dict.fromkeys(_DASHES, "-") | dict.fromkeys(">|\0", " ") | dict.fromkeys(_INVISIBLE, "")
)
_LONGEST_HEADER = 600


@dataclass(frozen=True, slots=True)
class Message:
    received: str
    header: str  # plain, up to the title
    body: str  # plain, from the title on


def plain(text: str) -> str:
    """Upper case on one line, with single spaces and ASCII dashes.

    Unicode normalisation is left out: it takes quadratic time on a run of combining marks.
    """
    return " ".join(text.translate(_PLAIN).upper().split())


def has_title(text: str) -> bool:
    return _TITLE.search(text) is not None


def messages(paste: str) -> Iterator[Message]:
    """Split at each title. Together the messages hold every character of the paste."""
    titles = (match.start() for match in _TITLE.finditer(paste))
    start, title = 0, next(titles, 0)
    for following in titles:
        if _is_subject_line(paste, title, following):
            title = following
            continue
        end = _boundary(paste, title, following)
        yield Message(paste[start:end], plain(paste[start:title]), plain(paste[title:end]))
        start, title = end, following
    yield Message(paste[start:], plain(paste[start:title]), plain(paste[title:]))


def _is_subject_line(paste: str, title: int, following: int) -> bool:
    """A title that an e-mail repeats above the message has neither a number nor an end."""
    if paste.startswith(("1.", "*"), title):
        return False
    if re.search(r"(?i)\b(?:subject|assunto|ämne|objet|onderwerp)\s?:[^\n]*$", _line(paste, title)):
        return True
    return not (
        _CLOSING.search(paste, title, following) or _ID_LABEL.search(paste, title, following)
    )


def _line(paste: str, end: int) -> str:
    return paste[max(0, end - 100) : end]


def _boundary(paste: str, title: int, following: int) -> int:
    """Where one message ends and the next one's header begins."""
    closed = max((match.end() for match in _CLOSING.finditer(paste, title, following)), default=0)
    opening = _OPENING.search(paste, max(closed, title + 1, following - _LONGEST_HEADER), following)
    return closed or (opening.start() if opening else following)
