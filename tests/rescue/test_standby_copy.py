import pytest
from django.core.cache import caches
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from registry.records.models import AccessLog
from registry.rescue.standby import page

PASSPHRASE = "a long example passphrase"


@pytest.fixture(autouse=True)
def _quick_key(monkeypatch):
    monkeypatch.setattr(page, "ITERATIONS", 1)


@pytest.fixture(autouse=True)
def _no_earlier_copies():
    caches["counters"].clear()


def download(client, passphrase=PASSPHRASE, again=PASSPHRASE):
    return client.post(reverse("rescue:standby"), {"passphrase": passphrase, "again": again})


def test_a_download_is_logged_and_shows_nothing_in_the_clear(registration, officer, client_of):
    response = download(client_of(officer))
    content = response.getvalue().decode()
    assert "attachment" in response["Content-Disposition"] and "Beacons: 1" in content
    for secret in (registration.hex_id, "CS-DZZ", "Aeroclube", "210000002", PASSPHRASE):
        assert secret not in content
    entry = AccessLog.objects.get()
    assert (entry.user, entry.action, entry.query) == (officer, "export", "Stand-by copy (1)")


def test_no_copy_is_made_with_a_weak_or_mistyped_passphrase(officer, client_of):
    assert "at least 12" in download(client_of(officer), "short", "short").text
    assert "differ" in download(client_of(officer), again=f"{PASSPHRASE}s").text
    assert not AccessLog.objects.exists()


def test_copies_are_limited(officer, client_of, time_machine):
    time_machine.move_to(timezone.now(), tick=False)
    assert [download(client_of(officer)).streaming for _try in range(4)] == [True] * 3 + [False]


def test_the_command_keeps_the_last_copy_when_it_fails(registration, tmp_path, monkeypatch):
    file, other = tmp_path / "copy.html", tmp_path / "register.backup"
    with pytest.raises(CommandError, match="ELT_STANDBY_PASSPHRASE"):
        call_command("standby_copy", file)
    monkeypatch.setenv("ELT_STANDBY_PASSPHRASE", PASSPHRASE)
    call_command("standby_copy", file, language="pt")
    written = file.read_text()
    assert 'lang="pt"' in written and AccessLog.objects.get().user is None

    other.write_text("kept")
    for path, told in ((other, "not a page"), (tmp_path / "no" / "copy.html", "Cannot write")):
        with pytest.raises(CommandError, match=told):
            call_command("standby_copy", path)
    monkeypatch.setattr(page, "MOST_BEACONS", 0)
    with pytest.raises(CommandError, match="0 beacons at most"):
        call_command("standby_copy", file)
    monkeypatch.setenv("ELT_STANDBY_PASSPHRASE", "short")
    with pytest.raises(CommandError, match="12 to 200"):
        call_command("standby_copy", file)
    assert (file.read_text(), other.read_text()) == (written, "kept")
