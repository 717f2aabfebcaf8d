from dataclasses import fields
from typing import get_type_hints

import pytest

from beacons import filing
from registry.records.answers import sections
from registry.records.answers.items import NOTES, SECTIONS, Shape

TYPES = {
    Shape.NUMBER: int | None,
    Shape.YES_NO: bool | None,
    Shape.DATE: str | None,
    Shape.TIME: str | None,
    Shape.CHOICES: list[str],
    Shape.MARKS: list[str],
}


@pytest.mark.parametrize(
    ("name", "typed", "judged"),
    [
        ("beacon", sections.BeaconSection, filing.Beacon),
        ("owner", sections.OwnerSection, filing.Owner),
        ("contacts", sections.Contact, filing.Contact),
        ("aircraft", sections.AircraftSection, filing.Aircraft),
    ],
)
def test_a_section_has_the_forms_items(name, typed, judged):
    items = {each: TYPES.get(item.shape, str) for each, item in SECTIONS[name].items()}
    assert get_type_hints(typed) == items | dict.fromkeys(NOTES[name], str)
    assert {field.name for field in fields(judged)} == set(items)


def test_a_record_has_the_keys_of_its_types(registration):
    assert set(registration.details()) == set(get_type_hints(sections.Details))
    assert set(registration.snapshot()) == set(get_type_hints(sections.Snapshot))
