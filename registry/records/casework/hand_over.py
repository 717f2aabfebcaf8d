"""A workshop or an agent hands a customer's records to the customer's own account."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from accounts.models import User
from registry.records import due
from registry.records.casework.invitations import issue_invitation
from registry.records.models import Owner
from registry.records.writing import clean_answer, writing


def owners_of(user: User) -> QuerySet[Owner]:
    owners = Owner.objects.filter(organisation=user.organisation_id or 0).exclude(name="")
    return owners.order_by("name_key", "pk")


def offer_records(owner: Owner, *, by: User, email: str) -> Owner:
    """Mail a link that takes them. Until it is used, they stay where they are."""
    email = clean_answer("owner.email", email or "@", "email")
    with writing():
        owner = _own(owner, by)
        issue_invitation(owner, email)
    return owner


def withdraw_offer(owner: Owner, *, by: User) -> Owner:
    with writing():
        owner = _own(owner, by)
        void_offers(Owner.objects.filter(pk=owner.pk))
    owner.refresh_from_db()
    return owner


def void_offers(owners: QuerySet[Owner]) -> None:
    for pk in owners.exclude(invitation="").values_list("pk", flat=True):
        due.cancel(pk, due.Job.INVITATION)
    owners.exclude(invitation="").update(invitation="", invited_email="", invited_at=None)


def _own(owner: Owner, by: User) -> Owner:
    current = owners_of(by).filter(pk=owner.pk).first()
    if current is None or not by.is_owner:
        raise PermissionDenied
    return current
