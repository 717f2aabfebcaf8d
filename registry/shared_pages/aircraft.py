"""An aircraft's page, and the form that says that it has left the register."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, submitted
from accounts.models import User
from registry.records.aircraft.carriage import aircraft_visible_to, equipped
from registry.records.aircraft.departures import DEPARTURE_REASONS, beacons_aboard, record_departure
from registry.records.aircraft.listing import CARRIAGE_ITEMS
from registry.records.answers.display import show
from registry.records.answers.items import SECTIONS
from registry.records.errors import Refused
from registry.records.models import Channel
from registry.shared_pages.form_errors import show_refusal
from registry.site.forms import DateTimeInput
from registry.state import current_state


class DepartureForm(forms.Form):
    mark_optional = True

    reason = forms.ChoiceField(
        label=_("Why has it left?"),
        choices=DEPARTURE_REASONS,
        widget=forms.RadioSelect,
        error_messages={"required": _("Say why the aircraft has left.")},
    )
    left_at = forms.DateTimeField(
        label=_("When did it leave?"),
        help_text=_("Leave this empty if it has just happened."),
        required=False,
        widget=DateTimeInput(),
    )


def aircraft_context(user: User, pk: int) -> dict[str, Any]:
    aircraft = get_object_or_404(aircraft_visible_to(user), pk=pk)
    (entry,) = equipped([aircraft], user)
    items, answers = SECTIONS["aircraft"], aircraft.answers()
    return {
        "aircraft": aircraft,
        "entry": entry,
        "facts": [(items[name].label, show(items[name], answers[name])) for name in CARRIAGE_ITEMS],
        "state": current_state(),
    }


def departure_page(request: UserRequest, pk: int, *, aircraft_route: str) -> HttpResponse:
    aircraft = get_object_or_404(aircraft_visible_to(request.user), pk=pk)
    back = reverse(aircraft_route, args=[pk])
    reported = getattr(aircraft, "departure", None)
    form = DepartureForm(
        submitted(request),
        initial={"reason": reported.reason, "left_at": reported.left_at} if reported else None,
    )
    if form.is_valid():
        try:
            record_departure(aircraft, by=request.user, channel=Channel.WEB, **form.cleaned_data)
        except Refused as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, gettext("Recorded: the aircraft has left the register."))
            return redirect(back)
    aboard = beacons_aboard(aircraft, request.user)
    context = {"aircraft": aircraft, "aboard": aboard, "form": form, "back": back}
    return render(request, "aircraft/departure.html", context)
