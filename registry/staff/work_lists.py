"""Work that no submission brings: outstanding changes, tasks, and proofs for the post."""

import re
from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.documents.proof import batch_response
from registry.records.access_log import log_access
from registry.records.casework.announced_changes import call_off_change
from registry.records.casework.record_actions import add_note, close_task
from registry.records.entering.proofs import mark_posted
from registry.records.models import AccessLog, Channel, OutstandingChange, Proof, StaffTask
from registry.records.writing import writing
from registry.site.forms import page_of
from registry.staff.forms import one_step, remark_field

BATCH_SIZE = 20  # a letter takes over a megabyte of the web process's memory to lay out


class CallOffForm(forms.Form):
    text = remark_field(_("Why is no form needed?"), _("This is kept as an internal note."))


class OutcomeForm(forms.Form):
    outcome = remark_field(_("What was done"))


@for_roles(Role.STAFF)
def changes(request: UserRequest) -> HttpResponse:
    outstanding = OutstandingChange.objects.open().select_related(
        "registration__owner", "registration__aircraft"
    )
    page = page_of(request, outstanding.order_by("due_at", "pk"))
    return render(request, "staff/changes.html", {"page": page})


@for_roles(Role.STAFF)
def call_off(request: UserRequest, pk: int) -> HttpResponse:
    change = get_object_or_404(OutstandingChange, pk=pk)

    def call_off_with_note(text: str) -> None:
        with writing():
            call_off_change(change, by=request.user)
            add_note(change.registration, by=request.user, text=text)

    return one_step(
        request,
        CallOffForm,
        call_off_with_note,
        back=reverse("staff:changes"),
        done=_("The change is called off."),
        subject=change.registration.hex_id,
        title=_("Call off the change"),
        lead=change.get_nature_display(),
    )


@for_roles(Role.STAFF)
def tasks(request: UserRequest) -> HttpResponse:
    is_closed = "closed" in request.GET
    if is_closed:
        found = StaffTask.objects.exclude(closed_at=None).order_by("-closed_at", "pk")
    else:
        # A rescue centre's report comes before the thousands that an import can bring.
        found = StaffTask.objects.open().order_by("-cause", "pk")
    page = page_of(request, found.prefetch_related("opened_by", "closed_by"), size=25)
    return render(request, "staff/tasks.html", {"page": page, "is_closed": is_closed})


@for_roles(Role.STAFF)
def close(request: UserRequest, pk: int) -> HttpResponse:
    task = get_object_or_404(StaffTask, pk=pk)
    return one_step(
        request,
        OutcomeForm,
        partial(close_task, task, by=request.user),
        back=reverse("staff:tasks"),
        done=_("The task is closed."),
        subject=task.hex_id,
        title=_("Close the task"),
        lead=task.text or task.get_cause_display(),
    )


def _chosen(sent: QueryDict) -> list[Proof]:
    keys = [key for key in sent.getlist("proof") if re.fullmatch(r"[0-9]{1,18}", key)]
    waiting = Proof.objects.outstanding().filter(pk__in=keys[:BATCH_SIZE])
    return list(waiting.select_related("registration__owner").order_by("due_at", "pk"))


def _none_chosen(request: UserRequest) -> HttpResponse:
    messages.info(request, _("Tick at least one proof that is still waiting."))
    return redirect("staff:proofs")


@for_roles(Role.STAFF)
def proofs(request: UserRequest) -> HttpResponse:
    if request.method == "POST":
        count = mark_posted(_chosen(request.POST), by=request.user)
        if not count:
            return _none_chosen(request)
        messages.success(request, _("Proofs marked as posted: %(count)s.") % {"count": count})
        return redirect("staff:proofs")
    waiting = Proof.objects.outstanding().order_by("-by_post", "due_at", "pk")
    page = page_of(request, waiting.prefetch_related("registration__owner"), size=BATCH_SIZE)
    return render(request, "staff/proofs.html", {"page": page})


@for_roles(Role.STAFF)
@require_POST
def print_proofs(request: UserRequest) -> HttpResponse:
    chosen = _chosen(request.POST)
    if not chosen:
        return _none_chosen(request)
    hex_ids = [proof.hex_id for proof in chosen]
    log_access(request.user, AccessLog.Action.EXPORT, Channel.WEB, hex_ids=hex_ids)
    return batch_response(chosen)
