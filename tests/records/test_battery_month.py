import pytest

from registry.exchange.cells import as_answer
from registry.exchange.columns import COLUMNS
from registry.records.answers.items import ITEMS
from registry.records.answers.values import BadValue, clean_value
from registry.shared_pages.answer_fields import answers_from, typed_from

BATTERY = "beacon.battery_expires_on"
MONTHS = [
    "03/29", "3/2029", "03.2029", "03-29", "2029-03", "2029/3", "032029", " 03 / 29 ", "MAR 2029",
    "mar/29", "MAR29", "EXP. 03/29", "março de 2029", "mars 2029", "maart 2029", "2029 Mar",
]  # fmt: skip


@pytest.mark.parametrize("typed", [*MONTHS, "2029-03-31", "31/03/2029", "3/31/2029", "31 Mar 29"])
def test_a_month_lasts_to_its_end(typed):
    assert clean_value(ITEMS[BATTERY], typed) == "2029-03-31"


@pytest.mark.parametrize("typed", MONTHS)
def test_a_sheet_reads_a_month_alike(typed):
    assert as_answer(COLUMNS[BATTERY], typed.strip(), "", is_number=False) == "2029-03-31"


@pytest.mark.parametrize(
    "typed", ["13/29", "29/03", "2029", "03/04/2029", "12 May", "soon 03/29", "03/29 or 04/29", 329]
)
def test_what_is_in_doubt_is_asked_again(typed):
    with pytest.raises(BadValue, match="month and year"):
        clean_value(ITEMS[BATTERY], typed)


def test_other_dates_need_their_day():
    with pytest.raises(BadValue):
        clean_value(ITEMS["beacon.notes_until"], "03/29")


@pytest.mark.parametrize(
    ("day", "shown"), [("2028-02-29", "02/2028"), ("2028-02-28", "2028-02-28")]
)
def test_a_form_gives_back_the_stored_date(day, shown):
    answers = {"beacon": {"battery_expires_on": day}}
    assert typed_from(answers) == {BATTERY: shown}
    assert answers_from(typed_from(answers)) == answers
