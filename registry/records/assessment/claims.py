"""Who holds or claims the ID and the mark that a form names."""

from collections.abc import Iterator
from datetime import datetime

from beacons import DecodeError, decode
from beacons.filing import Kind, Reason
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.records.answers.reading import Answers
from registry.records.answers.sections import mark_key_in
from registry.records.answers.values import fold
from registry.records.assessment.consistency import HEX_ID
from registry.records.entering.proposal import Proposal
from registry.records.models import Registration, Submission
from registry.records.models.findable import short_id_of
from registry.state import state_zone

STOLEN = "reported_stolen"


def not_holder(answers: Answers) -> Finding:
    return Finding(
        Level.ERROR,
        "not_holder",
        "replaces" if answers["kind"] == Kind.NEW else HEX_ID,
        Text(
            "This hex ID is not registered to your organisation. If you have bought the ELT, "
            "report a change of ownership first."
        ),
    )


def not_registered(answers: Answers) -> Iterator[Finding]:
    if answers["kind"] == Kind.NEW:
        message = Text(
            "The replaced ELT is not in the register, so nothing will be marked as replaced. "
            "Check its hex ID."
        )
        yield Finding(Level.WARNING, "replaces_unknown", "replaces", message)
        return
    try:
        decode(answers["beacon"]["hex_id"])
    except DecodeError as fault:
        yield Finding(Level.ERROR, "hex_id_unreadable", HEX_ID, fault.message)
    else:
        message = Text("No ELT is registered with this hex ID. Check it, or register it as new.")
        yield Finding(Level.ERROR, "not_registered", HEX_ID, message)


def about_claims(
    proposal: Proposal, rival: Registration | None, own: Submission | None
) -> Iterator[Finding]:
    """These say that an ID or a mark is taken, and never by whom outside the account."""
    if proposal.kind not in (Kind.NEW, Kind.OWNERSHIP_CHANGE):
        return
    organisation_id = proposal.organisation_id
    if rival and organisation_id and rival.owner.organisation_id == organisation_id:
        message = Text(
            "This hex ID is already registered to you. Report a change, or name it as the "
            "replaced ELT if its successor has the same ID."
        )
        yield Finding(Level.ERROR, "already_registered", HEX_ID, message)
    elif rival:
        message = Text(
            "This hex ID is already registered. If you have bought the ELT, report a change of "
            "ownership. Otherwise check the ID: staff will have to settle the two claims."
        )
        yield Finding(Level.WARNING, "hex_id_taken", HEX_ID, message)
    if proposal.displaces_holder:
        message = Text("This replaces another holder's ELT. That holder is told, and may object.")
        yield Finding(Level.WARNING, "replaces_anothers", "replaces", message)
    others = Submission.objects.open().filter(
        short_id=short_id_of(proposal.answers["beacon"]["hex_id"]),
        kind__in=[Kind.NEW, Kind.OWNERSHIP_CHANGE],
    )
    if others.exclude(pk=own.pk if own else 0).exists():
        message = Text("Another submission for this hex ID is waiting. Staff will see both.")
        yield Finding(Level.WARNING, "rival_submission", HEX_ID, message)
    if proposal.kind is Kind.NEW and not rival and mark_is_anothers(proposal):
        message = Text(
            "Another holder has an ELT registered on this aircraft. Check the mark. If you have "
            "bought the aircraft, report a change of ownership for that ELT too."
        )
        yield Finding(Level.WARNING, "mark_taken", "aircraft.mark", message)
    elif proposal.kind is Kind.NEW and (other := _other_owner_aboard(proposal)):
        message = Text(
            "This aircraft has an ELT of %(name)s, another owner in this account. Check the mark "
            "and the owner. If it was sold, report a change of ownership for that ELT too.",
            name=other,
        )
        yield Finding(Level.WARNING, "mark_of_other_owner", "aircraft.mark", message)


def _other_owner_aboard(proposal: Proposal) -> str | None:
    """In the filer's own account. A namesake has a warning of its own."""
    key = mark_key_in(proposal.details)
    if not (key and proposal.organisation_id) or proposal.details["beacon"]["rented_out"]:
        return None
    others = (
        Registration.objects.live()
        .filter(mark_key=key, owner__organisation=proposal.organisation_id)
        .exclude(owner__name_key=fold(proposal.details["owner"]["name"]))
        .exclude(owner=proposal.owner.pk if proposal.owner else 0)
        .exclude(pk=proposal.target.pk if proposal.target else 0)
        .exclude(rented_out=True)
    )
    return others.values_list("owner__name", flat=True).first()


def about_a_theft(proposal: Proposal) -> Iterator[Finding]:
    """For staff alone: it would warn a thief, and tell of another's record."""
    if proposal.kind not in (Kind.NEW, Kind.OWNERSHIP_CHANGE):
        return
    short_id = short_id_of(proposal.answers["beacon"]["hex_id"])
    reported = Submission.objects.open().filter(
        short_id=short_id, kind=Kind.DEREGISTRATION, answers__reason=Reason.STOLEN.value
    )
    # A later registration has settled an earlier theft.
    last = Registration.objects.for_hex(short_id).values_list("end_reason", "ended_at").first()
    since = last[1] if last and last[0] == Reason.STOLEN else None
    if since := since or reported.values_list("received_at", flat=True).first():
        yield reported_stolen(since)


def reported_stolen(at: datetime) -> Finding:
    message = Text(
        "This hex ID was reported stolen on %(day)s. Ask the person who reported it before "
        "you enter this.",
        day=at.astimezone(state_zone()).date().isoformat(),
    )
    return Finding(Level.WARNING, STOLEN, HEX_ID, message)


def mark_is_anothers(proposal: Proposal) -> bool:
    key = mark_key_in(proposal.details)
    others = Registration.objects.live().filter(mark_key=key)
    if proposal.owner:
        others = others.exclude(owner=proposal.owner)
    if proposal.organisation_id:
        others = others.exclude(owner__organisation=proposal.organisation_id)
    return bool(key) and others.exists()
