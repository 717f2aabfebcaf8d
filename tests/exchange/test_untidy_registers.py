"""Whole registers go in with no options, and each number reaches the card under its person."""

import json
from datetime import date

import pytest

from registry.records.lookup import look_up
from registry.records.lookup.calls import calls_of
from registry.records.lookup.cautions import cautions_of
from registry.records.lookup.notes import notes_of
from registry.records.models import Registration, Submission
from tests import cast
from tests.exchange import untidy
from tests.exchange.steps import hex_of, imported, record

CASES = cast.SHARED / "cases" / "sheets"


def case(name):
    if not (CASES / name).exists():
        pytest.skip(f"no outside cases in {CASES}")
    return (CASES / name).read_bytes()


@pytest.fixture
def card(officer):
    return lambda hex_id: look_up(hex_id, by=officer, channel="web").cards[0]


def ring(card):
    """By person, the numbers without their country code."""
    found = {}
    for call in calls_of(card):
        found.setdefault(call.name, []).extend(phone[-9:] for phone in call.phones)
    return found


def words(card):
    return " ".join([each.message for each in cautions_of(card)] + [n.text for n in notes_of(card)])


def doubted(card):
    return "perhaps_ended" in [caution.code for caution in cautions_of(card)]


def test_a_swedish_register(run, settings, card):
    settings.ELT_STATE = "SE"
    said = run(untidy.swedish())
    assert "8 read = 8 stored" in said and "2 stored as ended. 4 more" in said
    assert "“Dnr” is not imported: 6 cells" in said and "hidden sheet “Ballonger”" in said
    first, second = record("ZZA"), record("ZZB")
    assert (first.owner.name, first.aircraft.operator) == ("Påhittad AB", "Provklubben")
    assert (first.serial_number, first.battery_expires_on) == ("A-1", date(2029, 3, 31))
    assert (first.type, first.aircraft.model, first.aircraft.colour) == ("AF", "PA-28", "Gul")
    assert ring(card(first.hex_id)) == {
        "Åsa Påhittad": ["846500401", "846500402", "701740605"],
        "Örjan Påhittad": ["701740606"],
        "Påhittad AB": ["846500400"],
    }
    assert first.contacts[0]["other_phone_note"] == "Tel kvällstid 1"
    assert first.contacts[1]["address"] == "Provgatan 3"
    assert (
        "Provverkstaden AB" in words(card(first.hex_id)) and hex_of("ZZI") in first.import_notes[0]
    )
    assert "Namn: Siv Provsson; Telefon: 070-174 06 10" in words(card(first.hex_id))
    assert "1 cell of Anhöriga, such as “070-174 06 11”" in said
    assert "08-465 004 09" in words(card(first.hex_id))
    assert (second.owner, second.type, second.aircraft.model) == (first.owner, "AF", "PA-28")
    assert ring(card(second.hex_id))["Eva Exempel"] == ["701740607"]
    assert "Per Provsson" in words(card(second.hex_id))
    assert (record("ZZC").ended_at.year, record("ZZD").status) == (2015, "deregistered")
    assert record("ZZC").contacts[0]["phone"] == "+46846500401"
    assert "08-465 004 98" in str(record("ZZC").tasks.get().findings)
    assert [doubted(card(hex_of(f"ZZ{each}"))) for each in "ABEFGH"] == [0, 1, 1, 1, 1, 0]
    assert ring(card(hex_of("ZZG"))) == {"Gammal Klubb": ["846500410", "846500411"]}
    assert ring(card(hex_of("ZZH"))) == {"Ulla Uppdiktad": ["701740609"]}
    assert "8 unchanged" in run(untidy.swedish())


def test_an_airlines_list(run, card):
    said = run(untidy.airline())
    assert "6 read = 6 stored" in said and "1 cell of Contacts, such as “210 000 029”" in said
    fixed, raft = record("TZA"), record("TZA", elt_number=1)
    assert (fixed.type, fixed.serial_number, fixed.whereabouts) == ("AF", "F-1", "")
    assert (raft.type, raft.serial_number, raft.whereabouts) == ("S", "R-1", "Aft galley")
    assert (raft.battery_expires_on, raft.aircraft) == (date(2030, 6, 30), fixed.aircraft)
    assert (fixed.aircraft.max_takeoff_mass_kg, fixed.aircraft.max_persons) == (78_000, 186)
    assert {record(mark).owner.name for mark in ("TZA", "TZB", "TZC")} == {"Example Air"}
    for each in (fixed, raft, record("TZB")):
        numbers = ring(card(each.hex_id))
        assert numbers["Rita Fictícia"] == ["912000022"]
        assert numbers["Example Air"] == ["210000020", "210000021"]
    assert "962 000 023" in words(card(raft.hex_id)) and "+353 1 555" in words(card(fixed.hex_id))
    struck = hex_of("TZB", elt_number=1)
    assert [doubted(card(each)) for each in (hex_of("TZB"), struck, hex_of("TZC"))] == [0, 1, 1]
    assert (record("TZD").whereabouts, record("TZD").aircraft) == ("Lisbon store", None)
    assert "6 unchanged" in run(untidy.airline())


def test_an_airline_files_its_own_list(owner):
    job = imported(owner, untidy.airline())
    filed = Submission.objects.get(hex_id=hex_of("TZA", elt_number=1))
    assert (filed.details["owner"]["name"], filed.details["beacon"]["type"]) == ("Example Air", "S")
    assert "962 000 023" in filed.answers["remarks"]
    assert (job.new, job.returned) == (5, 1)  # the spare has nobody to ring


@pytest.mark.parametrize("file_format", ["xlsx", "ods", "xls"])
def test_a_twenty_year_old_register(run, card, file_format):
    expected, content = json.loads(case("old-register.json")), case(f"old-register.{file_format}")
    said = run(content)
    assert "55 read = 55 stored" in said
    silently_active = []
    for hex_id, right in expected.items():
        found = card(hex_id)
        assert (found.aircraft["mark"], found.owner["name"]) == (right["mark"], right["owner"])
        rung = [phone.partition(";")[0] for call in calls_of(found) for phone in call.phones]
        assert sorted(rung) == sorted(right["phones"])
        has_ended = found.status != "active" or doubted(found)
        assert right["ended"] or not has_ended
        silently_active += [right["row"]] if right["ended"] and not has_ended else []
    assert silently_active == ([17, 37] if file_format == "xls" else [])
    assert ("struck-through rows" in said) == (file_format == "xls")
    assert ring(card("A0EDD2441E801C1")) == {
        "Inês Araújo": ["912341016", "212341017"],
        "Rui Brandão": ["932341018"],
        "António Simões Dcz": ["222341012", "912341014", "932341015", "3;ext=204", "212341011"],
    }
    assert ("969 999 999" in words(card("A0EDD24436401C1"))) == (file_format != "xls")
    assert "55 unchanged" in run(content)


RUI = {"Rui Costa": ["912000001"]}
ANA = RUI | {"Ana Silva": ["210000001"]}


@pytest.mark.parametrize(
    ("name", "calls"),
    [
        ("reason-column.csv", [ANA, ANA]),
        ("owners-mobile.csv", [RUI | {"Ana Silva": ["919999999", "210000002", "210000001"]}]),
        ("former-id.csv", [ANA]),
        ("former-owner.csv", [RUI | {"Novo Dono": ["210000001"]}]),
        ("name-and-number.csv", [ANA]),
        ("ditto.csv", [ANA, ANA]),
        ("hidden-sheet.xlsx", [ANA, ANA]),
    ],
)
def test_small_registers(run, card, name, calls):
    run(case(name))
    cards = [card(hex_of(letters)) for letters in ("DZA", "DZB")[: len(calls)]]
    assert [ring(each) for each in cards] == calls
    assert Registration.objects.live().count() == len(calls) and not any(map(doubted, cards))


def test_units_and_serial_numbers(run):
    run(case("former-owner.csv"))
    assert record("DZA").aircraft.max_takeoff_mass_kg == 1157
    run(case("two-serials.csv"), "--overwrite")
    assert (record("DZA").serial_number, record("DZA").aircraft.model) == ("LX110", "172")


@pytest.mark.parametrize(
    ("name", "summary", "letters", "on_the_card"),
    [
        ("late-column.csv", "60 stored", "DCJ", "Telemóvel do piloto: 969000001"),
        ("late-sheet.xlsx", "141 read = 101 stored + 0 unchanged + 40 returned", "DBP", ""),
        ("struck-through.xlsx", "2 stored", "DZA", "struck through"),
        ("struck-through.xlsx", "1 more may have ended", "DZB", "969999999"),
        ("two-tables.csv", "2 stored", "DZB", "under “ANULADOS”"),
        ("two-ids-in-a-cell.csv", "6 read = 4 stored + 2 unchanged", "DZA", ""),
        ("one-id-twice.csv", "1 returned", "DKB", "CS-DKC, Eva Exemplo, Ivo Exemplo +351210000077"),
    ],
)
def test_what_would_have_gone_missing(run, card, name, summary, letters, on_the_card):
    assert summary in run(case(name))
    assert on_the_card in words(card(hex_of(letters)))


def test_an_owners_reasons_end_nothing(owner, staff):
    lines = case("fleet-reason-column.csv").decode().splitlines()[1:]
    for line, (letters, approval) in zip(
        lines, [("QAA", 112), ("QAB", 112), ("QAC", 188)], strict=True
    ):
        filed = cast.answers(letters, type_approval=approval)
        assert filed["beacon"]["hex_id"] == line[:15]
        cast.register(owner, staff, filed)
    job = imported(owner, case("fleet-reason-column.csv"))
    assert (job.changed, job.endings, job.perhaps_ended) == (3, 0, 0)
    changes = Submission.objects.filter(kind="information_change")
    assert [each.answers["beacon"]["battery_expires_on"] for each in changes] == ["2032-05-31"] * 3
