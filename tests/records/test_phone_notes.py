import pytest

from registry.records.answers.comparing import changed_answers
from registry.records.assessment import assess
from registry.shared_pages.answer_fields import answers_from, typed_from
from registry.shared_pages.answer_rows import answer_sections
from tests import cast

SON = "+351912000001"


@pytest.fixture
def noted(owner, staff):
    contacts = [cast.CONTACTS[0] | {"phone": "912 000 001 (filho)"}, cast.CONTACTS[1]]
    filed = cast.answers(owner={"phone_work": "+46 8 123 456 (24h)"}, contacts=contacts)
    return cast.register(owner, staff, filed)


def work_phone(record):
    owner = cast.fresh(record).owner
    return owner.phone_work, owner.phone_work_note


def test_the_number_is_stored_clean_and_shown_with_its_note(noted):
    assert work_phone(noted) == ("+468123456", "24h")
    assert (noted.contacts[0]["phone"], noted.contacts[0]["phone_note"]) == (SON, "filho")
    assert "phone_note" not in noted.contacts[1]
    shown = "".join(row.value for part in answer_sections(noted.details()) for row in part.rows)
    assert "+351 912 000 001 (filho)" in shown
    assert "+46 8 12 34 56 (24h)" in shown


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"phone_work": SON}, (SON, "")),
        ({"phone_work": "+468123456", "city": "Faro"}, ("+468123456", "24h")),
        ({"phone_work": SON, "phone_work_note": "dia"}, (SON, "dia")),
        ({"phone_work_note": ""}, ("+468123456", "")),
    ],
)
def test_a_note_never_passes_to_another_number(noted, owner, given, expected):
    cast.file(owner, cast.change(noted, owner=given))
    assert work_phone(noted) == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [("912000001 (24h)", (SON, "24h")), ("+468123456", ("+468123456", ""))],
)
def test_a_form_shows_the_note_in_the_numbers_box(noted, owner, typed, expected):
    known = noted.details()
    assert set(changed_answers(known, answers_from(typed_from(known)))) == {"beacon"}
    edited = answers_from(typed_from(known) | {"owner.phone_work": typed})
    cast.file(owner, cast.change(noted) | changed_answers(known, edited))
    assert work_phone(noted) == expected


def test_a_second_number_cannot_hide_in_a_note(owner):
    filed = cast.answers(owner={"phone_work_note": "ou 962 000 002"})
    assert [each.field for each in assess(filed, by=owner).errors] == ["owner.phone_work"]
