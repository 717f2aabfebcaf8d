import sqlite3
from contextlib import closing

import pytest
from django.db import connection

from registry.records import access_log
from registry.records.models import AccessLog


@pytest.mark.sqlite_only
@pytest.mark.django_db(transaction=True)
def test_a_look_up_does_not_wait_for_a_long_write(officer, caplog, monkeypatch):
    monkeypatch.setattr(access_log, "LONGEST_WAIT_MS", 10)
    session, timeouts = connection.connection, []

    def note_timeout(execute, *arguments):
        timeouts.append(session.execute("PRAGMA busy_timeout").fetchone()[0])
        return execute(*arguments)

    with closing(sqlite3.connect(connection.settings_dict["NAME"])) as importer:
        importer.execute("BEGIN IMMEDIATE")
        with connection.execute_wrapper(note_timeout):
            access_log.log_access(officer, "lookup", "web", hex_ids=["A0EDD244D6801C1"])
            assert not AccessLog.objects.exists()
    assert timeouts == [10, 30_000]
    assert "A0EDD244D6801C1" in caplog.text
