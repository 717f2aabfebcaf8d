"""The work list of discrepancies with the aircraft register."""

import re
from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from beacons.marks import mark_key
from registry.clocks.discrepancy_mail import readers_of, send_letters
from registry.documents.discrepancy_letters import letters_for, letters_response
from registry.records.aircraft import discrepancies as work
from registry.records.aircraft.discrepancies import Mismatch
from registry.records.aircraft.register_loads import load_in_use
from registry.records.errors import Refused
from registry.records.models import AccessLog, Channel, Discrepancy
from registry.records.models.aircraft_register import DiscrepancyQuerySet
from registry.site.forms import page_of
from registry.staff.forms import one_step, remark_field

PAGE_SIZE = 25  # each may be a printed letter, which takes over a megabyte to lay out
MAX_MAILED = 2000
DISMISSED = "dismissed"


class DismissalForm(forms.Form):
    reason = remark_field(_("Reason"), _("Only staff see it."))


def _listed(request: UserRequest) -> DiscrepancyQuerySet:
    rows, tab = work.current_discrepancies(), request.GET.get("show", "")
    rows = rows.filter(dismissed_at__isnull=tab != DISMISSED)
    if tab in Discrepancy.Kind.values:
        rows = rows.filter(kind=tab)
    if key := mark_key(request.GET.get("mark", "")[:40]):
        rows = rows.filter(mark_key__contains=key)
    return rows


@for_roles(Role.STAFF)
def work_list(request: UserRequest) -> HttpResponse:
    if request.method == "POST":
        return _act(request) or redirect(request.get_full_path())
    page = page_of(request, _listed(request).select_related("dismissed_by"), PAGE_SIZE)
    mismatches = work.described(page)
    work.log_shown(mismatches, by=request.user, channel=Channel.WEB)
    counts = dict(Discrepancy.objects.open().values_list("kind").annotate(Count("pk")))
    tabs = [
        ("", _("All"), sum(counts.values())),
        *((kind.value, kind.label, counts.get(kind, 0)) for kind in Discrepancy.Kind),
        (DISMISSED, _("Dismissed"), 0),
    ]
    context = {
        "load": load_in_use(),
        "page": page,
        "rows": [(each, _how_to_write(each)) for each in mismatches],
        "tabs": tabs,
        "tab": request.GET.get("show", ""),
        "search": request.GET.get("mark", "")[:40],
    }
    return render(request, "staff/discrepancies.html", context)


def _how_to_write(mismatch: Mismatch) -> str:
    letters = letters_for([mismatch])
    if any(map(readers_of, letters)):
        return "send"
    return "print" if any(letter.can_be_posted for letter in letters) else ""


def _act(request: UserRequest) -> HttpResponse | None:
    """A row's button gives its own number after the action; the others act on what is ticked."""
    action, _colon, own = request.POST.get("action", "").partition(":")
    keys = [own] if own else request.POST.getlist("ticked")[:PAGE_SIZE]
    rows = _listed(request)
    if action == "send_all":
        action, rows = "send", rows.open().filter(written_at=None)
        chosen = _first_reachable(rows)
    else:
        chosen = work.described(
            rows.filter(pk__in=[k for k in keys if re.fullmatch(r"[0-9]{1,18}", k)])
        )
    if not chosen or action not in ACTIONS:
        messages.info(request, _("Nothing was chosen that is still on this list."))
        return None
    try:
        return ACTIONS[action](request, chosen)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return None


def _first_reachable(rows: QuerySet[Discrepancy]) -> list[Mismatch]:
    """Not those whose form has come, and waits for staff."""
    found: list[Mismatch] = []
    every = list(rows)
    for start in range(0, len(every), 500):
        described = work.described(every[start : start + 500])
        found += [each for each in described if not each.waiting and _how_to_write(each) == "send"]
        if len(found) >= MAX_MAILED:
            break
    return found[:MAX_MAILED]


def _send(request: UserRequest, chosen: list[Mismatch]) -> None:
    sent = send_letters(chosen)
    if sent:
        done = _("Aircraft whose owners are being e-mailed: %(count)s.")
        messages.success(request, done % {"count": len(sent)})
    if rest := len(chosen) - len(sent):
        left = _("Aircraft with no e-mail address, whose letters must be printed: %(count)s.")
        messages.warning(request, left % {"count": rest})


def _print(request: UserRequest, chosen: list[Mismatch]) -> HttpResponse | None:
    letters = letters_for(chosen)
    if lacking := [each.marks() for each in letters if not each.can_be_posted]:
        left = _("No letter is printed for %(marks)s, because no postal address is known.")
        messages.warning(request, left % {"marks": ", ".join(lacking)})
    letters = [each for each in letters if each.can_be_posted]
    if not letters:
        return None
    printed = [mismatch for letter in letters for mismatch in letter.mismatches]
    response = letters_response(letters)
    work.log_shown(printed, by=request.user, channel=Channel.WEB, action=AccessLog.Action.EXPORT)
    work.mark_written(printed)
    return response


def _start_clock(request: UserRequest, chosen: list[Mismatch]) -> None:
    for each in chosen:
        work.start_clock(each.discrepancy, by=request.user)
    messages.success(request, _("The change is recorded as outstanding."))


def _dismiss(request: UserRequest, chosen: list[Mismatch]) -> HttpResponse:
    query = {
        "ticked": [each.discrepancy.pk for each in chosen],
        "show": request.GET.get("show", ""),
    }
    return redirect(reverse("staff:dismiss", query=query))


def _reopen(request: UserRequest, chosen: list[Mismatch]) -> None:
    for each in chosen:
        work.reopen(each.discrepancy, by=request.user)


ACTIONS: dict[str, Callable[[UserRequest, list[Mismatch]], Any]] = {
    "send": _send,
    "print": _print,
    "clock": _start_clock,
    "dismiss": _dismiss,
    "reopen": _reopen,
}


@for_roles(Role.STAFF)
def dismiss(request: UserRequest) -> HttpResponse:
    keys = [key for key in request.GET.getlist("ticked") if re.fullmatch(r"[0-9]{1,18}", key)]
    chosen = list(work.current_discrepancies().open().filter(pk__in=keys[:PAGE_SIZE]))
    back = reverse("staff:discrepancies", query={"show": request.GET.get("show", "")})
    if not chosen:
        messages.info(request, _("Nothing was chosen that is still on this list."))
        return redirect(back)
    return one_step(
        request,
        DismissalForm,
        lambda reason: work.dismiss(chosen, by=request.user, reason=reason),
        back=back,
        done=_("Dismissed until the facts change."),
        subject=", ".join(dict.fromkeys(each.mark for each in chosen)),
        title=_("Dismiss"),
        lead=_("It comes back if the facts change. Rescue centres are still warned."),
    )


urlpatterns = [
    path("discrepancies/", work_list, name="discrepancies"),
    path("discrepancies/dismiss/", dismiss, name="dismiss"),
]
