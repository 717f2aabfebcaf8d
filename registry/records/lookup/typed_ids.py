"""Finds the hex ID in what was typed, whatever stands beside it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import phonenumbers

from beacons import Decoded, DecodeError, decode
from beacons.accents import normalise
from beacons.codec import checksum, clean_hex
from beacons.sit185 import AlertError, looks_like_alert, read_alerts
from beacons.text import Text
from registry.records.answers.search_keys import decoded_or_none
from registry.records.lookup import near_ids
from registry.records.lookup.near_ids import ID_LENGTHS
from registry.records.lookup.spelling import spelt_out

CHECKSUM_LENGTH = 5
MESSAGE_LENGTHS = (22, 28, 30, 36, 51, 63)
MOST_READINGS = 40
LONGEST_LINE = 80

_HEX = re.compile(r"[0-9A-F]+")
_GLUED_LABEL = re.compile(r"\b(?:HEX(?:ID|CODE|ACODE)?|UIN|ID|0X)(?=[0-9A-FO]{5,}\b)")
_LABEL = re.compile(r"[^\W\d]+|15|23|406|(?:15|23)HEX|HEX(?:15|23)")  # any mere word is one
_EXIT_CODES = ("0011", "011", "010", "810", "00")


@dataclass(frozen=True, slots=True)
class TypedId:
    hex_id: str = ""  # whether or not it could be decoded; empty if the text holds none
    decoded: Decoded | None = None
    problem: Text | None = None
    characters: str = ""  # as they were typed, with any position bits


def dialled(text: str) -> str:
    """The digits after the code for dialling abroad, if they are a telephone number."""
    if not re.fullmatch(r"[0-9\s+().-]{8,40}", text):
        return ""
    digits = re.sub(r"\D", "", text.replace("(0)", ""))
    for code in ("",) if "+" in text[:2] else _EXIT_CODES:
        rest = digits.removeprefix(code)
        if digits.startswith(code) and phonenumbers.is_possible_number_string(f"+{rest}", "ZZ"):
            return rest
    return ""


def read_id(query: str) -> TypedId:
    whole, problem = None, None
    try:
        whole = decode(query)
    except DecodeError as error:
        problem = error.message
    if whole and not whole.corrected_bits and (whole.checked or not whole.is_message):
        # No country has a code that begins as a call abroad does.
        is_number = whole.country is None and dialled(query)
        return (
            TypedId() if is_number and not near_ids.known([whole.short_id]) else _of(whole, query)
        )
    if len(query) > LONGEST_LINE and looks_like_alert(query):
        with suppress(AlertError, StopIteration):
            return read_id(next(alert.hex_id for alert in read_alerts(query) if alert.hex_id))
    if whole is None and dialled(query):
        return TypedId()

    words = _words(query)
    if found := _among(words, fallback=whole):
        return found
    if whole:
        return _of(whole, query)
    if typed := _mistyped(words, clean_hex(query)):
        try:
            return _of(decode(typed), typed)
        except DecodeError as error:
            return TypedId(typed, None, error.message, typed)
    is_message = len(digits := clean_hex(query)) > 24 and _HEX.fullmatch(digits)
    return TypedId(problem=problem if is_message else None)


def _of(decoded: Decoded, typed: str, problem: Text | None = None) -> TypedId:
    return TypedId(decoded.hex_id, decoded, problem, clean_hex(typed))


def _words(query: str) -> list[str]:
    """A checksum typed without a space is a word of its own."""
    text = _GLUED_LABEL.sub("", normalise("NFKC", spelt_out(query)).upper())
    words = []
    for word in re.findall(r"[^\W_]+", text):
        is_glued = len(word) - CHECKSUM_LENGTH in ID_LENGTHS and _is_hex(word)
        if is_glued and not decoded_or_none(word):
            words += [word[:-CHECKSUM_LENGTH], word[-CHECKSUM_LENGTH:]]
        else:
            words.append(word)
    return words


def _is_hex(word: str) -> bool:
    return bool(_HEX.fullmatch(word.replace("O", "0")))


@dataclass(frozen=True, slots=True)
class _Reading:
    """Some neighbouring words, taken together as an ID or a message."""

    decoded: Decoded
    words: list[str]
    rest: list[str]  # the other words, less mere labels

    @property
    def checksums(self) -> list[str]:
        return [w for w in self.rest if len(w) == CHECKSUM_LENGTH and _is_hex(w)][:1]

    @property
    def is_vouched_for(self) -> bool:
        sums = {checksum(self.decoded.hex_id), checksum("".join(self.words))}
        return self.decoded.checked or any(clean_hex(word) in sums for word in self.rest)

    @property
    def stands_alone(self) -> bool:
        """Fifteen digits out of a longer run of them are an ID only if something bears it out."""
        strays = [word for word in self.rest if _is_hex(word) and word not in self.checksums]
        is_number = all(map(str.isdigit, self.words)) and self.decoded.country is None
        return not is_number and (len(self.words) == 1 or not strays)

    def problem(self) -> Text | None:
        if self.checksums and not self.is_vouched_for:
            return Text(
                "%(checksum)s is not this ID’s checksum. If it is meant to be, check both.",
                checksum=self.checksums[0],
            )
        if rest := [word for word in self.rest if word not in self.checksums]:
            return Text("Only the ID was looked up, and not this: %(rest)s.", rest=" ".join(rest))
        return None


def _readings(words: list[str]) -> Iterator[_Reading]:
    for start in range(len(words)):
        digits = ""
        for end, word in enumerate(words[start : start + max(MESSAGE_LENGTHS)], start + 1):
            digits += word
            if not _is_hex(word) or len(digits) > max(MESSAGE_LENGTHS):
                break
            if len(digits) in (*ID_LENGTHS, *MESSAGE_LENGTHS):
                decoded = decoded_or_none(digits)
                is_sound = decoded and decoded.checked and not decoded.corrected_bits
                if decoded and (is_sound or not decoded.is_message or end - start == 1):
                    rest = [w for w in words[:start] + words[end:] if not _LABEL.fullmatch(w)]
                    yield _Reading(decoded, words[start:end], rest)


def _among(words: list[str], fallback: Decoded | None) -> TypedId | None:
    """`fallback` is the whole text as a message that needed correcting."""
    readings = [each for _n, each in zip(range(MOST_READINGS), _readings(words), strict=False)]
    single = {each.words[0]: each for each in readings if len(each.words) == 1}
    if len(single) > 1 and not any(r.decoded.checked and r.words[1:] for r in readings):
        first, *others = single
        problem = Text(
            "Only the first ID was looked up. Look up the others one at a time: %(others)s.",
            others=", ".join(others),
        )
        return _of(single[first].decoded, first, problem)
    known = near_ids.known([each.decoded.short_id for each in readings])
    fitting = [
        each
        for each in readings
        if each.decoded.short_id in known
        or each.is_vouched_for
        or (each.stands_alone and not (fallback and len(each.words) > 1))
    ]
    best = max(
        fitting,
        key=lambda each: (
            each.is_vouched_for,
            len(each.words) == 1,
            each.decoded.short_id in known,
            len(each.decoded.hex_id),
            each.decoded.country is not None and not each.decoded.warnings,
        ),
        default=None,
    )
    if best is None or (fallback and best.decoded.short_id == fallback.short_id):
        return None
    return _of(best.decoded, "".join(best.words), best.problem())


def _mistyped(words: list[str], whole: str) -> str:
    """What is nearly an ID, once labels and a checksum are left aside."""
    kept = [word for word in words if not _LABEL.fullmatch(word) or _HEX.fullmatch(word)]
    kept = [word for word in kept if word not in ("15", "23", "406")]
    has_checksum = len(kept) > 1 and len(kept[-1]) == CHECKSUM_LENGTH
    ways = [whole if len(whole) < min(ID_LENGTHS) + 2 else "", *words, "".join(kept)]
    ways += ["".join(kept[:-1]) if has_checksum else "", whole]
    return next((way for way in map(clean_hex, ways) if near_ids.could_be_mistyped_id(way)), "")
