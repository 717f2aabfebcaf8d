"""What differs between two versions of a record."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from beacons.marks import mark_key
from registry.records.answers.items import NOTE, NOTES, SECTIONS, STORED, Item
from registry.records.answers.reading import Answers
from registry.records.answers.sections import Details, by_name

_BLANKS: tuple[object, ...] = (None, "", [], ())


@dataclass(frozen=True)
class Difference:
    path: str  # such as "owner.city" or "contacts.1.phone"
    item: Item
    before: Any
    after: Any


def is_blank(value: Any) -> bool:
    """False and 0 are answers."""
    return value in _BLANKS


def answered(section: Mapping[str, Any] | None) -> dict[str, Any]:
    return {name: value for name, value in (section or {}).items() if value not in _BLANKS}


def differences(
    before: Mapping[str, Any] | None, after: Mapping[str, Any] | None
) -> list[Difference]:
    """Between two details, or as many of their sections as are given."""
    versions = before or {}, after or {}
    differing = [name for name in SECTIONS if versions[0].get(name) != versions[1].get(name)]
    old, new = (
        _by_path({name: each[name] for name in differing if name in each}) for each in versions
    )
    found = []
    for path, (item, _value) in (new | old).items():
        was = old[path][1] if path in old else item.blank
        now = new[path][1] if path in new else item.blank
        if was != now:
            found.append(Difference(path, item, was, now))
    return sorted(found, key=lambda difference: list(SECTIONS).index(difference.item.section))


def _by_path(details: Mapping[str, Any]) -> dict[str, tuple[Item, Any]]:
    parts = [(name, name, details.get(name) or {}) for name in ("beacon", "owner", "aircraft")]
    parts += [
        ("contacts", f"contacts.{index}", contact)
        for index, contact in enumerate(details.get("contacts", ()))
    ]
    return {
        f"{path}.{name}": (item, values[name])
        for section, path, values in parts
        for name, item in STORED[section].items()
        if name in values
    }


def changed_answers(known: Details, edited: Mapping[str, Any]) -> Answers:
    """Only what somebody changed in a form that started from `known`.

    Filing just this keeps an old draft from undoing what was entered since it was begun.
    """
    changed = dict(edited)
    for name in ("beacon", "owner", "aircraft"):
        old, new = by_name(known)[name], edited.get(name)
        if old and new and _same_subject(old, new):
            was = dict.fromkeys(NOTES[name], "") | old
            changed[name] = {key: value for key, value in new.items() if value != was.get(key)}
            # A note that was left beside a new number is meant for it.
            changed[name] |= {k + NOTE: new[k + NOTE] for k in changed[name] if new.get(k + NOTE)}
    for name in ("owner", "contacts", "aircraft"):
        if name in edited and changed[name] in ({}, by_name(known)[name]):
            del changed[name]
    changed["beacon"] = changed.get("beacon", {}) | {"hex_id": known["beacon"]["hex_id"]}
    return changed


def _same_subject(old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
    """Another mark is another aircraft, so all its details count as given."""
    return "mark" not in new or mark_key(new["mark"]) == mark_key(old["mark"])
