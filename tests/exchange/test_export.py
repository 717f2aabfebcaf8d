import csv
import io

import openpyxl
import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from registry.exchange.columns import COLUMNS, REGISTER_COLUMNS, template_columns
from registry.exchange.mapping import recognise
from registry.exchange.sheets.formula_guard import guard, unguard
from registry.records.casework.record_actions import record_equipment_approval
from registry.records.models import AccessLog, Channel
from tests import cast
from tests.exchange.steps import contents, empty_the_register, hex_of, record, row

TIMES = ("entered_at", "confirmed_at", "ended_at", "erased_at")
LANGUAGES = ["en", "pt", "sv", "fr", "nl"]
AWKWARD = {
    "manufacturer": "=1+1", "model": "'=1+1", "operator": "-2", "home_airport": "@SUM(A1)",
    "colour": "'t Blauw; =2", "selcal": '="007"', "ssr": "_x0041_ <&>", "emergency_equipment": "+1",
}  # fmt: skip


@pytest.fixture
def register(owner, staff, run, sweep):
    """Every status, a returning ID, ten contacts, awkward text, a stored ELT and an erased one."""
    contacts = [{"name": f"C{n}", "phone": f"+35121000010{n};ext=4"} for n in range(10)]
    first = cast.register(owner, staff, cast.answers(contacts=contacts, aircraft=AWKWARD))
    record_equipment_approval(first, by=staff, channel=Channel.WEB, basis="etso", reference="1-2")
    beacon = {"serial_number": "4951E1", "battery_expires_on": "2031-04-03"}
    cast.register(
        owner, staff, cast.answers(replaces=first.hex_id, beacon=beacon, aircraft=AWKWARD)
    )
    lost = cast.register(owner, staff, cast.answers("DZY"))
    remarks = '- Em voo\n=cmd\n"Sim", disse'
    cast.register(owner, staff, cast.change(lost, "deregistration", reason="lost", remarks=remarks))
    cast.register(owner, staff, cast.answers("DZY"))
    in_store = {"aircraft__mark": None, "aircraft__colour": None, "beacon__whereabouts": "N/A"}
    in_store |= {"Piloto": "962000009", "remarks": "Chave no bar", "beacon__notes": "Em viagem"}
    in_store |= {"owner__phone_work": "210000001 (dia) / 210000005 / 210000006 (Rui)"}
    run([row("DZX", **in_store), row("DZW", ended_at="2001-02-03")])
    sweep()


def cells_of(response):
    content = response.getvalue()
    if content.startswith(b"PK"):
        return list(openpyxl.load_workbook(io.BytesIO(content)).active.values)
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_an_export_gives_the_same_records_in_an_empty_registry(
    register, run, tmp_path, file_format
):
    path, before = tmp_path / f"all.{file_format}", contents(*TIMES)
    call_command("export_register", path)
    assert "6 read = 0 stored + 6 unchanged" in run(path.read_bytes())
    empty_the_register()
    assert "6 read = 6 stored" in run(path.read_bytes())
    assert contents(*TIMES) == before
    assert record("DZX").import_notes == ["Piloto: 962000009"]


def test_an_export_in_any_language_is_read_back(register, run, client_of, staff):
    before, url = contents(*TIMES), reverse("exchange:export", args=["csv"])
    files = [client_of(staff).get(url, headers={"Accept-Language": each}) for each in LANGUAGES]
    for content in [response.getvalue() for response in files]:
        empty_the_register()
        run(content)
        assert contents(*TIMES) == before


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("columns", [REGISTER_COLUMNS, template_columns(fleet=True)])
def test_every_header_is_recognised_in_any_order(language, columns):
    columns = columns[::-1]
    with translation.override(language):
        headers = [column.label for column in columns]
    assert recognise(headers, [[]] * len(headers), COLUMNS.values()) == columns


def test_every_fields_path_is_a_header():
    assert recognise(list(COLUMNS), [[]] * len(COLUMNS), COLUMNS.values()) == list(COLUMNS.values())


def test_no_cell_can_run_and_codes_stay_text(register, client_of, staff):
    client = client_of(staff)
    cells = {c for line in cells_of(client.get("/spreadsheets/export.csv")) for c in line if c}
    assert not [cell for cell in cells if cell[0] in "=+-@" or ";=" in cell]
    assert {"'002024", "'4951E1"} <= cells
    book = openpyxl.load_workbook(io.BytesIO(client.get("/spreadsheets/export.xlsx").getvalue()))
    filled = [cell for line in book.active for cell in line if cell.value]
    assert {(cell.data_type, cell.number_format) for cell in filled} == {("s", "@")}
    assert {"002024", "=1+1"} <= {cell.value for cell in filled}


@given(st.text("'\"=+-@;\n 0E1a"))
def test_a_guard_comes_off_again(text):
    assert unguard(guard(text)) == text


def test_an_owner_exports_only_its_own_fleet(registration, outsider, owner, client_of):
    url = reverse("exchange:export", args=["xlsx"])
    assert len(cells_of(client_of(outsider).get(url))) == 1
    assert cells_of(client_of(owner).get(url))[1][0] == registration.hex_id


def test_a_filtered_export_is_streamed_and_logged(register, staff, client_of, api_of):
    for client, url in ((client_of(staff), "/spreadsheets/"), (api_of(staff), "/api/v1/")):
        response = client.get(f"{url}export.csv?status=replaced")
        assert response.streaming
        assert [line[0] for line in cells_of(response)[1:]] == [hex_of()]
        assert client.get(f"{url}export.csv?status=nonsense").status_code == 400
    entries = AccessLog.objects.filter(action="export", user=staff, hex_ids=hex_of())
    assert {entry.channel for entry in entries} == {"web", "api"}


def test_the_template_can_be_filled_in(run, staff, client_of):
    book = openpyxl.load_workbook(
        io.BytesIO(client_of(staff).get("/spreadsheets/template.xlsx").getvalue())
    )
    book.active.append([hex_of(), "AF", "CS-DZZ", "Dona Fictícia"])
    assert "1 stored" in run(book)
    assert contents()[0]["owner"]["name"] == "Dona Fictícia"


@pytest.mark.parametrize(
    ("name", "cause"), [("all.ods", ".csv or .xlsx"), ("no/a.csv", "Cannot write")]
)
def test_the_command_names_what_is_wrong_with_its_file(db, tmp_path, name, cause):
    with pytest.raises(CommandError, match=cause):
        call_command("export_register", tmp_path / name)


def test_an_export_by_command_is_in_the_access_log(
    registration, admin, client_of, api_of, tmp_path
):
    call_command("export_register", tmp_path / "register.csv")
    [entry] = api_of(admin).get(reverse("api:access-log")).json()["results"]
    assert (entry["user"], entry["action"]) == (None, "export")
    assert entry["hex_ids"] == [registration.hex_id]
    assert "A command on the server" in client_of(admin).get(reverse("rescue:access_log")).text
