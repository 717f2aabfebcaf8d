"""Small acts on a record that need no submission."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import User
from beacons.text import Text
from registry.records.entering.enter import Action, Cause
from registry.records.errors import Conflict
from registry.records.models import Note, Registration, StaffTask
from registry.records.writing import clean_answer, live_registration, remark, require_staff, writing


def confirm_details(registration: Registration, *, by: User, channel: str) -> Registration:
    """The holder, or staff on its word, says that nothing has changed."""
    with writing():
        registration = live_registration(registration, by)
        before, cause = registration.snapshot(), Cause(by, channel)
        registration.confirm(cause.at)
        registration.save()
        cause.event(registration, Action.CONFIRMED, before).save()
    return registration


def record_equipment_approval(
    registration: Registration, *, by: User, channel: str, basis: str, reference: str = ""
) -> Registration:
    """CIA 23/2010 § 8."""
    require_staff(by)
    reference = clean_answer("beacon.model", reference, "reference")
    with writing():
        registration = live_registration(registration, by)
        before = registration.snapshot()
        registration.equipment_approval = Registration.Approval(basis).value
        registration.equipment_approval_reference = reference
        registration.save()
        Cause(by, channel).event(registration, Action.APPROVAL_RECORDED, before).save()
    return registration


def add_note(registration: Registration, *, by: User, text: str) -> Note:
    require_staff(by)
    text = remark(text, "text", needed=Text("Write the note."))
    return registration.notes.create(author=by, text=text)


def report_wrong_record(hex_id: str, *, by: User, text: str) -> StaffTask:
    """An officer cannot change the register, but can ask staff to."""
    if not (by.is_rcc or by.is_staff):
        raise PermissionDenied
    return StaffTask.objects.create(
        cause=StaffTask.Cause.WRONG_RECORD,
        hex_id=hex_id,
        registration=Registration.objects.for_hex(hex_id).first(),
        text=remark(text, "text", needed=Text("Say what is wrong with the record.")),
        opened_by=by,
    )


def close_task(task: StaffTask, *, by: User, outcome: str) -> StaffTask:
    require_staff(by)
    outcome = remark(outcome, "outcome", needed=Text("Say what was done."))
    still_open = StaffTask.objects.open().filter(pk=task.pk)
    if not still_open.update(closed_by=by, closed_at=timezone.now(), outcome=outcome):
        raise Conflict.because("already_closed", "", Text("This task has already been closed."))
    task.refresh_from_db()
    return task


def mark_confirmation_asked(registrations: QuerySet[Registration]) -> None:
    registrations.update(confirmation_asked_at=timezone.now())


def mark_battery_reminded(registrations: QuerySet[Registration]) -> None:
    registrations.update(battery_reminded_at=timezone.now())
