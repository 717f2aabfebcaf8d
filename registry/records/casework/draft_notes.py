"""Section 6's note, written before the decision."""

from accounts.models import User
from registry.records.models import Submission
from registry.records.writing import remark, require_staff


def draft_note(submission: Submission, *, by: User, note: str) -> Submission:
    """Leave a note on an open submission, for whoever reviews it to keep or change."""
    require_staff(by)
    Submission.objects.open().filter(pk=submission.pk).update(note=remark(note, "note"))
    submission.refresh_from_db()
    return submission
