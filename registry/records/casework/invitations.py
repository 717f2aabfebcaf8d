"""How an owner known only from paper or an import comes to manage its own records."""

import secrets
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from accounts.models import User
from beacons.filing import Kind
from beacons.text import Text
from registry.records import due
from registry.records.entering.enter import Action, Cause
from registry.records.errors import Conflict, Refused
from registry.records.models import Owner, Registration, RegistrationEvent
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
        owner.organisation, owner.invitation = by.organisation, ""
        owner.save()
        # The form of a sale may speak of the seller, so it does not pass to the buyer.
        papers = owner.submissions.filter(organisation=None).exclude(kind=Kind.OWNERSHIP_CHANGE)
        papers.update(organisation=by.organisation)
        cause = Cause(by, channel)
        RegistrationEvent.objects.bulk_create(
            cause.event(registration, Action.CLAIMED, registration.snapshot())
            for registration in Registration.objects.with_details().filter(owner=owner)
        )
    return owner
