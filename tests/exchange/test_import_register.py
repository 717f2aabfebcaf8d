import csv
import os
from datetime import timedelta

import pytest
from django.core.management import CommandError
from django.utils import timezone

from registry.exchange import chunks, read_ahead
from registry.records.bulk import batches
from registry.records.lookup import look_up
from registry.records.models import (
    Aircraft,
    DueWork,
    Owner,
    Proof,
    Registration,
    RegistrationEvent,
    StaffTask,
)
from tests import cast
from tests.exchange.steps import as_csv, contents, hex_of, record, row

MIXED = [
    row(),
    row("DZY", aircraft__mark="CS-DZA"),
    row("DZX", beacon__hex_id="A0EDD"),
    row(elt_number=1, aircraft__colour="Verde"),
    row(),
    row(owner__name="Outro Dono"),
    row("DZW", status="replaced", replaced_by=hex_of("DZW", type_approval=113)),
    row("DZW", type_approval=113, remarks="Ver processo"),
]


@pytest.fixture(autouse=True)
def _small_chunks(monkeypatch):
    monkeypatch.setattr(chunks, "REGISTER_CHUNK", 1)


def test_rows_read_are_stored_unchanged_or_returned(run):
    assert "8 read = 5 stored + 1 unchanged + 2 returned" in run(MIXED)
    assert Registration.objects.count() == RegistrationEvent.objects.count() == 5


def test_a_long_file_is_read_by_a_second_process_with_the_same_result(run, monkeypatch):
    foreseen = run(MIXED, "--dry-run").splitlines()[:-1]
    monkeypatch.setattr(read_ahead, "WORTH_A_PROCESS", 0)
    assert run(MIXED).splitlines()[:-1] == foreseen
    assert Registration.objects.count() == 5


def test_a_reader_that_dies_is_not_taken_for_the_end_of_the_file(run, monkeypatch):
    monkeypatch.setattr(read_ahead, "WORTH_A_PROCESS", 0)
    monkeypatch.setattr(read_ahead, "read_row", lambda *_arguments: os._exit(1))
    with pytest.raises(EOFError):
        run(MIXED)


def test_a_dry_run_says_the_same_and_stores_nothing(run, tmp_path):
    foreseen = run(MIXED, "--dry-run").splitlines()[:-1]
    assert not Registration.objects.exists() and not Owner.objects.exists()
    assert not (tmp_path / "register.returned.csv").exists()
    assert run(MIXED).splitlines()[:-1] == foreseen


@pytest.mark.parametrize("options", [(), ("--overwrite",)])
def test_a_second_import_changes_nothing(run, options):
    def everything():
        tables = Registration, Owner, Aircraft, RegistrationEvent, StaffTask
        return [list(table.objects.order_by("pk").values()) for table in tables]

    run(MIXED)
    before = everything()
    assert "0 stored + 6 unchanged + 2 returned" in run(MIXED, *options)
    assert everything() == before


def test_an_interrupted_import_can_be_run_again(run, monkeypatch):
    def fail_at_dzw(row, *arguments):
        if row.answers.get("remarks"):
            raise KeyboardInterrupt
        return task_for(row, *arguments)

    task_for = batches.task_for
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(batches, "task_for", fail_at_dzw)
        run(MIXED)
    assert Registration.objects.count() == 3
    assert "2 stored + 4 unchanged" in run(MIXED)
    assert record("DZW").replaced_by == record("DZW", type_approval=113)
    assert Owner.objects.count() == 2


def test_a_miscoded_beacon_is_flagged_and_found(run, officer):
    run(row(aircraft__mark="CS-DZA", contacts__0__other_phone="à noite, a irmã"))
    findings = StaffTask.objects.open().get().findings
    assert {finding["code"] for finding in findings} == {"aircraft_mismatch", "invalid"}
    assert "à noite, a irmã" in str(findings)
    for query in (hex_of(), "CS-DZA", "210000002"):
        assert look_up(query, by=officer, channel="web").cards[0].short_id == hex_of()


def test_returned_rows_can_be_corrected_and_imported(run, tmp_path):
    faulty = row("DZY", beacon__hex_id="=1+1", entered_at="03/04/2005", Pasta="17\0")
    run([row(entered_at="25/04/2005"), faulty])
    text = (tmp_path / "register.returned.csv").read_text("utf-8-sig")
    (returned,) = csv.DictReader(text.splitlines())
    assert "Character 1 is “=”" in returned["Why it was returned"]
    assert (returned["Line in the original file"], returned["Pasta"]) == ("3", "17\0")
    said = run(text.replace("'=1+1", hex_of("DZY")))
    assert "1 read = 1 stored" in said and "Why it was returned" not in said
    assert timezone.localtime(record("DZY").entered_at + timedelta(hours=2)).month == 4


def test_a_file_of_which_nothing_can_be_taken_is_a_failure(run):
    with pytest.raises(CommandError, match="No row"):
        run(row(beacon__hex_id="none"))


def test_a_line_with_too_many_cells_is_flagged(run):
    assert "more cells than the header: “Lisboa”" in run(as_csv(row()).rstrip() + ",Lisboa")


def test_no_mail_and_no_proof_follows(run, sweep):
    old = {"entered_at": "2005-04-25", "beacon__battery_expires_on": "2010-01-31"}
    run(row(owner__email="owner@example.org", **old))
    assert record().is_unconfirmed
    assert sweep() == []
    assert not Proof.objects.exists() and not DueWork.objects.exists()


def test_rows_share_their_owner_and_aircraft_across_imports(run):
    run([row(aircraft__colour=None), row("DZY")])
    run(row(elt_number=1))
    assert (Owner.objects.count(), Aircraft.objects.count()) == (1, 2)
    assert record().events.last().after["aircraft"]["colour"] == "Branco com cauda azul"
    assert record().owner.organisation is None


def test_namesakes_stay_apart(run):
    bare = {"owner__name": "José Fictício", "owner__address": None}
    run([row(), row("DZY", owner__address="Rua Dois, 2"), row("DZX", **bare)])
    run([row("DZW", contacts__0__phone="220000009", **bare), row("DZV", **bare)])
    assert Owner.objects.count() == 4
    assert record("DZV").owner == record("DZX").owner


def test_rows_that_describe_one_aircraft_differently_keep_their_own_answers(run):
    run([row(), row(elt_number=1, aircraft__colour="Verde")])
    assert record().aircraft.colour == "Branco com cauda azul"
    assert record(elt_number=1).aircraft.colour == "Verde"
    assert record(elt_number=1).tasks.get().findings[0]["code"] == "aircraft_differs"


def test_of_two_live_rows_for_an_id_the_first_is_flagged_with_the_second(run):
    run([row(), row(owner__name="Outro Dono")])
    assert record().owner.name == cast.OWNER["name"]
    assert "Outro Dono" in str(record().tasks.get().findings)


def test_a_successor_with_the_same_id_is_the_live_record_wherever_it_stands(run):
    rows = [row(beacon__serial_number="B2"), row("DZY"), row(replaced_by=hex_of())]
    run(rows)
    old, new = Registration.objects.filter(hex_id=hex_of()).order_by("pk")
    assert (old.status, old.replaced_by, new.status) == ("replaced", new, "active")
    assert "3 unchanged" in run(rows)


def test_a_successor_that_comes_in_a_later_file_is_linked_then(run):
    replaced = row(replaced_by=hex_of(type_approval=113))
    assert "is not in the register" in run(replaced)
    run([replaced, row(type_approval=113)])
    assert record().replaced_by == record(type_approval=113)
    assert not StaffTask.objects.open().exists()


def test_a_row_corrects_an_imported_record_and_leaves_what_the_file_lacks(run):
    run(row(contacts__0__phone="?!", contacts__1__name="Piloto", contacts__1__phone="912000003"))
    before = contents()[0]
    slim = {"Hex ID": hex_of(), "Contact 1 phone": "220000009", "Colour": "Verde", "Owner": ""}
    assert "1 changed, 0 flagged" in run(slim)
    before["contacts"][0]["phone"], before["aircraft"]["colour"] = "+351220000009", "Verde"
    assert contents() == [before]
    assert not StaffTask.objects.open().exists()
    assert "220000009" in record().search_text


def test_one_rows_owner_details_do_not_change_anothers(run):
    run([row(), row("DZY")])
    run(row(owner__address="Rua Nova, 9"))
    assert record().owner.address == "Rua Nova, 9"
    assert record("DZY").owner.address == cast.OWNER["address"]


def test_an_aircraft_is_corrected_only_if_its_rows_agree(run):
    run([row(), row(elt_number=1)])
    green = [row(aircraft__colour="Verde"), row(elt_number=1, aircraft__colour="Verde")]
    assert "Line 3 describes the same aircraft" in run([green[0], row(elt_number=1)])
    assert "2 changed" in run(green)
    assert [each.events.count() for each in Registration.objects.all()] == [2, 2]


def test_an_older_file_does_not_undo_a_newer_one(run):
    run(row())
    run(row(contacts__0__phone="220000009"))
    assert "1 returned" in run([row(), row("DZY")])
    assert record().contacts[0]["phone"] == "+351220000009"


@pytest.mark.parametrize(
    "cells", [{"owner__name": "Outro Dono"}, {"aircraft__mark": "CS-DZA"}, {"status": "Anulado"}]
)
def test_another_owner_aircraft_or_status_needs_the_option_to_overwrite(run, cells):
    run(row())
    before = contents()
    assert "1 returned" in run([row(**cells), row("DZY")])
    assert before[0] in contents()
    assert "1 changed" in run(row(**cells), "--overwrite")
    assert before[0] not in contents()


def test_what_an_owner_filed_is_overwritten_only_on_request(run, registration):
    rows = [row(contacts__0__phone="220000009"), row("DZY")]
    assert "may be newer" in run(rows)
    assert cast.fresh(registration).contacts == registration.contacts
    run(rows, "--overwrite")
    assert [each["phone"][-3:] for each in cast.fresh(registration).contacts] == ["009", "003"]


def test_a_record_never_leaves_its_owners_account(run, registration, owner):
    assert "owner’s account" in run([row(owner__name="Outro Dono"), row("DZY")], "--overwrite")
    assert cast.fresh(registration).is_held_by(owner)


def test_an_old_file_does_not_revive_a_registration(run, registration, owner, staff):
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="destroyed"))
    assert "registration has ended" in run([row(), row("DZY")])
    assert not record().is_live


def test_erased_data_does_not_come_back(run, sweep):
    ended = row(status="deregistered", ended_at="2001-02-03")
    run(ended)
    sweep()
    assert "1 unchanged" in run(ended, "--overwrite")
    assert (record().owner.name, record().contacts) == ("", [])


@pytest.mark.parametrize(
    ("cells", "phones"),
    [
        ({"Contact 2 phone": "220000009"}, ["002", "009"]),
        ({"Contact 1 phone": "ver ficha", "Contact 2 phone": "220000009"}, ["002", "009"]),
        ({"Contact 1": "Piloto", "Contact 2": ""}, ["003"]),
        ({"Contact 1": "", "Contact 2": ""}, ["002", "003"]),
    ],
)
def test_contacts_are_changed_in_the_places_that_the_file_has(run, cells, phones):
    run(row(contacts__1__name="Piloto", contacts__1__phone="912000003"))
    run({"Hex ID": hex_of()} | cells)
    assert [contact["phone"][-3:] for contact in record().contacts] == phones


def test_a_buyer_gets_nothing_that_was_the_sellers(run):
    sellers = {
        "aircraft__operations_phone": "210000005 (noite)",
        "aircraft__operator": cast.OWNER["name"],
        "beacon__whereabouts": "Hangar 3",
        "beacon__linked_marks": "CS-DZA",
        "remarks": "Chave no bar",
        "Piloto": "962000009",
    }
    run([row(**sellers), row(elt_number=1, **sellers)])
    run({"Hex ID": hex_of(), "Owner": "Outro Dono"}, "--overwrite")
    sold, kept = record(), record(elt_number=1)
    assert (sold.whereabouts, sold.linked_marks, sold.contacts) == ("", [], [])
    assert (sold.remarks, sold.import_notes, sold.links.count()) == ("", [], 0)
    assert (sold.aircraft.operations_phone, sold.aircraft.operator) == ("", "")
    assert sold.aircraft.colour == kept.aircraft.colour
    assert (kept.aircraft.operations_phone, kept.remarks) == ("+351210000005", "Chave no bar")


def test_a_new_number_loses_the_old_ones_note(run):
    run(row(contacts__0__phone="912000001 (filho)", owner__phone_work="210000001 (dia)"))
    run(row(contacts__0__phone="912000002", owner__phone_work="210000003"))
    assert "filho" not in str(record().contacts) and record().owner.phone_work_note == ""


@pytest.mark.parametrize("options", [(), ("--overwrite",), ("--dry-run",)])
def test_more_rows_of_one_id_than_a_chunk_holds_behave_as_two_do(run, monkeypatch, options):
    monkeypatch.setattr(chunks, "LARGEST_CHUNK", 3)
    rivals = [row(contacts__0__phone=f"91200000{number}") for number in range(7)]
    said = run([row(status="Anulado", entered_at="2020-01-31"), *rivals, rivals[0]], *options)
    assert "9 read = 2 stored + 1 unchanged + 6 returned" in said
    if "--dry-run" not in options:
        assert record().contacts[0]["phone"] == "+351912000000"
        assert "+351912000001" in str(record().tasks.get().findings)


def test_a_later_file_can_cast_doubt_on_an_unchanged_record_once(run):
    run(row())
    for _time in range(2):
        assert "1 unchanged" in run(f"ANULADOS\n{as_csv(row())}")
    assert record().is_live and record().tasks.get().findings[0]["code"] == "perhaps_ended"
    run(row(status="Anulado"), "--overwrite")
    assert not StaffTask.objects.open().exists()


def test_corrections_cost_no_queries_by_the_row(run, monkeypatch, django_assert_max_num_queries):
    monkeypatch.setattr(chunks, "REGISTER_CHUNK", 250)
    fleet = [(f"D{letter}A", number) for letter in "ABCDEFGHIJ" for number in range(3)]
    run([row(letters, elt_number=number) for letters, number in fleet])
    news = {"aircraft__colour": "Verde", "contacts__0__phone": "220000009"}
    with django_assert_max_num_queries(25):
        said = run([row(letters, elt_number=number, **news) for letters, number in fleet[1:]])
    assert "29 changed" in said
    for each in Registration.objects.with_details():
        assert each.events.count() == 2 and each.events.last().after == each.snapshot()
        assert each.aircraft.colour == "Verde"
