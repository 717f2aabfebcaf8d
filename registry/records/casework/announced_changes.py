"""The 24-hour clock of a change that is known, but whose form is not in."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import User
from beacons.filing import Kind
from beacons.text import Text
from registry.records import due
from registry.records.answers.phone_notes import with_note
from registry.records.answers.values import clean_line, fold, one_telephone
from registry.records.assessment import CLOCK_TOLERANCE
from registry.records.errors import Conflict, Refused
from registry.records.models import OutstandingChange, Registration, Submission
from registry.records.writing import clean_answer, live_registration, remark, writing
from registry.state import current_state

Nature = OutstandingChange.Nature

REMINDER_LEAD = timedelta(hours=6)
FURTHEST_AHEAD = timedelta(days=366)
# Which form settles which change. A new telephone number does not report a sale.
SETTLED_BY = {
    Kind.NEW: [Nature.REPLACEMENT, Nature.OTHER],
    Kind.INFORMATION_CHANGE: [Nature.OTHER],
    Kind.OWNERSHIP_CHANGE: [Nature.SALE],
    Kind.DEREGISTRATION: list(Nature),
}


def announce_change(
    registration: Registration,
    *,
    by: User,
    nature: str,
    changed_at: datetime | None = None,
    description: str = "",
    buyer_name: str = "",
    buyer_email: str = "",
    buyer_phone: str = "",
) -> OutstandingChange:
    """Start the clock. The holder announces or names a buyer, or staff learn of the change."""
    changed_at = changed_at or timezone.now()
    if changed_at.year < 1900 or changed_at > timezone.now() + FURTHEST_AHEAD:
        message = Text("Give a time that has passed or is less than a year ahead.")
        raise Refused.because("invalid", "changed_at", message)
    with writing():
        registration = live_registration(registration, by)
        number = clean_answer("contacts.phone", buyer_phone, "buyer_phone")
        if note := number and one_telephone(clean_line(buyer_phone)).remark:
            description = f"{description}\n{with_note(number, note)}"
        change = OutstandingChange.objects.create(
            registration=registration,
            holder=registration.owner,
            nature=Nature(nature),
            description=remark(description, "description"),
            buyer_name=clean_answer("owner.name", buyer_name, "buyer_name"),
            buyer_email=clean_answer("owner.email", buyer_email, "buyer_email"),
            buyer_phone=number,
            reported_by=by,
            changed_at=changed_at,
            due_at=changed_at + (current_state().change_deadline or timedelta(0)),
        )
        _start_clock(change)
        if change.buyer_email:
            due.schedule(due.Job.BUYER, change.pk)
    return change


def changes_visible_to(user: User) -> QuerySet[OutstandingChange]:
    """An owner sees only the open ones: a closed one may be that of an earlier holder."""
    if user.is_owner:
        held = Registration.objects.visible_to(user)
        return OutstandingChange.objects.open().filter(registration__in=held)
    return OutstandingChange.objects.all()


def call_off_change(change: OutstandingChange, *, by: User) -> None:
    """It did not happen after all. What staff reported, only staff can call off."""
    with writing():
        live_registration(change.registration, by)
        if not by.is_staff and change.reported_by.is_staff:
            message = Text("Staff reported this change, so ask them to call it off.")
            raise Conflict.because("reported_by_staff", "", message)
        OutstandingChange.objects.open().filter(pk=change.pk).update(closed_at=timezone.now())
        _stop_clock(change)


def changes_answered_by(submission: Submission) -> list[OutstandingChange]:
    if submission.registration_id is None or (submission.contests and submission.kind == Kind.NEW):
        return []
    changes = OutstandingChange.objects.open().filter(
        registration=submission.registration_id, nature__in=SETTLED_BY[Kind(submission.kind)]
    )
    return [change for change in changes if _is_its_form(change, submission)]


def _is_its_form(change: OutstandingChange, submission: Submission) -> bool:
    if change.nature == Nature.OTHER and submission.kind != Kind.DEREGISTRATION:
        return change.changed_at <= submission.received_at + CLOCK_TOLERANCE
    if not (submission.contests and submission.filed_by.is_owner):
        return True
    # Anybody can file a claim, and only the named buyer's may take that buyer off the card.
    claimant = submission.details["owner"]
    return (
        not (change.buyer_name or change.buyer_email or change.buyer_phone)
        or fold(change.buyer_name) in filter(None, [fold(claimant["name"])])
        or change.buyer_email in filter(None, (claimant["email"], submission.filed_by.email))
        or change.buyer_phone in filter(None, (claimant["phone_home"], claimant["phone_work"]))
    )


def close_changes(changes: Iterable[OutstandingChange], submission: Submission) -> None:
    for change in changes:
        change.submission, change.closed_at = submission, timezone.now()
        change.save()
        _stop_clock(change)


def reopen_changes(submission: Submission) -> None:
    """A form that is withdrawn or rejected has reported nothing."""
    for change in submission.answered_changes.filter(
        registration__status=Registration.Status.ACTIVE, registration__owner=submission.holder
    ):
        change.submission = change.closed_at = None
        change.save()
        _start_clock(change)


def _start_clock(change: OutstandingChange) -> None:
    if change.deadline is None:
        return
    remind_at = max(change.due_at - REMINDER_LEAD, timezone.now())
    due.schedule(due.Job.CHANGE_REMINDER, change.pk, remind_at)
    due.schedule(due.Job.CHANGE_OVERDUE, change.pk, change.due_at)


def _stop_clock(change: OutstandingChange) -> None:
    due.cancel(change.pk, due.Job.CHANGE_REMINDER, due.Job.CHANGE_OVERDUE)
