import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from registry.records.casework.decide import withdraw
from registry.records.casework.fleet_contacts import spread_contacts
from registry.records.errors import Conflict
from registry.records.models import DueWork, Registration
from tests import cast

DESK = [{"name": "Torre de Exemplo", "phone": "+351210000004"}]


@pytest.fixture
def fleet(owner, staff):
    return [cast.register(owner, staff, cast.answers(f"DZ{letter}")) for letter in "ABCD"]


def spread(change, records, by):
    return spread_contacts(change, [record.hex_id for record in records], by=by, channel="web")


def test_each_elt_gets_its_event_for_one_query_and_no_mail(fleet, owner):
    change = cast.file(owner, cast.change(fleet[0], contacts=DESK))
    work, queries = DueWork.objects.count(), []
    for records in (fleet[1:2], fleet):
        with CaptureQueriesContext(connection) as made:
            spread(change, records, owner)
        queries.append(len(made))
    assert (queries[1] - queries[0], DueWork.objects.count()) == (1, work)
    assert Registration.objects.filter(search_text__contains="351210000004").count() == 4
    for record in fleet:
        event = record.events.get(action="changed")
        assert (event.before, event.submission) == (record.snapshot(), change)
        assert event.after == cast.fresh(record).snapshot()


def test_newer_contacts_and_other_holders_are_left_alone(fleet, owner, outsider, staff):
    anothers = cast.register(outsider, staff, cast.answers() | cast.BUYER)
    change = cast.file(owner, cast.change(fleet[0], contacts=DESK))
    cast.file(owner, cast.change(fleet[1], contacts=cast.CONTACTS[:1]))
    assert spread(change, [*fleet, anothers], owner) == fleet[2:]
    with pytest.raises(PermissionDenied):
        spread(change, [anothers], outsider)


def test_a_withdrawn_change_spreads_nothing(fleet, owner):
    change = cast.file(owner, cast.change(fleet[0], contacts=DESK, aircraft={"colour": "Azul"}))
    withdraw(change, by=owner)
    with pytest.raises(Conflict):
        spread(change, fleet, owner)
