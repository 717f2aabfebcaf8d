"""What staff and officers do without a form, and the passing of time."""

from datetime import timedelta

from django.utils import timezone

from registry.incidents import officer_actions
from registry.incidents.demo_alerts import specimen_alert
from registry.incidents.models import Incident
from registry.records.casework.corrections import correct_record
from registry.records.casework.latest_change import latest_change
from registry.records.casework.merging import merge_owners
from registry.records.casework.moving import move_records
from registry.records.casework.undo import undo_change
from registry.records.lookup import calls_of, look_up
from registry.records.models import Owner, Registration
from tests import cast
from tests.aircraft_register import steps as aircraft_register
from tests.exchange.steps import imported, row
from tests.life.people import CUSTOMERS, LISTED, NAMES, ON_PAPER, person_of

EFFECTS = {
    *("corrected", "ID corrected", "undone", "sale undone", "merged", "moved"),
    *("imported", "overwritten", "fleet imported", "aircraft listed"),
    *("alerted", "number dead", "incident closed", "time passed"),
}


def correct(life):
    record, people = life.record(), life.people
    person = person_of(record.owner)
    news = life.pick(
        [{"contacts": people.contacts(person)}, {"owner": {"phone_work": people.number(person)}}]
    )
    _correct(life, record, news)
    life.highest.clear()  # a waiting form with real news wins over a correction
    return "corrected"


def correct_id(life):
    record = life.record()
    letters, number, approval = life.elt_named(record.hex_id)
    other = 112 if approval == 113 else 113
    hex_id = life.hex_of((letters, number, other))
    _correct(life, record, {"beacon": {"hex_id": hex_id, "type_approval": other}})
    assert cast.fresh(record).hex_id == hex_id
    return "ID corrected"


def _correct(life, record, news):
    reason = life.people.words(LISTED)
    correct_record(record, news, by=life.people.staff, channel="web", reason=reason, override=True)


def undo_sale(life):
    sold = Registration.objects.with_details().filter(events__action="transferred").order_by("pk")
    return undo(life, life.pick(r for r in sold if latest_change(r).event.action == "transferred"))


def undo(life, record=None):
    record = life.touch(record or life.pick(Registration.objects.with_details().order_by("pk")))
    event = latest_change(record).event
    undo_change(
        record,
        by=life.people.staff,
        channel="web",
        reason=life.people.words(LISTED),
        event=event.pk,
        requeue=life.chance(0.5),
    )
    life.highest.clear()
    now = cast.fresh(event.registration)
    if event.before:
        assert (now.status, now.hex_id, now.owner.name) == (
            event.before["status"],
            event.before["beacon"]["hex_id"],
            event.before["owner"]["name"],
        )
        assert now.contacts == event.before["contacts"]
    else:
        assert not now.is_live
    return "sale undone" if event.action == "transferred" else "undone"


def merge(life):
    rows, people = list(Owner.objects.exclude(name="").order_by("pk")), life.people
    kept, duplicate = life.pick(
        (one, other)
        for one in rows
        for other in rows
        if one != other
        and one.name == other.name
        and (one.organisation_id or other.organisation_id)
        in (None, people.filer(person_of(one)).organisation_id)
    )
    held = set(Registration.objects.filter(owner__in=[kept, duplicate]))
    merge_owners(kept, duplicate, by=people.staff, channel="web", reason=people.words(LISTED))
    assert set(kept.registrations.all()) == held
    life.highest.clear()
    return "merged"


def move(life):
    """A buyer whom its seller named is given its records."""
    people = life.people
    rows = Owner.objects.filter(organisation=None, name__in=[NAMES[p] for p in people.agents])
    owner = life.pick(rows.order_by("pk"))
    account, reason = people.filer(person_of(owner)), people.words(LISTED)
    owner = move_records(owner, by=people.staff, channel="web", email=account.email, reason=reason)
    assert owner.organisation == account.organisation
    return "moved"


def _row(life, person, elt, *, has_numbers=True):
    people, (letters, number, approval) = life.people, elt
    owner, (contact,) = people.owner(person), people.contacts(person)
    cells = {f"owner__{name}": value for name, value in owner.items()}
    cells |= {f"contacts__0__{name}": value for name, value in contact.items()}
    if not has_numbers:
        cells |= dict.fromkeys(["owner__phone_work", "contacts__0__name", "contacts__0__phone"])
    return row(letters, elt_number=number, type_approval=approval, **cells)


def import_register(life):
    person, has_numbers = life.pick(ON_PAPER), life.chance(0.5)
    cells = _row(life, person, life.elt(free=True), has_numbers=has_numbers)
    return imported(life.people.staff, cells).new and "imported"


def overwrite(life):
    """With its owner's new numbers, or with another owner."""
    record = life.record(owner__organisation=None)
    person = life.pick([person_of(record.owner), *ON_PAPER])
    cells = _row(life, person, life.elt_named(record.hex_id))
    if imported(life.people.staff, cells, overwrite=True).changed:
        assert cast.fresh(record).contacts[0]["phone"] == cells["contacts.0.phone"]
        return "overwritten"
    return None


def import_fleet(life):
    people, rows = life.people, []
    for person in CUSTOMERS:
        if people.filer(person) == people.workshop:
            rows.append(_row(life, person, life.elt(free=life.chance(0.7))))
            rows[-1] |= {"beacon.manufacturer": "Example Avionics", "beacon.model": "EA-406"}
    return imported(people.workshop, rows).new and "fleet imported"


def list_aircraft(life):
    number = life.people.number(LISTED)
    aircraft_register.load(f"CS-{life.elt()[0]},,Cessna,172S,{NAMES[LISTED]},{number},,")
    return "aircraft listed"


def alert(life):
    is_known = life.lacks("number dead") or life.chance(0.5)
    hex_id = life.record().hex_id if is_known else life.hex_of(life.elt())
    text = specimen_alert(hex_id, timezone.now(), "DOA - 38 30.0N 009 15.0W")
    answer = life.api(life.pick(life.people.officers)).post("/api/v1/alerts/", {"text": text})
    (read,) = answer.json()["alerts"]
    assert read["hex_id"] == hex_id
    assert all(card["hex_id"] == hex_id for card in read["matches"] if card["match"] == "exact")
    assert Incident.objects.open().filter(short_id=hex_id).count() == 1
    return "alerted"


def ring(life):
    incident, officer = life.pick(Incident.objects.open().order_by("pk")), life.officer()

    def calls():
        card = look_up(incident.hex_id, by=life.officer(), channel="web").exact
        return calls_of(card) if card else []

    phone = life.pick(calls()).phones[0]
    officer_actions.log_call(incident, by=officer, phone=phone, result="wrong_number")
    officer_actions.add_note(incident, by=officer, text=life.people.words(LISTED))
    assert {call.dead for call in calls() if phone in call.phones} == {True}
    return "number dead"


def close(life):
    if life.lacks("number dead"):
        return None
    incident = life.pick(Incident.objects.open().order_by("pk"))
    officer_actions.close_incident(incident, by=life.officer(), outcome="false_alert")
    return "incident closed"


def wait(life):
    life.move_clock(timedelta(hours=life.pick([7, 40, 24 * 15, 24 * 750])))
    life.sign_in()
    return "time passed"


STEPS = [
    *(correct, correct_id, undo, undo_sale, merge, move, import_register, overwrite),
    *(import_fleet, list_aircraft, alert, ring, close, wait),
]
