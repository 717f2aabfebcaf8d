"""Each table has a row of two owners' and one that is in no account."""

from datetime import timedelta

import pytest
from django.utils import timezone

from accounts.models import Role, User
from registry.exchange.models import Import
from registry.notices.models import Notice
from registry.records.aircraft.carriage import aircraft_visible_to
from registry.records.casework.announced_changes import changes_visible_to
from registry.records.casework.attachments import attachments_visible_to
from registry.records.models import Owner, Registration, RegistrationEvent, Submission
from registry.records.reports import history
from tests.records import rows


@pytest.fixture
def seen(owner, outsider, staff, officer):
    """What the owner, the outsider, staff, an officer and an owner without an account get."""
    users = owner, outsider, staff, officer, User(pk=99, role=Role.OWNER)

    def places(visible_to, made):
        return ["".join(sorted(str(made.index(r)) for r in visible_to(user))) for user in users]

    return places


@pytest.fixture
def records(owner, outsider):
    return [rows.record(user, number) for number, user in enumerate((owner, outsider, None))]


def test_records_their_aircraft_and_their_history(seen, records):
    assert seen(Registration.objects.visible_to, records) == ["0", "1", "012", "012", ""]
    held = seen(lambda user: [each for each in records if each.is_held_by(user)], records)
    assert held == ["0", "1", "", "", ""]
    assert seen(aircraft_visible_to, [r.aircraft for r in records]) == ["0", "1", "012", "", ""]
    events = [rows.event(record) for record in records]
    assert seen(history.events_visible_to, events) == ["0", "1", "012", "012", ""]


def test_history_is_in_order_whatever_the_database_would_do():
    assert history.events_visible_to(User(role=Role.STAFF)).ordered


def test_a_user_who_is_no_longer_an_owner_holds_nothing(records, owner):
    owner.role = Role.RCC
    assert not records[0].is_held_by(owner)


def test_forms_and_their_files(seen, owner, outsider, staff):
    forms = [rows.form(by) for by in (owner, outsider, staff)]
    assert seen(Submission.objects.visible_to, forms) == ["0", "1", "012", "", ""]
    files = [rows.file(staff, forms[0]), rows.file(owner, forms[1]), rows.file(owner)]
    assert seen(attachments_visible_to, files) == ["02", "1", "01", "", ""]


def test_claims_are_the_present_holders_while_they_wait(seen, records, outsider):
    def claim(record, **fields):
        against = {"registration": record, "holder": record.owner, "contests": True}
        return rows.form(outsider, **against | fields)

    own = records[0]
    claims = [*map(claim, records), claim(own, status="rejected"), claim(own, contests=False)]
    claims.append(claim(records[2], holder=own.owner))
    assert seen(Submission.objects.claims_against, claims) == ["0", "1", "", "", ""]


def test_announced_changes(seen, records, staff):
    changes = [rows.announcement(record, staff) for record in records]
    changes.append(rows.announcement(records[0], staff, closed_at=timezone.now()))
    assert seen(changes_visible_to, changes) == ["0", "1", "0123", "0123", ""]


def test_imports_and_test_notices(seen, owner, outsider, staff):
    filers = owner, outsider, staff
    sheets = [rows.sheet(by) for by in filers]
    sheets += [rows.sheet(by, expires_at=timezone.now()) for by in filers]
    assert seen(Import.objects.visible_to, sheets) == ["0", "1", "2", "", ""]
    notices = [rows.notice(by, by.email[:5]) for by in filers]
    assert seen(Notice.objects.visible_to, notices) == ["0", "1", "012", "012", ""]


def test_history_follows_the_holder_of_its_day_through_a_merge(seen, records):
    own, other, _paper = records
    duplicate = Owner.objects.create(merged_into=own.owner)
    events = [rows.event(own, owner=each) for each in (other.owner, duplicate, own.owner)]
    events.append(rows.event(other))
    of_one = seen(lambda user: history.history_of(own.hex_id, user), events)
    assert of_one == ["12", "0", "012", "012", ""]


@pytest.mark.parametrize("action", RegistrationEvent.Action.values)
def test_an_owner_is_not_shown_what_stood_before_a_sale_or_an_undo(action):
    event = RegistrationEvent(action=action, before={"status": "active"})
    is_hidden = action in ("transferred", "undone")
    assert history.before_for(event, User(role=Role.OWNER)) == (None if is_hidden else event.before)
    assert history.before_for(event, User(role=Role.RCC)) == event.before


def test_an_owner_is_told_only_the_role_of_an_outsider():
    ana, rui = (User(name=n, role=Role.OWNER, organisation_id=len(n)) for n in ("Ana", "Rui Sá"))
    by_ana = RegistrationEvent(actor=ana)
    readers = ana, rui, User(role=Role.STAFF)
    told = [str(ana), ana.get_role_display(), str(ana)]
    assert [history.actor_for(by_ana, user) for user in readers] == told
    assert history.actor_for(RegistrationEvent(), ana) == ""


def test_the_record_of_a_past_day_is_the_one_that_was_live_or_else_the_last(owner, outsider):
    start = timezone.now()
    days = [start + timedelta(days=number) for number in range(5)]
    first, second = (rows.record(owner, 0, status="replaced", ended_at=start) for _each in "12")
    states = [
        (first, {"status": "active", "n": 0}),
        (second, {"status": "replaced", "n": 1}),
        (first, {"status": "deregistered", "n": 2}),
    ]
    for day, (record, after) in zip(days[1:], states, strict=False):
        rows.event(record, at=day, after=after)
    found = [history.record_as_at(first.hex_id, day, owner) for day in days]
    assert [each and each["n"] for each in found] == [None, 0, 0, 1, 1]
    assert history.record_as_at(first.hex_id, days[-1], outsider) is None
