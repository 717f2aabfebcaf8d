from datetime import UTC, datetime, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from registry.records.casework.announced_changes import announce_change, call_off_change
from registry.records.casework.decide import approve, return_with_question, withdraw
from registry.records.casework.submit import resubmit
from registry.records.entering.proofs import mark_posted
from registry.records.errors import Conflict
from registry.records.models import OutstandingChange
from tests import cast

WARNING = [("staff@example.org", "1 submission is nearly due")]
ESCALATION = [(f"{who}@example.org", "1 submission is overdue") for who in ("admin", "staff")]
REMINDER = [("owner@example.org", "Your change form is nearly due")]
MISSED = [("staff@example.org", "1 change has not been reported in time")]


@pytest.mark.parametrize(
    "start",
    [datetime(2027, 3, 27, 12, tzinfo=UTC), datetime(2027, 10, 30, 12, tzinfo=UTC)],
    ids=["clocks go forward", "clocks go back"],
)
def test_36_and_48_hours_are_real_hours(start, time_machine, after, owner, staff, admin):
    time_machine.move_to(start, tick=False)
    cast.file(owner)
    assert [to for to, _subject in after(hours=35, minutes=59)] == [owner.email]
    assert after(minutes=1) == WARNING
    assert after(hours=11, minutes=59) == []
    assert after(minutes=1) == ESCALATION
    assert after(days=30) == []


def test_the_receipt_gives_the_target_in_summer_time(time_machine, sweep, owner):
    time_machine.move_to(datetime(2027, 3, 27, 12, tzinfo=UTC), tick=False)
    cast.file(owner)
    assert "13:00 WEST" in sweep()[0].body


def test_a_sweep_that_runs_late_misses_nothing(after, submission, staff, admin):
    receipt = (submission.filed_by.email, f"Submission {submission.reference} received")
    assert after(days=9) == sorted([receipt, *WARNING, *ESCALATION])


def test_many_submissions_make_one_warning(after, owner, staff):
    for letters in ("DZX", "DZY", "DZZ"):
        cast.file(owner, cast.answers(letters), quiet=True)
    assert after(hours=37) == [("staff@example.org", "3 submissions are nearly due")]


def test_the_clock_stops_while_a_submission_is_returned(after, submission, owner, staff):
    return_with_question(submission, by=staff, question="Which colour?")
    assert {to for to, _subject in after(days=5)} == {owner.email}
    resubmit(submission, cast.answers(), by=owner)
    after(hours=35)
    assert after(hours=2) == WARNING


def test_an_announced_change_is_chased(after, registration, owner, outsider):
    after()
    with pytest.raises(PermissionDenied):
        announce_change(registration, by=outsider, nature="other")
    announce_change(registration, by=owner, nature="other")
    assert after(hours=17) == []
    assert after(hours=2) == REMINDER
    assert after(hours=6) == MISSED


def test_a_sale_that_staff_learn_of_late_is_overdue_at_once(after, registration, owner, staff):
    after()
    sold = timezone.now() - timedelta(days=3)
    change = announce_change(registration, by=staff, nature="export", changed_at=sold)
    assert after() == [(owner.email, "Your change form is overdue"), *MISSED]
    with pytest.raises(Conflict):
        call_off_change(change, by=owner)
    assert cast.file(owner, cast.change(registration, "deregistration", reason="sold_abroad")).late


def test_only_the_right_form_stops_the_clock(after, registration, owner, outsider):
    announce_change(registration, by=owner, nature="sale", buyer_email="buyer@example.org")
    assert ("buyer@example.org", f"Register ELT {registration.hex_id} in your name") in after()
    cast.file(owner, cast.change(registration, contacts=cast.CONTACTS[:1]))
    assert OutstandingChange.objects.open().exists()
    claim = cast.file(outsider, cast.change(registration, "ownership_change", **cast.BUYER))
    assert MISSED[0] not in after(hours=25)
    withdraw(claim, by=outsider)
    assert MISSED[0] in after()


def test_a_change_that_is_called_off_is_not_chased(after, registration, owner):
    after()
    call_off_change(announce_change(registration, by=owner, nature="sale"), by=owner)
    assert after(days=2) == []


@pytest.mark.parametrize("posted", [False, True])
def test_a_proof_not_sent_in_14_days_is_escalated(after, staff, posted):
    paper = cast.file(staff, cast.answers(owner={"email": ""}), channel="post")
    proofs = approve(paper, by=staff, note="Checked.").registration.proofs
    assert after(days=13) == []
    assert proofs.get().by_post
    if posted:
        mark_posted(proofs.all(), by=staff)
    overdue = [(staff.email, "1 proof of registration is overdue")]
    assert after(days=2) == ([] if posted else overdue)


def test_todays_form_does_not_report_next_months_maintenance(registration, owner):
    planned = timezone.now() + timedelta(days=30)
    announce_change(registration, by=owner, nature="other", changed_at=planned)
    cast.file(owner, cast.change(registration, aircraft={"colour": "Azul"}))
    assert OutstandingChange.objects.open().exists()
