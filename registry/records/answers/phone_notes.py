"""Keeps a note such as "filho" or "24h" with its telephone number, and with no other."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from registry.records.answers.items import NOTE, PHONES, SECTIONS, STORED, Shape
from registry.records.answers.telephones import read_telephones
from registry.records.answers.values import clean_value, several_numbers


def with_note(number: str, note: str) -> str:
    """As it is shown and typed. The reader takes it apart again."""
    if not (number and note):
        return number
    return f"{number}, {note}" if "(" in note or ")" in note else f"{number} ({note})"


def note_on(section: str, name: str, given: Mapping[str, Any], country: str) -> str:
    """The words typed beside the number, and those given apart from it. May raise `BadValue`."""
    item, typed = STORED[section][name + NOTE], given.get(name)
    notes = []
    if isinstance(typed, str) and not typed.lstrip("+").isdecimal():
        line = clean_value(replace(SECTIONS[section][name], shape=Shape.TEXT), typed)
        notes += [each.remark for each in read_telephones(line, country).numbers]
    if apart := clean_value(item, given.get(item.name)):
        if read_telephones(apart, country).numbers:  # a number hidden in a note is never rung
            raise several_numbers(with_note(str(typed or ""), apart) or apart)
        notes.append(apart)
    return clean_value(item, ", ".join(dict.fromkeys(filter(None, notes))))


def stale_notes(section: str, known: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, str]:
    """Blanks for the notes whose numbers `given` replaces without a word."""
    return {
        name + NOTE: ""
        for name in PHONES[section]
        if known.get(name + NOTE)
        and name + NOTE not in given
        and given.get(name, known[name]) != known[name]
    }
