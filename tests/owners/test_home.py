import io
import json
import zipfile
from datetime import date

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from registry.records.casework.announced_changes import announce_change
from registry.records.casework.record_actions import add_note
from registry.records.models import AccessLog, Registration
from tests import cast
from tests.owners.visit import Visit, licence


def test_a_newcomer_is_told_what_to_do(client):
    assert "You have no ELT in the register" in Visit(client, "home").text


def test_the_number_of_queries_does_not_grow_with_the_fleet(client, owner, staff):
    def queries_with(letters):
        for letter in letters:
            record = cast.register(owner, staff, cast.answers(f"DA{letter}"))
            announce_change(record, by=owner, nature="other")
            cast.file(owner, cast.answers(f"DB{letter}"))
        Registration.objects.update(battery_expires_on=date(2020, 1, 1))
        with CaptureQueriesContext(connection) as queries:
            visit = Visit(client, "home")
        return len(queries), visit

    few, _visit = queries_with("A")
    many, visit = queries_with("BCDEFGHI")
    assert many <= few
    assert "See 4 more like this" in visit.text


def test_the_fleet_is_searched_and_holds_nobody_elses(client, owner, outsider, staff, registration):
    cast.register(owner, staff, cast.answers("DZY"))
    cast.register(outsider, staff, cast.answers("DZX"))

    def marks(**query):
        page = client.get(reverse("owners:home"), query).context["page"]
        return [record.aircraft.mark for record in page]

    assert marks() == ["CS-DZY", "CS-DZZ"]
    assert marks(q="cs dzz") == ["CS-DZZ"]
    assert marks(q="CS-DZX") == marks(show="ended") == marks(q="\0nothing") == []


def test_the_download_holds_its_own_data_and_files_and_no_others(
    client, outsider, staff, registration
):
    Visit(client, "submission", registration.submissions.get().reference).send(licence=licence())
    cast.file(outsider, cast.change(registration, "ownership_change", **cast.BUYER))
    add_note(registration, by=staff, text="For staff alone")

    archive = zipfile.ZipFile(io.BytesIO(client.get(reverse("owners:archive")).getvalue()))
    text = archive.read("data.json").decode()
    held = json.loads(text)
    assert held["registrations"][0]["contacts"] == registration.contacts
    assert [event["action"] for event in held["history"]] == ["registered"]
    assert archive.read(held["files"][0]["path"]) == cast.PDF
    assert [word for word in ("Fictíci", "For staff alone", "Checked.") if word in text] == []
    assert AccessLog.objects.get().action == "export"
