"""The findings on a submission: the State's rules, and what only the register can know."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from accounts.models import User
from beacons import DecodeError, decode
from beacons.filing import Kind
from beacons.findings import Finding, Level, errors_in
from beacons.marks import mark_key
from beacons.text import Text
from registry.records.answers.comparing import Details, answered, differences
from registry.records.answers.reading import Answers, as_filing, read_answers
from registry.records.models import Attachment, Owner, Registration, Submission
from registry.records.models.findable import short_id_of
from registry.records.proposal import Proposal, propose
from registry.state import current_state

CLOCK_TOLERANCE = timedelta(minutes=10)
HEX_ID = "beacon.hex_id"
# With one of these there is nothing that could be entered, whatever reason staff give.
INSUPERABLE = {
    "hex_id_unreadable", "invalid", "not_registered", "not_holder", "registration_ended",
    "holder_changed", "mark_missing", "replaces_not_new",
}  # fmt: skip


@dataclass(frozen=True)
class Assessment:
    proposal: Proposal
    findings: list[Finding]
    rival: Registration | None = None  # the live record of an ID that is claimed as new

    @property
    def errors(self) -> list[Finding]:
        return errors_in(self.findings)

    @property
    def can_be_overridden(self) -> bool:
        return is_readable(self.proposal.answers) and not any(
            finding.code in INSUPERABLE for finding in self.errors
        )

    @property
    def needs_note(self) -> bool:
        return any(finding.level is not Level.NOTE for finding in self.findings)


def is_readable(answers: Answers) -> bool:
    try:
        decode(answers["beacon"]["hex_id"])
    except DecodeError:
        return False
    return True


def assess(
    raw: object,
    *,
    by: User,
    has_licence: bool = False,
    received_at: datetime | None = None,
    owner: Owner | None = None,
    correcting: Submission | None = None,
) -> Assessment:
    """What this filer is to be told about these answers. It stores nothing.

    Show an owner the findings alone: the proposal may hold another holder's record.
    """
    if not (by.is_owner or by.is_staff):
        raise PermissionDenied
    answers, unread = read_answers(raw)
    named = answers.get("replaces") if answers["kind"] == Kind.NEW else answers["beacon"]["hex_id"]
    target = _live(named) if named else None
    organisation_id = _organisation_id(by, answers, target, owner, correcting)
    is_stranger = by.is_owner and target is not None and not target.is_held_by(by)
    barred = is_stranger and answers["kind"] != Kind.OWNERSHIP_CHANGE
    proposal = propose(
        answers,
        reported_at=received_at or timezone.now(),
        organisation_id=organisation_id,
        target=None if barred else target,
        owner=owner,
    )
    rival = _rival(proposal)
    findings = [*_about_the_form(proposal), *_about_claims(proposal, rival, correcting)]
    if barred:
        findings.append(_not_holder(answers))
    elif target is None and named:
        findings += _not_registered(answers)
    if is_stranger and not barred:
        findings += _rules_for_a_buyer(proposal)
    else:
        findings += _rules(proposal)
    findings += _about_the_licence(proposal, has_licence)
    # An answer that could not be read is not missing as well.
    faulty = {finding.field for finding in unread}
    findings = unread + [f for f in findings if f.field not in faulty]
    return Assessment(proposal, _most_serious_first(findings), rival)


def review(submission: Submission) -> Assessment:
    """For staff: what approving this open submission would do, against today's register."""
    concerned = submission.registration_id
    target = Registration.objects.with_details().get(pk=concerned) if concerned else None
    if submission.kind == Kind.NEW and submission.contests:
        target = None
    proposal = propose(
        submission.answers,
        reported_at=submission.received_at,
        organisation_id=submission.organisation_id,
        target=target,
        owner=submission.owner,
    )
    rival = _rival(proposal)
    has_licence = submission.attachments.filter(purpose=Attachment.Purpose.LICENCE).exists()
    findings = [
        *(f for f in submission.filed_findings() if f.code in ("doubtful", "replaces_unknown")),
        *_about_the_wait(submission, proposal),
        *_about_claims(proposal, rival, submission),
        *_rules(proposal),
        *_about_the_licence(proposal, has_licence),
    ]
    return Assessment(proposal, _most_serious_first(findings), rival)


def _most_serious_first(findings: list[Finding]) -> list[Finding]:
    return sorted(dict.fromkeys(findings), key=lambda finding: list(Level).index(finding.level))


def _live(hex_id: str) -> Registration | None:
    return Registration.objects.live().with_details().for_hex(hex_id).first()


def _rival(proposal: Proposal) -> Registration | None:
    if proposal.kind is not Kind.NEW:
        return None
    live = _live(proposal.answers["beacon"]["hex_id"])
    return None if live == proposal.target else live


def _organisation_id(
    by: User,
    answers: Answers,
    target: Registration | None,
    owner: Owner | None,
    correcting: Submission | None,
) -> int | None:
    if correcting:
        return correcting.organisation_id
    if by.is_owner:
        return by.organisation_id
    if owner is None and target and answers["kind"] != Kind.OWNERSHIP_CHANGE:
        owner = target.owner
    return owner.organisation_id if owner else None


def _state_findings(answers: Answers, details: Details) -> list[Finding]:
    return current_state().assess(as_filing(answers | details))


def _rules(proposal: Proposal) -> list[Finding]:
    if proposal.kind is Kind.NEW:
        return _state_findings(proposal.answers, proposal.details)
    if proposal.target is None or proposal.kind is Kind.DEREGISTRATION:
        return []
    # A fault that the record already has must not hold up a new telephone number.
    known = set(_state_findings({"kind": proposal.kind}, proposal.target.details()))
    if proposal.kind is Kind.OWNERSHIP_CHANGE:
        known = {finding for finding in known if not _is_personal(finding)}
    return [f for f in _state_findings(proposal.answers, proposal.details) if f not in known]


def _is_personal(finding: Finding) -> bool:
    return finding.field.startswith(("owner", "contacts"))


def _rules_for_a_buyer(proposal: Proposal) -> list[Finding]:
    """Judged on the buyer's own answers, since a finding could quote the holder's record."""
    answers = proposal.answers
    own = {"owner": proposal.details["owner"], "aircraft": answered(answers.get("aircraft"))}
    bare = {"kind": answers["kind"], "beacon": {"hex_id": answers["beacon"]["hex_id"]}}
    known = set(_state_findings(bare, {}))
    return [
        finding
        for finding in _state_findings(answers, own)
        if _is_personal(finding) or (finding not in known and finding.code != "required")
    ]


def _not_holder(answers: Answers) -> Finding:
    return Finding(
        Level.ERROR,
        "not_holder",
        "replaces" if answers["kind"] == Kind.NEW else HEX_ID,
        Text(
            "This hex ID is not registered to your organisation. If you have bought the ELT, "
            "report a change of ownership first."
        ),
    )


def _not_registered(answers: Answers) -> Iterator[Finding]:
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


def _about_the_form(proposal: Proposal) -> Iterator[Finding]:
    answers, kind, target = proposal.answers, proposal.kind, proposal.target
    aircraft = proposal.details["aircraft"]
    if aircraft and not aircraft["mark"]:
        message = Text("Give the aircraft's registration mark, or leave the aircraft out.")
        yield Finding(Level.ERROR, "mark_missing", "aircraft.mark", message)
    if kind is Kind.NEW:
        return
    if not answers["beacon"]["hex_id"]:
        yield Finding(Level.ERROR, "required", HEX_ID, Text("Give the ELT's hex ID."))
    if answers.get("replaces"):
        message = Text("File a replacement as a new registration of the new ELT.")
        yield Finding(Level.ERROR, "replaces_not_new", "replaces", message)
    if not answers.get("changed_at"):
        message = Text("No time was given for the change, so it is taken to have happened now.")
        yield Finding(Level.NOTE, "changed_at_missing", "changed_at", message)
    elif datetime.fromisoformat(answers["changed_at"]) > timezone.now() + CLOCK_TOLERANCE:
        message = Text("This time is in the future. Give the time when the change happened.")
        yield Finding(Level.ERROR, "changed_at_future", "changed_at", message)
    if kind is Kind.DEREGISTRATION and not answers["reason"]:
        message = Text("Say why the ELT is being de-registered.")
        yield Finding(Level.ERROR, "required", "remarks", message)
    if target and kind is Kind.OWNERSHIP_CHANGE and proposal.owner == target.owner:
        message = Text("This owner already holds the ELT. Report a change of information instead.")
        yield Finding(Level.ERROR, "same_owner", "owner.name", message)
    is_bare_change = kind is Kind.INFORMATION_CHANGE and not answers.get("remarks")
    if target and is_bare_change and not differences(target.details(), proposal.details):
        message = Text("These answers are the same as those in the register.")
        yield Finding(Level.NOTE, "nothing_changed", "", message)


def _about_claims(
    proposal: Proposal, rival: Registration | None, own: Submission | None
) -> Iterator[Finding]:
    """These say that an ID or a mark is taken, and never by whom."""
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


def mark_is_anothers(proposal: Proposal) -> bool:
    key = mark_key((proposal.details["aircraft"] or {}).get("mark", ""))
    others = Registration.objects.live().filter(mark_key=key)
    if proposal.owner:
        others = others.exclude(owner=proposal.owner)
    if proposal.organisation_id:
        others = others.exclude(owner__organisation=proposal.organisation_id)
    return bool(key) and others.exists()


def _about_the_wait(submission: Submission, proposal: Proposal) -> Iterator[Finding]:
    """What has happened to the record since the submission came in."""
    target = proposal.target
    if target and not target.is_live:
        message = Text("This registration has ended. Only a new registration brings the ELT back.")
        yield Finding(Level.ERROR, "registration_ended", HEX_ID, message)
    elif (
        target
        and target.owner_id != submission.holder_id
        and (not submission.contests or target.is_newer("owner", submission.received_at))
    ):
        message = Text("The ELT has changed hands since this was filed. Reject or return it.")
        yield Finding(Level.ERROR, "holder_changed", HEX_ID, message)
    for path in proposal.overtaken:
        message = Text("This answer has been changed since, and the newer one will be kept.")
        yield Finding(Level.NOTE, "overtaken", path, message)
    if submission.objected_at:
        message = Text("The present holder objects to this claim.")
        yield Finding(Level.WARNING, "objection", HEX_ID, message)


def _about_the_licence(proposal: Proposal, has_licence: bool) -> Iterator[Finding]:
    state = current_state()
    is_expected = proposal.kind is Kind.OWNERSHIP_CHANGE or (
        proposal.kind is Kind.NEW and proposal.details["aircraft"] is not None
    )
    if state.needs_radio_licence and is_expected and not has_licence:
        message = Text("A copy of the aircraft's radio licence is missing. It can be sent later.")
        yield Finding(Level.WARNING, "licence_missing", "licence", message, str(state.regulation))
