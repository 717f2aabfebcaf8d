"""Small acts on a record that need no submission."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import User
from beacons.text import Text
from registry.bounded_writes import bounded_write
from registry.records.answers.remarks import MAX_KEPT
from registry.records.answers.values import clean_paragraph
from registry.records.entering.enter import Action, Cause
from registry.records.errors import Conflict, Refused
from registry.records.models import Note, Registration, StaffTask
from registry.records.models.findable import short_id_of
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


def rewrite_remarks(
    registration: Registration,
    *,
    by: User,
    channel: str,
    remarks: str,
    keep_import_notes: bool = True,
) -> Registration:
    """Forms only ever add to them, so staff take out what no longer holds."""
    require_staff(by)
    with writing():
        registration = live_registration(registration, by)
        before = registration.snapshot()
        registration.remarks = clean_paragraph(remarks[: 2 * MAX_KEPT])
        if len(registration.remarks) > MAX_KEPT:
            message = Text("Shorten this to %(limit)s characters or fewer.", limit=MAX_KEPT)
            raise Refused.because("invalid", "remarks", message)
        if not keep_import_notes:
            registration.import_notes = []
            registration.set_search_keys(registration.details())
        registration.save()
        if registration.snapshot() != before:
            Cause(by, channel).event(registration, Action.CHANGED, before).save()
    return registration


def report_wrong_record(hex_id: str, *, by: User, text: str = "", phone: str = "") -> StaffTask:
    """An officer cannot change the register, but can ask staff to.

    `phone` is a dead number. The desk rings it last until staff close the task.
    """
    if not (by.is_rcc or by.is_staff):
        raise PermissionDenied
    phone = clean_answer("contacts.phone", phone, "phone")
    text = remark(
        text, "text", needed=None if phone else Text("Say what is wrong with the record.")
    )
    report = {
        "cause": StaffTask.Cause.WRONG_RECORD,
        "short_id": short_id_of(hex_id),
        "dead_phone": phone,
        "text": text,
    }
    with bounded_write():
        repeated = StaffTask.objects.open().filter(**report).first() if phone else None
        registration = Registration.objects.for_hex(hex_id).first()
        return repeated or StaffTask.objects.create(
            hex_id=hex_id, registration=registration, opened_by=by, **report
        )


def withdraw_dead_number(phone: str, *, by: User, outcome: str) -> None:
    """A report that also has words stays for staff to read."""
    if not by.is_rcc:
        raise PermissionDenied
    reports = StaffTask.objects.open().exclude(dead_phone="").filter(dead_phone=phone, text="")
    reports.update(closed_by=by, closed_at=timezone.now(), outcome=outcome)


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
