"""What a form would make of a record's notes, contacts and aircraft."""

from datetime import UTC, date, datetime, timedelta

import pytest

from registry.records.entering.proposal import propose
from registry.records.models import Aircraft, Owner
from tests.records import rows

NOW = datetime(2030, 3, 2, 12, tzinfo=UTC)
EARLIER, LATER = NOW - timedelta(days=1), NOW + timedelta(days=1)
OLD, NEW = [{"name": "Old"}], [{"name": "New"}]
CHANGE, SALE = "information_change", "ownership_change"


@pytest.fixture
def record(owner, time_machine):
    time_machine.move_to(EARLIER, tick=False)
    own = {"searcher_notes": "Faro", "notes_until": NOW.date(), "whereabouts": "Hangar"}
    record = rows.record(owner, 0, contacts=OLD, model="EA-406", **own)
    record.aircraft.set_answers({"colour": "Azul", "operations_phone": "+351210000024"})
    record.aircraft.save()
    return record


def proposed(record, kind=CHANGE, *, beacon=None, account=None, known=None, **answers):
    return propose(
        {"kind": kind, "beacon": {"hex_id": "typed"} | (beacon or {})} | answers,
        reported_at=NOW,
        organisation_id=account,
        target=record,
        owner=known,
        earlier={},
    )


def trip(proposal):
    return tuple(proposal.details["beacon"][name] for name in ("notes", "notes_until"))


def aircraft(proposal):
    found = proposal.details["aircraft"]
    return found and (found["mark"], found["colour"], found["operations_phone"])


def test_a_change_keeps_the_beacon_and_a_sale_all_but_the_sellers_part(record):
    assert proposed(record).details == record.details()
    sold = proposed(record, SALE, beacon={"notes": "Porto"})
    kept = [sold.details["beacon"][name] for name in ("hex_id", "model", "whereabouts")]
    assert (kept, trip(sold)) == ([record.hex_id, "EA-406", ""], ("Porto", None))
    assert proposed(None, SALE).details["beacon"]["hex_id"] == "typed"


def test_the_last_trips_date_does_not_end_new_notes(record):
    def after(notes):
        return trip(proposed(record, beacon={"notes": notes}))

    assert (after("Porto"), after("")) == (("Porto", "2030-03-02"), ("", None))
    record.notes_until = date(2030, 3, 1)
    assert (after("Porto"), after("Faro")) == (("Porto", None), ("Faro", "2030-03-01"))
    record.notes_until = None
    assert after("Porto") == ("Porto", None)


def test_only_the_holders_next_elt_takes_its_notes_and_contacts(record):
    def taken(kind="new", **options):
        proposal = proposed(record, kind, **options)
        return *trip(proposal), proposal.details["contacts"], proposal.details["beacon"]["model"]

    another, account = {"name": "Outro"}, record.owner.organisation_id
    assert taken() == taken(account=account, owner=another) == ("Faro", "2030-03-02", OLD, "")
    assert taken(beacon={"notes": "Porto"}, contacts=NEW) == ("Porto", None, NEW, "")
    assert taken(owner=another) == ("", None, [], "")
    assert taken(SALE, account=account, owner=another) == ("", None, [], "EA-406")
    assert proposed(None, "new", contacts=NEW).details["contacts"] == NEW


def test_newer_contacts_stand(record):
    assert "contacts" in proposed(record, contacts=NEW).applied
    record.mark_reported("contacts", LATER)
    late, same = proposed(record, contacts=NEW), proposed(record, contacts=OLD)
    assert (late.details["contacts"], late.overtaken, same.overtaken) == (OLD, ["contacts"], [])


def test_a_buyer_gets_the_description_under_its_own_answers(record):
    def bought(**options):
        return aircraft(proposed(record, SALE, **options))

    assert bought() == ("CS-DZ0", "Azul", "")
    assert bought(aircraft={"colour": "Verde"}) == ("CS-DZ0", "Verde", "")
    assert bought(aircraft={"mark": "CS-DZ1"}) == ("CS-DZ1", "", "")
    buyer = Owner.objects.create(name="Outro")
    known = buyer.aircraft.create(mark="CS-DZ0", mark_key="CSDZ0", colour="Preto")
    assert bought(known=buyer) == ("CS-DZ0", "Azul", "")
    Aircraft.objects.filter(pk=known.pk).update(reported_at=NOW)
    assert bought(known=buyer) == ("CS-DZ0", "Preto", "")


def test_an_elt_moves_to_another_aircraft_or_to_none(record):
    record.owner.aircraft.create(mark="CS-DZ1", mark_key="CSDZ1", colour="Preto")
    assert aircraft(proposed(record, aircraft={"mark": "CS-DZ1"})) == ("CS-DZ1", "Preto", "")
    assert aircraft(proposed(record, aircraft=None)) is None
    assert aircraft(proposed(record, aircraft={"colour": ""}))[:2] == ("CS-DZ0", "")
    assert aircraft(proposed(None, "new", aircraft={"colour": "Verde"})) == ("", "Verde", "")
    assert aircraft(proposed(None, aircraft={"mark": "CS-DZ1"})) == ("CS-DZ1", "", "")
    record.aircraft = None
    assert aircraft(proposed(record)) is None
    assert aircraft(proposed(record, SALE, aircraft={"colour": "Verde"})) == ("", "Verde", "")


def test_a_later_move_overtakes_what_a_form_says_of_the_aircraft(record):
    def outcome(kind=CHANGE, **given):
        proposal = proposed(record, kind, aircraft=given)
        return *aircraft(proposal)[:2], proposal.overtaken

    record.mark_reported("aircraft", LATER)
    overtaken = ("CS-DZ0", "Azul", ["aircraft"])
    assert outcome(mark="CS-DZ1", colour="Verde") == outcome(colour="Verde") == overtaken
    assert outcome(mark="CS-DZ0", colour="Verde") == ("CS-DZ0", "Verde", [])
    assert outcome() == ("CS-DZ0", "Azul", [])
    assert outcome(SALE, mark="CS-DZ1") == ("CS-DZ1", "", [])
