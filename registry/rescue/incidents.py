"""Incidents: the list, each one's page, and what an officer does there."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.db import DatabaseError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.incidents.models import Alert, Incident, Step
from registry.incidents.officer_actions import close_incident, reopen_incident, tick_step
from registry.incidents.situation import Situation
from registry.records.errors import Refused
from registry.records.models import Channel
from registry.rescue.forms import CloseForm, StepForm
from registry.rescue.situations import ShownSituation, position_rows
from registry.site.forms import page_of


@for_roles(Role.RCC)
def incidents(request: UserRequest) -> HttpResponse:
    page = page_of(request, Incident.objects.listed())
    return render(request, "rescue/incidents.html", {"page": page})


@never_cache
@for_roles(Role.RCC)
def incident(request: UserRequest, number: int) -> HttpResponse:
    return _page(request, get_object_or_404(Incident, pk=number), CloseForm())


@require_POST
@for_roles(Role.RCC)
def close(request: UserRequest, number: int) -> HttpResponse:
    incident, form = get_object_or_404(Incident, pk=number), CloseForm(request.POST)
    if form.is_valid():
        with _telling_of_failure(request):
            close_incident(incident, by=request.user, **form.cleaned_data)
            return redirect(incident)
    return _page(request, incident, form)


@require_POST
@for_roles(Role.RCC)
def reopen(request: UserRequest, number: int) -> HttpResponse:
    incident = get_object_or_404(Incident, pk=number)
    with _telling_of_failure(request):
        reopen_incident(incident, by=request.user)
    return redirect(incident)


@require_POST
@for_roles(Role.RCC)
def step(request: UserRequest, number: int) -> HttpResponse:
    incident, form = get_object_or_404(Incident, pk=number), StepForm(request.POST)
    if form.is_valid():
        with _telling_of_failure(request):
            tick_step(incident, by=request.user, **form.cleaned_data)
            return redirect(f"{incident.get_absolute_url()}#checklist")
    return redirect(incident)


@contextmanager
def _telling_of_failure(request: UserRequest) -> Iterator[None]:
    """An error page would take the telephone numbers off the officer's screen."""
    try:
        yield
    except Refused as refusal:
        messages.error(request, str(refusal))
    except DatabaseError:
        messages.error(request, _("This was not saved: the database cannot be written to now."))


def _page(request: UserRequest, incident: Incident, form: CloseForm) -> HttpResponse:
    alerts = incident.alerts.select_related("received_by")
    situation = Situation.of(alerts, by=request.user, channel=Channel.WEB)
    done = incident.steps_done
    context = {
        "incident": incident,
        "view": ShownSituation(situation),
        "steps": [(step, step in done) for step in Step],
        "timeline": _timeline(incident, situation.alerts),
        "form": form,
    }
    return render(request, "rescue/incident.html", context)


def _timeline(incident: Incident, alerts: list[Alert]) -> list[dict[str, Any]]:
    """Newest first."""
    items: list[dict[str, Any]] = [
        {"at": alert.at, "alert": alert, "positions": position_rows(alert.positions)}
        for alert in alerts
    ]
    items += [{"at": entry.at, "entry": entry} for entry in incident.entries.select_related("by")]
    return sorted(items, key=lambda item: item["at"])[::-1]
