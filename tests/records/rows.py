"""Bare rows, for tests of who may read them."""

from django.utils import timezone

from registry.exchange.models import Import
from registry.notices.models import Notice
from registry.records.models import Aircraft, Attachment, Owner, Registration, Submission
from tests import cast

IDS = [cast.answers(elt_number=number)["beacon"]["hex_id"] for number in range(4)]


def record(user, number, **fields):
    """With an owner and an aircraft of its own, in that user's account if there is one."""
    owner = Owner.objects.create(name=f"Dono {number}", organisation=user and user.organisation)
    aircraft = Aircraft.objects.create(owner=owner, mark=f"CS-DZ{number}", mark_key=f"CSDZ{number}")
    ids = {"hex_id": IDS[number], "short_id": IDS[number]}
    return Registration.objects.create(owner=owner, aircraft=aircraft, **ids | fields)


def event(record, action="changed", **fields):
    defaults = {"owner": record.owner, "after": {"status": "active"}, "channel": "web"}
    return record.events.create(action=action, **defaults | fields)


def form(by, **fields):
    defaults = {"organisation": by.organisation, "answers": {}, "details": {}}
    return Submission.objects.create(filed_by=by, **defaults | fields)


def file(by, submission=None):
    fields = {"name": "a.pdf", "purpose": "licence", "size": 0}
    return Attachment.objects.create(submission=submission, uploaded_by=by, **fields)


def announcement(record, by, **fields):
    now = timezone.now()
    defaults = {"holder": record.owner, "nature": "sale", "changed_at": now, "due_at": now}
    return record.outstanding_changes.create(reported_by=by, **defaults | fields)


def sheet(by, **fields):
    return Import.objects.create(user=by, organisation=by.organisation, **fields)


def notice(by, reference):
    times = dict.fromkeys(("starts_at", "ends_at"), timezone.now())
    return Notice.objects.create(
        reference=reference,
        organisation=by.organisation,
        homing_on=False,
        duration_seconds=1,
        **times,
    )
