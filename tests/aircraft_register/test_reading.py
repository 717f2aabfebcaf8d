from datetime import date
from io import BytesIO

import pytest
from openpyxl import Workbook

from beacons.text import Text
from registry.exchange.aircraft_headers import SPELLINGS, fields_of
from registry.exchange.aircraft_sheet import BROWSER_LIMITS, AircraftSheet
from registry.exchange.sheets.lines import Unreadable
from tests.aircraft_register.steps import read


def notes(sheet):
    return [(note["line"], str(Text.from_json(note["message"]))) for note in sheet.report["notes"]]


@pytest.mark.parametrize(
    ("headers", "fields"),
    [
        (
            "Registration,X-Ponder,Manufacturer,Model,Serial,LatestOwnerChange",
            "mark,address,manufacturer,model,serial_number,",
        ),
        (
            "Registreringsmerke;ICAO 24-bits adresse;Produsent;Type;Serienummer;Eier(e);Operatør;"
            "Startmasse MTOM",
            "mark,address,manufacturer,model,serial_number,owner,operator,",
        ),
        (
            "MARCAS;NM_FABRICANTE;DS_MODELO;NR_SERIE;NR_PMD;PROPRIETARIOS;OPERADORES;DT_CANC",
            "mark,manufacturer,model,serial_number,,owner,operator,left_on",
        ),
        (
            "Mark,Type,Model,Date of registration,Owner's address,Owner phone,Operator phone",
            "mark,,model,,postal_address,phone,",
        ),
        ("Registration,De-registration date", "mark,left_on"),
        ("Kjennemerke;Proprietário 1;Proprietário 2;Telemóvel", "mark,owner,owner,phone"),
    ],
)
def test_the_headers_of_real_registers_are_known(headers, fields):
    sheet = read("Aircraft register, 2026", headers, "CS-DZZ")

    assert ",".join(column["field"] for column in sheet.report["columns"]) == fields


@pytest.mark.parametrize(
    ("cell", "address", "postal"),
    [
        ("49135a", "49135A", ""),
        ("0x49135A", "49135A", ""),
        ("22211532", "49135A", ""),
        ("0100 1001 0001 0011 0101 1010", "49135A", ""),
        ("Rua Um 1", "", "Rua Um 1"),
    ],
)
def test_an_address_is_read_as_what_it_is(cell, address, postal):
    (aircraft,) = read("mark,address", f"CS-DZZ,{cell}").aircraft

    assert (aircraft.address, aircraft.postal_address) == (address, postal)


def test_no_spelling_is_taken_for_another_field():
    for field, spellings in SPELLINGS.items():
        for spelling in set(spellings.split("|")) - {"endereco", "adress", "adresse", "adres"}:
            assert fields_of([spelling], []) == [field], spelling


def test_marks_are_as_painted_with_or_without_their_prefix():
    sheet = read("Mark", "DZA", "cs dzb", "CSDZC", "LN-ABC")

    assert [each.mark for each in sheet.aircraft] == ["CS-DZA", "CS-DZB", "CS-DZC", "LN-ABC"]


def test_whatever_is_not_used_is_reported():
    sheet = read(
        "mark;address;owner;phone",
        "CS-DZA;4,95E+05;Ana Reis;912000001 / 962000002",
        "CS-DZA;;Rui Costa;pergunte no hangar",
        ";490001;Sem Marca;",
        "Total;;;",
    )

    (aircraft,) = sheet.aircraft
    assert (aircraft.owner, aircraft.address) == ("Ana Reis; Rui Costa", "")
    assert [phone["number"] or phone["note"] for phone in aircraft.phones] == [
        "+351912000001",
        "+351962000002",
        "pergunte no hangar",
    ]
    assert [line for line, _message in notes(sheet)] == [2, 3, 4, 5]
    assert sheet.report["rows_left_out"] == 2


def test_cancelled_aircraft_have_left_unless_their_mark_was_given_anew():
    sheet = read(
        "MARCAS;PROPRIETARIOS;DT_CANC;Estado",
        "CS-DZA;Antigo;31/05/2020;",
        "CS-DZA;Novo;;Ativa",
        "CS-DZB;Outro;03/04/2021;",
        "CS-DZC;Outro;;Cancelada",
        "ANULADOS",
        "CS-DZD;Outro;;",
    )

    assert [(each.owner, each.has_left, each.left_on) for each in sheet.aircraft] == [
        ("Novo", False, None),
        ("Outro", True, date(2021, 4, 3)),
        ("Outro", True, None),
        ("Outro", True, None),
    ]


def test_every_sheet_of_a_workbook_is_read_or_reported():
    book, file = Workbook(), BytesIO()
    book.active.append(["Made for testing"])
    for name, mark in (("Aviões", "CS-DZA"), ("Helicópteros", "CS-HZA"), ("Cancelados", "CS-DZB")):
        page = book.create_sheet(name)
        page.append(["Matrícula", "Telefone"])
        page.append([mark, 912000001])
    book.save(file)

    sheet = AircraftSheet(file, BROWSER_LIMITS)

    assert [each.has_left for each in sheet.aircraft] == [False, False, True]
    assert sheet.aircraft[0].phones == [{"number": "+351912000001", "note": ""}]
    assert "left out" in notes(sheet)[0][1]


def test_a_file_without_marks_says_what_to_name_the_column():
    with pytest.raises(Unreadable, match="Name it mark"):
        read("colour,owner", "red,Ana Reis")
