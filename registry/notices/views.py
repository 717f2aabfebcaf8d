"""Pages for notices that have been filed."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from beacons.beacon_tests import Rule
from registry.notices.annex import annex_items, annex_response
from registry.notices.filing import cancel_notice, record_decision
from registry.notices.forms import DecisionForm
from registry.notices.models import Notice
from registry.records.errors import Conflict
from registry.site.forms import page_of


def _visible(request: UserRequest, reference: str) -> Notice:
    return get_object_or_404(Notice.objects.visible_to(request.user), reference=reference)


@for_roles(Role.OWNER, Role.STAFF, Role.RCC)
@require_safe
def notice_list(request: UserRequest) -> HttpResponse:
    notices, now = Notice.objects.visible_to(request.user), timezone.now()
    show = request.GET.get("show", "")
    if show == "past":
        notices = notices.filter(ends_at__lt=now).order_by("-starts_at", "-pk")
    elif show == "awaiting":
        notices = notices.awaiting_approval()
    else:
        show, notices = "", notices.filter(ends_at__gte=now).order_by("starts_at", "pk")
    awaiting = Notice.objects.visible_to(request.user).awaiting_approval().count()
    context = {"page": page_of(request, notices), "show": show, "awaiting": awaiting}
    return render(request, "notices/list.html", context)


@for_roles(Role.OWNER, Role.STAFF, Role.RCC)
@require_safe
def detail(request: UserRequest, reference: str) -> HttpResponse:
    return _show(request, _visible(request, reference), DecisionForm())


def _show(request: UserRequest, notice: Notice, form: DecisionForm) -> HttpResponse:
    context = {
        "notice": notice,
        "items": annex_items(notice),
        # The page already says in its own words that approval is awaited.
        "findings": [each for each in notice.standing_findings if each.code != Rule.MCC_APPROVAL],
        "form": form,
        "zone": "UTC" if request.user.is_rcc else "",
    }
    return render(request, "notices/detail.html", context)


@for_roles(Role.OWNER, Role.STAFF, Role.RCC)
@require_safe
def annex(request: UserRequest, reference: str) -> HttpResponse:
    return annex_response(_visible(request, reference))


@for_roles(Role.STAFF)
@require_POST
def decide(request: UserRequest, reference: str) -> HttpResponse:
    notice, form = _visible(request, reference), DecisionForm(request.POST)
    if not form.is_valid():
        return _show(request, notice, form)
    try:
        record_decision(notice, by=request.user, **form.cleaned_data)
    except Conflict as conflict:
        messages.error(request, str(conflict))
    else:
        messages.success(request, _("The answer is recorded."))
    return redirect(notice)


@for_roles(Role.OWNER, Role.STAFF)
@require_POST
def cancel(request: UserRequest, reference: str) -> HttpResponse:
    notice = _visible(request, reference)
    try:
        cancel_notice(notice, by=request.user)
    except Conflict as conflict:
        messages.error(request, str(conflict))
    else:
        messages.success(request, _("The test is cancelled."))
    return redirect(notice)
