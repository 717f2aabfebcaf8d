from datetime import timedelta

import pytest
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from registry.records.models import Erasure, RegistrationEvent
from registry.records.reports.history import record_as_at
from tests import cast


def test_an_entry_says_who_when_how_before_and_after(registration, owner, staff):
    started = timezone.now()
    change = cast.change(registration, aircraft={"colour": "Azul"})
    changed = cast.register(owner, staff, change, channel="api")
    event = registration.events.last()
    assert (event.actor, event.submission.filed_by, event.channel) == (staff, owner, "api")
    assert event.at >= started
    assert (event.before, event.after) == (registration.snapshot(), changed.snapshot())


@pytest.mark.parametrize(
    "statement", ["UPDATE {} SET channel = 'fax'", "UPDATE {} SET after = '[]'", "DELETE FROM {}"]
)
def test_the_database_refuses_to_alter_an_event(registration, statement):
    Erasure.objects.create(registration=registration, retention_years=1, finished_at=timezone.now())
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        connection.cursor().execute(statement.format(RegistrationEvent._meta.db_table))


def test_not_even_an_erasure_can_move_or_delete_an_event(registration):
    Erasure.objects.create(registration=registration, retention_years=1)
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        registration.events.update(at=timezone.now())
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        registration.events.all().delete()


@pytest.mark.postgresql_only
@pytest.mark.django_db(transaction=True)
def test_the_database_refuses_to_truncate_the_history(registration):
    with pytest.raises(IntegrityError, match="append-only"):
        connection.cursor().execute(f"TRUNCATE {RegistrationEvent._meta.db_table}")


def test_a_record_can_be_seen_as_it_stood(registration, owner, staff, officer, time_machine):
    entered = timezone.now()
    time_machine.move_to(entered + timedelta(days=2))
    cast.register(owner, staff, cast.answers(replaces=registration.hex_id, beacon={"model": "B"}))

    def model_after(days):
        record = record_as_at(registration.hex_id, entered + timedelta(days=days), officer)
        return record and (record["beacon"]["model"], record["status"])

    assert [model_after(days) for days in (-1, 1, 3)] == [
        None,
        ("EA-406", "active"),
        ("B", "active"),
    ]
