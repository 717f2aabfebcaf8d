"""Issuing proofs of registration. Drawing them is `registry.documents`' job."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from django.utils import timezone

from accounts.models import User
from registry.records import due
from registry.records.models import Proof, Registration, Submission
from registry.records.models.submissions import new_reference
from registry.records.writing import require_staff, writing
from registry.state import current_state

# A change to any of these makes a proof untrue.
ATTESTED = {"status", "beacon.hex_id", "beacon.type", "owner.name", "aircraft.mark"}


def attested(registration: Registration) -> dict[str, str]:
    return {
        "hex_id": registration.hex_id,
        "mark": registration.aircraft.mark if registration.aircraft else "",
        "type": registration.type,
        "owner_name": registration.owner.name,
    }


def supersede_proof(registration: Registration, at: datetime) -> None:
    registration.proofs.filter(superseded_at=None).update(superseded_at=at)


def issue_proof(registration: Registration, submission: Submission | None) -> None:
    """A new proof supersedes the present one, and is sent."""
    now = timezone.now()
    supersede_proof(registration, now)
    allowed = current_state().proof_deadline
    due_at = (submission.received_at if submission else now) + (allowed or timedelta(0))
    proof = registration.proofs.create(
        reference=submission.reference if submission else new_reference(),
        issued_at=now,
        due_at=due_at,
        **attested(registration),
    )
    due.schedule(due.Job.PROOF, proof.pk)
    if allowed:
        due.schedule(due.Job.PROOF_OVERDUE, proof.pk, due_at)


def current_proof(registration: Registration) -> Proof | None:
    """None once the registration has ended. An imported record gets its proof when first asked."""
    present = registration.proofs.filter(superseded_at=None)
    if not registration.is_live or present.exists():
        return present.first()
    with writing():
        registration = Registration.objects.with_details().get(pk=registration.pk)
        if registration.is_live and not present.exists():
            registration.proofs.create(reference=new_reference(), **attested(registration))
    return present.first()


def mark_posted(proofs: Iterable[Proof], *, by: User) -> int:
    """Record that staff have put these in the post; returns how many were still waiting."""
    require_staff(by)
    waiting = Proof.objects.outstanding().filter(pk__in=[proof.pk for proof in proofs])
    return waiting.update(by_post=True, sent_at=timezone.now())


def mark_mailed(proof_ids: Iterable[int]) -> None:
    Proof.objects.filter(pk__in=proof_ids, sent_at=None).update(
        sent_at=timezone.now(), by_post=False
    )


def send_by_post(proof_ids: Iterable[int]) -> None:
    """Leave these for staff to print: no e-mail can reach their owners."""
    Proof.objects.filter(pk__in=proof_ids, sent_at=None).update(by_post=True)
