"""Correcting a record, and undoing its latest change."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core import signing
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from beacons.findings import Level
from registry.records.answers.comparing import answered, changed_answers
from registry.records.answers.items import SECTION_TITLES
from registry.records.answers.reading import Answers
from registry.records.answers.sections import Details
from registry.records.casework.corrections import Correction, correct_record, plan_correction
from registry.records.casework.latest_change import latest_change
from registry.records.casework.undo import undo_change
from registry.records.errors import Refused
from registry.records.models import Channel, Registration
from registry.shared_pages.answer_fields import typed_from
from registry.shared_pages.answer_rows import changed_sections
from registry.shared_pages.form_errors import show_refusal
from registry.staff.forms import remark_field
from registry.staff.paper_form import PaperForm, paper_sections
from registry.staff.register import Entry, log_record, record_or_404

SALT = "staff.correction"
FOR_STAFF = _("It is kept in the history, where staff and rescue centres read it.")


class CorrectionForm(PaperForm):
    why = remark_field(_("Reason"), FOR_STAFF, required=False)
    override = forms.BooleanField(
        label=_("I have read these findings, and the correction is right"), required=False
    )

    def __init__(self, request: UserRequest, known: Details) -> None:
        parts = paper_sections()
        without = [*PaperForm.base_fields, *parts["replacement"], *parts["closing"], "kind"]
        super().__init__(
            submitted(request),
            None,
            by=request.user,
            typed=typed_from(known),
            without=[name for name in without if name != "no_aircraft"] + ["hex_id_again"],
            initial={},
        )
        self.known = known

    def changes(self) -> Answers:
        """Only what was edited, so that nothing entered since the page was opened is undone."""
        edited, known = self.answers(), self.known
        typed = {"beacon": "hex_id", "aircraft": "mark"}
        if self.cleaned_data["no_aircraft"] or not answered(edited["aircraft"]):
            edited["aircraft"] = None
        # On a form these two name another ELT or aircraft. Here they are answers like any other.
        naming = {part: edited[part].pop(name) for part, name in typed.items() if edited[part]}
        changes = changed_answers(known, edited)
        del changes["beacon"]["hex_id"]
        for part, value in naming.items():
            if value != dict(known.get(part) or {}).get(typed[part]):  # type: ignore[call-overload]
                changes.setdefault(part, {})[typed[part]] = value
        return changes


def _record(request: UserRequest, hex_id: str) -> Registration:
    """An ID can have several records, and the page may be about an earlier one."""
    newest = record_or_404(hex_id)
    records = Registration.objects.with_details().for_hex(newest.hex_id)
    asked = request.GET.get("registration")
    return next((each for each in records if str(each.pk) == asked), newest)


def _back_to(record: Registration) -> HttpResponse:
    response = redirect("staff:beacon", record.hex_id)
    response["Location"] += f"?registration={record.pk}"
    return response


@for_roles(Role.STAFF)
def correct(request: UserRequest, hex_id: str) -> HttpResponse:
    record = _record(request, hex_id)
    known = record.details()
    if "known" in request.POST:
        try:
            known = signing.loads(request.POST["known"], salt=SALT)
        except signing.BadSignature:
            raise BadRequest from None
    else:
        log_record(request, record)
    form, correction = CorrectionForm(request, known), None
    if form.is_valid():
        given, changes = form.cleaned_data, form.changes()
        try:
            correction = plan_correction(record, changes)
            is_seen = given["override"] or not _objections(correction)
            if request.POST.get("action") == "correct" and is_seen:
                record = correct_record(
                    record,
                    changes,
                    by=request.user,
                    channel=Channel.WEB,
                    reason=given["why"],
                    override=given["override"],
                )
                messages.success(request, _("The record is corrected."))
                return _back_to(record)
        except Refused as refusal:
            if refusal.findings[0].field == "reason":
                form.add_error("why", str(refusal))
            else:
                form.add_findings(refusal.findings)
    others = Registration.objects.live().exclude(pk=record.pk)
    context: dict[str, Any] = {
        "registration": record,
        "form": form,
        "titles": SECTION_TITLES,
        "known": signing.dumps(known, salt=SALT, compress=True),
        "of_owner": others.filter(owner=record.owner_id).count(),
        "on_aircraft": others.filter(aircraft=record.aircraft_id or 0).count(),
    }
    if correction:
        context["changes"] = changed_sections(correction.before, correction.after)
        context["findings"] = _objections(correction)
    return render(request, "staff/correct.html", context)


def _objections(correction: Correction) -> list[Any]:
    return [finding for finding in correction.findings if finding.level is not Level.NOTE]


class UndoForm(forms.Form):
    event = forms.IntegerField(widget=forms.HiddenInput)
    requeue = forms.TypedChoiceField(
        label=_("What becomes of the submission?"),
        choices=[
            ("no", _("Reject it, and tell its sender")),
            ("yes", _("Put it back in the queue, to be decided again")),
        ],
        coerce=lambda answer: answer == "yes",
        initial="no",
        widget=forms.RadioSelect,
    )
    reason = remark_field(_("Reason"), FOR_STAFF)


@for_roles(Role.STAFF)
def undo(request: UserRequest, hex_id: str) -> HttpResponse:
    record = _record(request, hex_id)
    latest = latest_change(record)
    form = UndoForm(submitted(request))
    if not latest.entered:
        del form.fields["requeue"]
    if form.is_valid():
        try:
            undo_change(record, by=request.user, channel=Channel.WEB, **form.cleaned_data)
        except Refused as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, _("The change is undone."))
            return _back_to(record)
    log_record(request, record)
    context = {"registration": record, "form": form, "latest": latest, "entry": Entry(latest.event)}
    return render(request, "staff/undo.html", context)


urlpatterns = [
    path("register/<slug:hex_id>/correct/", correct, name="correct_record"),
    path("register/<slug:hex_id>/undo/", undo, name="undo"),
]
