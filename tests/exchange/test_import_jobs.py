"""An import in the browser and over REST, and the worker behind both."""

from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from registry.exchange import chunks, import_worker, jobs, read_ahead, table
from registry.exchange.models import Chunk, Import, RowReport, UploadPart
from registry.exchange.sheets.lines import Limits
from registry.exchange.tasks import resume
from registry.records.models import Registration, RegistrationEvent
from tests.exchange import untidy
from tests.exchange.steps import as_upload, checked, hex_of, imported, record, row, workbook, worked

ROWS = [row(), row("DZY", aircraft__mark="CS-DZA"), row("DZX", beacon__hex_id="<b>")]


def post(client, url, data=None):
    """Submits a form, lets the worker do its part, and gives the page that follows."""
    response = client.post(url, data)
    resume()
    return client.get(response.url, follow=True)


def test_staff_see_each_rows_findings_before_anything_is_stored(staff, client_of):
    client = client_of(staff)
    preview = post(client, reverse("exchange:imports"), {"file": as_upload(ROWS)})
    job = Import.objects.get()
    assert [each.outcome for each in preview.context["page"]] == ["new", "new", "returned"]
    assert "CS-DZA" in preview.text and "&lt;b&gt;" in preview.text
    assert not Registration.objects.exists()

    done = post(client, reverse("exchange:start", args=[job.key])).context["job"]
    assert (done.status, done.stored, done.flagged, done.returned) == ("done", 2, 1, 1)
    assert {event.actor for event in RegistrationEvent.objects.all()} == {staff}
    assert not UploadPart.objects.exists() and not Chunk.objects.exists()
    returned = client.get(reverse("exchange:returned", args=[job.key, "csv"]))
    assert "CS-DZX" in (text := returned.getvalue().decode())
    assert hex_of() not in text


def test_the_user_maps_columns_and_settles_dates(staff, client_of):
    client, file = client_of(staff), as_upload(f"Alfa;Bravo\n{hex_of()};03/04/2035\n")
    url = post(client, reverse("exchange:imports"), {"file": file}).request["PATH_INFO"]
    twice = client.post(url, {"A": "beacon.hex_id", "B": "beacon.hex_id"})
    assert "B" in twice.context["form"].errors
    assert client.post(url, {"A": "owner.name"}).context["form"].non_field_errors()

    question = post(client, url, {"A": "beacon.hex_id", "B": "beacon.battery_expires_on"})
    assert "03/04/2035" in question.text
    assert list(client.post(url, {}).context["form"].errors) == ["date_order"]
    job = post(client, url, {"date_order": "dmy"}).context["job"]
    post(client, reverse("exchange:start", args=[job.key]))
    assert record().battery_expires_on.month == 4


def test_a_file_that_is_too_large_is_refused_at_once(owner, client_of, monkeypatch):
    monkeypatch.setattr(table, "FLEET_LIMITS", Limits(0, 1, 1))
    page = client_of(owner).post(reverse("exchange:imports"), {"file": as_upload(ROWS)})
    assert "file" in page.context["form"].errors
    assert not Import.objects.exists()


def test_a_file_that_cannot_be_read_says_why(staff, client_of):
    job = checked(staff, b"%PDF-1.4")
    page = client_of(staff).get(
        reverse("exchange:import", args=[job.key]), headers={"Accept-Language": "en"}
    )
    assert job.status == "failed" and "not a CSV or XLSX file" in page.text


def test_progress_shows_and_the_work_resumes_where_it_stopped(staff, client_of, monkeypatch):
    monkeypatch.setattr(chunks, "REGISTER_CHUNK", 1)
    job = jobs.start(checked(staff, ROWS), by=staff)
    import_worker.work_until(0)
    url, htmx = reverse("exchange:import", args=[job.key]), {"HX-Request": "true"}
    assert 'value="1" max="3"' in client_of(staff).get(url, headers=htmx).text

    job = worked(job)
    assert (job.status, job.stored, job.reports.count()) == ("done", 2, 3)
    assert client_of(staff).get(url, headers=htmx)["HX-Refresh"]


def test_a_file_that_kills_its_worker_each_time_is_given_up(staff, monkeypatch):
    def die(*_arguments):
        raise SystemExit

    job = jobs.upload(as_upload(ROWS), by=staff)
    monkeypatch.setattr(import_worker, "read_row", die)
    for _attempt in range(import_worker.MAX_ATTEMPTS):
        with pytest.raises(SystemExit):
            import_worker.work_until(float("inf"))
    assert worked(job).status == "failed"


def test_nothing_is_entered_for_somebody_who_has_lost_the_right(staff):
    job = jobs.start(checked(staff, ROWS), by=staff)
    staff.is_active = False
    staff.save()
    assert worked(job).status == "failed"
    assert not Registration.objects.exists()


def test_files_and_reports_are_deleted_on_request_and_after_a_week(staff):
    jobs.discard(checked(staff, ROWS), by=staff)
    kept = imported(staff, ROWS)
    assert list(Import.objects.all()) == [kept]
    with time_machine.travel(timezone.now() + timedelta(days=7, minutes=1)):
        resume()
    assert not (Import.objects.exists() or RowReport.objects.exists())
    assert Registration.objects.count() == 2


def test_an_import_over_rest(staff, api_of):
    api, file = api_of(staff), as_upload([*ROWS, row("DZW", entered_at="03/04/2005")])
    uploaded = api.post("/api/v1/imports/", {"file": file}, format="multipart")
    url = f"/api/v1/imports/{uploaded.json()['id']}/"
    resume()
    assert (uploaded.status_code, api.get(url).json()["question"]) == (202, "date_order")
    assert api.post(f"{url}start/").status_code == 409

    api.patch(url, {"date_order": "dmy"})
    resume()
    (returned,) = api.get(f"{url}rows/?outcome=returned").json()["results"]
    assert (returned["line"], returned["findings"][0]["code"]) == (4, "hex_id_unreadable")
    assert api_of(staff, read_only=True).post(f"{url}start/").status_code == 403

    api.post(f"{url}start/")
    resume()
    assert api.get(url).json().items() >= {"status": "done", "stored": 3, "returned": 1}.items()
    assert b"CS-DZX" in api.get(f"{url}returned.csv").getvalue()
    assert (api.delete(url).status_code, api.get(url).status_code) == (204, 404)


def test_the_preview_shows_cards_columns_endings_and_what_is_left_out(staff, client_of):
    job, client = checked(staff, untidy.airline()), client_of(staff)
    url, english = reverse("exchange:import", args=[job.key]), {"Accept-Language": "en"}
    page = client.get(url, headers=english)
    assert "tel:+351912000022" in page.text and "ELT 2: Battery expiry date" in page.text
    assert "2 rows may have ended" in page.text and "Maintenance control" in page.text
    doubted = client.get(url, {"show": "perhaps"}).context["page"]
    assert [(each.sheet, each.line) for each in doubted] == [("Fleet", 4), ("Fleet", 5)]

    # Sent back as it is offered, the form changes nothing.
    options = reverse("exchange:options", args=[job.key])
    form = client.get(options).context["form"]
    again = post(client, options, {field.name: field.value() or "" for field in form})
    assert again.context["job"].layout.described() == job.layout.described()


def test_a_long_file_is_read_by_a_second_process(staff, monkeypatch):
    monkeypatch.setattr(read_ahead, "WORTH_A_PROCESS", 0)
    monkeypatch.setattr(chunks, "REGISTER_CHUNK", 1)
    job = jobs.start(checked(staff, ROWS), by=staff)
    import_worker.work_until(0)
    job = worked(job)
    assert (job.status, job.stored, job.returned, job.reports.count()) == ("done", 2, 1, 3)


def test_rows_returned_from_two_tables_can_be_imported_again(staff):
    book = workbook(row(beacon__hex_id="A0EDD"))
    book.create_sheet("Anulados").append(["Reg", "MTOW (lb)", "Hex"])
    book["Anulados"].append(["CS-DZY", "2550", "B0EDD"])
    text = jobs.returned_response(imported(staff, book), "csv").getvalue().decode()
    mended = text.replace(",A0EDD,", f",{hex_of()},").replace(",B0EDD,", f",{hex_of('DZY')},")
    job = imported(staff, mended)
    assert (job.new, job.perhaps_ended, record("DZY").aircraft.max_takeoff_mass_kg) == (2, 1, 1157)
