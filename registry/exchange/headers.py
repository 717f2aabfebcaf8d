"""Works out which column each header stands for."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial

from django.utils.translation import gettext_lazy as _

from beacons import DecodeError, decode
from registry.exchange.columns import COLUMNS, HEX_ID, Column
from registry.exchange.spellings import SPELLINGS, in_every_language, key_of, words_of
from registry.records.answers.items import MAX_CONTACTS

MAX_HEADER_LENGTH = 150
RETURNED_HEADERS = [_("Why it was returned"), _("Line in the original file")]
SECTION_OF = {word: s for s, words in SPELLINGS["sections"].items() for word in words.split()}
# What a header such as "Owner" means with no more said.
BARE = {
    "beacon": ["beacon.model"],
    "aircraft": ["aircraft.mark", "aircraft.model"],
    "owner": ["owner.name"],
    "contacts": ["contacts.name", "contacts.phone"],
}
ORDINAL = re.compile(r"(\d|10)(?:st|nd|rd|th|er|e|a)?")
PHONE = re.compile(r"'?\+?[\d\s()./-]{7,}")


@dataclass(frozen=True)
class Meaning:
    paths: tuple[str, ...]  # of the items that it may stand for
    number: int | None = None  # of the contact


@cache
def _own_headers() -> dict[tuple[str, ...], Meaning]:
    """As an export writes them, and as the API names the fields."""
    return {
        tuple(words_of(label)): Meaning(
            (column.item.path,), None if column.contact is None else column.contact + 1
        )
        for column in COLUMNS.values()
        for label in (column.path, *in_every_language(partial(getattr, column, "label")))
    }


@cache
def _spellings() -> dict[str, list[str]]:
    known: dict[str, list[str]] = defaultdict(list)
    items = {column.item.path: column.item for column in COLUMNS.values()}
    for path in dict.fromkeys([*SPELLINGS["headers"], *items]):
        item = items[path]
        names = [*SPELLINGS["headers"].get(path, "").split("|"), item.name]
        for name in names + in_every_language(item.label.__str__):
            words = words_of(name)
            own = [word for word in words if SECTION_OF.get(word) != item.section]
            for key in {key_of(own), " ".join(words)} - {""}:
                if path not in known[key]:
                    known[key].append(path)
    return dict(known)


def _section(path: str) -> str:
    return path.rpartition(".")[0]


@lru_cache(maxsize=2000)
def meaning_of(header: str) -> Meaning | None:
    if len(header) > MAX_HEADER_LENGTH:
        return None
    words = words_of(re.sub(r"^\d\.\d+\s", "", header))  # the form's own numbering
    if meaning := _own_headers().get(tuple(words)) or _spelt(words):
        return meaning
    # "Validade (dd/mm/aaaa)", or two languages side by side.
    parts = [re.sub(r"\(.*\)", "", header), *re.split(r"\s/\s|\n", header), *header.split("/")]
    return next(filter(None, (_spelt(words_of(p)) for p in parts if p != header)), None)


def _spelt(words: list[str]) -> Meaning | None:
    spellings = _spellings()
    if paths := spellings.get(" ".join(words)):
        return Meaning(tuple(dict.fromkeys(paths + spellings.get(key_of(words), []))))
    for section in dict.fromkeys(SECTION_OF[word] for word in words if word in SECTION_OF):
        rest, number = [word for word in words if SECTION_OF.get(word) != section], None
        if section == "contacts":
            rest, number = _without_number(rest)
        paths = spellings.get(key_of(rest), []) if key_of(rest) else BARE[section]
        if paths := [path for path in paths if _section(path) == section]:
            return Meaning(tuple(paths), number)
    if paths := spellings.get(key_of(words)):
        return Meaning(tuple(paths))
    rest, number = _without_number(words)  # "Telephone 2"
    paths = [p for p in spellings.get(key_of(rest), []) if _section(p) in ("owner", "contacts")]
    return Meaning(tuple(paths), number) if paths else None


def _without_number(words: list[str]) -> tuple[list[str], int | None]:
    numbers = [int(found[1]) for word in words if (found := ORDINAL.fullmatch(word))]
    return [word for word in words if not ORDINAL.fullmatch(word)], next(iter(numbers), None)


def is_hex_id(cell: str) -> bool:
    try:
        decode(cell.lstrip("'"))
    except DecodeError:
        return False
    return True


def recognise(
    headers: Sequence[str], samples: Sequence[Sequence[str]], allowed: Collection[Column]
) -> list[Column | None]:
    """A header such as "Model" or "Telephone" belongs with the column to its left."""
    meanings = [_fitting(*each) for each in zip(headers, samples, strict=True)]
    first = 0 if any(meaning and meaning.number == 0 for meaning in meanings) else 1
    columns: list[Column | None] = [None] * len(headers)
    for certain in (True, False):  # what is named outright is not for a vaguer header to take
        section, contact = "", 0
        for place, meaning in enumerate(meanings):
            if meaning and not columns[place] and (not certain or _is_certain(meaning)):
                number = None if meaning.number is None else meaning.number - first
                fits = _candidates(meaning.paths, section, contact, number)
                columns[place] = next((column for column in fits if column not in columns), None)
            if column := columns[place]:
                section = column.section or section
                contact = contact if column.contact is None else column.contact
    return [column if column in allowed else None for column in columns]


def _is_certain(meaning: Meaning) -> bool:
    is_some_contact = meaning.paths[0].startswith("contacts") and meaning.number is None
    return len(meaning.paths) == 1 and not is_some_contact


def _fitting(header: str, samples: Sequence[str]) -> Meaning | None:
    """A few headers leave it to the cells below them: "Contacto", "ELT" and "ID"."""
    meaning = meaning_of(header)
    if not meaning or not samples:
        return meaning
    if list(meaning.paths) == BARE["contacts"] and all(map(PHONE.fullmatch, samples)):
        return Meaning(("contacts.phone", "contacts.other_phone"), meaning.number)
    if list(meaning.paths) == BARE["beacon"] and any(map(is_hex_id, samples)):
        return Meaning((HEX_ID,))
    is_counter = all(len(sample) < 9 for sample in samples)
    return (
        None if HEX_ID in meaning.paths and "hex" not in header.lower() and is_counter else meaning
    )


def _candidates(
    paths: Sequence[str], section: str, contact: int, number: int | None
) -> list[Column]:
    sections = list(dict.fromkeys(map(_section, paths)))
    if section in sections:
        # An aircraft's "Address" is more likely a street than 24 bits.
        sections.sort(
            key=lambda each: each != section or ("owner.address" in paths and each == "aircraft")
        )
    found = []
    for each in sections:
        own = [path for path in paths if _section(path) == each]
        if each != "contacts":
            found += [COLUMNS[path] for path in own]
            continue
        places = range(contact, MAX_CONTACTS) if number is None else (number, contact)
        if own == BARE["contacts"]:
            own = own[:1]
        names = [path.rpartition(".")[2] for path in own]
        wanted = (f"contacts.{place}.{name}" for place in places for name in names)
        found += [COLUMNS[path] for path in wanted if path in COLUMNS]
    return found


@lru_cache(maxsize=1000)
def is_returned_header(header: str) -> bool:
    """Whether an earlier import added this column, when it returned the rows."""
    return any(header in in_every_language(own.__str__) for own in RETURNED_HEADERS)
