"""Personal data that no registration's end would reach."""

import pytest
from django.utils import timezone

from accounts.users import close_account
from registry.clocks import tasks
from registry.incidents.models import Alert, Incident
from registry.owners.models import Draft
from registry.owners.tasks import discard_expired_drafts
from registry.records.aircraft.departures import record_departure
from registry.records.aircraft.listing import add_aircraft
from registry.records.casework.decide import return_with_question
from registry.records.casework.record_actions import close_task, report_wrong_record
from registry.records.models import Attachment, Owner, StaffTask
from tests import cast


@pytest.fixture
def years_pass(after):
    def wait(years):
        after(days=365.25 * years)
        tasks.erase_leftovers()
        discard_expired_drafts()
        after()

    return wait


@pytest.fixture
def aircraft(owner):
    """It has no beacon."""
    listed = {"owner": {"name": cast.OWNER["name"]}, "aircraft": {"mark": "CS-DZA"}}
    return add_aircraft(listed, by=owner, channel="web")


def name_of_its_owner(aircraft):
    return Owner.objects.get(pk=aircraft.owner_id).name


def test_a_draft_and_its_licence(years_pass, owner):
    licence = Attachment.objects.create(name="a.pdf", size=1, content=cast.PDF, uploaded_by=owner)
    Draft.objects.create(user=owner, kind="new", typed={"owner.name": "Ana"}, licence=licence)
    years_pass(9)
    assert Draft.objects.exists()
    years_pass(2)
    assert not Draft.objects.exists() and not Attachment.objects.exists()


def test_a_form_whose_question_was_never_answered(years_pass, submission, staff, officer):
    return_with_question(submission, by=staff, question="Which colour?")
    task = report_wrong_record(submission.hex_id, by=officer, text="Ana has moved.")
    close_task(task, by=staff, outcome="Rang her.")
    years_pass(11)
    submission.refresh_from_db()
    assert (submission.status, submission.details["contacts"]) == ("withdrawn", [])
    assert not StaffTask.objects.exists()


def test_the_words_of_a_closed_incident(years_pass, officer):
    flags = dict.fromkeys(["distress_tracking", "cancellation", "unreliable"], False)
    closed = Incident.objects.create(short_id="A", closed_at=timezone.now(), outcome="false_alert")
    closed.entries.create(by=officer, action="closed", note="Rang Ana.")
    for number, incident in enumerate([closed, Incident.objects.create(short_id="B"), None]):
        Alert.objects.create(
            incident=incident, received_by=officer, text="Ana", fingerprint=number, **flags
        )
    years_pass(11)
    assert closed.entries.get().note == ""
    assert [alert.text for alert in Alert.objects.order_by("pk")] == ["", "Ana"]


@pytest.mark.parametrize("end", ["account closed", "aircraft gone"])
def test_an_owner_that_never_had_a_beacon(years_pass, aircraft, owner, end):
    years_pass(11)
    if end == "account closed":
        close_account(owner)
    else:
        record_departure(aircraft, by=owner, channel="web", reason="destroyed")
    years_pass(9)
    assert name_of_its_owner(aircraft)
    years_pass(2)
    assert not name_of_its_owner(aircraft)


def test_an_old_beacon_does_not_take_a_listed_aircraft_with_it(
    years_pass, aircraft, registration, owner, staff
):
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="lost"))
    years_pass(11)
    assert cast.fresh(registration).erased_at
    assert name_of_its_owner(aircraft)
