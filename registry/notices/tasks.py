import logging

from celery import shared_task
from django.conf import settings
from django.db import transaction
from django.utils import timezone

from registry.notices.annex import annex_attachments
from registry.notices.mail import letter_to_mcc
from registry.notices.models import Notice

logger = logging.getLogger(__name__)


@shared_task(name="notices.send_annexes")
def send_annexes() -> None:
    """Mail each form that is due to the mission control centre. Safe to run twice, or late."""
    due = Notice.objects.filter(annex_due=True)
    if not settings.ELT_MCC_EMAIL:
        return
    for notice in due.order_by("pk"):
        try:
            letter = letter_to_mcc(notice)
            letter.attachments += annex_attachments(notice)  # slow, so outside the transaction
        except Exception:  # it stays due, and the others go
            logger.exception("A notice's form failed.", extra={"notice": notice.pk})
            continue
        with transaction.atomic():
            # Another worker may have been quicker, or the test may have been cancelled.
            if due.filter(pk=notice.pk).update(annex_due=False, annex_sent_at=timezone.now()):
                letter.send()
