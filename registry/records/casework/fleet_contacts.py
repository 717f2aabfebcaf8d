"""Gives many ELTs the contacts of one change, as a fleet needs when its operations desk moves."""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.db.models import Q

from accounts.models import User
from beacons.filing import Kind
from beacons.findings import errors_in
from beacons.text import Text
from registry.records.assessment.state_rules import state_findings
from registry.records.entering.enter import Action, Cause
from registry.records.entering.open_submissions import refresh_waiting
from registry.records.errors import Conflict, Refused
from registry.records.models import Registration, RegistrationEvent, Submission
from registry.records.models.findable import short_id_of
from registry.records.writing import writing

CHANGED_COLUMNS = (
    "contacts", "changes_reported_at", "confirmed_at", "confirmation_asked_at", "search_text",
    "word_keys",
)  # fmt: skip


def spread_contacts(
    submission: Submission, hex_ids: Iterable[str], *, by: User, channel: str
) -> list[Registration]:
    """Enter them at once, with an event for each ELT and no mail; gives those that changed.

    An ELT that the user does not hold, or whose contacts are newer, is left as it is.
    """
    with writing():
        current = Submission.objects.visible_to(by).filter(pk=submission.pk).first()
        if current is None or not by.is_owner:
            raise PermissionDenied
        _check(current)
        contacts = current.answers["contacts"]
        reported_at = current.earlier_times().get("contacts", current.reported_at)
        held = Registration.objects.visible_to(by).live().with_details()
        named = held.filter(short_id__in={short_id_of(hex_id) for hex_id in hex_ids})
        cause, changed, events = Cause(by, channel, current), [], []
        for record in named.order_by("pk"):
            if record.contacts == contacts or record.is_newer("contacts", reported_at):
                continue
            before = record.snapshot()
            record.contacts = contacts
            record.mark_reported("contacts", reported_at)
            record.confirm(reported_at)
            record.set_search_keys(record.details())
            record.save(update_fields=CHANGED_COLUMNS)
            changed.append(record)
            events.append(cause.event(record, Action.CHANGED, before))
        RegistrationEvent.objects.bulk_create(events, batch_size=200)
        refresh_waiting(Q(registration__in=changed))
    return changed


def _check(submission: Submission) -> None:
    stands = submission.is_open or submission.status == Submission.Status.ENTERED
    is_change = submission.kind == Kind.INFORMATION_CHANGE
    if not (stands and is_change and "contacts" in submission.answers):
        message = Text("This submission is not a change of contacts that still stands.")
        raise Conflict.because("no_new_contacts", "", message)
    # A fault that its own record already had did not stop it, but would be new to the others.
    findings = errors_in(state_findings(submission.answers, submission.details))
    if faults := [finding for finding in findings if finding.field.startswith("contacts")]:
        raise Refused(faults)
