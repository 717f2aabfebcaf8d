"""Approving many submissions from one page."""

from django import forms
from django.contrib import messages
from django.db.models import Count, Min
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from registry.records.access_log import log_access
from registry.records.casework.batch_approval import MAX_BATCH, approve_many, triage
from registry.records.errors import Refused
from registry.records.models import AccessLog, Channel, Submission
from registry.shared_pages.answer_rows import changed_sections
from registry.shared_pages.form_errors import show_refusal
from registry.site.forms import page_of

MAX_REFUSALS_SHOWN = 10


class BatchForm(forms.Form):
    note = forms.CharField(
        label=_("Note for section 6"),
        help_text=_("It goes on each of them, and is needed if a licence is missing."),
        required=False,
        max_length=4000,
    )


@for_roles(Role.STAFF)
def approve_batch(request: UserRequest) -> HttpResponse:
    form, ticked = BatchForm(submitted(request)), request.POST.getlist("reference")
    waiting = Submission.objects.queue()
    senders = (
        waiting.order_by()
        .values("filed_by", "filed_by__name", "filed_by__email")
        .annotate(count=Count("pk"), first=Min("received_at"))
        .order_by("-count", "first")[:12]
    )
    sender = next((s for s in senders if str(s["filed_by"]) == request.GET.get("from")), None)
    page = page_of(
        request, waiting.filter(filed_by=sender["filed_by"]) if sender else waiting, MAX_BATCH
    )
    rows = [triage(submission) for submission in page]
    if form.is_valid():
        note = form.cleaned_data["note"]
        if not ticked:
            form.add_error(None, _("Tick at least one submission."))
        elif not note and any(r.lacks_licence and r.submission.reference in ticked for r in rows):
            form.add_error("note", _("Say why they are approved without a licence."))
        else:
            try:
                return _approve(request, ticked, note)
            except Refused as refusal:
                show_refusal(form, refusal)
    shown = [submission.hex_id for submission in page]
    log_access(request.user, AccessLog.Action.RECORD, Channel.WEB, hex_ids=shown)
    clean = [row for row in rows if not row.concerns]
    context = {
        "form": form,
        "page": page,
        "senders": senders,
        "sender": sender,
        "doubtful": [row for row in rows if row.concerns],
        "clean": [(row, changed_sections(*row.overwrites)) for row in clean],
        "unlicensed": sum(row.lacks_licence for row in clean),
        "ticked": ticked,
    }
    return render(request, "staff/batch_approval.html", context)


def _approve(request: UserRequest, references: list[str], note: str) -> HttpResponse:
    batch = approve_many(references, by=request.user, note=note)
    done = _("Submissions entered in the register: %(count)s.")
    messages.success(request, done % {"count": len(batch.entered)})
    if batch.left:
        messages.warning(request, _("Not entered: %(count)s.") % {"count": len(batch.left)})
    for reference, why in list(batch.left.items())[:MAX_REFUSALS_SHOWN]:
        messages.warning(request, f"{reference[:13]}: {why}")
    return redirect("staff:queue")
