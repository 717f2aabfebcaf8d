"""Gives a row's people their telephone numbers: all of them, however they were typed."""

from collections.abc import Callable
from typing import Any

from beacons.text import Text
from registry.exchange.columns import Column
from registry.exchange.contents import A_NAME, SEVEN_DIGITS
from registry.exchange.spellings import WORDS, words_of
from registry.records.answers.dialling import not_a_number
from registry.records.answers.items import MAX_CONTACTS, NOTE, NOTES, Shape, blank_section
from registry.records.answers.telephones import Telephone, read_telephones
from registry.records.answers.values import clean_line

SECOND_PHONE = {"phone": "other_phone", "phone_work": "phone_home", "phone_home": "phone_work"}
FIRST_PHONE = {"owner": "phone_work", "contacts": "phone", "aircraft": "operations_phone"}
NAMES = {"owner": "name", "contacts": "name", "aircraft": "operations_contact"}
NAME_COLUMNS = {f"{section}.{name}" for section, name in NAMES.items()}
BLANK_CONTACT = blank_section("contacts") | {"usually_aboard": False}
LONGEST_NOTE, LONGEST_NAME = NOTES["contacts"]["phone" + NOTE].limit, 200

Person = dict[str, Any]


def name_and_numbers(text: str) -> bool:
    """As in "Rui Costa - 912 000 001", but not in a firm's name with its tax number."""
    if not SEVEN_DIGITS.search(text) or not WORDS["registers"].isdisjoint(words_of(text[:500])):
        return False
    return any(each.number for each in read_telephones(text).numbers)


def _is_name(words: str) -> bool:
    return words[:1].isupper() and len(words) <= LONGEST_NAME and not words.isdigit()


class People:
    """A number for which its person has no box left goes to a further contact of that name.

    `tell` takes a cell's place, a code and a problem. `keep` keeps a whole cell as a note.
    """

    def __init__(
        self,
        sections: dict[str, Person],
        contacts: dict[int, Person],
        tell: Callable[[int, str, Text], None],
        keep: Callable[[int], None],
    ) -> None:
        self.sections, self.contacts, self.tell, self.keep = sections, contacts, tell, keep
        self.country = sections["owner"].get("country", "")
        self.waiting: list[tuple[int, Column, str, str, str]] = []  # with name, number and note

    def take(self, place: int, column: Column, text: str, label: str = "") -> None:
        """`label` is what the header says of when the number is answered."""
        person = self._person(column)
        numbers = read_telephones(text, self.country).numbers
        if not numbers:
            self.tell(place, "invalid", not_a_number(clean_line(text[:200])))
        elif len(numbers) == 1 and column.item.shape is Shape.PHONE:
            only = numbers[0]
            if not (only.fault or only.words or only.note or label or column.name in person):
                person[column.name] = only.number
                return
        name_key, is_name_cell = NAMES[column.section], column.item.path in NAME_COLUMNS
        box, whose = "" if is_name_cell else column.name, ""
        names_follow = is_name_cell and bool(numbers) and not numbers[0].words
        for index, each in enumerate(numbers):
            name, note = "", each.remark
            if is_name_cell or column.contact is not None:
                name, note = self._name_in(each, names_follow, is_first=is_name_cell and not index)
            # A duty manager with a number of their own is not the desk, if that has one too.
            is_apart = is_name_cell and "operations_phone" in person
            if name and not index and not person.get(name_key) and not is_apart:
                person[name_key] = name
            elif name and (index or is_name_cell):
                whose = "" if name == person.get(name_key) else name
            elif name:
                note = each.remark
            if each.fault:
                self.tell(place, "doubtful" if each.number else "invalid", each.fault)
            if not each.number:
                continue
            if note or label:
                note = clean_line(", ".join(filter(None, (label, note))))
            if len(note) > LONGEST_NOTE:
                note = ""
                self.keep(place)
            if box and not whose and box not in person:
                _put(person, box, each.number, note)
            else:
                self.waiting.append((place, column, whose, each.number, note))

    def line_by_line(self, column: Column, names: str, numbers: str) -> str:
        """Names under each other in one cell have the numbers under each other in the next."""
        named, lines = (
            [each.strip() for each in cell.split("\n") if each.strip()] for cell in (names, numbers)
        )
        if not (len(named) == len(lines) > 1 and all(map(A_NAME.fullmatch, named))):
            return numbers
        self._person(column)["name"] = clean_line(named[0][:LONGEST_NAME])
        return "\n".join([lines[0], *map(": ".join, zip(named[1:], lines[1:], strict=True))])

    @staticmethod
    def _name_in(telephone: Telephone, names_follow: bool, is_first: bool) -> tuple[str, str]:
        words, note = telephone.words, telephone.note
        if words and (_is_name(words) or (is_first and len(words) <= LONGEST_NAME)):
            return clean_line(words), note
        if names_follow and not words and _is_name(note):
            return clean_line(note), ""
        return "", telephone.remark

    def _person(self, column: Column) -> Person:
        if column.contact is None:
            return self.sections[column.section]
        return self.contacts.setdefault(column.contact, {})

    def further_contacts(self) -> list[Person]:
        """Call it once, after the last cell. The owner's come last, as the desk rings them."""
        further: list[Person] = []
        self.waiting.sort(key=lambda each: each[1].section == "owner")
        for place, column, whose, number, note in self.waiting:
            person = self._person(column)
            first = column.name if column.name in SECOND_PHONE else FIRST_PHONE[column.section]
            boxes = first, SECOND_PHONE.get(first, first)
            if column.name == "fax":
                self.keep(place)
                continue
            if not whose and not note and number in map(person.get, boxes):
                continue
            if not whose and (free := next((box for box in boxes if box not in person), None)):
                _put(person, free, number, note)
                continue
            name = whose or person.get(NAMES[column.section], "")
            if column.contact is None:
                name = name or self.sections["aircraft"].get("operator", "")
            if further and further[-1]["name"] == name and "other_phone" not in further[-1]:
                _put(further[-1], "other_phone", number, note)
            elif len(self.contacts) + len(further) < MAX_CONTACTS:
                further.append({"name": name})
                _put(further[-1], "phone", number, note)
            else:
                self.keep(place)
        return further


def _put(person: Person, box: str, number: str, note: str) -> None:
    person[box] = number
    if note:
        person[box + NOTE] = note
