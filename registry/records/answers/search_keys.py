"""What a record is found by. A change here needs a migration that works the keys out again."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from enum import StrEnum
from functools import lru_cache
from typing import Any

from beacons import Decoded, DecodeError, decode
from beacons.marks import address_from_mark, mark_from_address, mark_key
from registry.records.answers.colours import colours_in
from registry.records.answers.sections import Section
from registry.records.answers.values import fold

LONGEST_WORD = 100  # an index takes no entry of any length
PHONE_END = 6  # digits


class Kind(StrEnum):
    """What a word key begins with. A word of a name, and an e-mail address, have nothing."""

    SOUND = "~"
    TYPE = "^"  # manufacturer, model and category
    COLOUR = "#"
    BASE = "@"
    CODED = "="  # the aircraft that the ID names, where that is not the record's
    FORMER = "<"


_SOUND_ALIKES = [
    (re.compile(spelling), sound)
    for spelling, sound in (
        # Without its cedilla, a C may be an S as well as a K.
        ("ph", "f"), ("[ckqxz]", "s"), ("w", "v"), ("[aeiouyhj]", ""), (r"(.)\1+", r"\1"),
    )
]  # fmt: skip


@lru_cache(maxsize=8192)
def sound_of(word: str) -> str:
    """Its consonants as they are heard, which most misspellings leave alone."""
    for spelling, sound in _SOUND_ALIKES[-1:] if word.isdecimal() else _SOUND_ALIKES:
        word = spelling.sub(sound, word)
    return word


def digits_of(phone: str) -> str:
    digits = phone.partition(";")[0].removeprefix("+")
    return digits if digits.isdecimal() or not digits else re.sub(r"\D", "", digits)


def coded_aircraft(decoded: Decoded) -> tuple[str, str]:
    """The mark and the 24-bit address that an ID names; either may be empty."""
    address = decoded.aircraft_address or ""
    mark = (decoded.registration_mark or "").partition("/")[0]  # SE-ABC/2 is its second ELT
    return mark or mark_from_address(address) or "", address


def is_coded_for_another(decoded: Decoded, aircraft: Section) -> bool:
    """False where it cannot be told: an address that no formula gives, and none on record."""
    mark, address = coded_aircraft(decoded)
    if address and (own := aircraft["address"] or address_from_mark(aircraft["mark"])):
        return address != own and mark_key(mark) != mark_key(aircraft["mark"])
    if not mark:
        return False
    own = mark_key(aircraft["mark"])
    # An ID may hold the mark without its prefix, or with the number of the ELT after it.
    return not (own.endswith(mark_key(mark)) or re.fullmatch(f"{own}[0-9]", mark_key(mark)))


def names_and_numbers(details: Mapping[str, Any]) -> list[str]:
    """The mark, the people's folded names, and the digits of their telephones."""
    owner, aircraft = details["owner"], details["aircraft"] or {}
    names = [mark_key(aircraft.get("mark", "")), owner["name"], aircraft.get("operator", "")]
    names.append(aircraft.get("operations_contact", ""))
    phones = [owner["phone_home"], owner["phone_work"], aircraft.get("operations_phone", "")]
    for contact in details["contacts"]:
        names.append(contact["name"])
        phones += [contact["phone"], contact["other_phone"]]
    return list(filter(None, [*map(fold, names), *map(digits_of, phones)]))


def search_text(details: Mapping[str, Any], decoded: Decoded | None, notes: Iterable[str]) -> str:
    """What can be found by any part of it, with bars between."""
    beacon = details["beacon"]
    terms = [fold(beacon["hex_id"]), fold(beacon["serial_number"])]
    terms += [str((decoded and decoded.serial_number) or ""), *names_and_numbers(details)]
    terms += [number for note in notes for number in numbers_in(note)]
    return f"|{'|'.join(dict.fromkeys(filter(None, terms)))}|"


def numbers_in(note: str) -> list[str]:
    return [digits_of(each) for each in re.findall(r"\d(?:[ .()-]{0,2}\d){5,}", note)]


def name_keys(name: str) -> list[str]:
    words = fold(name).split()
    return words + [Kind.SOUND + sound_of(word) for word in words if len(word) > 3]


def owner_keys(owner: Section) -> str:
    phones = (digits_of(owner[name])[-PHONE_END:] for name in ("phone_home", "phone_work"))
    return joined([*fold(owner["name"]).split(), owner["email"].lower(), *phones])


def aircraft_keys(aircraft: Section) -> str:
    return joined([*description_keys(aircraft), aircraft["address"]])


def description_keys(aircraft: Section) -> list[str]:
    names = ("manufacturer", "model", "category", "colour", "home_airport")
    return list(_description_keys(*(aircraft.get(name, "") for name in names)))


@lru_cache(maxsize=1024)
def _description_keys(
    manufacturer: str, model: str, category: str, colour: str, base: str
) -> tuple[str, ...]:
    """A "PA-28-181" is also PA28, and Cessna's "172S" also 172 and C172."""
    maker = fold(manufacturer)
    types = [*maker.split(), maker.replace(" ", ""), *fold(f"{model} {category}").split()]
    runs = re.findall(r"\d+|[^\d ]+", fold(f"{manufacturer} {model}"))
    for start, run in enumerate(runs):
        types += ["".join(runs[start:end]) for end in range(start + 1, start + 4)]
        types += [maker[:1] + run] if run.isdigit() else []
    return (
        *(Kind.TYPE + word for word in types if word),
        *(
            Kind.COLOUR + each
            for word in fold(colour).split()
            for each in colours_in(word) or [word]
        ),
        *(Kind.BASE + word for word in fold(base).split()),
    )


def word_keys(details: Mapping[str, Any], decoded: Decoded | None) -> list[str]:
    """What is found by whole words."""
    owner, aircraft = details["owner"], details["aircraft"] or {}
    names = [owner["name"], aircraft.get("operator", ""), aircraft.get("operations_contact", "")]
    names += [contact["name"] for contact in details["contacts"]]
    keys = [key for name in dict.fromkeys(names) for key in name_keys(name)]
    keys += [owner["email"].lower(), *description_keys(aircraft)]
    if decoded and (not aircraft.get("mark") or is_coded_for_another(decoded, aircraft)):
        keys += [Kind.CODED + mark_key(each) for each in coded_aircraft(decoded) if each]
    return keys


def former_keys(terms: Iterable[str]) -> list[str]:
    """For names and numbers that a record has lost. The history says what they were, and when."""
    words = (word for term in terms for word in term.split())
    return [Kind.FORMER + (word[-PHONE_END:] if word.isdigit() else word) for word in words]


def joined(keys: Iterable[str]) -> str:
    return " ".join([key for key in dict.fromkeys(keys) if 0 < len(key) <= LONGEST_WORD])


def linked_keys(details: Mapping[str, Any]) -> str:
    marks = "|".join(map(mark_key, details["beacon"]["linked_marks"]))
    return marks and f"|{marks}|"


def decoded_or_none(hex_id: str) -> Decoded | None:
    with suppress(DecodeError):
        return decode(hex_id)
    return None
