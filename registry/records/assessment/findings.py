"""Gathers the findings on a form as it is filed, and again as staff review it."""

from dataclasses import dataclass
from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from accounts.models import User
from beacons import DecodeError, decode
from beacons.filing import Kind
from beacons.findings import Finding, Level, errors_in
from registry.records.answers.reading import Answers, read_answers
from registry.records.answers.values import fold
from registry.records.assessment.claims import (
    about_a_theft,
    about_claims,
    not_holder,
    not_registered,
)
from registry.records.assessment.consistency import about_the_form, about_the_mark
from registry.records.assessment.life_rafts import about_skipped_numbers
from registry.records.assessment.people import about_other_elts, about_the_owner
from registry.records.assessment.since_filing import about_a_late_form, about_the_wait
from registry.records.assessment.state_rules import about_the_licence, rules, rules_for_a_buyer
from registry.records.entering.open_submissions import proposal_of
from registry.records.entering.proposal import Proposal, propose
from registry.records.entering.report_times import restated
from registry.records.models import Attachment, Owner, Registration, Submission
from registry.records.models.findable import short_id_of
from registry.state import current_state

# With one of these there is nothing that could be entered, whatever reason staff give.
INSUPERABLE = {
    "hex_id_unreadable", "invalid", "not_registered", "not_holder", "registration_ended",
    "holder_changed", "mark_missing", "replaces_not_new", "same_owner", "owner_unclear",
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
    new_owner: bool = False,
) -> Assessment:
    """What this filer is to be told about these answers. It stores nothing.

    Show an owner the findings alone: the proposal may hold another holder's record.
    `owner` is the known owner that the filer chose, and `new_owner` says that it is none of them.
    """
    if not (by.is_owner or by.is_staff):
        raise PermissionDenied
    account = _filing_account(by, correcting)
    if owner and account is not None and owner.organisation_id != account:
        raise PermissionDenied
    answers, unread = read_answers(raw, country=owner.country if owner else "")
    if answers["kind"] not in (Kind.NEW, Kind.OWNERSHIP_CHANGE):
        owner, new_owner = None, False  # these are always the holder's
    named = answers.get("replaces") if answers["kind"] == Kind.NEW else answers["beacon"]["hex_id"]
    target = _live(named) if named else None
    is_stranger = bool(account is not None and target and target.owner.organisation_id != account)
    is_sale = answers["kind"] == Kind.OWNERSHIP_CHANGE
    barred = is_stranger and not is_sale
    if target and not (is_stranger or is_sale) and target.owner.country != current_state().code:
        answers, unread = read_answers(raw, country=target.owner.country)
    proposal = propose(
        answers,
        reported_at=received_at or timezone.now(),
        organisation_id=(
            _paper_account(answers, target, owner, new_owner)
            if account is None
            else account or None
        ),
        target=None if barred else target,
        owner=owner,
        new_owner=new_owner,
        earlier=restated(answers, correcting) if correcting else {},
    )
    rival = _rival(proposal)
    findings = [*about_the_form(proposal), *about_claims(proposal, rival, correcting)]
    if barred:
        findings.append(not_holder(answers))
    elif target is None and named:
        findings += not_registered(answers)
    if not is_stranger:  # these would tell of the holder's record
        findings += [*about_the_mark(proposal), *about_a_late_form(proposal, correcting)]
    findings += rules_for_a_buyer(proposal) if is_stranger and is_sale else rules(proposal)
    findings += [*about_skipped_numbers(proposal), *about_the_licence(proposal, has_licence)]
    findings += about_the_owner(proposal, on_paper=account is None, level=Level.ERROR)
    findings += about_other_elts(proposal, account)
    if by.is_staff:
        findings += about_a_theft(proposal)
    # An answer that could not be read is not missing as well.
    faulty = {finding.field for finding in unread}
    findings = unread + [f for f in findings if f.field not in faulty]
    return Assessment(proposal, _most_serious_first(findings), rival)


def review(submission: Submission) -> Assessment:
    """For staff: what approving this open submission would do, against today's register."""
    proposal = proposal_of(submission)
    rival = _rival(proposal)
    has_licence = submission.attachments.filter(purpose=Attachment.Purpose.LICENCE).exists()
    findings = [
        *(f for f in submission.filed_findings() if f.code in ("doubtful", "replaces_unknown")),
        *about_the_wait(submission, proposal),
        *about_the_mark(proposal),
        *about_claims(proposal, rival, submission),
        *about_a_theft(proposal),
        *about_the_owner(proposal, on_paper=not submission.filed_by.is_owner, level=Level.WARNING),
        *about_other_elts(proposal, None),
        *rules(proposal),
        *about_skipped_numbers(proposal),
        *about_the_licence(proposal, has_licence),
    ]
    return Assessment(proposal, _most_serious_first(findings), rival)


def _most_serious_first(findings: list[Finding]) -> list[Finding]:
    return sorted(dict.fromkeys(findings), key=lambda finding: list(Level).index(finding.level))


def _live(hex_id: str) -> Registration | None:
    live = Registration.objects.live().filter(short_id=short_id_of(hex_id))
    return next(iter(live.select_related("owner", "aircraft")), None)


def _rival(proposal: Proposal) -> Registration | None:
    if proposal.kind is not Kind.NEW:
        return None
    hex_id = proposal.answers["beacon"]["hex_id"]
    others = Registration.objects.live().filter(short_id=short_id_of(hex_id))
    # Nearly always there is none, and asking that costs a fraction of reading a whole record.
    others = others.exclude(pk=proposal.target.pk if proposal.target else 0)
    return _live(hex_id) if others.exists() else None


def _filing_account(by: User, correcting: Submission | None) -> int | None:
    """None for a form on paper. An account's form stays the account's, whoever corrects it."""
    if by.is_owner:
        return by.organisation_id or 0
    return correcting.organisation_id if correcting and correcting.filed_by.is_owner else None


def _paper_account(
    answers: Answers, target: Registration | None, owner: Owner | None, new_owner: bool
) -> int | None:
    """Worked out anew at each correction, which may make it somebody else's form."""
    if target and answers["kind"] == Kind.NEW and not new_owner:
        # A replacement in another name is not the holder's form, nor the holder's to read.
        name = fold(answers.get("owner", {}).get("name", ""))
        owner = owner or (target.owner if name in ("", target.owner.name_key) else None)
    elif target and answers["kind"] in (Kind.INFORMATION_CHANGE, Kind.DEREGISTRATION):
        owner = target.owner
    return owner.organisation_id if owner else None
