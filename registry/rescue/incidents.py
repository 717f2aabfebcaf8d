"""Incidents: the list, and what an officer does on each one's page."""

from collections.abc import Iterator
from contextlib import contextmanager

from django import forms
from django.contrib import messages
from django.db import Error
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from registry.bounded_writes import bounded_write
from registry.incidents import officer_actions
from registry.incidents.filters import IncidentSearch
from registry.incidents.models import Alert, CallResult, Incident
from registry.incidents.position_files import position_file
from registry.language import say
from registry.records.errors import Conflict, Refused
from registry.records.writing import MAX_REMARK_LENGTH
from registry.rescue.incident_forms import CallForm, CloseForm, NoteForm, OpenForm, StepForm
from registry.rescue.incident_page import mark_seen, page, version_of
from registry.rescue.paste_page import address_of
from registry.site.forms import page_of

# Every button sends all the page's boxes. They wait in the session for the page that follows.
_BOXES = (*CloseForm.base_fields, *NoteForm.base_fields)
_TYPED = "typed_in_incident_{}"


@for_roles(Role.RCC)
def incidents(request: UserRequest) -> HttpResponse:
    search = IncidentSearch(request.GET, Incident.objects.listed())
    context = {"form": search.form, "page": page_of(request, search.qs)}
    return render(request, "rescue/incidents.html", context)


@for_roles(Role.RCC)
def open_by_hand(request: UserRequest) -> HttpResponse:
    form = OpenForm(submitted(request), initial=request.GET.dict())
    if form.is_valid():
        with _saving(request, form):
            return redirect(officer_actions.open_incident(by=request.user, **form.cleaned_data))
    return render(request, "rescue/open_incident.html", {"form": form})


@never_cache
@for_roles(Role.RCC)
def incident(request: UserRequest, number: int) -> HttpResponse:
    found = get_object_or_404(Incident, pk=number)
    if "refresh" in request.GET:
        return page(request, found, {"alerts_seen": request.GET["refresh"]})
    return page(request, found, request.session.pop(_TYPED.format(number), {}))


@never_cache
@require_safe
@for_roles(Role.RCC)
def news(request: UserRequest, number: int) -> HttpResponse:
    """Asked every few seconds, so it looks nothing up."""
    return JsonResponse({"version": version_of(get_object_or_404(Incident, pk=number))})


@require_safe
@for_roles(Role.RCC)
def positions(request: UserRequest, number: int, file_format: str) -> HttpResponse:
    return position_file(get_object_or_404(Incident, pk=number), file_format)


@require_POST
@for_roles(Role.RCC)
def note(request: UserRequest, number: int) -> HttpResponse:
    incident, form = get_object_or_404(Incident, pk=number), NoteForm(request.POST)
    if form.is_valid():
        with _saving(request, form):
            officer_actions.add_note(incident, by=request.user, **form.cleaned_data)
            return _back(request, incident, "#log", used=("text",))
    return page(request, incident, _typed(request), form)


@require_POST
@for_roles(Role.RCC)
def call(request: UserRequest, number: int) -> HttpResponse:
    incident = get_object_or_404(Incident, pk=number)
    # A button has one value, and a number must stay out of the address and its logs.
    parts = request.POST.get("call", "").split("|", 3)
    form = CallForm(dict(zip(CallForm.base_fields, parts, strict=False)))
    if form.is_valid():
        with _saving(request):
            entry = officer_actions.log_call(incident, by=request.user, **form.cleaned_data)
            if named := request.POST.get("pasted"):
                return redirect(f"{address_of(named)}#incident-{incident.pk}")
            # The page suggests that answer from the wrong numbers, and this may take one back.
            wrong = incident.entries.filter(phone=entry.phone, result=CallResult.WRONG_NUMBER)
            return _back(request, incident, used=("contacts_accuracy",) if wrong.exists() else ())
    return page(request, incident, _typed(request))


@require_POST
@for_roles(Role.RCC)
def step(request: UserRequest, number: int) -> HttpResponse:
    incident = get_object_or_404(Incident, pk=number)
    form = StepForm(request.GET.dict() | request.POST.dict())
    if form.is_valid():
        with _saving(request):
            officer_actions.tick_step(incident, by=request.user, **form.cleaned_data)
            return _back(request, incident, "#checklist")
    return page(request, incident, _typed(request))


@require_POST
@for_roles(Role.RCC)
def seen(request: UserRequest, number: int) -> HttpResponse:
    """The officer has read as many alerts as the button says."""
    incident = get_object_or_404(Incident, pk=number)
    count = {"alerts_seen": request.POST.get("seen", "")[:9]}
    with _saving(request):
        incident.alerts.filter(unseen=True).update(unseen=False)
        request.session[_TYPED.format(number)] = _typed(request) | count
        return redirect(incident)
    return page(request, incident, _typed(request) | count)


@require_POST
@for_roles(Role.RCC)
def close(request: UserRequest, number: int) -> HttpResponse:
    incident, form = get_object_or_404(Incident, pk=number), CloseForm(request.POST)
    typed = _typed(request)
    if form.is_valid():
        with _saving(request, form):
            officer_actions.close_incident(incident, by=request.user, **form.cleaned_data)
            return _back(request, incident, "#closing", used=tuple(CloseForm.base_fields))
        del typed["alerts_seen"]  # the refusal is shown above whatever is new
    return page(request, get_object_or_404(Incident, pk=number), typed, form)


@require_POST
@for_roles(Role.RCC)
def reopen(request: UserRequest, number: int) -> HttpResponse:
    incident = get_object_or_404(Incident, pk=number)
    with _saving(request):
        officer_actions.reopen_incident(incident, by=request.user)
        return _back(request, incident)
    return page(request, incident, _typed(request))


@require_POST
@for_roles(Role.RCC)
def dismiss(request: UserRequest, number: int) -> HttpResponse:
    """For a message that belongs to no incident, and so has no page to be seen on."""
    mark_seen([get_object_or_404(Alert, pk=number, incident=None)])
    return redirect("rescue:desk")


def _typed(request: UserRequest) -> dict[str, str]:
    given = (name for name in _BOXES if request.POST.get(name) or name == "alerts_seen")
    return {name: request.POST.get(name, "")[: 10 * MAX_REMARK_LENGTH] for name in given}


def _back(
    request: UserRequest, incident: Incident, to: str = "", used: tuple[str, ...] = ()
) -> HttpResponse:
    kept = {name: value for name, value in _typed(request).items() if name not in used}
    request.session[_TYPED.format(incident.pk)] = kept
    return redirect(incident.get_absolute_url() + to)


@contextmanager
def _saving(request: UserRequest, form: forms.Form | None = None) -> Iterator[None]:
    """An error page would take the telephone numbers off the officer's screen."""
    try:
        with bounded_write():
            yield
    except Refused as refusal:
        [finding, *_rest] = refusal.findings
        if form and finding.field in form.fields and not isinstance(refusal, Conflict):
            form.add_error(finding.field, say(finding.message))
        else:
            messages.error(request, str(refusal))
    except Error:
        messages.error(request, _("This was not saved: the database cannot be written to now."))
