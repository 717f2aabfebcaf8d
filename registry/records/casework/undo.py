"""Reversing a record's latest change, as a new event in its history."""

from datetime import datetime
from functools import partial
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from accounts.models import User
from beacons.filing import Kind, Reason
from beacons.marks import mark_key
from beacons.text import Text
from registry.language.middleware import default_language
from registry.records import due
from registry.records.answers.items import SECTIONS, STORED
from registry.records.answers.reading import Answers
from registry.records.answers.sections import by_name, mark_key_in
from registry.records.casework.decide import take_back
from registry.records.casework.latest_change import latest_change, same_entry, standing_events
from registry.records.entering.enter import Action, Cause, settle_announced_changes
from registry.records.entering.restating import (
    conclude,
    drop_if_unused,
    paths_between,
    restate,
    stamp,
)
from registry.records.errors import Conflict
from registry.records.models import Departure, Owner, Registration, RegistrationEvent
from registry.records.models.register import Reported
from registry.records.writing import remark, require_staff, writing

# What a snapshot holds under another name or in another form than the record does.
APART = {*SECTIONS, "status", "reason", "remarks", "owner_remarks", "replaced_by", "confirmed_at"}


def undo_change(
    registration: Registration,
    *,
    by: User,
    channel: str,
    reason: str,
    event: int | None = None,
    requeue: bool = False,
) -> Registration:
    """The submission behind the change is rejected or, with `requeue`, waits for review again.

    `event` is the change that was seen. Only by naming it can one go back past an earlier undo,
    so a request that is sent twice never undoes two changes.
    """
    require_staff(by)
    reason = remark(reason, "reason", needed=Text("Say why the change is undone."))
    with writing():
        latest = latest_change(_current(registration.pk))
        if latest.obstacle:
            raise Conflict.because("cannot_undo", "", latest.obstacle)
        if event is not None and event != latest.event.pk:
            message = Text("This is no longer the record’s latest change. Look at it again.")
            raise Conflict.because("changed_since_review", "event", message)
        if event is None and latest.follows_an_undo:
            message = Text(
                "The latest change has already been undone. To undo the one before it too, give "
                "its number, %(event)s, as the event.",
                event=str(latest.event.pk),
            )
            raise Conflict.because("already_undone", "event", message)
        cause, undone = Cause(by, channel, reason=reason), latest.event
        if undone.before is None:
            _strike_out(undone, cause)
        else:
            _reverse(undone, cause)
        if latest.replaced:
            _reverse(latest.replaced, cause)
        if submission := latest.entered:
            _reverse_on_others(undone, cause)
            if undone.before is None:
                submission.registration = latest.replaced.registration if latest.replaced else None
            take_back(submission, by=by, requeue=requeue)
    return _current(registration.pk)


def _current(pk: int) -> Registration:
    return Registration.objects.with_details().get(pk=pk)


def _strike_out(event: RegistrationEvent, cause: Cause) -> None:
    """A first entry has nothing to go back to. Its beacon may still fire, so its record stays."""
    record = _current(event.registration_id)
    before = record.snapshot()
    record.status, record.ended_at = Registration.Status.DEREGISTERED, cause.at
    with translation.override(default_language()):
        record.end_reason, record.end_remarks = Reason.OTHER.value, _("Entered by mistake.")
    record.save()
    settle_announced_changes(record, cause.at)
    conclude(record, before, cause, Action.UNDONE)


def _reverse(event: RegistrationEvent, cause: Cause) -> None:
    record = _current(event.registration_id)
    before, holder, aircraft = record.snapshot(), record.owner, record.aircraft
    earlier = [each for each in standing_events(record) if each.pk < event.pk]
    time_of = partial(_last_reported, earlier)
    changes = _reverted(event, record)
    record.owner = _holder_before(event)
    if record.owner != holder:
        del changes["owner"]  # the earlier holder's own row has kept its details, or newer ones
        stamp(record, "owner", time_of)
        settle_announced_changes(record, cause.at)
    if record.owner != holder or mark_key_in(event.before) != mark_key_in(event.after):
        changes["aircraft"] = _aircraft_before(event, record.owner)
    _restore_standing(record, event)
    restate(record, changes, cause, Action.UNDONE, time_of)
    if record.owner != holder:
        _hand_back(record, holder)
    if record.owner != holder or record.status != before["status"]:
        settled = record.outstanding_changes.filter(submission=None, closed_at__gte=event.at)
        settled.filter(reported_at__lt=event.at).update(closed_at=None)
    if record.is_live and before["status"] != record.status:
        Departure.objects.filter(aircraft=record.aircraft_id or 0).delete()
    conclude(record, before, cause, Action.UNDONE)
    came_with_it = event.submission.received_at if event.submission else event.at
    if aircraft and aircraft != record.aircraft and aircraft.reported_at == came_with_it:
        drop_if_unused(aircraft)


def _reverse_on_others(event: RegistrationEvent, cause: Cause) -> None:
    """A form for one ELT may have changed the owner or the aircraft of others."""
    for other in same_entry(event):
        record = _current(other.registration_id)
        if other.action != Action.CHANGED or record.owner != _living(other.owner):
            continue
        changes, before = _reverted(other, record), record.snapshot()
        if any(changes.values()):
            earlier = [each for each in standing_events(record) if each.pk < other.pk]
            restate(record, changes, cause, Action.UNDONE, partial(_last_reported, earlier))
            conclude(record, before, cause, Action.UNDONE)


def _reverted(event: RegistrationEvent, record: Registration) -> Answers:
    """The earlier answers, where the event's still stand. An old snapshot lacks newer items."""
    changes: Answers = {}
    for part in ("beacon", "owner", "aircraft"):
        was, became = by_name(event.before[part]), by_name(event.after[part])
        present = by_name(by_name(record.details())[part])
        changes[part] = {
            name: was.get(name, item.blank)
            for name, item in STORED[part].items()
            if was.get(name, item.blank) != became.get(name, item.blank) == present.get(name)
        }
    if event.before["contacts"] != event.after["contacts"]:
        changes["contacts"] = event.before["contacts"]
    return changes


def _aircraft_before(event: RegistrationEvent, owner: Owner) -> dict[str, Any] | None:
    described = event.before["aircraft"]
    if not described:
        return None
    if owner.aircraft.filter(mark_key=mark_key(described["mark"])).exists():
        return {"mark": described["mark"]}
    return {name: described.get(name, item.blank) for name, item in STORED["aircraft"].items()}


def _living(owner: Owner) -> Owner:
    return owner.merged_into or owner


def _holder_before(event: RegistrationEvent) -> Owner:
    previous = event.registration.events.filter(pk__lt=event.pk).order_by("pk").last()
    return _living((previous or event).owner)


def _restore_standing(record: Registration, event: RegistrationEvent) -> None:
    was, became = event.before, event.after
    if was["status"] != became["status"]:
        record.status = was["status"]
        record.ended_at = None if record.is_live else record.ended_at
    if was.get("replaced_by") != became.get("replaced_by"):
        record.replaced_by = None
    if (was.get("reason"), was.get("remarks")) != (became.get("reason"), became.get("remarks")):
        record.end_reason, record.end_remarks = was.get("reason", ""), was.get("remarks", "")
    if was.get("owner_remarks", "") != became.get("owner_remarks", ""):
        record.remarks = was.get("owner_remarks", "")
    record.import_notes = was.get("import_notes") or record.import_notes
    if was["confirmed_at"] != became["confirmed_at"]:
        record.confirmed_at = datetime.fromisoformat(was["confirmed_at"])
    for name in was.keys() & became.keys() - APART:
        if was[name] != became[name]:
            setattr(record, name, was[name])


def _last_reported(earlier: list[RegistrationEvent], row: Reported, name: str) -> datetime | None:
    """So that a form which is still waiting fares as if the undone change had never come."""
    path = {"aircraft": "aircraft.mark", "contacts": "contacts"}.get(name, f"{row.SECTION}.{name}")
    for event in reversed(earlier[1:]):
        paths = paths_between(event.before, event.after)
        if (
            event.action == Action.TRANSFERRED
            if name == "owner"
            else any(f"{each}.".startswith(f"{path}.") for each in paths)
        ):
            return event.submission.received_at if event.submission else event.at
    return None


def _hand_back(record: Registration, buyer: Owner) -> None:
    claims = record.submissions.open().filter(contests=True, holder=buyer)
    claims.filter(kind__in=[Kind.NEW, Kind.OWNERSHIP_CHANGE]).update(
        holder=record.owner, objection="", objected_at=None
    )
    if not buyer.registrations.exists():
        Owner.objects.filter(pk=buyer.pk).update(invitation="")
        due.cancel(buyer.pk, due.Job.INVITATION)
