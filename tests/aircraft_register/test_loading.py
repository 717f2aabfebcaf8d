from datetime import timedelta
from io import StringIO
from itertools import product
from string import ascii_uppercase

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from registry.records.models import AircraftLoad, ListedAircraft, RegistrationEvent
from registry.records.privacy.retention import erase_leftovers
from tests.aircraft_register.steps import AGREES, BARE, HEADERS, found, load, stage


def marks():
    return sorted(ListedAircraft.objects.in_use().values_list("mark", flat=True))


def upload(*rows):
    return SimpleUploadedFile("register.csv", "\n".join([HEADERS, *rows]).encode())


@pytest.fixture
def command(db, tmp_path):
    def run(rows, *flags):
        file, said = tmp_path / "aircraft.csv", StringIO()
        file.write_text("\n".join([HEADERS, *rows]))
        call_command("import_aircraft", file, *flags, stdout=said)
        return said.getvalue()

    return run


def test_each_load_takes_the_place_of_the_last_and_changes_no_record(registration, command):
    command([AGREES, BARE])
    assert "Nothing was stored" in command([BARE], "--dry-run")
    assert marks() == ["CS-DZA", "CS-DZZ"]

    said = command([BARE])

    assert "much smaller" in said and "1 aircraft_left" in said
    assert ListedAircraft.objects.get().mark == "CS-DZA"
    assert RegistrationEvent.objects.count() == 1


def test_the_command_stops_at_an_empty_or_gravely_smaller_file(command):
    command([f"CS-A{a}{b}" for a, b in product(ascii_uppercase[:11], repeat=2)])

    for rows, complaint in (([], "lists no aircraft"), ([BARE], "--accept-smaller")):
        with pytest.raises(CommandError, match=complaint):
            command(rows)
    assert len(marks()) == 121 and AircraftLoad.objects.count() == 1

    command([BARE], "--accept-smaller")
    assert marks() == ["CS-DZA"]


def test_in_the_browser_a_much_smaller_file_must_be_vouched_for(staff, client_of):
    load(AGREES, BARE)
    client = client_of(staff)

    preview = client.post(reverse("staff:load_aircraft"), {"file": upload(BARE)}, follow=True)
    assert "much smaller" in preview.text
    client.post(preview.request["PATH_INFO"])
    assert marks() == ["CS-DZA", "CS-DZZ"]

    client.post(preview.request["PATH_INFO"], {"accept_smaller": "on"})
    assert marks() == ["CS-DZA"]


def test_over_rest_a_preview_comes_first(staff, api_of):
    api, url = api_of(staff), "/api/v1/aircraft-register/"
    picture = SimpleUploadedFile("a.png", b"\x89PNG\r\n")
    assert api.post(url, {"file": picture}, format="multipart").status_code == 400

    preview = api.post(url, {"file": upload(BARE, ",,,,Nobody")}, format="multipart").json()
    assert (preview["aircraft"], preview["rows_left_out"], found()) == (1, 1, [])

    assert api.post(f"{url}{preview['id']}/use/", {}).json()["in_use"]
    assert found() == [("CS-DZA", "no_beacon")]


def test_previews_and_the_people_of_an_old_export_are_erased(db, time_machine):
    load(BARE)
    stage(AGREES)

    time_machine.move_to(timezone.now() + timedelta(days=2))
    erase_leftovers()
    assert ListedAircraft.objects.get().owner == "Maria Fictícia"

    time_machine.move_to(timezone.now() + timedelta(days=366 * 30))
    erase_leftovers()
    kept = ListedAircraft.objects.values_list("model", "owner", "phones", "email", "postal_address")
    assert kept.get() == ("PA-28", "", [], "", "")
