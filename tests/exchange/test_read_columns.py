"""Which field each column is read as. No database is needed for that."""

import io

import pytest

from registry.exchange.layout import Options
from registry.exchange.rows import read_row
from registry.exchange.sheets.lines import Unreadable
from registry.exchange.table import Table
from tests.exchange.steps import hex_of

A, B = hex_of("DZA"), hex_of("DZB")
ONE, TWO, THREE = "210000001", "912000002", "962000003"


def table(*lines, **options):
    found = Table(io.BytesIO("\n".join(lines).encode()), Options(**options), fleet=False)
    found.find()
    return found


def rows(*lines, **options):
    found = table(*lines, **options)
    return [read_row(line, found.layout) for line in found.lines()]


def numbers(row):
    """By person, as the file gave them."""
    details, found = row.details(), {}
    for person in (*details["contacts"], details["owner"]):
        given = [value[4:] for key, value in person.items() if "phone" in key and "+" in value]
        found.setdefault(person["name"], set()).update(given)
    return {name: given for name, given in found.items() if given}


@pytest.mark.parametrize(
    ("headers", "cells", "whose"),
    [
        ("Owner;Tel 1;Tel 2;Contact;Tel", f"Ana;{ONE};{TWO};Rui;{THREE}", "Ana Ana Rui"),
        (
            "Owner;Contacto;Pessoa a contactar;Contacto",
            f"Ana;{ONE}/{TWO};Rui;{THREE}",
            "Ana Ana Rui",
        ),
        ("Contact 1;Contact 2;Tel 1;Tel 2;Mobil 1", f"Rui;Eva;{ONE};{TWO};{THREE}", "Rui Eva Rui"),
        ("Contact 1;Tel 1;Tel 2;Contact 2;Tel 1", f"Rui;{ONE};{TWO};Eva;{THREE}", "Rui Rui Eva"),
        (
            "Owner;Kontakt;Tel hem;Tel arbete;Ägare mobil",
            f"Ana;Rui;{ONE};{TWO};{THREE}",
            "Rui Rui Ana",
        ),
        (
            "Owner;Contact;Tel;Telefone (particular);Telefone (empresa)",
            f"Ana;Rui;{ONE};{TWO};{THREE}",
            "Rui Ana Ana",
        ),
        (
            "Owner;Operator;Phone;Primary contact",
            f"Ana;Air;{ONE};Rui {TWO}, Eva {THREE}",
            "Ana Rui Eva",
        ),
        (
            "Owner;Alternate contact;Primary contact",
            f"Ana - {ONE};{TWO} Rui;Eva: {THREE}",
            "Ana Rui Eva",
        ),
    ],
)
def test_each_number_goes_to_its_person(headers, cells, whose):
    (row,) = rows(f"Hex ID;{headers}", f"{A};{cells}")
    right = {}
    for name, number in zip(whose.split(), (ONE, TWO, THREE), strict=True):
        right.setdefault(name, set()).add(number)
    assert numbers(row) == right and not row.findings


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Telephone;Contact", f"{TWO};Rui"),
        ("Owner;Telephone;Piloto;Telephone", f"Ana;{ONE};Rui;{TWO}"),
        ("Owner;Telephone;Chefe de hangar;Telephone", f"Ana;{ONE};Rui;{TWO}"),
        ("Owner;Telephone;Xyz;Telephone", f"Ana;{ONE};Rui Costa;{TWO}"),
        ("Owner;Former owner;Telephone", f"Ana;Rui;{TWO}"),
        ("Owner;Telefone antigo", f"Ana;{TWO}"),
        ("Owner;Telefone (piloto)", f"Ana;{TWO}"),
    ],
)
def test_a_number_that_is_nobodys_is_a_note(headers, cells):
    (row,) = rows(f"Hex ID;{headers}", f"{A};{cells}")
    assert TWO in row.standing["import_notes"][-1] and TWO not in str(row.answers)


def test_a_tax_number_and_a_column_that_is_declined_stay_off_the_card():
    found = table("Hex ID;NIF;Xyz", f"{A};{ONE};{TWO}", columns={"C": ""})
    assert found.layout.paths == ["beacon.hex_id", "", ""]
    assert [(each["header"], each["cells"]) for each in found.layout.left_out] == [
        ("NIF", 1),
        ("Xyz", 1),
    ]


@pytest.mark.parametrize(
    ("headers", "cells", "paths"),
    [
        ("Owner;Xyz;Código", f"Ana;{A};1234567890", "owner.name beacon.hex_id -"),
        ("Old hex;Xyz;Owner", f"{B};{A};Ana", "import_notes beacon.hex_id owner.name"),
        ("Hex;Hex (current)", f"{B};{A}", "import_notes beacon.hex_id"),
        (
            "Hex;Marca;Registration",
            f"{A};CS-DZA;2005-04-25",
            "beacon.hex_id aircraft.mark entered_at",
        ),
        (
            "Hex;Abc;Def;Ghi",
            f"{A};CS-DZA;ELT(AF);Activo",
            "beacon.hex_id aircraft.mark beacon.type status",
        ),
        ("Hex;Call sign;Reg", f"{A};EXA101;CS-DZA", "beacon.hex_id - aircraft.mark"),
        ("Reg;Hex;ELT", f"CS-DZA;493341;{A}", "aircraft.mark - beacon.hex_id"),
        (
            "Hex;Registered;Date of registration",
            f"{A};2005-04-25;2005-04-25",
            "beacon.hex_id entered_at -",
        ),
        (
            "Fixed ELT;S/N;Raft ELT;S/N",
            f"{A};1;{B};2",
            "beacon.hex_id beacon.serial_number beacons.1.hex_id beacons.1.serial_number",
        ),
    ],
)
def test_cells_tell_what_headers_do_not(headers, cells, paths):
    assert [path or "-" for path in table(headers, cells).layout.paths] == paths.split()


@pytest.mark.parametrize(
    ("headers", "cells"),
    [("Hex;Code", B), ("Owner;Titular", "Ana;Eva"), ("Status;Estado", "Active;Anulado")],
)
def test_two_columns_that_fit_one_field_are_a_question(headers, cells):
    lines = (headers if "Hex" in headers else f"Hex;{headers}"), f"{A};{cells}"
    with pytest.raises(Unreadable, match="could both be") as question:
        table(*lines)
    assert question.value.option == "columns"
    assert len(rows(*lines, columns={headers.split(";")[1]: ""})) == 1


@pytest.mark.parametrize(
    ("header", "cell", "kilograms"),
    [("MTOW (lb)", "2,550", 1157), ("MTOW", "2550 lbs", 1157), ("MTOW (lb)", "1.157 kg", 1157),
     ("MTOM (t)", "73,5", 73_500)],
)  # fmt: skip
def test_a_mass_is_read_in_its_unit(header, cell, kilograms):
    (row,) = rows(f"Hex;{header}", f"{A};{cell}")
    assert row.given("aircraft") == {"max_takeoff_mass_kg": kilograms}


@pytest.mark.parametrize(
    ("header", "cell", "standing"),
    [
        ("Status", "Registered", "active"),
        ("Status", "De-registered", "ended"),
        ("Status", "Sold", "doubted"),
        ("Motivo", "Roubado", "ended"),
        ("Motivo", "Outro", "active"),
        ("Motivo", "Bateria substituída", "active"),
        ("Motivo", "Cancelamento", "doubted"),
        ("Motivo do abate", "A pedido", "doubted"),
        ("Activo", "Não", "ended"),
        ("Activo", "Sim", "active"),
        ("Avförd", "x", "ended"),
        ("Date ended", "2099-01-31", "doubted"),
        ("Date sold", "2015-01-31", "doubted"),
        ("Obs.", "ELT substituído", "doubted"),
        ("Xyz", "ANULADO", "doubted"),
    ],
)
def test_what_ends_a_row(header, cell, standing):
    (row,) = rows(f"Hex;{header}", f"{A};{cell}")
    assert (
        "doubted" if row.has_perhaps_ended else "active" if row.is_live else "ended"
    ) == standing


def test_a_title_casts_doubt_until_another_table_begins():
    header = "Hex ID;Owner;Telephone"
    title, one = "Activos e anulados", f"{A};Ana"
    lines = [title, header, one, "", "ABATIDOS", one, "", "2015", one, title, header, one, ""]
    lines += ["Cancelled", "Owner;Hex;Colour", f"Ana;{A}", "", "Helicópteros", header, one]
    assert [row.has_perhaps_ended for row in rows(*lines)] == [0, 1, 1, 1, 1, 0]


def test_tables_side_by_side_keep_to_themselves():
    first, second, third = rows(
        "Reg;Hex;Owner;;Hex;Reg;Owner", f"CS-DZA;{A};Ana;;{B};CS-DZB;Eva", f";;;;{A};CS-DZC;idem"
    )
    assert [(row.short_id, row.given("owner")["name"]) for row in (first, second, third)] == [
        (A, "Ana"),
        (B, "Eva"),
        (A, "Eva"),
    ]


def test_two_ids_in_a_cell_share_only_what_both_can_have():
    header = "Hex;ELT type;Serial number;ELT model"
    first, second = rows(header, f"{A} e {B};AF / S;77;EA-406")
    assert second.given("beacon") == {"hex_id": B, "type": "S", "model": "EA-406"}
    assert first.standing["import_notes"] == ["Serial number: 77"]
    (unclear,) = rows(header, f"{A} (antigo {B});AF")
    assert unclear.outcome == "returned" and "two IDs" in str(unclear.findings[0].message)


def test_a_ditto_mark_under_nothing_is_no_name():
    (row,) = rows("Hex;Owner", f"{A};idem")
    assert not row.given("owner") and "“idem”" in str(row.findings[0].message)


@pytest.mark.parametrize(
    "title", ["Exported;2024-05-03", "Exportado por Ana", "Red rows are sold " * 3]
)
def test_a_title_about_the_file_casts_no_doubt(title):
    (row,) = rows(title, "Hex ID;Owner;Telephone", f"{A};Ana")
    assert not row.findings
