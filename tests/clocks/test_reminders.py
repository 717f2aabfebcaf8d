from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from registry.clocks import reminders
from registry.records.casework.record_actions import confirm_details
from tests import cast

ASKED = [("owner@example.org", "Are your ELT details still right?")]
BATTERY = [("owner@example.org", "An ELT battery is due for replacement")]


def test_the_owner_is_asked_every_two_years_once_for_its_fleet(after, registration, owner, staff):
    cast.register(owner, staff, cast.answers("DZY"))
    after()
    assert after(days=729) == []
    assert after(days=2) == ASKED
    record = cast.fresh(registration)
    assert record.is_live
    assert record.is_unconfirmed
    assert after(days=700) == []
    assert after(days=31) == ASKED


def test_confirming_starts_the_two_years_again(after, registration, owner, outsider):
    after(days=700)
    with pytest.raises(PermissionDenied):
        confirm_details(registration, by=outsider, channel="web")
    confirm_details(registration, by=owner, channel="web")
    assert after(days=700) == []
    assert after(days=31) == ASKED


def test_each_battery_gets_one_reminder(after, owner, staff):
    def expiry():
        return {"battery_expires_on": (timezone.now() + timedelta(days=130)).date()}

    record = cast.register(owner, staff, cast.answers(beacon=expiry()))
    after()
    assert after(days=38) == []
    assert after(days=4) == BATTERY
    assert after(days=70) == []
    cast.register(owner, staff, cast.change(record, beacon=expiry()))
    after()
    assert after(days=42) == BATTERY


def test_an_ended_record_gets_no_reminders(after, registration, owner, staff):
    cast.register(owner, staff, cast.change(registration, "deregistration", reason="destroyed"))
    after()
    assert after(days=800) == []


def test_a_register_that_falls_due_at_once_is_asked_over_several_sweeps(
    sweep, after, registration, outsider, staff, time_machine, monkeypatch
):
    monkeypatch.setattr(reminders, "OWNERS_PER_SWEEP", 1)
    cast.register(outsider, staff, cast.answers("DZY", owner={"email": outsider.email}))
    after()
    time_machine.move_to(timezone.now() + timedelta(days=731))
    assert [len(sweep()) for _each in range(3)] == [1, 1, 0]
