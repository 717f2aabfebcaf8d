from datetime import date

import pytest

from beacons.marks import mark_from_address
from tests.exchange.steps import record, row, workbook

LIKE_A_NUMBER = mark_from_address("4951E1")[3:]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("49510", "took the address 4951E1 for a number"),
        ("4.95E+04", "scientific notation"),
        ("4,95E04", "scientific notation"),
        ("12345", "drops leading zeros"),
        ("49510.0", "took it for a number"),
        ("#REF!", "error sign"),
    ],
)
def test_a_damaged_address_is_named_and_not_entered(run, cell, cause):
    said = run(row(LIKE_A_NUMBER, aircraft__address=cell))
    assert f"“{cell}”" in said and cause in said
    assert record(LIKE_A_NUMBER).aircraft.address == ""
    assert cell in str(record(LIKE_A_NUMBER).tasks.get().findings)


def test_six_digits_that_the_mark_shows_to_be_a_power_of_ten(run):
    letters = mark_from_address("4951E2")[3:]
    assert "4951E2" in run(workbook(row(letters, aircraft__address=495100)))
    assert record(letters).aircraft.address == ""


def test_an_undamaged_address_passes(run):
    assert "0 flagged" in run(row(LIKE_A_NUMBER, aircraft__address="4951E1"))
    assert record(LIKE_A_NUMBER).aircraft.address == "4951E1"


@pytest.mark.parametrize("cell", [date(2024, 1, 1), "01/01/2024", "jan-24"])
def test_a_serial_number_that_became_a_date(run, cell):
    assert "into a date" in run(workbook(row(beacon__serial_number=cell)))
    assert record().tasks.exists()


def test_lost_zeros_show_against_the_models_other_serial_numbers(run):
    assert "have 6 digits" in run([row(beacon__serial_number="2024"), row("DZY")])
    assert record().tasks.exists() and not record("DZY").tasks.exists()


def test_a_serial_number_held_as_a_number_is_noted(run):
    assert "any leading zeros are lost" in run(workbook(row(beacon__serial_number=2024)))


def test_lost_zeros_never_replace_the_registers_value(run):
    run(row())
    assert "register keeps 002024" in run(row(beacon__serial_number="2024"), "--overwrite")
    assert record().serial_number == "002024"


def test_a_rounded_id_is_returned_with_the_cause(run):
    said = run([row(), row("DZY", beacon__hex_id="2,0E+14")])
    assert "1 returned" in said and "scientific notation" in said
