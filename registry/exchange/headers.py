"""What one header may stand for. `mapping` chooses between its meanings."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Self

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from registry.exchange.cells import KILOGRAMS, MASS
from registry.exchange.columns import ALL_COLUMNS, COLUMNS, HEX_ID
from registry.exchange.spellings import (
    FILLER,
    SPELLINGS,
    WORDS,
    in_every_language,
    in_full,
    key_of,
    words_of,
)
from registry.records.answers.items import Shape

MAX_HEADER_LENGTH = 150
RETURNED_HEADERS = [_("Why it was returned"), _("Line in the original file")]
SECTION_OF = {word: s for s, words in SPELLINGS["sections"].items() for word in words.split()}
KIND_OF = {word: kind for kind, words in SPELLINGS["kinds"].items() for word in words.split()}
# What a header such as "Owner" means with no more said.
BARE = {
    "beacon": ["beacon.model"],
    "aircraft": ["aircraft.mark", "aircraft.model"],
    "owner": ["owner.name"],
    "contacts": ["contacts.name", "contacts.phone"],
}
ORDINAL = re.compile(r"(\d|10)(?:st|nd|rd|th|er|e|a)?")
NUMBERING = re.compile(r"^\d\.\d*\s")  # the form's own
DESK_NAME, DESK_PHONE = "aircraft.operations_contact", "aircraft.operations_phone"
OWNERS = {"home": ("owner.phone_home",), "work": ("owner.phone_work",)}
ANY_OWNERS = ("owner.phone_work", "owner.phone_home")
OF_A_TELEPHONE = frozenset().union(
    *(WORDS[name] for name in ("telephone", "home", "work", "other", "hours", "dialling")),
    *(WORDS[name] for name in ("owner", "contacts", "operator", "desk")),
    FILLER,
    {"person", "pessoa"},
)
# A hint is one of these, a unit of mass, or a type of beacon.
OWN, HOURS, IN_USE, OF_ENDING = "own", "hours", "in_use", "ending"


@dataclass(frozen=True)
class Meaning:
    paths: tuple[str, ...]  # of the items that it may stand for
    number: int | None = None  # of the contact
    exact: str = ""  # the column, where the header is the registry's own
    named: bool = False  # it says whose it is
    beacon: tuple[str, int | None] | None = None  # a type and a number: "Survival ELT 2"
    hint: str = ""  # how to read its cells
    stem: str = ""  # of a telephone: home, work, or else its words without the number
    is_bare: bool = False
    is_part: bool = False  # a first name or a surname
    is_former: bool = False
    is_current: bool = False
    of_operator: bool = False  # the owner's only where the operator stands in for it

    @classmethod
    def of_ids(cls, header: str) -> Self:
        """For an unknown header above IDs."""
        words = _words(header[:MAX_HEADER_LENGTH])
        beacon, is_current = _beacon_in(words)[1], not WORDS["current"].isdisjoint(words)
        return cls(
            (HEX_ID,), beacon=beacon, hint=beacon[0] if beacon else "", is_current=is_current
        )

    @property
    def is_phone(self) -> bool:
        return bool(self.stem)

    def as_telephone(self) -> "Meaning":
        """For "Contacto" above numbers, which says no more than "Telephone" does."""
        if self.paths[0] == DESK_NAME:
            return Meaning((DESK_PHONE,), named=True, stem="desk")
        if self.paths[0].startswith("contacts"):
            paths = ("contacts.phone", "contacts.other_phone")
            return Meaning(paths, self.number, named=self.hint == "emergency", stem="contact")
        return self


def section_of(path: str) -> str:
    return path.rpartition(".")[0]


def _words(header: str) -> list[str]:
    return words_of(re.sub(r"\(\s*S\s*\)", " survival ", NUMBERING.sub("", header)))


@cache
def _own_headers() -> dict[tuple[str, ...], Meaning]:
    """As an export writes them, and as the API names the fields."""
    meanings = {
        column: Meaning(
            (column.item.path,),
            None if column.contact is None else column.contact + 1,
            exact=column.path,
            named=True,
            beacon=("", column.beacon + 1) if column.beacon else None,
            hint=OWN,
            stem=column.name if column.item.shape is Shape.PHONE else "",
        )
        for column in ALL_COLUMNS.values()
    }
    known = {tuple(_words(column.path)): meaning for column, meaning in meanings.items()}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            known |= {tuple(_words(c.label)): m for c, m in meanings.items() if not c.beacon}
    return known


@cache
def _spellings() -> dict[str, list[str]]:
    known: dict[str, list[str]] = defaultdict(list)
    items = {column.item.path: column.item for column in COLUMNS.values()}
    for path in dict.fromkeys([*SPELLINGS["headers"], *items]):
        item = items[path]
        if item.shape is Shape.PHONE and item.name != "fax":
            continue
        names = SPELLINGS["headers"].get(path, "").split("|")
        # A column of "Notes" holds remarks, and not an owner's notes for searchers.
        names += [] if item.name == "notes" else [item.name]
        for name in names + in_every_language(item.label.__str__):
            words = words_of(name)
            own = [word for word in words if SECTION_OF.get(word) != item.section]
            for key in {key_of(own), " ".join(words)} - {""}:
                if path not in known[key]:
                    known[key].append(path)
    return dict(known)


@lru_cache(maxsize=2000)
def meaning_of(header: str) -> Meaning | None:
    if len(header) > MAX_HEADER_LENGTH:
        return None
    words = _words(header)
    if own := _own_headers().get(tuple(words)):
        return _as_own(own, header)
    meaning = _qualified(words) or _qualified(in_full(words))
    if not meaning and WORDS["strangers"].isdisjoint(words):
        # "Validade (dd/mm/aaaa)", or two languages side by side.
        parts = [re.sub(r"\(.*\)", "", header), *re.split(r"\s/\s|\n", header), *header.split("/")]
        meaning = next(filter(None, (_qualified(_words(p)) for p in parts if p != header)), None)
    if not meaning:
        return None
    said, hint = set(words), meaning.hint
    if MASS in meaning.paths:
        hint = next((word for word in words if word in KILOGRAMS), "")
    elif meaning.paths == ("ended_at",) or (
        meaning.paths == ("reason",) and said & WORDS["ending"]
    ):
        hint = OF_ENDING
    return replace(
        meaning,
        hint=hint,
        is_former=not said.isdisjoint(WORDS["former"]),
        is_current=not said.isdisjoint(WORDS["current"]),
    )


def _as_own(meaning: Meaning, header: str) -> Meaning:
    """A beacon's label may be repeated for each of a row's beacons, and so is not yet exact."""
    if "." in header and " " not in header:
        return meaning
    if header.strip().lower() == "reason":  # for anything, unlike "Reason for de-registration"
        return replace(meaning, exact="", named=False)
    if meaning.exact in ("reason", "ended_at"):
        return replace(meaning, hint=OF_ENDING)
    is_open = meaning.exact in ("status", "remarks") or meaning.exact.startswith("beacon.")
    return replace(meaning, exact="", named=bool(section_of(meaning.exact))) if is_open else meaning


def _qualified(words: list[str]) -> Meaning | None:
    """Tries it without "current" or a unit, and then without "ELT 2"."""
    words = _with_rank_as_number(words)
    if meaning := _spelt(words):
        return meaning
    idle = WORDS["former"] | WORDS["current"] | WORDS["idle"] | KILOGRAMS.keys()
    plain = [word for word in words if word not in idle]
    if plain != words and (meaning := _spelt(plain)):
        return meaning
    rest, beacon = _beacon_in(plain)
    meaning = (_spelt(rest) or _spelt([*rest, "elt"])) if beacon and rest else None
    if not (meaning and beacon):
        return None
    is_named = not WORDS["beacon"].isdisjoint(words) or bool(beacon[0])
    paths = [p for p in meaning.paths if section_of(p) == "beacon"]
    paths += [p for p in meaning.paths if p in ("status", "reason", "remarks") and is_named]
    hint = beacon[0] if HEX_ID in paths else ""
    return (
        replace(meaning, paths=tuple(paths), beacon=beacon, named=True, hint=hint)
        if paths
        else None
    )


def _with_rank_as_number(words: list[str]) -> list[str]:
    """ "Alternate contact" is the second, but "Contact 1 alternate phone" is the first's."""
    if WORDS["contacts"].isdisjoint(words) or any(map(ORDINAL.fullmatch, words)):
        return words
    leading = words[:1] if WORDS["telephone"].intersection(words) else words
    return [SPELLINGS["ranks"].get(word, word) if word in leading else word for word in words]


def _beacon_in(words: list[str]) -> tuple[list[str], tuple[str, int | None] | None]:
    kind = next((KIND_OF[word] for word in words if word in KIND_OF), "")
    number = 2 if not WORDS["second"].isdisjoint(words) else None
    rest = [word for word in words if word not in KIND_OF and word not in WORDS["second"]]
    # The first number alone, since "ELT 2 121.5" has a 5 too.
    for at, word in enumerate(rest):
        if (found := ORDINAL.fullmatch(word)) and rest[at - 1 : at] != ["121"]:
            number = int(found[1])
            del rest[at]
            break
    return rest, (kind, number) if kind or number is not None else None


def _spelt(words: list[str]) -> Meaning | None:
    spellings, said = _spellings(), set(words)
    sections = list(dict.fromkeys(SECTION_OF[word] for word in words if word in SECTION_OF))
    if meaning := _of_people(words):
        return meaning
    if paths := spellings.get(" ".join(words)):
        paths = list(dict.fromkeys(paths + spellings.get(key_of(words), [])))
        named = [path for path in paths if section_of(path) in sections]
        return Meaning(tuple(named or paths), named=bool(named))
    if (
        said & WORDS["battery"]
        and said <= WORDS["battery"] | WORDS["expiry"] | WORDS["beacon"] | FILLER
    ):
        return Meaning(("beacon.battery_expires_on",), named=True)
    if len(words) == 1 and said <= WORDS["in_use"]:
        return Meaning(("status",), hint=IN_USE)
    for section in sections:
        rest, number = [word for word in words if SECTION_OF.get(word) != section], None
        if section == "contacts":
            rest, number = _without_number([word for word in rest if word not in WORDS["dialling"]])
        is_part, is_bare = not WORDS["name_parts"].isdisjoint(rest), not key_of(rest)
        paths = BARE[section] if is_bare else _paths_of(rest)
        general = ("status", "remarks") if section in ("beacon", "aircraft") else ("remarks",)
        if paths := [p for p in paths if section_of(p) == section or (p in general and not number)]:
            # "Emergency contact", unlike "Contacto", is somebody other than the owner.
            is_urgent = is_bare and any(word.startswith(("emerg", "urg", "nod")) for word in words)
            return Meaning(
                tuple(paths), number, named=section_of(paths[0]) == section or section == "beacon",
                is_bare=is_bare, is_part=is_part, hint="emergency" if is_urgent else "",
            )  # fmt: skip
    if said & WORDS["operator"] and not sections:
        paths = _paths_of([word for word in words if word not in WORDS["operator"]])
        if "owner.name" in paths:
            return Meaning(("aircraft.operator",), named=True)
        if paths := [p for p in paths if p.startswith("owner") or p.endswith("designator")]:
            return Meaning(tuple(paths), named=True, of_operator=paths[0].startswith("owner"))
    is_part = not said.isdisjoint(WORDS["name_parts"])
    if paths := _paths_of(words):
        return Meaning(tuple(paths), is_part=is_part)
    rest, number = _without_number(words)  # "Name 2"
    paths = [p for p in _paths_of(rest) if section_of(p) in ("owner", "contacts")]
    return Meaning(tuple(paths), number, is_part=is_part) if paths else None


def _paths_of(words: list[str]) -> list[str]:
    rest = [word for word in words if word not in WORDS["name_parts"]]
    if rest != words and key_of(rest) in ("", "name", "nome", "nom", "naam"):
        return ["owner.name", "contacts.name"]
    return _spellings().get(key_of(words), [])


def _of_people(words: list[str]) -> Meaning | None:
    """Headers of telephone numbers are too many to list, so they are put together."""
    said = set(words)
    if said & WORDS["owner"] and (either := said & (WORDS["operator"] | {"lessor"})):
        return _spelt([word for word in words if word not in either])  # "Owner or operator"
    if words == ["innehavare"]:  # the holder: the operator, where the owner has a column too
        return Meaning(("owner.name", "aircraft.operator"), is_bare=True)
    rest, number = _without_number(words)
    if not (rest and set(rest) <= OF_A_TELEPHONE):
        return None
    is_desk = bool(said & WORDS["desk"])
    if said.isdisjoint(WORDS["telephone"] | {"number", "nummer", "numero"}):
        is_round_the_clock = key_of(rest) in ("24h", "24 h", "24", "portable")
        if not is_round_the_clock and not (said & WORDS["hours"] and len(rest) == 1 and number):
            return Meaning((DESK_NAME,), named=True, is_bare=True) if is_desk else None
    elif not key_of(rest):  # "Number" alone
        return None
    place = next((name for name in OWNERS if said & WORDS[name]), "")
    owners = OWNERS.get(place, ANY_OWNERS)
    is_other = bool(said & WORDS["other"])
    contacts = ("contacts.other_phone",) if is_other else ("contacts.phone", "contacts.other_phone")
    paths, named = (*owners, *contacts), True
    if is_desk or said & WORDS["operator"]:
        paths = (DESK_PHONE,)
    elif said & WORDS["owner"]:
        paths = owners
    elif said & WORDS["contacts"] and (number is not None or not _is_only_a_means(said)):
        paths = contacts
    else:
        named = False
    hint = HOURS if said & WORDS["hours"] else ""
    return Meaning(paths, number, named=named, stem=place or key_of(rest), hint=hint)


def _is_only_a_means(said: set[str]) -> bool:
    """ "Telefone de contacto" is how to reach whoever was named last."""
    return said & WORDS["contacts"] <= {"contacto", "contato"} and bool(said & {"de", "telefonico"})


def _without_number(words: list[str]) -> tuple[list[str], int | None]:
    numbers = [int(found[1]) for word in words if (found := ORDINAL.fullmatch(word))]
    return [word for word in words if not ORDINAL.fullmatch(word)], next(iter(numbers), None)


@lru_cache(maxsize=200)
def gist_of_group(title: str) -> str:
    """What a title over several columns says of whose they are: "ELT 2", "owner"."""
    words = _words(title[:MAX_HEADER_LENGTH])
    people = {SECTION_OF.get(word) for word in words} - {None}
    whose = [w for w in words if w in SECTION_OF or w in KIND_OF or ORDINAL.fullmatch(w)]
    if not people:
        whose = [word for word in words if word in WORDS["operator"] | WORDS["desk"] | set(KIND_OF)]
    elif "contacts" in people:
        whose = [word for word in whose if SECTION_OF.get(word, "contacts") == "contacts"]
    elif len(people) > 1:
        return ""
    tense = [word for word in words if word in WORDS["former"] | WORDS["current"]]
    return " ".join(dict.fromkeys(whose + tense))


@lru_cache(maxsize=1000)
def is_returned_header(header: str) -> bool:
    """Whether an earlier import added this column, when it returned the rows."""
    return any(header in in_every_language(own.__str__) for own in RETURNED_HEADERS)
