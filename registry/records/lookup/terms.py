"""Beacons found by what is known of them: aircraft, operator, names, telephones and serials."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from django.db.models import Q, QuerySet

from beacons.codec import clean_hex
from beacons.marks import address_from_mark, mark_key
from registry.records.answers.values import fold
from registry.records.lookup.cards import Clue, Hit
from registry.records.models import Registration, Submission

# Rows are ranked here: ORDER BY with LIMIT would tempt the planner away from the indexes.
CANDIDATES = 100
SHORTEST_PART = 3  # a trigram index cannot serve less
MOST_WORDS = 8
LONGEST_MARK = 12


class Candidate(NamedTuple):
    # Live records, then ended ones, the latest first, then submissions, which anyone can file.
    rank: tuple[int, float]
    short_id: str
    text: str
    registration_id: int | None

    def hit(self, clue: Clue) -> Hit:
        return Hit(self.short_id, clue, self.registration_id)


def aircraft_hits(mark: str = "", address: str = "") -> list[Hit]:
    key = mark_key(mark.partition("/")[0])  # SE-ABC/2 is SE-ABC's second ELT
    hits = []
    if key:
        hits += _hits(Q(mark_key=key), Clue.MARK)
        carried = _entered(Registration.objects.live().filter(links__mark_key=key))
        hits += [each.hit(Clue.MARK) for each in carried]
    if address := address or address_from_mark(key) or "":
        hits += _hits(Q(address_key=address), Clue.ADDRESS)
    return hits


def operator_hits(designator: str) -> list[Hit]:
    # ZGA stands for an operator that has no designator.
    return _hits(Q(operator_key=designator), Clue.OPERATOR) if designator not in ("", "ZGA") else []


def typed_hits(text: str, enough: int) -> Iterator[list[Hit]]:
    """Each way to read the text, the surest first, so that a caller can stop when it has enough."""
    digits, key = clean_hex(text), mark_key(text)
    if len(key) <= LONGEST_MARK:
        yield aircraft_hits(text, digits if re.fullmatch(r"[0-9A-F]{6}", digits) else "")
    if re.fullmatch(r"[A-Z]{3}", key):
        yield operator_hits(key)
    if spellings := _spellings(text, digits):
        yield _text_hits(spellings, enough)


def _spellings(text: str, digits: str) -> list[str]:
    folded = fold(text)
    if re.fullmatch(r"[0-9 ]+", folded):
        # A number may have been dialled with 00, a trunk 0 or "(0)"; a serial may be padded.
        number = fold(text.replace("(0)", "")).replace(" ", "")
        spellings = [number.lstrip("0")] if len(number) > 8 else [number, number.lstrip("0")]
        spellings += [folded] if "+" not in text else []
    else:
        spellings = [folded]
        if any(character.isdigit() for character in folded):  # a serial, however it is grouped
            spellings += [folded.replace(" ", ""), " ".join(re.findall(r"\d+|[^\d ]+", folded))]
            spellings += [digits.lower()] if re.fullmatch(r"[0-9A-F]+", digits) else []
        elif re.fullmatch(r"[a-f ]+", folded):
            spellings += [folded.replace(" ", "")]
    return list(dict.fromkeys(filter(None, spellings)))


def _text_hits(spellings: list[str], enough: int) -> list[Hit]:
    """Whole names, numbers and serials first; then parts of them; then words in any order."""
    wholes = [f"|{spelling}|" for spelling in spellings]

    def distance(found: Candidate) -> int:
        if any(whole in found.text for whole in wholes):
            return 0
        return 1 if any(spelling in found.text for spelling in spellings) else 2

    found = _candidates(_holding(way for each in spellings for way in _ways_to_hold(each)))
    # A cut may have lost the whole matches. A lone word is a surname, and seldom a whole name.
    cut_badly = len(found) >= CANDIDATES and sum(not distance(each) for each in found) <= enough
    if cut_badly and not spellings[0].isalpha():
        found += _candidates(_holding([whole] for whole in wholes))
    return [each.hit(Clue.TEXT) for each in sorted(found, key=lambda c: (distance(c), c.rank))]


def _ways_to_hold(spelling: str) -> list[list[str]]:
    """Alternatives, each the pieces that a record's search text must all hold."""
    words = spelling.split()
    if len(spelling) < SHORTEST_PART:
        return [[f"|{spelling}|"], [f"|{spelling} "], [f" {spelling}|"]]
    is_name = all(map(str.isalpha, words)) and max(map(len, words)) >= SHORTEST_PART
    return [words[:MOST_WORDS] if is_name else [spelling]]


def _holding(alternatives: Iterable[list[str]]) -> Q:
    condition = Q()
    for pieces in alternatives:
        condition |= Q(*(("search_text__contains", piece) for piece in pieces))
    return condition


def _hits(condition: Q, clue: Clue) -> list[Hit]:
    return [each.hit(clue) for each in sorted(_candidates(condition))]


def _candidates(condition: Q) -> list[Candidate]:
    filed = Submission.objects.open().filter(condition).values_list("pk", "short_id", "search_text")
    return _entered(Registration.objects.filter(condition)) + [
        Candidate((2, pk), short_id, text, None) for pk, short_id, text in filed[:CANDIDATES]
    ]


def _entered(registrations: QuerySet[Registration]) -> list[Candidate]:
    found = registrations.values_list("pk", "short_id", "search_text", "ended_at")[:CANDIDATES]
    return [
        Candidate((1, -ended_at.timestamp()) if ended_at else (0, pk), short_id, text, pk)
        for pk, short_id, text, ended_at in found
    ]
