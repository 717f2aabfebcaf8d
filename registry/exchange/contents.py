"""What cells hold, whatever their header says."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise

from beacons import DecodeError, decode
from beacons.marks import mark_from_address, mark_key, normalise_mark
from registry.exchange.cells import DITTO, NOTHING, choice_in
from registry.exchange.spellings import WORDS, words_of, yes_and_no
from registry.records.answers.telephones import MAX_LENGTH, read_telephones
from registry.records.answers.values import fold
from registry.state import current_state

PLAIN_ID = re.compile(r"[0-9A-F]{15}")
AN_ID = re.compile(
    r"(?<![0-9A-Z])(?:[0-9A-F]{23}|[0-9A-F]{15}|[0-9A-F]{5}([ -])[0-9A-F]{5}\1[0-9A-F]{5})"
    r"(?![0-9A-Z])",
    re.I,
)
SEVEN_DIGITS = re.compile(r"\d(?:[ ()./\xa0-]{0,3}\d){6}")
A_DATE = re.compile(r"\d{4}-\d\d-\d\d(?:T.*)?|\d\d?([./-])\d\d?\1(?:19|20)?\d\d")
AN_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
A_NAME = re.compile(r"[^\W\d_a-z][^\W\d_]+(?:[ .,'’&-]+[^\W\d_]+)+\.?")
A_POST_TOWN = re.compile(r"(?:[A-Z]{1,2}-)?(?:\d{3} ?\d\d|\d{4}(?:-\d{3})?) +[^\W\d_]\D+")
DENIED = re.compile(r"\b(?:not|ej|inte|icke|não|nao|pas|niet)(?: (?:yet|ännu|foi|encore))? \w+")
LONGEST_WITH_IDS = 300


def is_hex_id(cell: str) -> bool:
    try:
        decode(cell.lstrip("'"))
    except DecodeError:
        return False
    return True


def ids_in(cell: str) -> tuple[list[str], str]:
    """The IDs in a cell, and the words beside them. What may be a mistyped ID gives none."""
    if PLAIN_ID.fullmatch(cell):
        return [cell], ""
    if not 15 <= len(cell) <= LONGEST_WITH_IDS:
        return [], ""
    found = list(AN_ID.finditer(cell))
    # Two IDs have as many digits as a long message, which may be written in fives.
    if (len(found) < 2 or found[0][1]) and is_hex_id(cell):
        return [cell], ""
    words = [word for word in words_of(AN_ID.sub(" ", cell)) if word not in WORDS["joining"]]
    beside = " ".join(words)
    is_stray = len(found) < 2 and re.fullmatch(r"[0-9a-fo ]+", beside)
    if not found or is_stray or re.search(r"\d.*\d.*\d.*\d", beside):
        return [], ""
    return [each[0] for each in found], beside


def holds_an_id(cell: str) -> bool:
    """Fifteen digits without a letter are more likely a long telephone number."""
    return any(re.search("[A-Fa-f]", each) for each in ids_in(cell)[0])


def holds_a_telephone(cell: str) -> bool:
    """Whether any number in it can be rung."""
    if not SEVEN_DIGITS.search(cell) or A_DATE.fullmatch(cell):
        return False
    pieces = (cell[at : at + MAX_LENGTH] for at in range(0, len(cell), MAX_LENGTH - 50))
    return any(not each.fault for piece in pieces for each in read_telephones(piece).numbers)


def is_only_telephones(cell: str) -> bool:
    """With no name among them."""
    capitalised = [fold(word) for word in re.findall(r"[^\W\d_]{2,}", cell) if word[0].isupper()]
    return bool(SEVEN_DIGITS.search(cell)) and WORDS["telephone"].issuperset(capitalised)


def emails_in(cell: str) -> list[str]:
    """None unless it holds nothing else."""
    parts = [part for part in re.split(r"[\s;,/]+", cell[:1_000]) if part]
    return parts if all(map(AN_EMAIL.fullmatch, parts)) else []


def is_mark(cell: str) -> bool:
    """One of this State's."""
    mark = normalise_mark(cell[:20])
    is_shaped = re.fullmatch(r"[A-Z0-9-]{4,8}", mark) and (cell.isupper() or "-" in cell)
    return bool(is_shaped) and any(each.holds(mark) for each in current_state().mark_series)


def with_prefix(mark: str, hex_id: str) -> str:
    """An office writes KAD for SE-KAD. It is completed only if the ID names that aircraft."""
    try:
        beacon = decode(hex_id)
    except DecodeError:
        return mark
    coded = beacon.registration_mark or mark_from_address(beacon.aircraft_address or "") or ""
    wholes = (series.write(mark) for series in current_state().mark_series)
    return next((each for each in wholes if mark_key(each) == mark_key(coded.split("/")[0])), mark)


def is_beacon_type(cell: str) -> bool:
    return choice_in("beacon.type", cell) is not None


def is_status(cell: str) -> bool:
    return choice_in("status", cell) is not None


def is_yes_or_no(cell: str) -> bool:
    return (fold(cell) or cell) in yes_and_no()


def mostly(test: Callable[[str], object], samples: Sequence[str]) -> bool:
    said = [cell for cell in samples if cell.lower() not in NOTHING and cell not in DITTO]
    return bool(said) and 2 * sum(bool(test(cell)) for cell in said) > len(said)


def speaks_of_ending(text: str) -> bool:
    """As "CANCELADO em 2015" and "Såld till Norge" do."""
    return not text.isdigit() and _speaks_of_ending(text[:2_000])


@lru_cache(maxsize=2_000)
def _speaks_of_ending(text: str) -> bool:
    # "Ej avregistrerad" says the opposite, and without its ring "sålt" would be any salt.
    words = words_of(DENIED.sub(" ", text.lower().replace("sålt", "såld")))
    pairs = map(" ".join, pairwise(words))
    if any(word in WORDS["ending"] for word in (*words, *pairs)):
        return True
    if WORDS["lapsed"].intersection(words) and WORDS["lapsing"].isdisjoint(words):
        return True
    # A battery is replaced too, so this counts only alone or beside a word for the beacon.
    others = set(words) - WORDS["replaced"]
    is_of_beacon = not others or (others & WORDS["beacon"] and not others & WORDS["battery"])
    return bool(len(others) < len(set(words)) and is_of_beacon)


def is_heading_of_endings(text: str) -> bool:
    """ "Anulados", but neither "Activos e anulados" nor a sentence that explains a colour."""
    words = words_of(text[:200])
    if len(words) > 8 or not WORDS["live"].isdisjoint(words):
        return False
    is_stamped = any(word.isdigit() or word in WORDS["stamp"] for word in words)
    if is_stamped:  # "Exported on 3 May" is said of the file
        text = " ".join(word for word in words if not word.startswith(("export", "geexport")))
    return speaks_of_ending(text) or not WORDS["archive"].isdisjoint(words)
