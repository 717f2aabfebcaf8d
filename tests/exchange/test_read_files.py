"""Files as people save them give what a clean one gives, or a message that names the cause."""

import io
import zipfile
from datetime import date

import pytest
from django.core.management import CommandError

from registry.exchange import table
from registry.exchange.sheets.lines import Limits
from registry.records.models import Registration, StaffTask
from tests.exchange.steps import SAMPLES, as_bytes, as_csv, hex_of, record, row, workbook

ROWS = [row(), row("DZY", owner__name="Conceição Fictícia")]
CLEAN = as_csv(*ROWS)
HEADER, _, BODY = CLEAN.partition("\r\n")
SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": as_csv(*ROWS, separator="\t").encode("utf-16"),
    "utf-16 without bom": CLEAN.encode("utf-16-be"),
    "windows-1252": as_csv(*ROWS, separator=";").encode("cp1252"),
    "separator line": "sep=;\r\n" + as_csv(*ROWS, separator=";"),
    "title": f"Registo de ELT, 2019\r\n\r\n{CLEAN}",
    "empty rows": CLEAN.replace("\r\n", "\r\n,,,\r\n\r\n"),
    "upper case": f"{HEADER.upper()}\r\n{BODY}",
    "old mac lines": CLEAN.replace("\r\n", "\r"),
    "header on each page": f"{CLEAN}{HEADER}\r\n",
    "workbook": workbook(*ROWS),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_file_saved_another_way_holds_the_same_rows(run, how):
    run(CLEAN)
    assert "2 read = 0 stored + 2 unchanged + 0 returned" in run(SAVED[how])


@pytest.mark.parametrize("encoding", ["mac-roman", "cp850"])
def test_a_doubtful_encoding_is_asked_for(run, encoding):
    with pytest.raises(CommandError, match=r"line 2 would read “.*Avia.*--encoding"):
        run(CLEAN.encode(encoding))
    run(CLEAN.encode(encoding), "--encoding", encoding)
    assert record("DZY").owner.name == "Conceição Fictícia"


@pytest.mark.parametrize(
    "written",
    ["2031-05-31", "31/05/2031", "5/31/2031", "31.5.2031", "31/05/31", "20310531", "31 May 2031",
     "31 de maio de 2031", "May 31st, 2031", "31-mei-31", "05/2031", "Mai-31", "47999",
     "31/05/2031 00:00"],
)  # fmt: skip
def test_dates_in_their_usual_spellings(run, written):
    run(row(beacon__battery_expires_on=written))
    assert record().battery_expires_on == date(2031, 5, 31)


def test_a_date_that_nothing_settles_stops_the_import(run):
    doubtful = row(beacon__battery_expires_on="03/04/2035")
    with pytest.raises(CommandError, match=r"03/04/2035 on line 2 .*--date-order"):
        run(doubtful)
    assert not Registration.objects.exists()
    run(doubtful, "--date-order", "mdy")
    assert record().battery_expires_on == date(2035, 3, 4)


def test_a_later_date_settles_the_order_unless_another_contradicts_it(run):
    rows = [row(beacon__battery_expires_on="03/04/2035"), row("DZY", entered_at="25/04/2005")]
    with pytest.raises(CommandError, match="line 2"):
        run([*rows, row("DZX", entered_at="04/25/2005")])
    run(rows)
    assert record().battery_expires_on == date(2035, 4, 3)


def test_an_old_portuguese_sheet(run):
    said = run((SAMPLES / "portugal.csv").read_text("utf-8").encode("cp1252"))
    assert "5 read = 4 stored + 0 unchanged + 1 returned" in said
    assert "Column A “N.º” is not imported" in said
    first, raft, sold = record(), record(elt_number=1), record("DZY")
    assert (first.manufacturer, first.aircraft.manufacturer) == ("Example Avionics", "Cessna")
    assert (first.model, first.aircraft.model, first.serial_number) == ("EA-406", "172S", "002024")
    assert (first.aircraft.max_takeoff_mass_kg, first.homing_121_5) == (1157, True)
    assert first.contacts[0]["other_phone"] == "+351962000003"
    assert (first.owner.phone_work, first.entered_at.year) == ("+351210000001", 2005)
    assert (raft.type, raft.homing_121_5, raft.aircraft) == ("S", False, first.aircraft)
    assert raft.tasks.get().text == "Na balsa"
    assert (sold.status, sold.end_remarks) == ("deregistered", "Vendido para Espanha")
    assert "ver processo" in str(record("DZW").tasks.get().findings)


def test_a_swedish_sheet_with_grouped_headers(run, settings):
    settings.ELT_STATE = "SE"
    run((SAMPLES / "sweden.csv").read_bytes())
    first, second = Registration.objects.order_by("pk")
    assert (first.type, first.aircraft.model, first.owner.city) == ("AF", "Saab 91", "Växjö")
    assert [contact["phone"] for contact in second.contacts] == ["+46701740605", "+46701740606"]
    assert (second.aircraft.mark, second.owner) == ("SE-ZZY", first.owner)
    assert not StaffTask.objects.exists()


def test_a_belgian_sheet_in_two_languages(run, settings):
    settings.ELT_STATE = "BE"
    run((SAMPLES / "belgium.csv").read_bytes())
    first, second = Registration.objects.order_by("pk")
    assert (first.owner.phone_work, first.contacts[0]["phone"]) == ("+3281000001", "+32470000002")
    assert (second.owner.name, second.owner.country) == ("'t Verzonnen Vliegveld", "BE")
    assert (second.aircraft.model, second.battery_expires_on) == ("Cessna 150", date(2030, 6, 1))


def test_columns_that_are_not_recognised_can_be_named(run):
    text = f"Alfa,Bravo\n{hex_of()},Dona Fictícia\n"
    with pytest.raises(CommandError, match="--column"):
        run(text)
    run(text, "--column", "alfa=beacon.hex_id", "--column", "B=owner.name")
    assert record().owner.name == "Dona Fictícia"


def test_a_file_without_headers_loses_no_row(run):
    assert "2 read = 2 stored" in run(BODY, "--column", "A=beacon.hex_id")


def test_every_sheet_with_beacons_is_imported_unless_one_is_chosen(run):
    book = workbook(row())
    book.create_sheet("Notas", 0).append(["Ver a folha seguinte"])
    book.copy_worksheet(book["Sheet"]).title = "Planadores"
    book["Planadores"]["A2"], book["Planadores"]["D2"] = hex_of("DZY"), "CS-DZY"
    with pytest.raises(CommandError, match="Notas, Sheet, Planadores"):
        run(book, "--sheet", "Balões")
    said = run(book, "--sheet", "planadores")
    assert "1 read = 1 stored" in said and "2 cells of Sheet" in said
    assert "2 read = 1 stored + 1 unchanged" in run(book)


def test_a_workbooks_own_dates_formats_and_merged_cells(run):
    book = workbook(
        row(beacon__serial_number=2024, beacon__battery_expires_on=date(2031, 4, 3)),
        row("DZY", owner__name=""),
    )
    book.active["C2"].number_format = "000000"
    book.active.merge_cells("F2:F3")
    run(book)
    assert (record().serial_number, record().battery_expires_on) == ("002024", date(2031, 4, 3))
    assert record("DZY").owner == record().owner


def _repacked(part, change):
    packed = io.BytesIO()
    source = zipfile.ZipFile(io.BytesIO(as_bytes(workbook(row()))))
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, change(source.read(name)) if part in name else source.read(name))
    return packed.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(100), "save it as XLSX"),
        (lambda: as_bytes(workbook(row()))[:900], "damaged"),
        (lambda: _repacked("sheet1", lambda xml: b"<!DOCTYPE a []>" + xml), "damaged"),
        (lambda: _repacked("sheet1", lambda xml: xml + b" " * 30_000_000), "unpacks to 28 MB"),
        (lambda: f'hex id,owner\n{hex_of()},"Dona\n{hex_of("DZY")},Dono\n', "mark on line 2"),
        (lambda: CLEAN.encode() + "Fictício".encode("cp1252"), "line 4 has a character"),
        (lambda: _repacked("sheet1", lambda xml: b"<a>" * 99 + xml + b"</a>" * 99), "damaged"),
        (lambda: "hex id," + "x," * 600, "more than 500 columns"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(run, content, cause):
    with pytest.raises(CommandError, match=cause):
        run(content())
    assert not Registration.objects.exists()


def test_too_many_rows_are_refused_before_any_is_stored(run, monkeypatch):
    monkeypatch.setattr(table, "REGISTER_LIMITS", Limits(1, 1, rows=1))
    with pytest.raises(CommandError, match="more than 1 rows"):
        run(CLEAN)
    assert not Registration.objects.exists()


def test_too_many_rows_are_refused_before_the_rest_is_read(run, monkeypatch):
    monkeypatch.setattr(table, "REGISTER_LIMITS", Limits(1, 1, rows=5))
    with pytest.raises(CommandError, match="more than 5 rows"):
        run(CLEAN + BODY * 5 + "x," * 600)


def test_a_cell_with_both_a_value_and_an_inline_string(run):
    def with_values(xml):
        assert b"<is>" in xml
        return xml.replace(b"<is>", b"<v>7</v><is>")

    run(_repacked("sheet1", with_values))
    assert (record().serial_number, record().aircraft.mark) == ("002024", "CS-DZZ")


def test_a_formula_without_its_result_is_not_taken_for_a_name(run):
    said = run(workbook(row(aircraft__operator="=F2", aircraft__model="=UPPER(A9)")))
    assert "without this formula’s result" in said
    assert (record().aircraft.operator, record().aircraft.model) == (record().owner.name, "")


def _ods(rows):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(
            "content.xml",
            '<d><style:style style:name="s"><p style:text-line-through-style="solid"/>'
            f'</style:style><table:table table:name="ELT">{rows}</table:table></d>',
        )
    return packed.getvalue()


def _ods_row(*cells, row="", cell=""):
    written = "".join(
        f"<table:table-cell {cell}><text:p>{c}</text:p></table:table-cell>" for c in cells
    )
    return f"<table:table-row {row}>{written}</table:table-row>"


def test_an_ods_file_shows_its_comments_and_what_is_struck_through(run):
    comment = "<office:annotation><text:p>Novo: 969 999 999</text:p></office:annotation>"
    rows = [
        _ods_row("Hex ID", "Owner"),
        _ods_row("", row='table:number-rows-repeated="1000000"'),
        _ods_row(hex_of(), f"Dona<text:s/>Fictícia{comment}"),
        _ods_row(hex_of("DZY"), "Dono", cell='table:style-name="s"'),
    ]
    assert "2 stored" in run(_ods("".join(rows)))
    assert (record().owner.name, record().import_notes) == (
        "Dona Fictícia",
        ["Owner: Novo: 969 999 999"],
    )
    assert "struck through" in str(record("DZY").tasks.get().findings)
    with pytest.raises(CommandError, match="more than 500000 rows"):
        run(_ods(_ods_row("x", row='table:number-rows-repeated="999999999"')))
