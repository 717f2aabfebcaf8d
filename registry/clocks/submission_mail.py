"""Mail about a submission: to its filer, to the holder that it concerns, and to staff."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from beacons.filing import Kind, Reason
from registry.clocks import letters
from registry.clocks.letters import Letter, Reader, link, listing, named, write
from registry.records.casework.named_buyers import is_from_named_buyer
from registry.records.models import Proof, Submission
from registry.site.formats import moment

Status = Submission.Status


def _summary(submission: Submission) -> str:
    return f"{submission.reference}: {submission.get_kind_display()}, {named(submission)}"


def _where_to_see(submission: Submission, reader: Reader) -> str:
    return link("owners:submission", submission.reference) if reader.has_account else ""


def receipt(submission: Submission) -> list[Letter]:
    def wording(reader: Reader) -> Iterator[str]:
        yield _("Submission %(reference)s received") % {"reference": submission.reference}
        yield _("We have received your submission. Keep its reference.")
        yield _summary(submission)
        if submission.entry_due_at:
            yield _(
                "The rescue centres can already see it, marked as unverified. We aim to check it "
                "by %(time)s."
            ) % {"time": moment(submission.entry_due_at)}
        else:
            yield _("The rescue centres can already see it, marked as unverified.")
        if submission.late:
            yield _("The change was reported after the deadline, and is recorded as late.")
        if any(finding.code == "licence_missing" for finding in submission.filed_findings()):
            yield _("Please send us a copy of the aircraft's radio licence.")
        yield _where_to_see(submission, reader)

    return write(letters.filer(submission), wording)


def decision(submission: Submission) -> list[Letter]:
    has_proof = Proof.objects.filter(
        registration=submission.registration_id or 0, reference=submission.reference
    ).exists()
    is_sale_by_seller = submission.kind == Kind.OWNERSHIP_CHANGE and not submission.contests
    if submission.status == Status.ENTERED and (has_proof or is_sale_by_seller):
        return []  # the mail with the proof, or the one about the sale, says it

    def wording(reader: Reader) -> Iterator[str]:
        values = {"reference": submission.reference}
        if submission.status == Status.RETURNED:
            yield _("A question about submission %(reference)s") % values
            yield _("We cannot enter your submission until you have answered this:")
        elif submission.status == Status.REJECTED:
            yield _("Submission %(reference)s rejected") % values
            yield _("We have rejected your submission, for this reason:")
        else:
            yield _("Submission %(reference)s entered") % values
            yield _("Your submission has been entered in the register.")
        yield submission.message
        yield _summary(submission)
        is_export = submission.answers.get("reason") == Reason.SOLD_ABROAD
        if submission.status == Status.ENTERED and is_export:
            yield _(
                "Have the ELT recoded for its new country and registered there. Until then its "
                "alerts still lead to you."
            )
        yield _where_to_see(submission, reader)

    is_decided = submission.status in (Status.RETURNED, Status.REJECTED, Status.ENTERED)
    return write(letters.filer(submission), wording) if is_decided else []


def claim(submission: Submission) -> list[Letter]:
    """The holder learns of the claim, and nothing of the claimant."""
    if not (submission.is_open and submission.holder and submission.registration):
        return []
    record = submission.registration
    values = {"beacon": named(record), "reference": submission.reference}

    def to_holder(reader: Reader) -> Iterator[str]:
        yield _("Somebody has claimed your ELT %(beacon)s") % values
        yield (
            _(
                "Somebody has asked to be registered as the holder of your ELT %(beacon)s. If you "
                "have sold it, you need do nothing. Staff will decide."
            )
            % values
        )
        if reader.has_account:
            yield _("If the claim is wrong, object to it now:")
            yield link("owners:beacon", record.hex_id)
        else:
            yield _("If the claim is wrong, contact us now and quote %(reference)s.") % values

    def to_seller(_reader: Reader) -> Iterator[str]:
        # Anybody can type the buyer's name, so the seller still hears of the form.
        yield _("The buyer has sent the form for ELT %(beacon)s") % values
        yield _("It is from the buyer whom you named, so you need do nothing.")
        yield link("owners:beacon", submission.hex_id)

    def to_staff(_reader: Reader) -> Iterator[str]:
        yield _("Tell the holder about claim %(reference)s") % values
        yield (
            _(
                "The holder of ELT %(beacon)s has no e-mail address. Tell them of this claim by "
                "telephone or post before you decide."
            )
            % values
        )
        yield link("staff:submission", submission.reference)

    wording = to_seller if is_from_named_buyer(submission) else to_holder
    return write(letters.holder(submission.holder), wording) or write(letters.staff(), to_staff)


def objection(submission: Submission) -> list[Letter]:
    def wording(_reader: Reader) -> Iterator[str]:
        yield _("Objection to submission %(reference)s") % {"reference": submission.reference}
        yield _("The present holder objects to this claim.")
        yield link("staff:submission", submission.reference)

    return write(letters.staff(), wording)


def transferred(submission: Submission) -> list[Letter]:
    values = {"beacon": submission.hex_id, "reference": submission.reference}

    def wording(_reader: Reader) -> Iterator[str]:
        yield _("ELT %(beacon)s has a new holder") % values
        yield (
            _(
                "ELT %(beacon)s is no longer registered to you, and your contacts will not be rung "
                "for it. If this is wrong, contact us now and quote %(reference)s."
            )
            % values
        )

    return write(letters.holder(submission.holder), wording) if submission.holder else []


def _queue(submissions: Sequence[Submission]) -> str:
    return listing([f"{_summary(one)}: {moment(one.entry_due_at)}" for one in submissions])


def entry_warning(submissions: Sequence[Submission]) -> list[Letter]:
    def wording(_reader: Reader) -> Iterator[str]:
        yield ngettext(
            "%(count)s submission is nearly due",
            "%(count)s submissions are nearly due",
            len(submissions),
        ) % {"count": len(submissions)}
        yield _("To be entered by the time shown:")
        yield _queue(submissions)
        yield link("staff:queue")

    return write(letters.staff(), wording)


def entry_overdue(submissions: Sequence[Submission]) -> list[Letter]:
    def wording(_reader: Reader) -> Iterator[str]:
        yield ngettext(
            "%(count)s submission is overdue", "%(count)s submissions are overdue", len(submissions)
        ) % {"count": len(submissions)}
        yield _("Not entered by the time shown:")
        yield _queue(submissions)
        yield link("staff:queue")

    return write(letters.staff(escalated=True), wording)
