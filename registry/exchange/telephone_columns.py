"""Whose each column of telephone numbers is: never that of a person named to its right."""

from collections.abc import Sequence

from registry.exchange.columns import ALL_COLUMNS, NOTE_COLUMN, Column
from registry.exchange.contents import A_NAME, mostly
from registry.exchange.headers import DESK_NAME, Meaning, meaning_of
from registry.exchange.spellings import WORDS, words_of
from registry.records.answers.items import MAX_CONTACTS

OWNER, DESK, STRANGER = "owner", "aircraft", "?"
NAMES = {"owner.name", "contacts.name", "aircraft.operator", "aircraft.operations_contact"}
PLACES = ("home", "work")
BOXES = {OWNER: ["phone_work", "phone_home"], DESK: ["operations_phone"]}


def give_telephones(
    columns: list[Column | None],
    meanings: Sequence[Meaning | None],
    headers: Sequence[str],
    samples: Sequence[Sequence[str]],
    first: int,
) -> None:
    """Completes `columns`. One that is nobody's becomes a note. `first` numbers contact one."""
    people: list[str] = []  # those named so far, each by what its paths begin with
    asked: dict[str, set[str]] = {}  # by person, the kinds of number that it has a column for
    whose: dict[int, str] = {}
    paths = {column.item.path for column in columns if column}
    has_owner = "owner.name" in paths
    for place, (column, meaning) in enumerate(zip(columns, meanings, strict=True)):
        if column and column.item.path in NAMES:
            person = column.path.rpartition(".")[0]
            # "Owner, Operator, Telephone": the first number after the two is the owner's.
            if column.path == "aircraft.operator" and not (has_owner and OWNER in asked):
                person = people[-1] if people and has_owner else OWNER
            people.append(person)
        elif column and meaning and meaning.is_phone:
            asked.setdefault(column.path.rpartition(".")[0], set()).add(meaning.stem)
        elif meaning and meaning.is_phone:
            if _is_the_forms_own(meaning, people, asked, list(whose.values())):
                whose[place] = OWNER
            else:
                whose[place] = _person(meaning, people, asked, first, bool(NAMES & paths))
            asked.setdefault(whose[place], set()).add(meaning.stem)
            if whose[place] == STRANGER and people[-1:] == [STRANGER] and not columns[place - 1]:
                columns[place - 1] = ALL_COLUMNS[NOTE_COLUMN]
        elif not column and _names_a_stranger(headers[place], samples[place], people, asked):
            following = meanings[place + 1 : place + 2]
            if following and following[0] and following[0].is_phone:
                people.append(STRANGER)
    _part_manager_from_desk(columns, whose)
    # "Telephone (home)" has its box before "Mobile" takes any that is left.
    for place in sorted(whose, key=lambda at: len(_boxes(meanings[at], whose[at]))):
        boxes = _boxes(meanings[place], whose[place])
        columns[place] = next((box for box in boxes if box not in columns), boxes[-1])


def of_the_neighbour(headers: Sequence[str], place: int) -> Meaning | None:
    """ "DM mobile" after "Duty manager" says no more than "Mobile" would."""
    left, words = words_of(headers[place - 1][:200]), words_of(headers[place][:200])
    rest = [word for word in words if word not in WORDS["telephone"]]
    initials = "".join(word[0] for word in left)
    person = meaning_of(headers[place - 1])
    if rest == words or not person or NAMES.isdisjoint(person.paths) or person.is_former:
        return None
    is_theirs = rest == [initials] or set(rest) <= set(left)
    return meaning_of(" ".join(word for word in words if word not in rest)) if is_theirs else None


def _part_manager_from_desk(columns: list[Column | None], whose: dict[int, str]) -> None:
    """One who is named between the desk's number and another has that other, as a contact."""
    paths = [column.path if column else "" for column in columns]
    if DESK_NAME not in paths:
        return
    named = paths.index(DESK_NAME)
    taken = {path.rpartition(".")[0] for path in paths} | set(whose.values())
    free = [f"contacts.{n}" for n in range(MAX_CONTACTS) if f"contacts.{n}" not in taken]
    has_its_own = any(at < named and person == DESK for at, person in whose.items())
    if free and has_its_own and whose.get(named + 1) == DESK:
        columns[named], whose[named + 1] = ALL_COLUMNS[f"{free[0]}.name"], free[0]


def _is_the_forms_own(
    meaning: Meaning, people: list[str], asked: dict[str, set[str]], so_far: list[str]
) -> bool:
    """ "Telephone (home)" is the owner's, if that had none before a contact that has one."""
    if meaning.stem not in PLACES or meaning.named or meaning.number or OWNER not in people:
        return False
    theirs = asked.get(people[-1], set())
    is_due = OWNER not in asked or so_far[-1:] == [OWNER]
    return is_due and bool(theirs) and theirs.isdisjoint(PLACES)


def _person(
    meaning: Meaning, people: list[str], asked: dict[str, set[str]], first: int, has_names: bool
) -> str:
    contacts = [person for person in people if person.startswith("contacts")]
    numbered = "" if meaning.number is None else f"contacts.{meaning.number - first}"
    if meaning.named:
        section = meaning.paths[0].rpartition(".")[0]
        return (
            (numbered or "".join(contacts[-1:]) or "contacts.0")
            if section == "contacts"
            else section
        )
    if not people:
        return STRANGER if has_names else OWNER
    # "Tel 2" is the second contact's number, unless it is the last person's second.
    if people[-1] in contacts and numbered in contacts:
        return people[-1] if meaning.stem in asked.get(numbered, ()) else numbered
    return people[-1]


def _names_a_stranger(
    header: str, samples: Sequence[str], people: list[str], asked: dict[str, set[str]]
) -> bool:
    """A pilot, a lessor or a former owner, for whom the register has no field."""
    meaning = meaning_of(header)
    if meaning:
        return meaning.is_former and not NAMES.isdisjoint(meaning.paths)
    if not WORDS["strangers"].isdisjoint(words_of(header[:200])):
        return True
    return bool(people) and people[-1] in asked and mostly(A_NAME.fullmatch, samples)


def _boxes(meaning: Meaning | None, person: str) -> list[Column]:
    assert meaning
    names = BOXES.get(person, ["phone", "other_phone"])
    wanted = [name for name in names if f"{person}.{name}" in meaning.paths] or names
    boxes = [ALL_COLUMNS.get(f"{person}.{name}") for name in wanted]
    return [box for box in boxes if box] or [ALL_COLUMNS[NOTE_COLUMN]]
