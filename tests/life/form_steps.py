"""What owners and the workshop do, and how staff decide it.

A step gives the name of what it brought about, or nothing if it found nothing to do.
"""

from datetime import timedelta

from django.utils import timezone

from registry.records.casework import decide, hand_over, invitations
from registry.records.casework.announced_changes import announce_change
from registry.records.casework.number_change import replace_number
from registry.records.casework.submit import object_to, resubmit
from registry.records.models import Owner, Submission
from tests import cast
from tests.life.people import CUSTOMERS, NAMES, email_of, person_of

EFFECTS = {
    *("filed", "changed at once", "change waits", "sale filed", "claimed", "objected"),
    *("replacement filed", "ending filed", "announced", "renumbered", "handed over"),
    *("entered new", "entered replacement", "entered information_change"),
    *("entered ownership_change", "entered deregistration"),
    *("returned", "resubmitted", "rejected", "withdrawn"),
}


def new_form(life, person, elt):
    people, (letters, number, approval) = life.people, elt
    return cast.answers(
        letters,
        elt_number=number,
        type_approval=approval,
        beacon={"notes": people.words(person)},
        owner=people.owner(person),
        contacts=people.contacts(person),
        aircraft={"operator": NAMES[person]} | people.desk(person),
        remarks=people.words(person),
        signed_by=NAMES[person],
    )


def send(life, person, form, *, by=None):
    """A form mostly names its owner. One that does not may make a namesake, to be merged."""
    by = by or life.people.filer(person)
    rows = Owner.objects.filter(name=NAMES[person], organisation=by.organisation_id)
    names_owner = form["kind"] in ("new", "ownership_change") and life.chance(0.7)
    owner = rows.order_by("pk").first() if names_owner else None
    return cast.file(by, form, owner=owner, channel="post" if by.is_staff else "web")


def file(life):
    person = life.person()
    send(life, person, new_form(life, person, life.elt(free=life.chance(0.8))))
    return "filed"


def change(life):
    record, people = life.record(), life.people
    person = person_of(record.owner)
    news = life.pick(
        [
            {"owner": {"phone_work": people.number(person)}},
            {"contacts": people.contacts(person)},
            {"aircraft": people.desk(person), "beacon": {"notes": people.words(person)}},
        ]
    )
    if life.lacks("change waits") or (not life.lacks("changed at once") and life.chance(0.5)):
        news["aircraft"] = news.get("aircraft", {}) | {"colour": f"Cor {people.said}"}
    form = send(life, person, cast.change(record, **news), by=life.holder(record))
    return "change waits" if form.is_open else "changed at once"


def _sale(life, record, buyer, by, writer):
    return cast.change(
        record,
        "ownership_change",
        owner=life.people.owner(buyer, by),
        contacts=life.people.contacts(buyer, by),
        remarks=life.people.words(writer, by),
    )


def sell(life):
    record = life.record()
    seller, by = person_of(record.owner), life.holder(record)
    buyer = life.person(other_than=seller)
    with life.people.on_behalf_of(seller):
        form = _sale(life, record, buyer, by, buyer if by.is_staff else seller)
    cast.file(by, form)
    return "sale filed"


def claim(life):
    record = life.record()
    buyer = life.person(other_than=person_of(record.owner))
    send(life, buyer, _sale(life, record, buyer, life.people.filer(buyer), buyer))
    return "claimed"


def object_(life):
    form = life.pick(
        claim
        for account in life.people.accounts
        for claim in Submission.objects.claims_against(account).order_by("pk")
    )
    by = life.holder(form.registration)
    object_to(form, by=by, reason=life.people.words(person_of(form.holder), by))
    return "objected"


def replace(life):
    """Filled in from the record, as the owner's form does it."""
    record = life.record()
    letters, number, approval = life.elt_named(record.hex_id)
    known = {"owner": record.owner.answers(), "contacts": record.contacts}
    form = cast.answers(
        letters,
        elt_number=number,
        type_approval=life.pick([112, 113]) if life.chance(0.5) else approval,
        replaces=record.hex_id,
        aircraft=record.aircraft.answers(),
        signed_by=record.owner.name,
        **known,
    )
    cast.file(life.holder(record), form)
    return "replacement filed"


def deregister(life):
    record = life.record()
    by = life.holder(record)
    remarks = life.people.words(person_of(record.owner), by)
    cast.file(by, cast.change(record, "deregistration", reason="lost", remarks=remarks))
    return "ending filed"


def announce(life):
    record, people = life.record(), life.people
    seller, by = person_of(record.owner), life.holder(record)
    buyer = life.person(other_than=seller)
    with people.on_behalf_of(seller):
        phone = people.number(buyer, by)
    announce_change(
        record,
        by=by,
        nature="sale",
        changed_at=timezone.now() - timedelta(hours=life.pick([0, 20])),
        description=people.words(seller, by),
        buyer_name=NAMES[buyer],
        buyer_phone=phone,
        buyer_email=email_of(buyer),
    )
    return "announced"


def renumber(life):
    record = life.record()
    by, old = life.holder(record), life.pick(record.contacts)["phone"]
    if not by.is_owner:
        return None
    new = life.people.number(person_of(record.owner), by)
    replace_number(old, new, by=by, channel="web")
    assert cast.fresh(record).contacts[0]["phone"] == new
    return "renumbered"


def hand_to_heir(life):
    """One customer leaves the workshop, and the other stays."""
    people, person = life.people, CUSTOMERS[1]
    rows = list(hand_over.owners_of(people.workshop).filter(name=NAMES[person]))
    for row in rows:
        row = hand_over.offer_records(row, by=people.workshop, email=people.heir.email)
        invitations.claim_records(row.invitation, by=people.heir, channel="web")
        people.entrust(person, people.heir)
    return rows and "handed over"


def _entry_of(form):
    return "entered " + ("replacement" if form.answers.get("replaces") else form.kind)


def approve(life):
    waiting = Submission.objects.open().order_by("pk")
    novel = [form for form in waiting if life.lacks(_entry_of(form))]
    form = life.pick(novel if novel and life.chance(0.9) else waiting if life.chance(0.2) else ())
    life.touch(decide.approve(form, by=life.people.staff, note="Checked.").registration)
    return _entry_of(form)


def _spare(life):
    waiting = Submission.objects.open().order_by("pk")
    return life.touch(life.pick(form for form in waiting if not life.lacks(_entry_of(form))))


def ask(life):
    decide.return_with_question(life.waiting(), by=life.people.staff, question="Sure?")
    return "returned"


def _senders(life, form):
    return form.organisation.members.get() if form.organisation else life.people.staff


def send_again(life):
    form = life.waiting()
    resubmit(form, form.answers, by=_senders(life, form))
    return "resubmitted"


def reject(life):
    decide.reject(_spare(life), by=life.people.staff, reason="No.")
    return "rejected"


def withdraw(life):
    form = _spare(life)
    decide.withdraw(form, by=_senders(life, form))
    return "withdrawn"


STEPS = [
    *(file, file, change, change, sell, claim, claim, object_, replace, deregister, announce),
    *(renumber, hand_to_heir, ask, send_again, reject, withdraw, *[approve] * 6),
]
