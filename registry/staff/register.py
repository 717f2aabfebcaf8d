"""Searching the register, and reading a record and its history."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.records.access_log import log_access
from registry.records.answers.choices import REASONS
from registry.records.answers.sections import Snapshot
from registry.records.models import (
    AccessLog,
    Channel,
    Note,
    Registration,
    RegistrationEvent,
    StaffTask,
    Submission,
)
from registry.records.models.findable import short_id_of
from registry.records.reports.filters import RegistrationFilter, matching_submissions
from registry.records.reports.history import history_of, record_as_at
from registry.shared_pages.answer_rows import Row, Section, answer_sections, changed_sections
from registry.site.forms import page_of
from registry.staff.forms import MomentField
from registry.state import current_state

MAX_LISTED = 20


class AsAtForm(forms.Form):
    at = MomentField(label=_("Show the record as it stood at"), required=False)


def record_or_404(hex_id: str) -> Registration:
    """The newest registration of the ID, which is the live one if there is one."""
    registration = Registration.objects.with_details().newest_of(hex_id)
    if registration is None:
        raise Http404
    return registration


def log_record(request: UserRequest, registration: Registration) -> None:
    log_access(request.user, AccessLog.Action.RECORD, Channel.WEB, hex_ids=[registration.hex_id])


@for_roles(Role.STAFF)
def search(request: UserRequest) -> HttpResponse:
    found = RegistrationFilter(request.GET, Registration.objects.all())
    # Keys first: sorting and skipping whole joined rows is slow in a large register.
    keys = found.qs if found.is_valid() else found.qs.none()
    page = page_of(request, keys.order_by("-pk").values_list("pk", flat=True))
    records = list(Registration.objects.with_details().filter(pk__in=list(page)).order_by("-pk"))
    waiting = Submission.objects.none()
    if text := found.form.cleaned_data.get("q"):
        waiting = Submission.objects.open().filter(matching_submissions(text))
        shown = [record.hex_id for record in records]
        log_access(request.user, AccessLog.Action.LOOKUP, Channel.WEB, query=text, hex_ids=shown)
    context = {
        "form": found.form,
        "page": page,
        "records": records,
        "waiting": waiting.order_by("received_at")[:MAX_LISTED],
    }
    return render(request, "staff/register.html", context)


@for_roles(Role.STAFF)
def beacon(request: UserRequest, hex_id: str) -> HttpResponse:
    short_id = short_id_of(hex_id)
    filed = Submission.objects.filter(short_id=short_id).order_by("-received_at")
    registrations = list(Registration.objects.with_details().for_hex(hex_id))
    if not registrations:
        if corrected := Registration.objects.newest_of(hex_id):
            return redirect("staff:beacon", corrected.hex_id)
        if only_filed := filed.first():
            return redirect("staff:submission", only_filed.reference)
        raise Http404
    asked = request.GET.get("registration")
    registration = next((each for each in registrations if str(each.pk) == asked), registrations[0])
    log_record(request, registration)
    filed |= registration.submissions.filter(
        short_id__in=registration.former_ids.values("short_id")
    )
    fellows = Registration.objects.live().filter(aircraft=registration.aircraft_id or 0)
    notes = Note.objects.filter(registration__in=registrations).select_related("author")
    organisation = registration.owner.organisation
    context = {
        "registration": registration,
        "is_newest": registration == registrations[0],
        "others": [each for each in registrations if each != registration],
        "predecessors": registration.predecessors.all(),
        "fellows": fellows.exclude(pk=registration.pk)[:MAX_LISTED],
        "sections": answer_sections(registration.details()),
        "submissions": filed[:MAX_LISTED],
        "changes": registration.outstanding_changes.filter(closed_at=None).order_by("due_at"),
        "tasks": StaffTask.objects.open().about(registration).order_by("pk"),
        "notes": notes.order_by("-pk"),
        "proof": registration.proofs.filter(superseded_at=None).first(),
        "has_account": organisation and organisation.members.filter(is_active=True).exists(),
        "needs_approval": current_state().needs_equipment_approval,
    }
    return render(request, "staff/beacon.html", context)


@for_roles(Role.STAFF)
def history(request: UserRequest, hex_id: str) -> HttpResponse:
    registration, form = record_or_404(hex_id), AsAtForm(request.GET)
    at = form.cleaned_data["at"] if form.is_valid() else None
    context: dict[str, Any] = {"registration": registration, "form": form, "at": at}
    if at:
        # A time typed to the minute includes that minute's events; an event's link is exact.
        is_typed = not (at.second or at.microsecond)
        until = at.replace(second=59, microsecond=999_999) if is_typed else at
        if stood := record_as_at(hex_id, until, request.user):
            standing = Section("", _("Registration"), list(_standing(stood).values()))
            context["sections"] = [
                standing,
                *answer_sections(stood | {"reason": "", "remarks": ""}),
            ]
    else:
        page = page_of(request, history_of(hex_id, request.user).reverse(), size=25)
        context |= {"page": page, "entries": [Entry(event) for event in page]}
    log_access(
        request.user,
        AccessLog.Action.HISTORY,
        Channel.WEB,
        query=at.isoformat() if at else "",
        hex_ids=[registration.hex_id],
    )
    return render(request, "staff/history.html", context)


@dataclass(frozen=True)
class Entry:
    event: RegistrationEvent

    def changes(self) -> list[Section]:
        before, after = self.event.before, self.event.after
        if before is None:
            return []
        was, rows = _standing(before), []
        for name, row in _standing(after).items():
            row.before = was[name].value if name in was else ""
            if row.before != row.value:
                rows.append(row)
        standing = [Section("", _("Registration"), rows)] if rows else []
        return standing + changed_sections(before, after)


def _standing(snapshot: Snapshot) -> dict[str, Row]:
    """What a snapshot holds beside the form's answers."""
    approval = dict(Registration.Approval.choices).get(snapshot.get("equipment_approval", ""), "")
    values = {
        "status": (_("Status"), dict(Registration.Status.choices).get(snapshot.get("status", ""))),
        "reason": (_("Reason for de-registration"), REASONS.get(snapshot.get("reason", ""))),
        "remarks": (_("Remarks"), snapshot.get("remarks")),
        "owner_remarks": (_("Owner’s remarks"), snapshot.get("owner_remarks")),
        "replaced_by": (_("Replaced by"), snapshot.get("replaced_by")),
        "approval": (_("Equipment approval"), approval),
        "number": (_("Number of the approval"), snapshot.get("equipment_approval_reference")),
    }
    return {name: Row(label, str(value)) for name, (label, value) in values.items() if value}
