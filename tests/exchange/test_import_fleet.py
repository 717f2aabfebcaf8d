from registry.records.casework.decide import approve, withdraw
from registry.records.models import Registration, Submission
from tests import cast
from tests.exchange.steps import checked, codes, imported, row

FLEET = [row(), row("DZY")]


def test_rows_become_quiet_submissions(owner, sweep):
    assert checked(owner, FLEET).new == 2
    assert not Submission.objects.exists()
    job = imported(owner, FLEET)
    filed = Submission.objects.filter(status="pending", quiet=True, organisation=owner.organisation)
    assert {each.reference for each in filed} == {each.reference for each in job.reports.all()}
    assert not Registration.objects.exists()
    assert sweep() == []


def test_a_fleet_is_filed_once_however_often_it_is_imported(owner, staff):
    imported(owner, FLEET)
    assert imported(owner, FLEET).unchanged == 2
    approve(Submission.objects.first(), by=staff, note="Checked.")
    assert imported(owner, FLEET, overwrite=True).unchanged == 2
    assert Submission.objects.count() == 2


def test_a_row_that_breaks_a_rule_or_is_damaged_is_returned(owner):
    job = imported(owner, [row(aircraft__mark="CS-DZA"), row("DZY", aircraft__address="4.9E+04")])
    assert job.returned == 2 and not Submission.objects.exists()
    assert [found[0] for found in codes(job)] == ["aircraft_mismatch", "spreadsheet_damage"]


def test_a_held_elt_gets_a_change_with_only_what_differs(owner, registration):
    assert imported(owner, row(aircraft__colour="Verde")).changed == 1
    change = Submission.objects.open().get()
    assert (change.kind, change.answers["aircraft"]) == ("information_change", {"colour": "Verde"})
    assert "owner" not in change.answers and "contacts" not in change.answers


def test_an_old_file_does_not_undo_newer_contacts(owner, registration):
    cast.file(owner, cast.change(registration, contacts=cast.BUYER["contacts"]))
    assert codes(imported(owner, row())) == [["register_is_newer"]]
    assert imported(owner, row(), overwrite=True).changed == 1


def test_a_changed_row_waits_for_the_open_submission(owner, submission):
    assert codes(imported(owner, row())) == [["already_filed"]]
    assert codes(imported(owner, row(aircraft__colour="Verde"))) == [["submission_open"]]


def test_a_withdrawn_row_is_filed_again_only_on_request(owner):
    imported(owner, row())
    withdraw(Submission.objects.get(), by=owner)
    assert imported(owner, row()).returned == 1
    assert imported(owner, row(), overwrite=True).new == 1


def test_a_row_can_de_register(owner, registration):
    imported(owner, row(status="De-registered", reason="Sold abroad"))
    assert Submission.objects.open().get().answers["reason"] == "sold_abroad"


def test_a_sheet_without_owner_columns_is_the_known_owners(owner, registration):
    imported(owner, row("DZY", owner__name=None, owner__address=None))
    assert Submission.objects.open().get().details["owner"] == registration.owner.answers()


def test_anothers_elt_is_returned_and_nothing_of_it_shown(outsider, registration):
    job = imported(outsider, row(owner__name="Outro Dono", aircraft__colour="Verde"))
    report = job.reports.get()
    assert (report.outcome, report.changes) == ("returned", [])
    assert cast.OWNER["name"] not in str(report.found)
    assert not Submission.objects.open().exists()


def test_an_owners_own_export_changes_nothing(owner, registration, client_of):
    content = client_of(owner).get("/spreadsheets/export.xlsx").getvalue()
    assert imported(owner, content).unchanged == 1


def test_a_row_names_its_owner_and_a_namesake_is_not_merged(owner, outsider, registration, staff):
    second = cast.register(
        owner, staff, cast.answers("DZY", owner={"address": "Rua Dois, 2"})
    ).owner
    theirs = cast.register(outsider, staff, cast.answers("DZX")).owner
    unsaid = {path: "" for path in row() if path.startswith("owner.")}
    rows = [
        row("DZA") | unsaid | {"Owner ID": second.pk},
        row("DZB") | {"owner.address": "Rua Três, 3", "Owner ID": ""},
        row("DZC") | unsaid | {"Owner ID": theirs.pk},
    ]
    assert codes(imported(owner, rows))[-1] == ["owner_unknown"]
    filed = Submission.objects.open().order_by("pk")
    named, namesake = (approve(each, by=staff, note="Seen.").owner for each in filed)
    assert named == second
    assert namesake not in (second, registration.owner)


def test_a_row_chooses_among_the_accounts_owners_by_id(owner, outsider, staff, registration):
    theirs = cast.register(outsider, staff, cast.answers("DZA", **cast.BUYER))
    nameless = {"owner__name": None, "owner__address": None}
    rows = [row("DZY", owner_id=registration.owner_id, **nameless)]
    job = imported(owner, [*rows, row("DZX", owner_id=theirs.owner_id, **nameless)])
    assert (job.new, codes(job)[1]) == (1, ["owner_unknown"])
    assert Submission.objects.open().get().owner == registration.owner
