"""Whether a claim comes from the buyer whom the holder itself has named."""

from collections.abc import Iterator

from django.db.models import Q

from beacons.filing import Kind
from registry.records.answers.values import fold
from registry.records.models import OutstandingChange, Submission


def is_from_named_buyer(claim: Submission) -> bool:
    claimant = claim.details["owner"]
    known_by = {
        fold(claimant["name"]),
        *(claimant[name] for name in ("email", "phone_home", "phone_work")),
        claim.filed_by.email.lower() if claim.filed_by.is_owner else "",
    }
    return any(each and each in known_by for each in _said_of_the_buyer(claim))


def _said_of_the_buyer(claim: Submission) -> Iterator[str]:
    """In the holder's report of a sale, or in its own change of ownership that still waits."""
    account = claim.holder.organisation_id if claim.holder else None
    if account is None:
        return
    sales = OutstandingChange.objects.filter(
        Q(closed_at=None) | Q(submission__status__in=Submission.OPEN),
        registration=claim.registration_id or 0,
        nature=OutstandingChange.Nature.SALE,
        reported_by__organisation=account,
    )
    for sale in sales:
        yield from (fold(sale.buyer_name), sale.buyer_email, sale.buyer_phone)
    transfers = Submission.objects.open().filter(
        registration=claim.registration_id or 0, kind=Kind.OWNERSHIP_CHANGE, organisation=account
    )
    for transfer in transfers:
        buyer = transfer.answers.get("owner", {})
        yield fold(buyer.get("name", ""))
        yield from (buyer.get(name, "") for name in ("email", "phone_home", "phone_work"))
