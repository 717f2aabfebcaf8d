"""Keeps what a filer said of whose form it is, and what follows when a correction changes that."""

from accounts.models import Role
from beacons.text import Text
from registry.records.answers.reading import Answers
from registry.records.entering.identity import names_another_owner
from registry.records.errors import Refused
from registry.records.models import Attachment, Owner, Submission

Choice = Submission.OwnerChoice
Parties = tuple[int | None, int | None, int | None]


def choose_owner(submission: Submission, owner: Owner | None, new_owner: bool) -> None:
    if owner and new_owner:
        message = Text("Choose a known owner or a new one, but not both.")
        raise Refused.because("invalid", "new_owner", message)
    submission.owner = owner and Owner.objects.get(pk=owner.pk)  # as it is under the lock
    submission.owner_choice = Choice.KNOWN if owner else Choice.NEW if new_owner else ""


def standing_choice(submission: Submission, answers: Answers) -> tuple[Owner | None, bool]:
    """The known owner, and whether it is a new one, for a correction that says neither."""
    before, owner = submission.answers, submission.owner
    given = answers.get("owner", {})
    # The owner that these very details found may have changed them since.
    is_found_again = submission.filed_by.is_owner and given == before.get("owner", {})
    if owner is None or not (submission.owner_choice == Choice.KNOWN or is_found_again):
        return None, submission.owner_choice == Choice.NEW
    is_renamed = given.get("name") != before.get("owner", {}).get("name")
    is_anothers = (
        (is_renamed and names_another_owner(given, owner.answers()))
        or answers["kind"] != before["kind"]
        or (before.get("replaces") and answers.get("replaces") != before["replaces"])
    )
    return None if is_anothers else owner, False


def parties_to(submission: Submission) -> Parties:
    return submission.organisation_id, submission.holder_id, submission.owner_id


def part_from_first_owner(submission: Submission, was_of: Parties) -> None:
    """If a paper form has turned out to be another's, that one must not read what was there."""
    now_of = parties_to(submission)
    is_same_account = was_of[0] is not None and was_of[0] == now_of[0]
    if is_same_account or was_of == now_of:
        return
    for version in submission.earlier_versions:
        version["withheld"] = True
    submission.save(update_fields=["earlier_versions"])
    Attachment.objects.filter(submission=submission, uploaded_by__role=Role.OWNER).update(
        submission=None
    )
