"""Aircraft that fall short of the carriage rules, exemptions, and aircraft leaving the register."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from registry.records.aircraft.carriage import (
    aircraft_visible_to,
    equipped,
    fleet_of,
    grant_exemption,
    selections,
    withdraw_exemption,
)
from registry.records.errors import Refused
from registry.shared_pages.aircraft import aircraft_context, departure_page
from registry.shared_pages.form_errors import show_refusal
from registry.site.forms import DateInput, page_of
from registry.state import current_state

CARRIAGE_TABS = {"falls_short": _("Falling short"), "exempt": _("With an exemption")}
TABS = {"all": _("All aircraft"), "leaving": _("Reported as gone")}


class ExemptionForm(forms.Form):
    mark_optional = True

    grounds = forms.CharField(
        label=_("Decision and grounds"),
        help_text=_("The owner sees this."),
        widget=forms.Textarea({"rows": 3}),
        error_messages={"required": _("Give the decision’s reference and its grounds.")},
    )
    valid_until = forms.DateField(label=_("Last day"), required=False, widget=DateInput())


@for_roles(Role.STAFF)
def aircraft_list(request: UserRequest) -> HttpResponse:
    tabs = CARRIAGE_TABS | TABS if current_state().has_carriage_rules else TABS
    search, tab = request.GET.get("mark", "")[:200], request.GET.get("show", "")
    if tab not in tabs:
        tab = "all" if search else next(iter(tabs))
    rows = fleet_of(request.user, search)
    page = page_of(request, selections(rows, request.user).get(tab, rows))
    context = {
        "page": page,
        "fleet": equipped(page, request.user),
        "search": search,
        "tabs": tabs,
        "tab": tab,
        "state": current_state(),
    }
    return render(request, "aircraft/staff_list.html", context)


@for_roles(Role.STAFF)
def one_aircraft(request: UserRequest, pk: int) -> HttpResponse:
    context = aircraft_context(request.user, pk)
    aircraft = context["aircraft"]
    form = ExemptionForm(submitted(request))
    if form.is_valid():
        try:
            grant_exemption(aircraft, by=request.user, **form.cleaned_data)
        except Refused as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, gettext("The exemption is recorded."))
            return redirect("staff:aircraft", pk)
    exemptions = aircraft.exemptions.select_related("granted_by").order_by("-pk")
    context |= {"form": form, "exemptions": exemptions}
    return render(request, "aircraft/staff_page.html", context)


@for_roles(Role.STAFF)
@require_POST
def end_exemption(request: UserRequest, pk: int) -> HttpResponse:
    aircraft = get_object_or_404(aircraft_visible_to(request.user), pk=pk)
    try:
        withdraw_exemption(aircraft, by=request.user)
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, gettext("The exemption is withdrawn."))
    return redirect("staff:aircraft", pk)


@for_roles(Role.STAFF)
def departure(request: UserRequest, pk: int) -> HttpResponse:
    return departure_page(request, pk, aircraft_route="staff:aircraft")


urlpatterns = [
    path("aircraft/", aircraft_list, name="aircraft_list"),
    path("aircraft/<int:pk>/", one_aircraft, name="aircraft"),
    path("aircraft/<int:pk>/withdraw-exemption/", end_exemption, name="withdraw_exemption"),
    path("aircraft/<int:pk>/departure/", departure, name="aircraft_departure"),
]
