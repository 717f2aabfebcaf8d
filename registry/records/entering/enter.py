"""Writes a proposal into the register, with its history and its proof. Call it while `writing`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from typing import TypeVar

from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from beacons.filing import Kind
from beacons.marks import mark_key
from registry.records import due
from registry.records.answers.comparing import differences
from registry.records.answers.reading import Answers, as_filing
from registry.records.answers.remarks import with_remarks
from registry.records.answers.sections import Details, Snapshot, by_name
from registry.records.entering.open_submissions import pass_on_claims, raise_claims, refresh_waiting
from registry.records.entering.proofs import ATTESTED, issue_proof, supersede_proof
from registry.records.entering.proposal import Proposal
from registry.records.models import (
    Aircraft,
    AircraftLink,
    Owner,
    Registration,
    RegistrationEvent,
    Submission,
)
from registry.records.models.register import Reported
from registry.state import current_state

Action = RegistrationEvent.Action
SHARED_KEYS = ("search_text", "word_keys", "address_key", "operator_key")
Row = TypeVar("Row", bound=Reported)


@dataclass(frozen=True)
class Cause:
    """Who changed the register, when and how: what every event of one entry has in common."""

    actor: User | None
    channel: str
    submission: Submission | None = None
    at: datetime = field(default_factory=lambda: timezone.now())
    reason: str = ""  # where staff put a mistake right

    def event(
        self, registration: Registration, action: Action, before: Snapshot | None
    ) -> RegistrationEvent:
        return RegistrationEvent(
            registration=registration,
            owner=registration.owner,
            submission=self.submission,
            action=action,
            actor=self.actor,
            channel=self.channel,
            at=self.at,
            before=before,
            after=registration.snapshot(),
            reason=self.reason,
        )


def enter(proposal: Proposal, cause: Cause) -> Registration:
    target = proposal.target
    if target and proposal.kind is Kind.DEREGISTRATION:
        end(target, cause, proposal.answers["reason"], proposal.answers.get("remarks", ""))
        return target

    before = target.snapshot() if target else None
    if before and target and target.import_notes and proposal.kind is Kind.OWNERSHIP_CHANGE:
        by_name(before)["import_notes"] = (
            target.import_notes
        )  # the sale clears them; an undo needs them
    with sharing(proposal.changed_rows(), cause, except_for=target):
        owner = _save_owner(proposal)
        aircraft = _save_aircraft(proposal, owner)

    if target and proposal.kind is not Kind.NEW:
        registration = target
        is_sale = proposal.kind is Kind.OWNERSHIP_CHANGE
        action = Action.TRANSFERRED if is_sale else Action.CHANGED
        _note_changes(proposal, registration, owner, aircraft)
    else:
        registration = Registration(
            reported_at=proposal.reported_at, entered_at=cause.at, confirmed_at=cause.at
        )
        action = Action.REGISTERED
        if target:  # first, since its successor may have the same ID
            target.status, target.ended_at = Registration.Status.REPLACED, cause.at
            target.save()
    _keep_remarks(proposal, registration, owner)
    _save_registration(proposal, registration, owner, aircraft)

    if target and registration is not target:
        target.replaced_by = registration
        target.save()
        _close(
            Registration.objects.with_details().get(pk=target.pk), Action.REPLACED, before, cause
        )
    cause.event(registration, action, before if registration is target else None).save()
    if action is not Action.CHANGED or _unsettles_proof(before, registration):
        issue_proof(registration, cause.submission)
    if registration is target:
        refresh_waiting(Q(registration=target), except_for=cause.submission)
    if action is Action.TRANSFERRED and cause.submission:
        due.schedule(due.Job.TRANSFERRED, cause.submission.pk)
        pass_on_claims(registration, cause.submission)
    if action is Action.REGISTERED:
        raise_claims(registration, except_for=cause.submission)
    return registration


def _unsettles_proof(before: Snapshot | None, registration: Registration) -> bool:
    return any(change.path in ATTESTED for change in differences(before, registration.details()))


def end(registration: Registration, cause: Cause, reason: str, remarks: str) -> None:
    before = registration.snapshot()
    registration.status, registration.ended_at = Registration.Status.DEREGISTERED, cause.at
    registration.end_reason, registration.end_remarks = reason, remarks
    registration.save()
    _close(registration, Action.DEREGISTERED, before, cause)


def _close(
    registration: Registration, action: Action, before: Snapshot | None, cause: Cause
) -> None:
    registration.set_search_keys(registration.details())
    registration.save()
    supersede_proof(registration, cause.at)
    settle_announced_changes(registration, cause.at)
    cause.event(registration, action, before).save()


@contextmanager
def sharing(
    rows: Sequence[Owner | Aircraft],
    cause: Cause,
    except_for: Registration | Sequence[Registration] | None = None,
    action: Action = Action.CHANGED,
) -> Iterator[None]:
    """Around a change to owners or aircraft: records it on each of the ELTs that share them."""
    if not rows:
        yield
        return
    shared = Q(owner__in=[row.pk for row in rows if isinstance(row, Owner)])
    shared |= Q(aircraft__in=[row.pk for row in rows if isinstance(row, Aircraft)])
    owners = {row if isinstance(row, Owner) else row.owner for row in rows}
    waiting = Q(holder__in=owners) | Q(owner__in=owners)
    waiting |= Q(organisation__in={owner.organisation_id for owner in owners} - {None})
    excepted = [except_for] if isinstance(except_for, Registration) else except_for or ()
    others = Registration.objects.with_details().filter(shared, erased_at=None)
    others = others.exclude(pk__in=[each.pk for each in excepted])
    before = {registration.pk: registration.snapshot() for registration in others}
    yield
    events = []
    for other in others.all():
        event = cause.event(other, action, before[other.pk])
        if event.after == event.before:
            continue
        events.append(event)
        keys = [getattr(other, name) for name in SHARED_KEYS]
        other.set_search_keys(event.after)
        if keys != [getattr(other, name) for name in SHARED_KEYS]:
            other.save(update_fields=SHARED_KEYS)
        if other.is_live and other.owner.name != before[other.pk]["owner"]["name"]:
            issue_proof(other, cause.submission)
    RegistrationEvent.objects.bulk_create(events, batch_size=200)
    refresh_waiting(waiting, except_for=cause.submission)


def _mark_reported(row: Reported, proposal: Proposal) -> None:
    for name in proposal.applied[row.SECTION] if row.pk else ():
        row.mark_reported(name, proposal.time_of(f"{row.SECTION}.{name}"))


def _store(row: Row, proposal: Proposal) -> Row:
    if row.pk and not proposal.applied[row.SECTION]:
        return row
    _mark_reported(row, proposal)
    row.set_answers(by_name(proposal.details)[row.SECTION])
    row.save()
    return row


def _save_owner(proposal: Proposal) -> Owner:
    # A buyer whom the seller named is not of the seller's organisation; it is invited instead.
    is_sold_on = proposal.kind is Kind.OWNERSHIP_CHANGE and proposal.is_from_holder
    organisation_id = None if is_sold_on else proposal.organisation_id
    new = Owner(organisation_id=organisation_id, reported_at=proposal.reported_at)
    return _store(proposal.owner or new, proposal)


def _save_aircraft(proposal: Proposal, owner: Owner) -> Aircraft | None:
    if proposal.details["aircraft"] is None:
        return None
    new = Aircraft(owner=owner, reported_at=proposal.reported_at)
    return _store(proposal.aircraft or new, proposal)


def _note_changes(
    proposal: Proposal, registration: Registration, owner: Owner, aircraft: Aircraft | None
) -> None:
    reported_at, is_sale = proposal.reported_at, owner != registration.owner
    for name, is_given in (
        ("owner", is_sale),
        ("aircraft", aircraft != registration.aircraft),
        ("contacts", is_sale or "contacts" in proposal.applied),
    ):
        if is_given:
            registration.mark_reported(name, reported_at if is_sale else proposal.time_of(name))
    if is_sale:
        registration.battery_reminded_at = None
        # What the seller announced is settled, and is not for the buyer to read.
        settle_announced_changes(registration, timezone.now())
    if is_sale or "contacts" in proposal.applied:
        # Whoever has just given the contacts has confirmed what matters most.
        registration.confirm(reported_at)


def _keep_remarks(proposal: Proposal, registration: Registration, owner: Owner) -> None:
    """They pass to the ELT's successor. Nothing that a seller wrote passes to a buyer."""
    target, is_sale = proposal.target, proposal.kind is Kind.OWNERSHIP_CHANGE
    earlier = target if target and not is_sale and target.owner_id == owner.pk else None
    given = "" if is_sale and proposal.is_from_holder else proposal.answers.get("remarks", "")
    registration.remarks = with_remarks(earlier.remarks if earlier else "", given)
    registration.import_notes = earlier.import_notes if earlier else []


def _save_registration(
    proposal: Proposal, registration: Registration, owner: Owner, aircraft: Aircraft | None
) -> None:
    registration.owner, registration.aircraft = owner, aircraft
    _mark_reported(registration, proposal)
    with rewriting(registration, proposal.details, proposal.answers):
        registration.save()


def settle_announced_changes(registration: Registration, at: datetime) -> None:
    registration.outstanding_changes.filter(closed_at=None).update(closed_at=at)


@contextmanager
def rewriting(
    registration: Registration, details: Details, answers: Answers | None = None
) -> Iterator[None]:
    """Gives a record these details and all that follows from them. Save it inside the block.

    `answers` are those of the form that brought them, which may vouch for the ID.
    """
    filing = as_filing({**(answers or {}), **details})
    registration.note_doubts(current_state().assess(filing), said_miscoded=bool(filing.miscoded))
    registration.set_search_keys(details)
    with taking_answers(registration, details):
        yield


@contextmanager
def taking_answers(registration: Registration, details: Details) -> Iterator[None]:
    """As `rewriting`, for an import, which has asked the rules and made the keys beforehand."""
    linked_before, expiry_before = registration.linked_marks, registration.battery_expires_on
    registration.contacts = details["contacts"]
    registration.set_answers(details["beacon"])
    if registration.battery_expires_on != expiry_before:
        registration.battery_reminded_at = None
    yield
    if registration.linked_marks != linked_before:
        registration.links.all().delete()
        AircraftLink.objects.bulk_create(links_of(registration))


def links_of(registration: Registration) -> list[AircraftLink]:
    return [
        AircraftLink(registration=registration, mark_key=mark_key(mark))
        for mark in registration.linked_marks
    ]
