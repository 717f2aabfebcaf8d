"""Filling in a draft, page by page."""

from uuid import UUID, uuid4, uuid5

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from beacons.filing import Kind
from beacons.findings import errors_in
from beacons.rules.miscoding import MISCODED
from registry.language.plb_wording import worded_for
from registry.owners.form.draft_progress import Filling, fingerprint
from registry.owners.form.forms import PageForm, form_for
from registry.owners.form.other_elts import companion_answers, sharing_contacts
from registry.owners.form.page_context import explanation, is_half_typed, page_context
from registry.owners.form.pages import AGAIN, CHECK, LICENCE, MARK, Page
from registry.owners.form.send_draft import send, send_companions
from registry.owners.models import Draft
from registry.records.answers.reading import read_answers
from registry.records.casework.attachments import read_attachment
from registry.records.errors import Refused
from registry.records.models import Submission
from registry.shared_pages.answer_fields import answers_from
from registry.shared_pages.answer_rows import answer_sections

SWITCHES = (Kind.NEW, Kind.OWNERSHIP_CHANGE)
MAX_DRAFTS = 100


def begin(request: UserRequest, draft: Draft, page: str) -> HttpResponse:
    """A new draft is stored when its first page is sent, and once however often that happens."""
    if beginning := request.POST.get("beginning"):
        key = uuid5(UUID(int=request.user.pk), beginning + request.path)
        begun = request.user.drafts.filter(pk=key).first()
        if begun is None:
            draft.key = key
        elif begun.sent_as_id is None:
            draft = begun
    if request.user.drafts.unsent().exclude(pk=draft.key).count() >= MAX_DRAFTS:
        text = _("You have %(limit)s drafts. Send or discard one before you begin another.")
        messages.error(request, text % {"limit": MAX_DRAFTS})
        return redirect("owners:home")
    return _fill_in(request, draft, page)


@for_roles(Role.OWNER)
def resume(request: UserRequest, key: UUID, page: str = "") -> HttpResponse:
    draft = get_object_or_404(request.user.drafts, pk=key)
    if draft.sent_as:
        if request.method == "POST" and page != CHECK:
            text = _("This form had already been sent from another tab, without that last page.")
            messages.warning(request, text)
        return _to_receipt(draft.sent_as)
    if _is_overtaken(draft):
        typed = answer_sections(read_answers(answers_from(draft.typed))[0] | {"kind": draft.kind})
        return render(request, "owners/form/overtaken.html", {"draft": draft, "sections": typed})
    filling = Filling(draft)
    if filling.page(page) is None:
        return redirect(filling.url(filling.next_page()))
    return _fill_in(request, draft, page)


def _is_overtaken(draft: Draft) -> bool:
    """Its suggestions would otherwise come from a record that is now somebody else's."""
    record, sent = draft.registration, draft.correcting
    if record and not (record.is_live and record.is_held_by(draft.user)):
        return True
    return sent is not None and (
        not sent.is_open
        or sent.reported_at > draft.started_at  # a colleague has corrected it since
        or sent.organisation_id != draft.user.organisation_id
    )


@for_roles(Role.OWNER)
@require_POST
def discard(request: UserRequest, key: UUID) -> HttpResponse:
    get_object_or_404(request.user.drafts.unsent(), pk=key).discard()
    messages.success(request, _("The draft has been discarded."))
    return redirect("owners:home")


def _fill_in(request: UserRequest, draft: Draft, name: str) -> HttpResponse:
    filling = Filling(draft)
    with worded_for(filling.beacon_type):
        return _respond(request, filling, name)


def _respond(request: UserRequest, filling: Filling, name: str) -> HttpResponse:
    draft, page = filling.draft, filling.page(name)
    if page is None:
        raise Http404
    if request.method != "POST":
        return _show(request, filling, form_for(page)(filling=filling, page=page))

    form = form_for(page)(request.POST, request.FILES, filling=filling, page=page)
    if request.headers.get("HX-Request") and page.name == "id":
        return _explain(request, filling, form)
    _keep_licence(request, draft, form)
    if page.name == "id" and request.POST.get("switch") in SWITCHES and not draft.correcting:
        draft.kind = request.POST["switch"]
    filling = form.filling = filling.keeping(form.entries())
    if MISCODED in request.POST and filling.may_be_miscoded:
        draft.typed[MISCODED] = "yes"
        draft.typed.pop(AGAIN, None)
        filling = form.filling = Filling(draft)
    draft.keep()

    if "leave" in request.POST and not (request.FILES and LICENCE in form.errors):
        messages.success(request, _("Your draft is saved. Nothing has been sent yet."))
        return redirect("owners:home")
    if "switch" in request.POST:
        return redirect(filling.url(filling.pages[0]))
    if form.is_bound and (response := _go_on(request, filling, page, form)):
        return response
    return _show(request, filling, form)


def _show(request: UserRequest, filling: Filling, form: PageForm) -> HttpResponse:
    page = filling.page(form.page.name) or form.page
    context = page_context(filling, page) | {"form": form}
    if filling.draft.saved_at:
        context["action"] = filling.url(page)
    else:
        context |= {"action": request.path, "beginning": uuid4()}
    return render(request, f"owners/form/{page.name}.html", context)


def _explain(request: UserRequest, filling: Filling, form: PageForm) -> HttpResponse:
    entries = form.entries()
    if is_half_typed(entries[MARK]):
        entries[MARK] = ""
    context = explanation(filling.keeping(entries)) | {"draft": filling.draft, "is_live": True}
    return render(request, "owners/form/explanation.html", context)


def _keep_licence(request: UserRequest, draft: Draft, form: PageForm) -> None:
    if LICENCE not in form.fields or LICENCE in form.errors:
        return
    if upload := form.cleaned_data[LICENCE]:
        try:
            licence = read_attachment(upload, by=request.user, purpose=LICENCE)
        except Refused as refusal:
            form.add_findings(refusal.findings)
            return
        licence.save()
        draft.drop_licence()
        draft.licence = licence


def _go_on(
    request: UserRequest, filling: Filling, page: Page, form: PageForm
) -> HttpResponse | None:
    """None if the page has to be shown again."""
    findings = [finding for finding in filling.findings if form.field_for(finding.field)]
    form.add_findings(findings)
    if page.name == CHECK:
        return _send(request, filling, form)
    # Without JavaScript, this is the first that the owner hears of a doubt about the ID.
    is_unheard = page.name == "id" and fingerprint(findings) not in ("", request.POST.get("seen"))
    if form.errors or (is_unheard and MISCODED not in request.POST):
        return None
    if page.name not in filling.draft.pages_done:
        filling.draft.pages_done.append(page.name)
        filling.draft.keep()
    return redirect(filling.url(filling.next_page()))


def _send(request: UserRequest, filling: Filling, form: PageForm) -> HttpResponse | None:
    if any(not form.field_for(finding.field) for finding in errors_in(filling.findings)):
        form.add_error(None, _("Correct the errors listed below before you send the form."))
    if form.errors:
        return None
    # The draft's own form goes last: until it is sent, a retry finishes the others too.
    companions = companion_answers(filling, form.cleaned_data)
    refusals = send_companions(filling, companions)
    try:
        submission, spread = send(filling, sharing_contacts(filling, form.cleaned_data))
    except Refused as refusal:
        form.add_findings(refusal.findings)
        return None
    for hex_id, reason in refusals.items():
        text = _("Nothing was sent for %(hex_id)s. %(reason)s")
        messages.error(request, text % {"hex_id": hex_id, "reason": reason})
    if count := spread + len(companions) - len(refusals):
        text = ngettext(
            "The same has been sent for %(count)s other ELT.",
            "The same has been sent for %(count)s other ELTs.",
            count,
        )
        messages.success(request, text % {"count": count})
    return _to_receipt(submission)


def _to_receipt(submission: Submission) -> HttpResponse:
    return redirect(reverse("owners:submission", args=[submission.reference], query={"sent": 1}))
