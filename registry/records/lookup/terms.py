"""Beacons found by what is known of them: aircraft, operator, names, telephones and serials."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from django.db.models import Q

from beacons.codec import clean_hex
from beacons.marks import address_from_mark, mark_key
from registry.records.answers.search_keys import PHONE_END, Kind, former_keys
from registry.records.answers.values import fold
from registry.records.lookup import evidence, typed_words
from registry.records.lookup.candidates import Candidate, candidates, candidates_where, carried_in
from registry.records.lookup.cards import Clue, Hit
from registry.records.lookup.key_conditions import (
    Condition,
    padded,
    with_address,
    with_marks,
    with_operator,
)
from registry.records.lookup.typed_ids import dialled
from registry.records.lookup.typed_marks import LONGEST_MARK, TypedMarks, read_marks
from registry.records.lookup.typed_words import MOST_WORDS, Groups
from registry.records.lookup.word_index import (
    as_keys,
    by_index,
    having,
    having_in_sample,
    having_of_many,
)

CANDIDATES = 100
SHORTEST_PART = 3  # a trigram index cannot serve less
MANY_KEYS = 50
COMMON = 40  # twice what is listed
LONGEST_MODEL_NUMBER = 5


def aircraft_hits(mark: str = "", address: str = "") -> list[Hit]:
    mark = mark.partition("/")[0]  # SE-ABC/2 is SE-ABC's second ELT
    return _mark_hits(mark) + _address_hits(address or address_from_mark(mark) or "")


def _mark_hits(mark: str) -> list[Hit]:
    key = mark_key(mark)
    if not 0 < len(key) <= LONGEST_MARK:
        return []
    found = candidates(with_marks, [key], CANDIDATES) + carried_in(key)
    return [each.hit(Clue.MARK, mark) for each in sorted(found)]


def _address_hits(address: str) -> list[Hit]:
    return hits_with(with_address, [address] if address else [], Clue.ADDRESS, address)


def operator_hits(designator: str) -> list[Hit]:
    # ZGA stands for an operator that has no designator.
    keys = [designator] if designator not in ("", "ZGA") else []
    return hits_with(with_operator, keys, Clue.OPERATOR, designator)


def hits_with(condition: Condition, keys: Sequence[str], clue: Clue, asked: str) -> list[Hit]:
    return [each.hit(clue, asked) for each in candidates(condition, keys, CANDIDATES)]


def coded_hits(mark: str, address: str) -> list[Hit]:
    """Beacons that are coded for this aircraft, but recorded in another or in none."""
    named = {mark_key(mark), address, address_from_mark(mark) or ""} - {""}
    found = _by_words([{Kind.CODED + each for each in named}]) if named else []
    return [each.hit(Clue.CODED_MARK, mark or address) for each in found]


def former_hits(terms: Sequence[str], clue: Clue, test: evidence.Test) -> list[Hit]:
    """Records that once had all these names, marks or numbers."""
    groups = [{key} for key in former_keys(terms)[:MOST_WORDS]]
    found = _by_words(groups) if groups else []
    return [each.hit(clue, test=test) for each in found if each.registration_id]


def typed_hits(text: str, enough: int) -> Iterator[list[Hit]]:
    """Each way to read the text, the surest first, so that a caller can stop when it has enough."""
    marks = read_marks(text)
    named = [hit for key in marks.keys for hit in _mark_hits(marks.painted(key))]
    yield named
    yield _address_hits(marks.address)
    if marks.subject:
        test = evidence.has_mark([marks.subject])
        yield former_hits([marks.subject.lower()], Clue.FORMER_MARK, test)
    if marks.subject or marks.address:
        yield coded_hits(marks.painted(marks.subject), marks.address)
    yield _address_hits(address_from_mark(marks.subject) or "")
    if named and not marks.is_a_plain_word:
        return
    if re.fullmatch(r"[A-Z]{3}", marks.whole):
        yield operator_hits(marks.whole)
    flights = operator_hits(marks.flight_operator)
    yield [replace(hit, clue=Clue.CALL_SIGN, asked=marks.whole) for hit in flights]
    yield hits_with(with_marks, padded(marks.completions()), Clue.PART_OF_MARK, marks.bare)
    yield from _written_hits(text, marks, enough)


def _written_hits(text: str, marks: TypedMarks, enough: int) -> Iterator[list[Hit]]:
    """Whole names, numbers and serials; then whole words; then parts; then what a record had."""
    spellings = spellings_of(text, marks)
    test = evidence.has_text(spellings, any_order=not marks.is_surely_a_mark)
    found = _by_text(spellings, enough) if spellings and "@" not in text else []
    wholes = [each for each in found if any(f"|{one}|" in each.text for one in spellings)]
    yield [each.hit(Clue.TEXT, test=test) for each in wholes]
    is_number = bool(spellings) and spellings[0].isdigit()
    if not (marks.is_surely_a_mark or (is_number and len(spellings[0]) > LONGEST_MODEL_NUMBER)):
        yield word_hits(typed_words.as_typed(text))
    yield [each.hit(Clue.TEXT, test=test) for each in found]
    if spellings and "@" not in text and not marks.is_surely_a_mark:
        terms = spellings[:1] if is_number else typed_words.words_in(text)
        if not is_number or len(terms[0]) >= PHONE_END:
            yield former_hits(terms, Clue.FORMER_TEXT, test)


def word_hits(groups: Groups, misspelt: str = "") -> list[Hit]:
    test, hits = evidence.has_keys(groups, misspelt), []
    found = [] if misspelt or not groups else _in_sample(groups, COMMON)
    for each in found or (_by_words(groups) if groups else ()):
        names = {key for key in each.word_keys.split() if key[0].isalnum()}
        clue = Clue.TEXT if all(group & names for group in groups) else Clue.DESCRIPTION
        hits.append(each.hit(Clue.SIMILAR_NAME if misspelt else clue, test=test))
    return hits


def describes_some(word: str) -> bool:
    groups = [typed_words.described_by(word)]
    return bool(_in_sample(groups, 1) or _by_words(groups))


def spellings_of(text: str, marks: TypedMarks) -> list[str]:
    """A label is no part of a number, but "Mark" may be of a name."""
    text = marks.bare if marks.is_labelled and re.search(r"\d", marks.bare) else text
    spellings = [dialled(text), *_spellings(text, clean_hex(text))]
    if number := re.search(r"(?<![\w-])\+?[0-9][0-9 ().-]{7,}[0-9]\b", text):  # among other words
        spellings += [dialled(number[0]), *_spellings(number[0], "")[:1]]
    return list(dict.fromkeys(filter(None, spellings)))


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


def _by_text(spellings: list[str], enough: int) -> list[Candidate]:
    """Whole names, numbers and serials first; then parts of them; then words in any order."""
    wholes = [f"|{spelling}|" for spelling in spellings]

    def distance(found: Candidate) -> int:
        if any(whole in found.text for whole in wholes):
            return 0
        return 1 if any(spelling in found.text for spelling in spellings) else 2

    ways = (way for each in spellings for way in _ways_to_hold(each))
    found = candidates_where(_holding(ways), CANDIDATES)
    # A cut may have lost the whole matches. A lone word is a surname, and seldom a whole name.
    cut_badly = len(found) >= CANDIDATES and sum(not distance(each) for each in found) <= enough
    if cut_badly and not spellings[0].isalpha():
        found += candidates_where(_holding([whole] for whole in wholes), CANDIDATES)
    return sorted(found, key=lambda each: (distance(each), each.rank))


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


def _in_sample(groups: Groups, enough: int) -> list[Candidate]:
    """Words so common that the first few records give a full list; otherwise nothing."""
    with by_index():
        found = candidates(having_in_sample, as_keys(groups), CANDIDATES)
    return found if sum(bool(each.registration_id) for each in found) >= enough else []


def _by_words(groups: Groups) -> list[Candidate]:
    with by_index():
        condition = having_of_many if max(map(len, groups)) > MANY_KEYS else having
        return candidates(condition, as_keys(groups), CANDIDATES)
