from datetime import timedelta

import pytest
import time_machine
from django.core.mail import EmailMessage
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.urls import reverse
from django.utils import timezone

from registry.clocks import outbox
from registry.clocks.models import Heartbeat
from registry.operations.status import Overdue, current_status
from registry.records.casework.announced_changes import announce_change
from tests import cast

WARNING = "Reminders have stopped, and mail and proofs may be held up."


def later(**by):
    return time_machine.travel(timezone.now() + timedelta(**by))


def test_a_sweep_leaves_everything_healthy(registration, sweep, client_of, staff):
    assert current_status().problems == ["sweep"]
    sweep()

    assert current_status().healthy
    page = client_of(staff).get(reverse("operations:status")).text
    assert "Everything is working." in page
    assert WARNING not in page


def test_staff_alone_are_warned_when_beat_goes_silent(client_of, staff, owner, officer):
    Heartbeat.objects.create(swept_at=timezone.now() - timedelta(minutes=6))
    warned = [
        user
        for user in (staff, owner, officer)
        if WARNING in client_of(user).get(reverse("privacy")).text
    ]
    assert warned == [staff]


def test_waiting_work_is_a_problem_only_once_it_is_old(submission):
    mail = outbox.store(EmailMessage(to=["owner@example.org"]))
    mail.attempts = 1
    mail.save()

    status = current_status()
    assert (status.outbox.waiting, status.outbox.failing, status.jobs.waiting) == (1, 1, 1)
    assert status.problems == ["sweep"]
    with later(minutes=16):
        assert current_status().problems == ["sweep", "outbox", "jobs"]


def test_overdue_work_is_counted(registration, owner):
    cast.file(owner, cast.answers("DZY"))
    announce_change(registration, by=owner, nature="other", changed_at=timezone.now())
    assert current_status().overdue == Overdue(submissions=0, changes=0, proofs=0)
    with later(days=3):
        assert current_status().overdue == Overdue(submissions=1, changes=1, proofs=0)
    with later(days=15):
        assert current_status().overdue.proofs == 1


def test_the_monitoring_route_answers_staff_alone(api_of, staff, owner, submission):
    status = api_of(staff, read_only=True).get("/api/v1/status/").json()
    assert (status["healthy"], status["sweep"]) == (False, {"healthy": False, "last_at": None})
    assert (status["jobs"]["waiting"], status["overdue"]["submissions"]) == (1, 0)
    assert api_of(owner).get("/api/v1/status/").status_code == 403


def test_the_command_fails_for_the_part_it_is_asked_about(db):
    call_command("status", "--only", "outbox")
    with pytest.raises(CommandError, match="Needs attention: sweep"):
        call_command("status")


def test_healthz_answers_any_host_and_depends_on_the_database(db, client):
    def unreachable(*query):
        raise OperationalError

    assert client.get("/healthz", headers={"Host": "192.0.2.1"}).status_code == 200
    with connection.execute_wrapper(unreachable):
        assert client.get("/healthz").status_code == 503
