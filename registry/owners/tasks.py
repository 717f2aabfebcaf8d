from celery import shared_task

from registry.owners.models import Draft
from registry.records.privacy.retention import cutoff


@shared_task(name="owners.discard_expired_drafts")
def discard_expired_drafts() -> None:
    """A draft holds personal data, and once sent it ties its user to the submission."""
    for draft in Draft.objects.filter(saved_at__lte=cutoff()):
        draft.discard()
