"""Entering a form that came by post, fax or e-mail."""

import hashlib
from typing import Any

from django.contrib import messages
from django.core import signing
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role, User
from beacons.filing import Kind
from registry.records.answers.items import SECTION_TITLES
from registry.records.answers.reading import Answers, read_answers
from registry.records.assessment import Assessment, assess, review
from registry.records.casework.decide import approve
from registry.records.casework.draft_notes import draft_note
from registry.records.casework.owner_choice import standing_choice
from registry.records.casework.submit import file_submission, resubmit
from registry.records.entering.namesakes import named_like
from registry.records.errors import Refused
from registry.records.models import Attachment, Submission
from registry.records.writing import writing
from registry.staff import paper_start
from registry.staff.decisions import Approval
from registry.staff.paper_form import PaperForm
from registry.staff.paper_start import Start
from registry.staff.register import log_record, record_or_404
from registry.staff.review import with_reference

SALT = "staff.paper"


@for_roles(Role.STAFF)
def enter(request: UserRequest) -> HttpResponse:
    return _page(request, Start(_("Enter a paper form")))


@for_roles(Role.STAFF)
def enter_for_record(request: UserRequest, hex_id: str, start: str) -> HttpResponse:
    registration = record_or_404(hex_id)
    known = registration.details()
    if "known" in request.POST:
        # Edits are measured against the record as it was shown, so that they undo no newer entry.
        try:
            known = signing.loads(request.POST["known"], salt=SALT)
        except signing.BadSignature:
            raise BadRequest from None
    else:
        log_record(request, registration)
    begun = paper_start.for_record(known, start)
    signed = signing.dumps(known, salt=SALT, compress=True)
    return _page(request, begun, registration=registration, known=signed)


@for_roles(Role.STAFF)
def correct(request: UserRequest, reference: str) -> HttpResponse:
    submission = get_object_or_404(Submission, reference=reference)
    if request.method != "POST" and not submission.is_open:
        return redirect("staff:submission", reference)
    return _page(request, paper_start.for_correction(submission))


def _page(request: UserRequest, start: Start, **context: object) -> HttpResponse:
    action = request.POST.get("action")
    form = PaperForm(
        submitted(request),
        request.FILES or None,
        by=request.user,
        typed=start.typed(),
        without=start.without,
        initial=start.initial(),
    )
    assessment = None
    if action == "find":
        form.hold()
    elif form.is_valid():
        no_aircraft = form.cleaned_data.get("no_aircraft", False)
        answers = start.answers(form.answers(), no_aircraft=no_aircraft)
        assessment = _assess(form, start, answers, request.user)
        if _must_choose(form, assessment) and not _is_filed(form, answers, request.user):
            asked = _("Say whether the form is from one of these owners, or from a new one.")
            form.add_error("known_owner", asked)
            form.add_findings(f for f in assessment.findings if f.code != "owner_unclear")
        elif action in ("file", "enter"):
            try:
                return _file(request, form, start, answers, and_enter=action == "enter")
            except Refused as refusal:
                form.add_findings(refusal.findings)
        else:
            form.add_findings(assessment.findings)
    context |= {
        "form": form,
        "start": start,
        "titles": SECTION_TITLES,
        "assessment": assessment,
        "cautions": [f for f in assessment.findings if f.level != "error"] if assessment else [],
    }
    return render(request, "staff/paper.html", context)


def _must_choose(form: PaperForm, assessment: Assessment) -> bool:
    """Staff see whom a form joins before it goes into an account or alters a known owner."""
    proposal = assessment.proposal
    if "known_owner" not in form.fields or any(form.owner_choice().values()):
        return False
    if proposal.kind not in (Kind.NEW, Kind.OWNERSHIP_CHANGE) or (
        proposal.target and proposal.owner == proposal.target.owner
    ):
        return False
    if named_like(proposal.answers.get("owner", {})).count() > 1 or proposal.namesakes.differing:
        return True
    joined = proposal.namesakes.only
    return bool(joined and (joined.organisation_id or joined in proposal.changed_rows()))


def _key(form: PaperForm, answers: Answers) -> str:
    return hashlib.sha256(f"{form.cleaned_data['sheet']}{answers}".encode()).hexdigest()


def _is_filed(form: PaperForm, answers: Answers, by: User) -> bool:
    """At a second press of the button, the owner that the first one made is no namesake."""
    return by.submissions.filter(idempotency_key=_key(form, answers)).exists()


def _assess(form: PaperForm, start: Start, answers: Answers, by: User) -> Assessment:
    earlier, choice = start.correcting, form.owner_choice()
    if earlier and not any(choice.values()):
        choice["owner"], choice["new_owner"] = standing_choice(earlier, read_answers(answers)[0])
    files = [*form.attachments, *(earlier.attachments.all() if earlier else ())]
    return assess(
        answers,
        by=by,
        has_licence=any(file.purpose == Attachment.Purpose.LICENCE for file in files),
        received_at=form.cleaned_data.get("received_at"),
        correcting=earlier,
        **choice,
    )


def _file(
    request: UserRequest, form: PaperForm, start: Start, answers: Answers, *, and_enter: bool
) -> HttpResponse:
    """All or nothing: a form that cannot be entered is not left half done in the queue."""
    given, by = form.cleaned_data, request.user
    shared: dict[str, Any] = {
        "by": by,
        "attachments": form.attachments,
        "override_reason": given["override_reason"],
        **form.owner_choice(),
    }
    overtaken: list[str] = []
    with writing():
        if start.correcting:
            submission = resubmit(start.correcting, answers, **shared)
        else:
            submission = file_submission(
                answers,
                channel=given["channel"],
                received_at=given["received_at"],
                idempotency_key=_key(form, answers),
                **shared,
            )
        if and_enter and submission.is_open:
            overtaken = review(submission).proposal.overtaken
            submission = approve(submission, by=by, note=given["note"] or given["override_reason"])
        elif given["note"] and submission.is_open:
            submission = draft_note(submission, by=by, note=given["note"])
    done = _("%(reference)s is filed, and waits in the queue.")
    messages.success(request, with_reference(Approval.done if and_enter else done, submission))
    if overtaken:
        message = _("Some answers were changed after this form arrived. The newer ones were kept.")
        messages.warning(request, message)
    return redirect("staff:submission", submission.reference)
