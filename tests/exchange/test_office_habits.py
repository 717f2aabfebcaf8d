"""Ways in which offices shorten headers and fill cells, each with what it must not be taken for."""

import pytest

from registry.exchange.aircraft_headers import fields_of
from registry.exchange.contents import speaks_of_ending
from registry.exchange.dates import DateSurvey, read_date
from registry.exchange.mapping import ColumnMap
from registry.records.answers.values import BadValue
from tests.exchange.steps import record, row


def paths(headers, **cells):
    headers = headers.split("|")
    samples = [[cells[header]] if header in cells else [] for header in headers]
    return [column and column.path for column in ColumnMap(headers, samples).columns]


@pytest.mark.parametrize(
    ("header", "path"),
    [
        ("Tfn bost", "owner.phone_home"),
        ("Bostadstelefon", "owner.phone_home"),
        ("Tel. resid.", "owner.phone_home"),
        ("Kontorstel", "owner.phone_work"),
        ("Ägares tel", "owner.phone_work"),
        ("Anhörigs tel", "contacts.0.phone"),
        ("Hotel", None),
        ("Pilots tel", None),
    ],
)
def test_a_telephones_header_may_be_shortened_joined_or_inflected(header, path):
    assert paths(f"Ägare|{header}") == ["owner.name", path]


@pytest.mark.parametrize("own", ["DM mobile", "Duty manager phone", "Mobile"])
def test_a_duty_manager_has_their_own_number_and_not_the_desks(own):
    assert paths(f"Operator|OCC phone|Duty manager|{own}")[1:] == [
        "aircraft.operations_phone",
        "contacts.0.name",
        "contacts.0.phone",
    ]


def test_a_duty_manager_with_the_only_number_is_the_desk():
    assert paths("Operator|Duty manager|DM mobile|XY mobile")[1:] == [
        "aircraft.operations_contact",
        "aircraft.operations_phone",
        None,
    ]


def test_a_post_town_continues_the_address(run):
    cells = row(owner__address=None) | {"Adress": "Provgatan 1", "Postadress": "123 45 Provby"}
    run({"owner.name": cells.pop("owner.name"), "Adress": "", "Postadress": ""} | cells)
    assert record().owner.address == "Provgatan 1, 123 45 Provby"


def test_of_two_email_addresses_the_first_is_used_and_both_are_kept(run):
    run(row(owner__email="rui@example.org; ana@example.org"))
    assert record().owner.email == "rui@example.org"
    assert "ana@example.org" in record().import_notes[0]


def test_names_under_each_other_have_the_numbers_under_each_other(run):
    numbers = "912 000 001\n912 000 002"
    run(
        [
            row(contacts__0__name="Rui Exemplo\nAna Exemplo", contacts__0__phone=numbers),
            row("DZY", contacts__0__name="Rui Exemplo", contacts__0__phone=numbers),
        ]
    )
    assert [(each["name"], each["phone"]) for each in record().contacts] == [
        ("Rui Exemplo", "+351912000001"),
        ("Ana Exemplo", "+351912000002"),
    ]
    assert [each["other_phone"] for each in record("DZY").contacts] == ["+351912000002"]


def test_a_mark_gets_its_prefix_only_where_the_id_names_that_aircraft(run):
    run([row(aircraft__mark="DZZ"), row("DZY", aircraft__mark="DZX")])
    assert (record().aircraft.mark, record("DZY").aircraft.mark) == ("CS-DZZ", "DZX")


@pytest.mark.parametrize(
    ("text", "is_a_sign"),
    [
        ("UTGÅR", True),
        ("Fpl sålt 2019", True),
        ("Ej i drift, såld", True),
        ("Batteri utgår 2029", False),
        ("Ej avregistrerad", False),
        ("Not yet sold", False),
        ("Lessor in Salt Lake City", False),
    ],
)
def test_signs_of_an_ending(text, is_a_sign):
    assert speaks_of_ending(text) is is_a_sign


def test_six_digits_are_a_date_in_the_files_order():
    assert read_date("220815", "ymd")[0] == "2022-08-15"
    assert read_date("220815", "dmy")[0] == "2015-08-22"
    assert read_date("990815", "")[0] == "1999-08-15"
    with pytest.raises(BadValue):
        read_date("220815", "")


@pytest.mark.parametrize(
    ("dates", "order"), [(["220815"], ""), (["220815", "990815"], "ymd"), (["150899"], "dmy")]
)
def test_six_digits_may_settle_the_order_but_never_stop_an_import(dates, order):
    survey = DateSurvey()
    for line, text in enumerate(dates):
        survey.see(line, text)
    assert survey.order() == order


def test_the_aircraft_register_knows_the_elt_registers_spellings():
    known = {
        "Reg.beteckning": "mark",
        "Mode S-kod": "address",
        "Typbeteckning": "model",
        "ELT S/N": "",
        "Tillv.nr": "serial_number",
        "Registrerad ägare": "owner",
        "Tidigare ägare": "",
        "Tfn bost": "phone",
        "Kontaktperson tel": "",
        "Avförd": "left_on",
    }
    assert fields_of(list(known), []) == list(known.values())
