"""The one path that erases personal data, once the retention period has run out.

The beacon, its aircraft's mark and the dates stay, since an old beacon can still fire.
"""

import logging
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from accounts.models import Role, User
from registry.records.aircraft.register_loads import erase_listings
from registry.records.answers.items import blank_section
from registry.records.entering.enter import Action, Cause
from registry.records.models import (
    AccessLog,
    Aircraft,
    Attachment,
    Channel,
    Departure,
    Erasure,
    Exemption,
    Owner,
    Registration,
    RegistrationEvent,
    StaffTask,
    Submission,
)
from registry.records.writing import writing

logger = logging.getLogger(__name__)

NOBODY = "erased@erased.invalid"
PERSONAL_IN_AIRCRAFT = {
    "operator": "",
    "operator_designator": "",
    "operations_contact": "",
    "operations_phone": "",
    "operations_phone_note": "",
    "home_airport": "",
}


def cutoff() -> datetime:
    return timezone.now() - timedelta(days=365.25 * settings.ELT_RETENTION_YEARS)


def expired_registrations() -> QuerySet[Registration]:
    ended = Registration.objects.filter(ended_at__isnull=False, erased_at=None)
    return ended.filter(ended_at__lte=cutoff()).order_by("ended_at")


def expired_submissions() -> QuerySet[Submission]:
    """Those that never reached the register. The others go with their registration."""
    refused = Submission.objects.filter(status__in=["rejected", "withdrawn"], erased_at=None)
    return refused.filter(decided_at__lte=cutoff()).order_by("decided_at")


def erase_expired(limit: int) -> None:
    """Erase that many registrations at most, and as many submissions and log entries."""
    for pk in list(expired_registrations().values_list("pk", flat=True)[:limit]):
        with writing():
            if registration := expired_registrations().filter(pk=pk).first():
                _erase_registration(registration)
    for submission in expired_submissions()[:limit]:
        with writing():
            _erase_submission(submission, None)
        logger.info("Personal data erased.", extra={"submission": submission.pk})
    old_entries = AccessLog.objects.filter(at__lte=cutoff()).order_by("at")
    if old := list(old_entries.values_list("pk", flat=True)[: limit * 100]):
        AccessLog.objects.filter(pk__in=old).delete()


def erase_leftovers() -> None:
    """What no registration's end ever reaches. Finding it reads whole tables, so run it seldom."""
    long_ago = cutoff()
    with writing():
        # A question that was never answered. The submission is then erased like any withdrawn one.
        unanswered = Submission.objects.filter(status="returned", decided_at__lte=long_ago)
        unanswered.update(status=Submission.Status.WITHDRAWN)
    erase_listings(long_ago)
    StaffTask.objects.filter(registration=None, closed_at__lte=long_ago).delete()
    members = User.objects.filter(organisation=OuterRef("organisation"))
    aircraft = Aircraft.objects.filter(owner=OuterRef("pk"))
    without_beacons = Owner.objects.filter(registrations=None).exclude(name="")
    for owner in without_beacons.filter(
        (Exists(members) & ~Exists(members.exclude(closed_at__lte=long_ago)))
        | (Exists(aircraft) & ~Exists(aircraft.exclude(departure__left_at__lte=long_ago)))
    ):
        with writing():
            _forget_if_unused(owner)


def _impersonal(details: Mapping[str, Any]) -> Any:
    """A record, a snapshot or a submission's answers, less whatever could name a person."""
    texts = ("remarks", "owner_remarks", "import_notes", "signed_by", "tester_readout")
    kept = {name: "" if name in texts else value for name, value in details.items()}
    kept |= {"owner": blank_section("owner"), "contacts": []}
    kept["beacon"] = details["beacon"] | {"whereabouts": "", "notes": "", "notes_until": None}
    if details.get("aircraft"):
        kept["aircraft"] = details["aircraft"] | PERSONAL_IN_AIRCRAFT
    return kept


def _erase_registration(registration: Registration) -> None:
    erasure = Erasure.objects.create(
        registration=registration, retention_years=settings.ELT_RETENTION_YEARS
    )
    cause = Cause(None, Channel.SYSTEM)
    holders = {registration.owner_id, *registration.events.values_list("owner", flat=True)}
    details = _impersonal(registration.details())
    nobody = registration.owner = Owner.objects.create()
    if details["aircraft"]:
        aircraft = Aircraft(owner=nobody)
        aircraft.set_answers(details["aircraft"])
        aircraft.save()
        registration.aircraft = aircraft
    registration.contacts, registration.whereabouts, registration.end_remarks = [], "", ""
    registration.searcher_notes, registration.notes_until = "", None
    registration.remarks, registration.import_notes = "", []
    registration.erased_at = cause.at
    registration.set_search_keys(details)
    registration.save()

    for event in registration.events.select_related("actor", "submission"):
        event.owner, event.reason = nobody, ""
        event.before, event.after = (
            event.before and _impersonal(event.before),
            _impersonal(event.after),
        )
        if event.actor and event.actor.is_owner:
            event.actor = None
        if event.submission and event.submission.registration_id != registration.pk:
            event.submission = None  # it stays with another record, and names its owner
        event.save()
    for submission in registration.submissions.exclude(status__in=Submission.OPEN):
        _erase_submission(submission, nobody)
    registration.notes.all().delete()
    registration.tasks.update(text="", dead_phone="", outcome="", findings=[])
    registration.proofs.update(owner_name="")
    registration.outstanding_changes.update(
        description="",
        buyer_name="",
        buyer_email="",
        buyer_phone="",
        reported_by=_no_user(),
        holder=None,
    )
    for owner in Owner.objects.filter(pk__in=holders):
        _forget_if_unused(owner)

    cause.event(registration, Action.ERASED, registration.snapshot()).save()
    erasure.finished_at = cause.at
    erasure.save()
    logger.info("Personal data erased.", extra={"registration": registration.pk})


def _no_user() -> User:
    known = User.objects.filter(email=NOBODY).first()
    return known or User.objects.create_user(NOBODY, is_active=False)


def _erase_submission(submission: Submission, nobody: Owner | None) -> None:
    submission.answers = _impersonal(submission.answers)
    submission.details = _impersonal(submission.details)
    submission.set_search_keys(submission.details)
    submission.findings, submission.earlier_versions = [], []
    submission.message = submission.note = submission.objection = submission.override_reason = ""
    submission.idempotency_key = submission.request_digest = ""
    submission.organisation, submission.holder, submission.owner = None, None, nobody
    if submission.filed_by.is_owner:
        submission.filed_by = _no_user()
    if submission.decided_by and submission.decided_by.is_owner:
        submission.decided_by = _no_user()
    submission.erased_at = timezone.now()
    submission.save()
    Attachment.objects.filter(submission=submission).delete()


def _forget_if_unused(owner: Owner) -> None:
    """An owner that other records still name keeps its details."""
    if (
        owner.registrations.exists()
        or RegistrationEvent.objects.filter(owner=owner).exists()
        or Submission.objects.open().filter(Q(owner=owner) | Q(holder=owner)).exists()
        or _still_lists_an_aircraft(owner)
    ):
        return
    owner.set_answers(blank_section("owner"))
    owner.organisation, owner.invitation, owner.invited_email = None, "", ""
    owner.save()
    for aircraft in owner.aircraft.all():
        aircraft.set_answers(PERSONAL_IN_AIRCRAFT)
        aircraft.save()
    Exemption.objects.filter(aircraft__owner=owner).update(grounds="")
    reported = Departure.objects.filter(aircraft__owner=owner, reported_by__role=Role.OWNER)
    if reported.exists():
        reported.update(reported_by=_no_user())
    logger.info("Personal data erased.", extra={"owner": owner.pk})


def _still_lists_an_aircraft(owner: Owner) -> bool:
    """One that has never had a beacon, in an account that is still in use."""
    beacons = Registration.objects.filter(mark_key=OuterRef("mark_key"))
    listed = owner.aircraft.filter(~Exists(beacons), departure=None)
    return listed.filter(owner__organisation__members__is_active=True).exists()
