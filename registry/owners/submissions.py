"""What the owner has sent: receipts, their status, withdrawing, and a licence sent later."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from beacons.codec import clean_hex
from beacons.filing import Kind
from beacons.findings import Level
from beacons.marks import normalise_mark
from registry.owners.attention import without_licence
from registry.owners.form.forms import licence_field
from registry.owners.form.page_context import authority_section
from registry.owners.refusals import refusals_as_messages, refusals_on
from registry.records.answers.values import clean_line
from registry.records.casework import decide
from registry.records.casework.attachments import (
    attach,
    attachment_response,
    attachments_visible_to,
    read_attachment,
)
from registry.records.models import Attachment, Submission
from registry.shared_pages.answer_rows import answer_sections
from registry.site.forms import page_of
from registry.state import current_state


class SubmissionFilter(forms.Form):
    q = forms.CharField(
        label=_("Reference, hex ID or mark"), required=False, widget=forms.SearchInput
    )
    show = forms.ChoiceField(label=_("Show"), required=False, choices=lambda: _lists())


def _lists() -> list[tuple[str, Any]]:
    lists = [("", _("All submissions")), *Submission.Status.choices]
    if current_state().needs_radio_licence:
        lists.append(("licence", _("Radio licence missing")))
    return lists


class LicenceForm(forms.Form):
    def clean_licence(self) -> object:
        if not self.cleaned_data["licence"]:
            raise forms.ValidationError(_("Choose a file."))
        return self.cleaned_data["licence"]


def _own(request: UserRequest, reference: str) -> Submission:
    return get_object_or_404(Submission.objects.visible_to(request.user), reference=reference)


@for_roles(Role.OWNER)
def submissions(request: UserRequest) -> HttpResponse:
    show, query = request.GET.get("show", ""), clean_line(request.GET.get("q", "")[:1000])
    rows = Submission.objects.visible_to(request.user)
    if show == "licence":
        rows = rows.filter(pk__in=without_licence(request.user))
    elif show in Submission.Status.values:
        rows = rows.filter(status=show)
    if query:
        # Not the search keys, which for a claim are made from the holder's record.
        rows = rows.filter(
            Q(reference__icontains=query)
            | Q(hex_id__contains=clean_hex(query))
            | Q(answers__aircraft__mark=normalise_mark(query))
        )
    context = {
        "page": page_of(request, rows.order_by("-received_at", "-pk")),
        "filter": SubmissionFilter(initial={"q": query, "show": show}),
    }
    return render(request, "owners/submissions.html", context)


@for_roles(Role.OWNER)
def submission(request: UserRequest, reference: str) -> HttpResponse:
    sent = _own(request, reference)
    form = LicenceForm(request.POST, request.FILES) if request.method == "POST" else LicenceForm()
    form.fields["licence"] = licence_field()
    if form.is_valid():
        with refusals_on(form):
            upload, purpose = form.cleaned_data["licence"], Attachment.Purpose.LICENCE
            attach(sent, read_attachment(upload, by=request.user, purpose=purpose), by=request.user)
            messages.success(request, _("The licence has been added."))
            return redirect("owners:submission", reference)
    attachments, record = list(sent.attachments.order_by("pk")), sent.registration
    has_licence = any(each.purpose == Attachment.Purpose.LICENCE for each in attachments)
    context = {
        "submission": sent,
        "is_receipt": "sent" in request.GET and sent.status in ("pending", "entered"),
        "record": record if record and record.is_held_by(request.user) else None,
        "sections": answer_sections(sent.answers, blanks=sent.kind == Kind.INFORMATION_CHANGE),
        "warnings": [
            finding
            for finding in sent.filed_findings()
            if finding.level is Level.WARNING and finding.code != "licence_missing"
        ],
        "attachments": attachments,
        "is_standing": sent.is_open or sent.status == Submission.Status.ENTERED,
        "authority_section": authority_section(),
        "has_licence": has_licence,
        "lacks_licence": not has_licence
        and any(finding["code"] == "licence_missing" for finding in sent.findings),
        "form": form,
    }
    return render(request, "owners/submission.html", context)


@for_roles(Role.OWNER)
@require_POST
def withdraw(request: UserRequest, reference: str) -> HttpResponse:
    with refusals_as_messages(request):
        decide.withdraw(_own(request, reference), by=request.user)
        for draft in request.user.drafts.unsent().filter(correcting__reference=reference):
            draft.discard()
        messages.success(request, _("The submission has been withdrawn."))
    return redirect("owners:submission", reference)


@for_roles(Role.OWNER)
def attachment(request: UserRequest, pk: int) -> HttpResponse:
    return attachment_response(get_object_or_404(attachments_visible_to(request.user), pk=pk))
