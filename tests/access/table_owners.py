from datetime import date, timedelta

from django.utils import timezone

from registry.owners.models import Draft
from registry.records.casework.announced_changes import announce_change
from registry.records.casework.attachments import attach, read_attachment
from registry.records.casework.decide import return_with_question
from registry.records.casework.hand_over import offer_records
from registry.records.casework.invitations import invite_owner
from registry.records.models import Channel, Registration
from registry.shared_pages.answer_fields import typed_from
from tests import cast
from tests.access.routes import HOLDER, OWNERS, Route
from tests.owners.visit import licence


def hex_id(registration):
    return [registration.hex_id]


def reference(submission):
    return [submission.reference]


def draft(owner):
    typed = typed_from(cast.answers("DAA", beacon={"homing_121_5": False}))
    return [Draft.objects.create(user=owner, kind="new", typed=typed).key]


def new_contacts(registration, owner, staff):
    cast.register(owner, staff, cast.answers(elt_number=1))
    typed = typed_from({"contacts": cast.BUYER["contacts"][:1]})
    changing = {"kind": "information_change", "registration": registration}
    return [Draft.objects.create(user=owner, typed=typed, **changing).key, "check"]


def claim(registration, outsider):
    filed = cast.change(registration, "ownership_change", **cast.BUYER)
    return [cast.file(outsider, filed).reference]


def change(registration, owner):
    return [announce_change(registration, by=owner, nature="sale", buyer_email="b@example.org").pk]


def much_to_do(registration, owner, outsider, staff):
    draft(owner), claim(registration, outsider), change(registration, owner)
    cast.file(owner, cast.answers(elt_number=1))
    return_with_question(cast.file(owner, cast.answers("DZY")), by=staff, question="Which colour?")
    long_ago = timezone.now() - timedelta(days=800)
    Registration.objects.update(confirmed_at=long_ago, battery_expires_on=date(2020, 1, 1))
    return []


def busy_beacon(registration, owner, outsider, staff):
    cast.file(owner, cast.change(registration, contacts=cast.BUYER["contacts"]))
    cast.register(owner, staff, cast.answers(elt_number=2))
    return much_to_do(registration, owner, outsider, staff) + hex_id(registration)


def attachment(submission, owner):
    return [
        attach(submission, read_attachment(licence(), by=owner, purpose="licence"), by=owner).pk
    ]


def invitation(staff):
    record = cast.register(staff, staff, channel=Channel.POST)
    invite_owner(record.owner, by=staff, email="owner@example.org")
    return [cast.fresh(record).owner.invitation]


def customers(registration, owner, staff):
    other = cast.register(owner, staff, cast.answers("DZY", **cast.BUYER))
    offer_records(other.owner, by=owner, email="buyer@example.org")
    return []


def owner_id(registration):
    return [registration.owner_id]


def desk_number(registration):
    return {"old": registration.contacts[0]["phone"]}


def draft_page(name):
    return Route(
        "owners:draft_page", get=HOLDER, post=HOLDER, args=lambda owner: [*draft(owner), name]
    )


ROUTES = [
    Route("owners:home", get=OWNERS, args=much_to_do),
    Route("owners:register", get=OWNERS, post=OWNERS),
    Route("owners:buy", get=OWNERS, post=OWNERS),
    Route("owners:draft", get=HOLDER, args=draft),
    *map(draft_page, ("elt", "aircraft", "people", "check")),
    Route("owners:draft_page", get=HOLDER, post=HOLDER, args=new_contacts),
    Route("owners:discard", post=HOLDER, args=draft),
    Route("owners:beacon", get=HOLDER, args=busy_beacon),
    Route("owners:history", get=HOLDER, args=busy_beacon),
    Route(
        "owners:change",
        get=HOLDER,
        post=HOLDER,
        args=lambda registration: [registration.hex_id, "place"],
    ),
    *(
        Route(f"owners:{name}", get=HOLDER, post=HOLDER, args=hex_id)
        for name in ("replace", "transfer", "deregister", "sell", "announce")
    ),
    *(
        Route(f"owners:{name}", get=HOLDER, post=HOLDER, args=hex_id)
        for name in ("battery", "repair", "swap", "notes")
    ),
    Route("owners:call_off", post=HOLDER, args=change),
    Route("owners:confirm", get=OWNERS, post=OWNERS, args=much_to_do),
    Route("owners:submissions", get=OWNERS, args=much_to_do),
    Route("owners:submission", get=HOLDER, post=HOLDER, args=reference),
    Route("owners:correct", post=HOLDER, args=reference),
    Route("owners:withdraw", post=HOLDER, args=reference),
    Route("owners:attachment", get=HOLDER, args=attachment),
    Route("owners:objection", get=HOLDER, post=HOLDER, args=claim),
    Route("owners:claim", get=OWNERS, post=OWNERS, args=invitation),
    Route("owners:owners", get=OWNERS, args=customers),
    Route("owners:hand_over", get=HOLDER, post=HOLDER, args=owner_id),
    Route("owners:withdraw_offer", post=HOLDER, args=owner_id),
    Route("owners:change_number", get=OWNERS, post=OWNERS, args=customers),
    Route("owners:change_number", get=OWNERS, post=OWNERS, query=desk_number),
    Route("owners:data", get=OWNERS),
    Route("owners:archive", get=OWNERS),
]
