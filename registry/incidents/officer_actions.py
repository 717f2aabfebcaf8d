"""What an officer does with an incident. Each act goes on its timeline."""

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.utils import timezone

from accounts.models import User
from beacons.text import Text
from registry.incidents.models import Entry, Incident, Outcome, Step
from registry.records.errors import Conflict
from registry.records.writing import remark


@transaction.atomic
def close_incident(incident: Incident, *, by: User, outcome: str, note: str = "") -> Incident:
    incident = _open(incident, by)
    incident.closed_at, incident.outcome = timezone.now(), Outcome(outcome)
    incident.save()
    note = remark(note, "note")
    incident.entries.create(by=by, action=Entry.Action.CLOSED, outcome=outcome, note=note)
    return incident


@transaction.atomic
def reopen_incident(incident: Incident, *, by: User) -> Incident:
    incident = _locked(incident, by)
    if incident.closed_at is None:
        raise Conflict.because("incident_open", "", Text("This incident is already open."))
    incident.closed_at, incident.outcome = None, ""
    try:
        incident.save()
    except IntegrityError:
        message = Text("A later incident for this beacon is open. Work in that one.")
        raise Conflict.because("later_incident_open", "", message) from None
    incident.entries.create(by=by, action=Entry.Action.REOPENED)
    return incident


@transaction.atomic
def tick_step(incident: Incident, *, by: User, step: str, done: bool) -> Incident:
    """One step at a time, so that two officers do not undo each other's ticks."""
    incident = _open(incident, by)
    if (step in incident.steps_done) != done:
        action = Entry.Action.STEP_DONE if done else Entry.Action.STEP_UNDONE
        incident.entries.create(by=by, action=action, step=Step(step))
    return incident


def _locked(incident: Incident, by: User) -> Incident:
    if not by.is_rcc:
        raise PermissionDenied
    return Incident.objects.select_for_update().get(pk=incident.pk)


def _open(incident: Incident, by: User) -> Incident:
    incident = _locked(incident, by)
    if incident.closed_at:
        raise Conflict.because("incident_closed", "", Text("This incident is already closed."))
    return incident
