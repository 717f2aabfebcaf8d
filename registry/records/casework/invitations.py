"""How an owner known from paper, an import or a workshop comes to manage its own records."""

import secrets
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.utils import timezone

from accounts import mail
from accounts.models import Organisation, User
from beacons.filing import Kind
from beacons.text import Text
from registry.records import due
from registry.records.entering.enter import Action, Cause
from registry.records.errors import Conflict, Refused
from registry.records.models import Owner, Registration, RegistrationEvent, Submission
from registry.records.writing import clean_answer, require_staff, writing

INVITATION_LIFETIME = timedelta(days=30)


def invite_owner(owner: Owner, *, by: User, email: str) -> None:
    """Mail a link that claims this owner's records. It voids any earlier link."""
    require_staff(by)
    email = clean_answer("owner.email", email or "@", "email")
    with writing():
        owner.refresh_from_db()
        if owner.organisation and owner.organisation.members.filter(is_active=True).exists():
            message = Text("This owner already has an account.")
            raise Conflict.because("already_claimed", "", message)
        issue_invitation(owner, email)


def issue_invitation(owner: Owner, email: str) -> None:
    owner.invitation, owner.invited_email = secrets.token_urlsafe(32), email
    owner.invited_at = timezone.now()
    owner.save()
    due.schedule(due.Job.INVITATION, owner.pk)


def invited_owner(token: str) -> Owner | None:
    standing = Owner.objects.filter(invited_at__gt=timezone.now() - INVITATION_LIFETIME)
    return standing.exclude(invitation="").filter(invitation=token.replace("\0", "?")).first()


def claim_records(token: str, *, by: User, channel: str) -> Owner:
    if not by.is_owner:
        raise PermissionDenied
    with writing():
        owner = invited_owner(token)
        if owner is None:
            message = Text("This invitation has expired or has been used. Ask for a new one.")
            raise Refused.because("invitation_void", "token", message)
        if owner.organisation_id == by.organisation_id:
            message = Text(
                "These records are in your account already. The link is for their owner."
            )
            raise Conflict.because("already_yours", "token", message)
        _tell_former_account(owner)
        move_owner(owner, by.organisation, Cause(by, channel))
    return owner


def _tell_former_account(owner: Owner) -> None:
    """Written now, while the name is still that account's to read. The outbox is a table too."""
    members = User.objects.filter(organisation=owner.organisation_id or 0, is_active=True)
    for member in members:
        mail.send(
            "handed_over",
            member.email,
            name=owner.name,
            invited=owner.invited_email,
            link=mail.link_to("owners:owners"),
        )


def move_owner(
    owner: Owner, organisation: Organisation | None, cause: Cause, action: Action = Action.CLAIMED
) -> None:
    """With its aircraft, records, history and forms. Call it while `writing`."""
    # The form of a sale speaks of two parties, so it goes only with the one that sent it.
    is_sale = Q(kind=Kind.OWNERSHIP_CHANGE)
    own = Q(owner=owner) & ~is_sale
    own |= Q(holder=owner, kind__in=[Kind.INFORMATION_CHANGE, Kind.DEREGISTRATION])
    forms = Q(organisation=None) & own
    if owner.organisation_id:
        bought = Q(owner=owner, contests=True)
        selling = Q(holder=owner, contests=False, status__in=Submission.OPEN)
        forms |= Q(organisation=owner.organisation_id) & (own | (is_sale & (bought | selling)))
    Submission.objects.filter(forms).update(organisation=organisation)
    owner.organisation, owner.invitation = organisation, ""
    owner.save()
    due.cancel(owner.pk, due.Job.INVITATION)
    RegistrationEvent.objects.bulk_create(
        cause.event(registration, action, registration.snapshot())
        for registration in Registration.objects.with_details().filter(owner=owner)
    )
