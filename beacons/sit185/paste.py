"""Cuts a paste into its messages, and undoes what mail and word processors did to each.

Any part of a message may be missing or damaged, so no one landmark is relied on. The paste is
cut wherever a landmark cannot belong to the message in hand. Pieces that are no message, such as
a covering note, then join their neighbour.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212"
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
_SAME_LENGTH = dict.fromkeys(_DASHES, "-") | dict.fromkeys(">|\0", " ")
_PLAIN = str.maketrans(_SAME_LENGTH | dict.fromkeys(_INVISIBLE, ""))
_IN_PLACE = str.maketrans(_SAME_LENGTH | dict.fromkeys(_INVISIBLE, " "))

# A space stands for whatever a line break, quotation marks and indentation left between words.
# Every repetition in this package is bounded, which keeps reading linear in the input.
_LANDMARKS = {
    "header": r"(?:/|\b)\d{5} \d{5}/\w{4}/(?:\d\d \d{3} \d{4} /?(?P<support>95\d)/)?",
    "banner": r"!!! (?:DISTRESS|UNRELIABLE|SHIP)",
    "title": (
        r"(?:\b1\.\s{0,80}(?:[^\s.]{1,12} ){0,2}|\b(?:DISTRESS(?: TRACKING)?|SHIP SECURITY) )"
        r"COSPAS[\s/-]{0,80}SARSAT"
        r"|(?<!\*)\*{3,80}+\s{0,80}(?:406 BEACON\b(?! REGISTRATION)|NOTIFICATION OF COUNTRY)"
    ),
    "number": r"\b(?:2\.\s{0,80})?MSG NO\b",
    "id": (
        r"\b(?:HEX|BEACON) ID\b[\s:=-]{0,80}(?=[A-F]{0,15}\d|[A-F]{5}\s)"
        r"(?:(?P<site_of>[0-9A-Z\s]{15,80}?)SITE ID)?|\b30\s?-\s?HEX MSG"
    ),
    "last_detection": r"\bLAST DETECTED AT",
    "detection": r"\b(?:3\.\s{0,80})?DETECTED AT[\s:=-]{0,80}\d",
    "earlier_table": r"\bPREVIOUS MESSAGE INFORMATION[\s:]{0,80}PROB EE",
    "table": r"\bPROB EE SOL\b",
    "closing": r"\bEND OF MESSAGE|\bQQQQ\b|/LASSIT|/ENDMSG",
}
_LANDMARK = re.compile(
    # The look-ahead spares trying each landmark at every character.
    r"(?=[/!*]|\b[\dBDEHLMPQS])(?:"
    + "|".join(f"(?P<{name}>{shape})" for name, shape in _LANDMARKS.items()).replace(
        " ", r"\s{1,80}"
    )
    + ")",
    re.IGNORECASE,
)
_SUBJECT = re.compile(r"(?i)\b(?:subject|assunto|ämne|objet|onderwerp)\s?:[^\n]*\Z")
_CONTENT = {"title", "number", "id", "detection", "table"}


@dataclass(frozen=True, slots=True)
class Message:
    received: str
    header: str  # plain, up to the title
    body: str  # plain, from the title on


@dataclass(slots=True)
class _Piece:
    start: int
    seen: set[str] = field(default_factory=set)
    title: int | None = None
    site_of: str = ""  # the ID of a message in the US format
    second_id: int | None = None  # starts a message, if a detection follows it
    closed: int = 0

    def cut_before(self, landmark: re.Match[str]) -> int | None:
        """Where the next piece starts, if this landmark cannot belong to this one."""
        name, seen = landmark.lastgroup, self.seen
        if self.closed:
            return None if name == "closing" else self.closed
        if name == "header":
            return landmark.start() if seen - {"banner"} else None
        if name in ("banner", "title"):
            return landmark.start() if seen & _CONTENT else None
        if "support" in seen:  # which may list many beacons
            return None
        if name == "id":
            is_other = _site_of(landmark) not in ("", self.site_of) and self.site_of
            return landmark.start() if is_other else None
        if name == "number" and name in seen:
            return landmark.start()
        if name == "detection" and name in seen:
            return self.second_id or landmark.start()
        is_another = name in ("table", "detection") and seen & {"table", "detection", "site"}
        return self.second_id if is_another else None

    def add(self, landmark: re.Match[str]) -> None:
        name, start = str(landmark.lastgroup), landmark.start()
        if name == "closing":
            self.closed = landmark.end()
        elif name == "title":
            self.title = start
            if not _SUBJECT.search(landmark.string[max(0, start - 100) : start]):
                self.seen.add("formal title" if landmark[0][0] in "1*" else "bare title")
        elif name == "id" and "id" in self.seen and self.seen & {"table", "detection", "site"}:
            self.second_id = start
        if site_of := _site_of(landmark):
            self.site_of = site_of
            self.seen.add("site")
        self.seen |= {name, "support"} if landmark["support"] else {name}

    @property
    def is_message(self) -> bool:
        signs = {"header", "bare title", "number", "detection", "table"}
        seen = self.seen
        return bool(seen & {"closing", "formal title", "site"} or ("id" in seen and seen & signs))


def _site_of(landmark: re.Match[str]) -> str:
    return "".join((landmark["site_of"] or "").split()).upper()


def plain(text: str) -> str:
    """Upper case on one line, with single spaces and ASCII dashes.

    Unicode normalisation is left out: it takes quadratic time on a run of combining marks.
    """
    return " ".join(text.translate(_PLAIN).upper().split())


def has_title(text: str) -> bool:
    return any(each.lastgroup == "title" for each in _LANDMARK.finditer(text.translate(_IN_PLACE)))


def _pieces(paste: str) -> Iterator[_Piece]:
    piece = _Piece(0)
    for landmark in _LANDMARK.finditer(paste.translate(_IN_PLACE)):
        if (cut := piece.cut_before(landmark)) is not None:
            yield piece
            piece = _Piece(cut, {"id"} if cut == piece.second_id else set())
        piece.add(landmark)
    yield piece


def messages(paste: str) -> Iterator[Message]:
    """Together the messages hold every character of the paste."""

    def message(start: int, piece: _Piece, end: int) -> Message:
        title = piece.start if piece.title is None else piece.title
        return Message(paste[start:end], plain(paste[start:title]), plain(paste[title:end]))

    start, held, note = 0, None, None
    for piece in _pieces(paste):
        if not piece.is_message:
            note = piece.start if note is None else note
            continue
        if held:
            end = piece.start if note is None else note
            yield message(start, held, end)
            start = end
        held, note = piece, None
    yield message(start, held or _Piece(0), len(paste))
