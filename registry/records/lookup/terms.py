"""Beacons found by what is known of them: aircraft, operator, names, telephones and serials."""

import re
from collections.abc import Iterator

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


def aircraft_hits(mark: str = "", address: str = "") -> list[Hit]:
    key = mark_key(mark.partition("/")[0])  # SE-ABC/2 is SE-ABC's second ELT
    hits = []
    if key:
        hits += _hits(Q(mark_key=key), Clue.MARK)
        hits += _entered(Registration.objects.live().filter(links__mark_key=key), Clue.MARK)
    if address := address or address_from_mark(key) or "":
        hits += _hits(Q(address_key=address), Clue.ADDRESS)
    return hits


def operator_hits(designator: str) -> list[Hit]:
    # ZGA stands for an operator that has no designator.
    return _hits(Q(operator_key=designator), Clue.OPERATOR) if designator not in ("", "ZGA") else []


def typed_hits(text: str) -> Iterator[list[Hit]]:
    """Each way to read the text, the surest first, so that a caller can stop when it has enough."""
    digits, key = clean_hex(text), mark_key(text)
    if len(key) <= 12:
        yield aircraft_hits(text, digits if re.fullmatch(r"[0-9A-F]{6}", digits) else "")
    if re.fullmatch(r"[A-Z]{3}", key):
        yield operator_hits(key)

    spellings = _spellings(text, digits)
    yield _text_hits([[f"|{spelling}|"] for spelling in spellings])
    parts = [[spelling] for spelling in spellings if len(spelling) >= SHORTEST_PART]
    words = fold(text).split()[:MOST_WORDS]
    if len(words) == 1 and not parts:
        parts = [[f"|{words[0]} "], [f" {words[0]}|"]]
    yield _text_hits(parts)
    is_name = len(words) > 1 and not any(word.isdigit() for word in words)
    if is_name and max(map(len, words)) >= SHORTEST_PART:
        yield _text_hits([words])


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


def _text_hits(alternatives: list[list[str]]) -> list[Hit]:
    """Records that hold every piece of any one alternative."""
    condition = Q()
    for pieces in alternatives:
        condition |= Q(*(("search_text__contains", piece) for piece in pieces))
    return _hits(condition, Clue.TEXT) if alternatives else []


def _hits(condition: Q, clue: Clue) -> list[Hit]:
    """Entered records come first, since anyone can file a submission."""
    filed = Submission.objects.open().filter(condition).values_list("pk", "short_id")[:CANDIDATES]
    entered = _entered(Registration.objects.filter(condition), clue)
    return entered + [Hit(short_id, clue) for _pk, short_id in sorted(filed)]


def _entered(registrations: QuerySet[Registration], clue: Clue) -> list[Hit]:
    """Live records, the oldest first; then ended ones, the newest first."""
    found = registrations.values_list("pk", "short_id", "ended_at")[:CANDIDATES]
    ranked = sorted(found, key=lambda row: (True, -row[0]) if row[2] else (False, row[0]))
    return [Hit(short_id, clue, pk) for pk, short_id, _ended_at in ranked]
