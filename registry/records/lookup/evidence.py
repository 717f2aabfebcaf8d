"""Which of a record's answers fit what was typed. An index may say yes; this says why, or no."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from rapidfuzz.distance import OSA

from beacons.marks import mark_key
from registry.records.answers.search_keys import (
    decoded_or_none,
    description_keys,
    digits_of,
    name_keys,
    numbers_in,
)
from registry.records.answers.values import fold
from registry.records.lookup.cards import Card, Evidence, KnownAircraft, Unverified
from registry.records.lookup.typed_words import Groups, words_in
from registry.records.models import RegistrationEvent

WHOLE_NUMBER = 7  # digits: fewer are only the end of a telephone number
MOST_EVENTS = 500

Answers = list[tuple[str, str]]  # paths and values
Test = Callable[[Answers], list[Evidence]]

_NAMES = ("owner.name", "contacts.name", "aircraft.operator", "aircraft.operations_contact")
_PHONES = (
    *("contacts.phone", "contacts.other_phone", "aircraft.operations_phone"),
    *("owner.phone_work", "owner.phone_home"),
)
_CODES = ("aircraft.mark", "beacon.serial_number", "beacon.hex_id")
_DESCRIPTION = tuple(
    f"aircraft.{name}" for name in ("colour", "manufacturer", "model", "category", "home_airport")
)
_SEARCHED = (*_NAMES, *_PHONES, *_CODES, *_DESCRIPTION, "owner.email")


def answers_of(details: Mapping[str, Any]) -> Answers:
    found = []
    for path in _SEARCHED:
        section, _dot, name = path.partition(".")
        parts = details[section] if section == "contacts" else [details.get(section) or {}]
        found += [(path, part[name]) for part in parts if part.get(name)]
    decoded = decoded_or_none(details.get("beacon", {}).get("hex_id", ""))
    if decoded and decoded.serial_number:
        found.append(("beacon.coded_serial", str(decoded.serial_number)))
    return found


def _answers_on(record: Card | Unverified | KnownAircraft) -> Answers:
    sections = ("beacon", "owner", "contacts", "aircraft")
    found = answers_of({name: getattr(record, name, {}) for name in sections})
    return found + [("import_notes", note) for note in getattr(record, "import_notes", ())]


def evidence_on(found: Card | KnownAircraft, test: Test) -> list[Evidence]:
    if own := test(_answers_on(found)):
        return own
    for submission in found.unverified if isinstance(found, Card) else ():
        if filed := test(_answers_on(submission)):
            return [replace(each, unverified=True) for each in filed]
    return []


def in_history(registration_ids: Iterable[int], test: Test) -> dict[int, list[Evidence]]:
    """For each record, the last answers that fitted, and the time at which they went."""
    events = RegistrationEvent.objects.filter(registration__in=list(registration_ids))
    changes = events.filter(before__isnull=False).exclude(action="confirmed").order_by("-pk")
    found: dict[int, list[Evidence]] = {}
    for pk, at, before in changes.values_list("registration", "at", "before")[:MOST_EVENTS]:
        if pk not in found and (fitted := test(answers_of(before or {}))):
            found[pk] = [replace(each, until=at) for each in fitted]
    return found


def _distinct(found: Iterable[Evidence]) -> list[Evidence]:
    """The operator is often the owner over again."""
    by_words: dict[str, Evidence] = {}
    for each in found:
        by_words.setdefault(each.words, each)
    return list(by_words.values())


def has_mark(keys: Sequence[str]) -> Test:
    return lambda answers: [
        Evidence(path, value)
        for path, value in answers
        if path == "aircraft.mark" and mark_key(value) in keys
    ]


def has_text(spellings: Sequence[str], *, any_order: bool) -> Test:
    """One answer holds a spelling; or each of its words begins a word of some name."""

    def fits(answers: Answers) -> list[Evidence]:
        found = list(_holding(answers, spellings))
        words = spellings[0].split()
        if not found and any_order and len(words) > 1 and all(map(str.isalpha, words)):
            found = _covering([each for each in answers if each[0] in _NAMES], words)
        whole = [each for each in found if each.whole]
        return _distinct(whole or found)

    return fits


def _holding(answers: Answers, spellings: Sequence[str]) -> Iterator[Evidence]:
    for path, value in answers:
        if path in _DESCRIPTION or path == "owner.email":
            continue
        if path == "import_notes":
            terms = numbers_in(value)
        elif path == "aircraft.mark":
            terms = [mark_key(value).lower()]
        else:
            terms = [digits_of(value) if path in _PHONES else fold(value)]
        for term in terms:
            if held := [each for each in spellings if each in term]:
                yield Evidence(path, value, any(_is_whole(path, each, term) for each in held))


def _is_whole(path: str, spelling: str, term: str) -> bool:
    if path in _NAMES:
        return f" {spelling} " in f" {term} "
    if path in _PHONES or path == "import_notes":
        return len(spelling) >= WHOLE_NUMBER and term.endswith(spelling)
    return spelling.lstrip("0") == term.lstrip("0")


def _covering(names: Answers, words: Sequence[str]) -> list[Evidence]:
    begun = [
        (path, value, own, {word for word in words if re.search(rf"\b{word}", " ".join(own))})
        for path, value in names
        for own in [fold(value).split()]
    ]
    if together := [each for each in begun if len(each[3]) == len(set(words))]:
        return [Evidence(path, value, {*words} <= {*own}) for path, value, own, _ in together]
    if {word for each in begun for word in each[3]} == set(words):
        return [Evidence(path, value, False) for path, value, _own, fitting in begun if fitting]
    return []


def has_keys(groups: Groups, typed: str = "") -> Test:
    """Some answer has a key of each group. If `typed` is given, names must be close to it."""
    words = words_in(typed)

    def keys_of(path: str, value: str, maker: str) -> set[str]:
        if path in _NAMES:
            near = (own for own in fold(value).split() if not words or _is_close(own, words))
            return set(name_keys(" ".join(near)))
        if path == "aircraft.model":
            both = description_keys({"manufacturer": maker, "model": value})
            return set(both) - set(description_keys({"manufacturer": maker}))
        if path in _DESCRIPTION:
            return set(description_keys({path.partition(".")[2]: value}))
        return {value.lower()} if path == "owner.email" else set()

    def fits(answers: Answers) -> list[Evidence]:
        maker = dict(answers).get("aircraft.manufacturer", "")
        keyed = [(path, value, keys_of(path, value, maker)) for path, value in answers]
        if not all(any(group & keys for *_answer, keys in keyed) for group in groups):
            return []
        alone = [each for each in keyed if all(group & each[2] for group in groups)]
        fitting = alone or [each for each in keyed if any(group & each[2] for group in groups)]
        return _distinct(Evidence(path, value, bool(alone)) for path, value, _keys in fitting)

    return fits


def _is_close(word: str, typed: Sequence[str]) -> bool:
    return any(OSA.distance(word, each) <= max(1, (len(each) + 1) // 3) for each in typed)
