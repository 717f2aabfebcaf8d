"""The ways into the form, each starting from what is already known."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from beacons.codec import clean_hex
from beacons.filing import Kind
from registry.owners.form.draft_progress import Filling
from registry.owners.form.pages import HEX_ID, NO_AIRCRAFT
from registry.owners.form.views import begin
from registry.owners.form.whose import WHOSE, as_filed
from registry.owners.holdings import live_record
from registry.owners.models import Draft
from registry.records.answers.choices import REASONS
from registry.records.answers.values import clean_line
from registry.records.models import Submission
from registry.shared_pages.answer_fields import typed_from


@for_roles(Role.OWNER)
def register(request: UserRequest, kind: Kind = Kind.NEW) -> HttpResponse:
    typed = {HEX_ID: clean_hex(clean_line(request.GET.get("hex_id", "")))}
    return begin(request, Draft(user=request.user, kind=kind, typed=typed), "id")


@for_roles(Role.OWNER)
def replace(request: UserRequest, hex_id: str) -> HttpResponse:
    typed = {"replaces": live_record(request.user, hex_id).hex_id}
    return begin(request, Draft(user=request.user, kind=Kind.NEW, typed=typed), "id")


@for_roles(Role.OWNER)
def change(request: UserRequest, hex_id: str, kind: Kind, page: str) -> HttpResponse:
    draft = Draft(user=request.user, kind=kind, registration=live_record(request.user, hex_id))
    if kind is Kind.DEREGISTRATION and request.GET.get("reason") in REASONS:
        draft.typed["reason"] = request.GET["reason"]
    return begin(request, draft, page)


@for_roles(Role.OWNER)
@require_POST
def correct(request: UserRequest, reference: str) -> HttpResponse:
    submission = get_object_or_404(Submission.objects.visible_to(request.user), reference=reference)
    if not submission.is_open:
        messages.error(
            request, _("This submission has been dealt with, so it cannot be corrected.")
        )
        return redirect("owners:submission", reference)
    drafts = request.user.drafts.unsent().filter(correcting=submission)
    if begun := drafts.filter(started_at__gte=submission.reported_at).first():
        return redirect(begun)
    is_about_own = submission.kind != Kind.NEW and not submission.contests
    answers = submission.answers
    draft = Draft(
        user=request.user,
        kind=submission.kind,
        registration=submission.registration if is_about_own else None,
        correcting=submission,
        typed=typed_from(answers),
    )
    if "aircraft" in answers or not (submission.registration or answers.get("replaces")):
        draft.typed[NO_AIRCRAFT] = answers.get("aircraft") is None
    if not is_about_own:
        draft.typed[WHOSE] = as_filed(submission)
    draft.pages_done = [page.name for page in Filling(draft).pages]
    draft.save()
    return redirect(draft)
