"""Pages that lead from "what test?" to a filed notice."""

from contextlib import suppress
from datetime import datetime

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from beacons.beacon_tests import Case, Kind, Rule, next_slots
from beacons.findings import errors_in
from registry.notices.annex import annex_items
from registry.notices.filing import NEEDED_BY_MCC, check_notice, file_notice
from registry.notices.forms import NoticeForm
from registry.notices.models import KINDS
from registry.records.answers.values import YEARS
from registry.records.errors import Refused
from registry.state import current_state

# Each kind as it is usually done, and what it is for.
USUAL = {
    Kind.SELF_TEST: (
        Case(Kind.SELF_TEST, homing_on=True),
        _("The beacon's own test switch, on a beacon that also sends on 121.5 or 243 MHz."),
    ),
    Kind.COCKPIT: (
        Case(Kind.COCKPIT, homing_on=False),
        _("A real activation with the cockpit switch, after installation or maintenance."),
    ),
    Kind.OPERATIONAL: (
        Case(Kind.OPERATIONAL, homing_on=False),
        _("A transmission for the satellites to detect, as in a rescue exercise."),
    ),
    Kind.OPERATIONAL_UNMODIFIED: (
        Case(Kind.OPERATIONAL_UNMODIFIED, homing_on=True),
        _("A transmission that must keep the real coding or the homing signal."),
    ),
}


@login_not_required
@require_safe
def conditions(request: HttpRequest) -> HttpResponse:
    now = timezone.now()
    cases = [
        {"case": case, "name": KINDS[kind], "purpose": purpose, "slots": next_slots(case, now=now)}
        for kind, (case, purpose) in USUAL.items()
    ]
    context = {"cases": cases, "binding": current_state().test_conditions_bind}
    return render(request, "notices/conditions.html", context)


@for_roles(Role.OWNER, Role.STAFF)
@require_http_methods(["GET", "HEAD", "POST"])
def plan_test(request: UserRequest, kind: str) -> HttpResponse:
    """The form, then its answers to check. The button pressed says which step comes next."""
    if kind not in KINDS:
        raise Http404
    case, _purpose = USUAL[Kind(kind)]
    form = _form(request, case)
    context = {"form": form, "name": KINDS[kind], "binding": current_state().test_conditions_bind}
    if form.is_valid() and "change" not in request.POST:
        answers = form.cleaned_data | {"kind": kind}
        notice, findings = check_notice(answers)
        if "send" in request.POST:
            try:
                notice = file_notice(answers, by=request.user)
            except Refused as refusal:
                findings = refusal.findings
            else:
                messages.success(request, gettext("Your notice is filed."))
                return redirect(notice)
        if not errors_in(findings):
            context |= {"notice": notice, "findings": findings, "items": annex_items(notice)}
            return render(request, "notices/check.html", context)
        form.add_findings(findings)
    slots = next_slots(case, now=timezone.now(), wanted=_wanted_start(form))
    return render(request, "notices/plan.html", context | {"case": case, "slots": slots})


def _form(request: UserRequest, case: Case) -> NoticeForm:
    needed = NEEDED_BY_MCC if case.requires(Rule.MCC_NOTIFIED) else ("location.address",)
    if slot := request.POST.get("slot"):
        # Choosing a slot keeps what was typed, and does not complain of what was not.
        return NoticeForm(initial=request.POST.dict() | {"starts_at": slot}, needed=needed)
    if request.method == "POST":
        return NoticeForm(request.POST, needed=needed)
    initial = {
        "hex_id": request.GET.get("hex_id", ""),
        "homing_on": case.homing_on,
        "duration_seconds": 5 if case.requires(Rule.FIVE_SECONDS) else None,
        "contact_name": request.user.name,
    }
    return NoticeForm(initial=initial, needed=needed)


def _wanted_start(form: NoticeForm) -> datetime | None:
    with suppress(TypeError, ValueError):
        wanted = datetime.fromisoformat(form["starts_at"].value())
        if wanted.year in YEARS:
            return wanted.replace(tzinfo=timezone.get_current_timezone())
    return None
