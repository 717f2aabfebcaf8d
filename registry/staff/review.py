"""One submission, with everything that is needed to decide it."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from csp.constants import SELF
from csp.decorators import csp
from django import forms
from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.functional import lazy
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.clickjacking import xframe_options_sameorigin

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from beacons.filing import Kind
from registry.records.access_log import log_access
from registry.records.answers.comparing import answered
from registry.records.answers.sections import by_name
from registry.records.assessment import review
from registry.records.casework import attachments
from registry.records.errors import Refused
from registry.records.models import AccessLog, Attachment, Channel, Submission
from registry.records.writing import writing
from registry.shared_pages.answer_rows import answer_sections, changed_sections
from registry.shared_pages.form_errors import show_refusal
from registry.staff.decisions import DECISIONS, Decision
from registry.staff.forms import UPLOADS, one_step
from registry.staff.queue import next_url

MAX_RIVALS_SHOWN = 20


class AttachForm(forms.Form):
    purpose = forms.ChoiceField(
        label=_("What the file is"), choices=Attachment.Purpose.choices, widget=forms.RadioSelect
    )
    upload = forms.FileField(
        label=_("File"),
        help_text=lazy(attachments.what_is_taken, str)(),
        widget=forms.FileInput(UPLOADS),
    )


def _submission(reference: str) -> Submission:
    related = ("filed_by", "decided_by", "holder", "owner", "registration")
    return get_object_or_404(Submission.objects.select_related(*related), reference=reference)


def linked(submission: Submission) -> str:
    url = reverse("staff:submission", args=[submission.reference])
    # Out of the tab order, so that a message does not lengthen the way to the next decision.
    return format_html('<a class="code" href="{}" tabindex="-1">{}</a>', url, submission.reference)


@for_roles(Role.STAFF)
def submission_page(request: UserRequest, reference: str) -> HttpResponse:
    submission = _submission(reference)
    chosen = request.POST.get("decision", "")
    decisions = {
        name: decision(request.POST if name == chosen else None, submission)
        for name, decision in DECISIONS.items()
    }
    form, is_overtaken = decisions.get(chosen), False
    if form and form.is_valid():
        try:
            is_overtaken = not _decide(request, form)
        except Refused as refusal:
            show_refusal(form, refusal)
        if not (is_overtaken or form.errors):
            messages.success(request, with_reference(form.done, submission))
            return redirect(next_url(submission))
        submission = _submission(reference)

    hex_ids = [submission.hex_id]
    log_access(request.user, AccessLog.Action.RECORD, Channel.WEB, query=reference, hex_ids=hex_ids)
    context = _review_context(submission) | {
        "form": form,
        "decisions": decisions,
        "is_overtaken": is_overtaken,
        "version": submission.version,
        "next_url": next_url(submission),
    }
    return render(request, "staff/submission.html", context)


def with_reference(message: Any, submission: Submission) -> str:
    return format_html(str(message) % {"reference": "{}"}, linked(submission))


def _decide(request: UserRequest, form: Decision) -> bool:
    """False if the submission is no longer the one that was on the page."""
    with writing():
        current = Submission.objects.get(pk=form.submission.pk)
        if not current.is_open or request.POST.get("version") != current.version:
            return False
        form.carry_out(request.user)
    return True


def _review_context(submission: Submission) -> dict[str, Any]:
    assessment = review(submission) if submission.is_open else None
    after: Mapping[str, Any] | None
    if assessment:
        findings, proposal = assessment.findings, assessment.proposal
        before, after = proposal.before(), proposal.details
        if before and proposal.target is None:
            # A further ELT is all new; what matters is what it overwrites for the others.
            before = {name: answered(before[name]) for name in ("owner", "aircraft")}
            after = {
                name: {key: by_name(after)[name][key] for key in before[name]} for name in before
            }
    else:
        findings = submission.filed_findings()
        event = submission.events.filter(registration=submission.registration_id or 0).last()
        before, after = (event.before, event.after) if event else (None, None)
    whole = assessment.proposal.details if assessment else submission.details
    is_new = submission.kind == Kind.NEW
    rivals = Submission.objects.open().filter(short_id=submission.short_id)
    return {
        "submission": submission,
        "assessment": assessment,
        "findings": findings,
        "marked": {place for finding in findings for place in finding.positions},
        "changes": changed_sections(before, after) if before else [],
        "sections": answer_sections(submission.answers | whole if is_new else submission.answers),
        "corrections": _corrections(submission),
        "rivals": rivals.exclude(pk=submission.pk).order_by("received_at")[:MAX_RIVALS_SHOWN],
        "files": submission.attachments.order_by("pk"),
    }


def _corrections(submission: Submission) -> list[dict[str, Any]]:
    """Each question that it was returned with, and what its sender then altered or added."""
    versions = [*submission.earlier_versions, {"answers": submission.answers}]
    corrections = []
    for earlier, later in pairwise(versions):
        before, after = earlier["answers"], later["answers"]
        corrections.append(
            {
                "question": earlier["message"],
                "reply": after.get("remarks")
                if after.get("remarks") != before.get("remarks")
                else "",
                "changes": changed_sections(before, after),
            }
        )
    return corrections


@for_roles(Role.STAFF)
def attach_file(request: UserRequest, reference: str) -> HttpResponse:
    submission = _submission(reference)

    def attach(purpose: str, upload: UploadedFile) -> None:
        file = attachments.read_attachment(upload, by=request.user, purpose=purpose)
        attachments.attach(submission, file, by=request.user)

    return one_step(
        request,
        AttachForm,
        attach,
        initial={"purpose": Attachment.Purpose.LICENCE},
        back=reverse("staff:submission", args=[reference]),
        done=_("The file is attached."),
        subject=reference,
        title=_("Attach a file"),
    )


@for_roles(Role.STAFF)
@xframe_options_sameorigin  # the review page shows a PDF in a frame
@csp({"default-src": [SELF], "frame-ancestors": [SELF]})  # type: ignore[arg-type]
def attachment(request: UserRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(attachments.attachments_visible_to(request.user), pk=pk)
    return attachments.attachment_response(file)
