"""When given answers are about the same owner or aircraft as known ones, on every way in."""

import hashlib
from collections.abc import Sequence

from beacons.marks import mark_key
from registry.records.answers.items import PHONES, SECTIONS
from registry.records.answers.sections import Contact, Section
from registry.records.answers.values import fold

# A name alone proves nothing: one of these must agree too.
IDENTIFYING = ("address", "email", "phone_home", "phone_work")


def names_another_owner(given: Section, known: Section) -> bool:
    names = given.get("name", ""), known["name"]
    return all(names) and fold(names[0]) != fold(names[1])


def names_another_aircraft(given: Section, known: Section | None) -> bool:
    marks = given.get("mark", ""), (known or {}).get("mark", "")
    return all(marks) and mark_key(marks[0]) != mark_key(marks[1])


def is_bare(owner: Section) -> bool:
    return not any(owner.get(name) for name in IDENTIFYING)


def conflicts(given: Section, namesake: Section) -> list[str]:
    """The details that both have, and that differ. A number may stand in either box."""
    numbers = {namesake[name] for name in PHONES["owner"]}
    return [
        name
        for name in SECTIONS["owner"]
        if given.get(name)
        and namesake[name]
        and given[name] not in numbers
        and fold(given[name]) != fold(namesake[name])
    ]


def is_same_person(given: Section, namesake: Section) -> bool:
    """Something besides the name agrees. Other details may still conflict."""
    return any(
        given.get(name) and fold(given[name]) == fold(namesake[name]) for name in IDENTIFYING
    )


def identity_keys(owner: Section, mark: str, contacts: Sequence[Contact]) -> list[bytes]:
    """For rows, which nobody reviews: two are of one owner if they have a key in common.

    Every answer must agree. A bare name also needs the same aircraft or first contact.
    """
    if not owner["name"]:
        return []
    witnesses = [""]
    if not any(owner[name] for name in IDENTIFYING):
        witnesses = list(filter(None, [mark, *(contact["phone"] for contact in contacts[:1])]))
    answers = "\n".join(owner[name] for name in SECTIONS["owner"])
    return [hashlib.blake2b(f"{answers}\n{w}".encode(), digest_size=16).digest() for w in witnesses]
