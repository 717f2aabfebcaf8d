import json
import os
import stat
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.apps import apps
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from registry.operations.backups import encryption, write
from registry.operations.models import LastBackup
from registry.operations.status import current_status
from registry.records.casework.attachments import read_attachment
from registry.records.models import Attachment, Registration, RegistrationEvent, Submission
from tests import cast

pytestmark = pytest.mark.django_db(transaction=True)


def everything():
    return {
        model._meta.label: list(model._base_manager.order_by("pk").values())
        for model in apps.get_models()
        if model._meta.app_label not in ("auth", "contenttypes", "sessions")
        and model is not LastBackup
    }


@pytest.fixture
def backup(owner, staff, tmp_path):
    scan = SimpleUploadedFile("licença.pdf", cast.PDF + bytes(range(256)))
    licence = read_attachment(scan, by=owner, purpose=Attachment.Purpose.LICENCE)
    answers = cast.answers(remarks='Tab\there, "quotes", \\N and a\nsecond line ✈')
    registration = cast.register(owner, staff, answers, attachments=[licence])
    cast.register(owner, staff, cast.change(registration, aircraft={"colour": "Verde"}))
    call_command("backup", tmp_path / "backup")
    return tmp_path / "backup"


def rewrite(backup, member, edit):
    with zipfile.ZipFile(backup) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members[member] = edit(members[member])
    with zipfile.ZipFile(backup, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def test_the_restored_register_is_equal_and_goes_on_working(backup, owner, staff, client_of):
    before = everything()
    cast.register(owner, staff, cast.answers("DZY"))
    client_of(owner)

    call_command("restore", backup, "--overwrite")

    assert everything() == before
    assert not Session.objects.exists()
    assert cast.register(owner, staff, cast.answers("DZX")).is_live
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        RegistrationEvent.objects.update(action="confirmed")


def test_restore_does_not_overwrite_unless_told_to(backup, owner, staff):
    cast.register(owner, staff, cast.answers("DZY"))
    with pytest.raises(CommandError, match="--overwrite"):
        call_command("restore", backup)
    assert Registration.objects.count() == 2


def test_a_backup_is_of_one_moment_and_holds_nobody_up(backup, owner, staff, monkeypatch):
    before, write_table = everything(), write._write_table

    def register_another():
        cast.register(owner, staff, cast.answers("DZY"))
        connection.close()

    def write_while_the_register_changes(archive, table):
        if table.model is Submission:
            with ThreadPoolExecutor() as elsewhere:
                elsewhere.submit(register_another).result()
        return write_table(archive, table)

    monkeypatch.setattr(write, "_write_table", write_while_the_register_changes)
    call_command("backup", backup)
    assert Registration.objects.count() == 2

    call_command("restore", backup, "--overwrite")
    assert everything() == before


def cut_short(backup):
    backup.write_bytes(backup.read_bytes()[:-200])


def flip_a_bit(backup):
    rewrite(backup, "manifest.json", bytes)  # Now uncompressed, so only the checksum can tell.
    backup.write_bytes(backup.read_bytes().replace(b"+351210000002", b"+351210000003"))


def lose_a_row(backup):
    rewrite(backup, "tables/records_registrationevent.jsonl", lambda rows: rows.split(b"\n", 1)[1])


def break_a_reference(backup):
    rewrite(backup, "tables/records_owner.jsonl", lambda row: b"[99" + row[1:])


def say_it_is(**facts):
    def relabel(backup):
        rewrite(backup, "manifest.json", lambda text: json.dumps(json.loads(text) | facts))

    return relabel


@pytest.mark.parametrize(
    ("spoil", "told"),
    [
        (cut_short, "damaged"),
        (flip_a_bit, "damaged"),
        (lose_a_row, "damaged"),
        (break_a_reference, "database refused"),
        (lambda backup: backup.unlink(), "No such file"),
        (say_it_is(state="SE"), "ELT_STATE=SE"),
        (say_it_is(state="NO"), 'ELT_STATE_FILE to a profile with code = "NO"'),
        (say_it_is(demo=True), "of the demo"),
        (say_it_is(migrations=[], version="0.0.1"), "version 0.0.1"),
        (say_it_is(migrations=["records.9999_later"], version="9.0.0"), "version 9.0.0"),
    ],
)
def test_a_bad_backup_changes_nothing(backup, owner, spoil, told):
    cast.file(owner, cast.answers("DZY"))
    before = everything()
    spoil(backup)

    with pytest.raises(CommandError, match=told):
        call_command("restore", backup, "--overwrite")

    assert everything() == before
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        RegistrationEvent.objects.update(action="confirmed")


def test_a_backup_is_private_and_replaces_only_another_backup(backup):
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    letter = backup.with_name("letter.txt")
    letter.write_text("Dear Sir")
    with pytest.raises(CommandError, match="not a backup"):
        call_command("backup", letter)
    with pytest.raises(CommandError, match="Cannot write"):
        call_command("backup", backup.parent / "missing" / "backup")
    assert sorted(backup.parent.iterdir()) == [backup, letter]
    assert letter.read_text() == "Dear Sir"


def test_an_encrypted_backup_opens_only_whole_and_with_its_passphrase(backup, monkeypatch):
    Attachment.objects.update(content=os.urandom(3 * encryption.PIECE))
    before = everything()
    with pytest.raises(CommandError, match="set ELT_BACKUP_PASSPHRASE"):
        call_command("backup", backup, "--encrypt")
    monkeypatch.setenv("ELT_BACKUP_PASSPHRASE", "short")
    with pytest.raises(CommandError, match="12 characters"):
        call_command("backup", backup)
    monkeypatch.setenv("ELT_BACKUP_PASSPHRASE", "uma frase muito longa é")
    call_command("backup", backup)
    whole, piece = backup.read_bytes(), encryption.PIECE + encryption.TAG
    assert b"records_" not in whole and not zipfile.is_zipfile(backup)

    for damaged in (whole[: encryption.HEADER + 2 * piece], whole[:piece] + b"x" + whole[piece:]):
        backup.write_bytes(damaged)
        with pytest.raises(CommandError, match="damaged"):
            call_command("restore", backup, "--overwrite")
    backup.write_bytes(whole)
    call_command("restore", backup, "--overwrite")
    assert everything() == before
    for passphrase, told in (("another long phrase", "does not open"), ("", "is encrypted")):
        monkeypatch.setenv("ELT_BACKUP_PASSPHRASE", passphrase)
        with pytest.raises(CommandError, match=told):
            call_command("restore", backup, "--overwrite")


def test_a_restore_warns_that_revoked_access_may_return(backup, staff, owner, capsys):
    staff.is_active = False
    staff.save()
    call_command("restore", backup, "--overwrite")
    said = capsys.readouterr().out
    assert "revoked" in said and staff.email in said and owner.email not in said


def test_the_status_gives_the_last_backups_age(staff, api_of, tmp_path, time_machine):
    assert api_of(staff).get("/api/v1/status/").json()["backup"]["last_at"] is None
    call_command("backup", tmp_path / "backup")
    assert current_status().backup.is_recent
    time_machine.move_to(timezone.now() + timedelta(hours=50))
    assert api_of(staff).get("/api/v1/status/").json()["backup"]["age_hours"] == 50
    assert not current_status().backup.is_recent
