"""An owner's aircraft: what each carries, whether that is enough, and its leaving the register."""

from django.contrib import messages
from django.forms import ChoiceField, RadioSelect
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from registry.owners.holdings import fleet
from registry.records.aircraft.carriage import aircraft_visible_to, equipped, fleet_of
from registry.records.aircraft.listing import CARRIAGE_ITEMS, add_aircraft, change_aircraft
from registry.records.answers.items import ITEMS
from registry.records.assessment.people import described
from registry.records.casework.hand_over import owners_of
from registry.records.errors import Refused
from registry.records.models import Channel
from registry.shared_pages.aircraft import aircraft_context, departure_page
from registry.shared_pages.answer_fields import YES_NO, AnswersForm, field_name, typed_from
from registry.site.forms import page_of
from registry.state import current_state

CARRIAGE_PATHS = [f"aircraft.{name}" for name in CARRIAGE_ITEMS]
NEW_PATHS = ["aircraft.mark", "owner.name", "aircraft.manufacturer", "aircraft.model"]


@for_roles(Role.OWNER)
def aircraft_list(request: UserRequest) -> HttpResponse:
    search = request.GET.get("mark", "")
    page = page_of(request, fleet_of(request.user, search))
    context = {
        "page": page,
        "fleet": equipped(page, request.user),
        "search": search,
        "state": current_state(),
    }
    return render(request, "aircraft/owner_list.html", context)


@for_roles(Role.OWNER)
def one_aircraft(request: UserRequest, pk: int) -> HttpResponse:
    context = aircraft_context(request.user, pk)
    context["sold_with"] = fleet(request.user).filter(aircraft=pk).order_by("pk").first()
    return render(request, "aircraft/owner_page.html", context)


@for_roles(Role.OWNER)
def add(request: UserRequest) -> HttpResponse:
    known = {str(owner.pk): owner for owner in owners_of(request.user)}
    typed = {} if known else {"owner.name": str(request.user.organisation)}
    form = _form(request, NEW_PATHS + CARRIAGE_PATHS, typed)
    if known:
        options = [(key, described(owner.answers())) for key, owner in known.items()]
        form.fields["whose"] = ChoiceField(
            label=_("Whose aircraft is it?"),
            choices=[("", _("Somebody else: I will give their details")), *options],
            required=False,
        )
        form.order_fields(["aircraft_mark", "whose"])
    if form.is_valid():
        owner = known.get(form.cleaned_data.get("whose", ""))
        try:
            aircraft = add_aircraft(
                form.answers(), by=request.user, channel=Channel.WEB, owner=owner
            )
        except Refused as refusal:
            form.add_findings(refusal.findings)
        else:
            messages.success(request, _("The aircraft is in your list."))
            return redirect("owners:aircraft", aircraft.pk)
    return render(request, "aircraft/form.html", {"form": form})


@for_roles(Role.OWNER)
def change(request: UserRequest, pk: int) -> HttpResponse:
    aircraft = get_object_or_404(aircraft_visible_to(request.user), pk=pk)
    answers = aircraft.answers()
    typed = typed_from({"aircraft": {name: answers[name] for name in CARRIAGE_ITEMS}})
    form = _form(request, CARRIAGE_PATHS, typed)
    if form.is_valid():
        given = form.answers()["aircraft"]
        try:
            submission = change_aircraft(aircraft, given, by=request.user, channel=Channel.WEB)
        except Refused as refusal:
            form.add_findings(refusal.findings)
        else:
            if submission and submission.is_open:
                filed = _("Filed as %(reference)s. It shows here once staff have entered it.")
                messages.success(request, filed % {"reference": submission.reference})
            else:
                messages.success(request, _("The aircraft’s details are saved."))
            return redirect("owners:aircraft", pk)
    return render(request, "aircraft/form.html", {"form": form, "aircraft": aircraft})


def _form(request: UserRequest, paths: list[str], typed: dict[str, str]) -> AnswersForm:
    if not current_state().has_carriage_rules:
        raise Http404
    form = AnswersForm(submitted(request), paths=paths, typed=typed)
    # This is not the official form, so its item numbers and further languages would be noise.
    for item in map(ITEMS.__getitem__, paths):
        field = form.fields[field_name(item.path)]
        field.label = item.label
        if isinstance(field.widget, RadioSelect):
            field.widget.choices = list((item.options or YES_NO).items())
    return form


@for_roles(Role.OWNER)
def departure(request: UserRequest, pk: int) -> HttpResponse:
    return departure_page(request, pk, aircraft_route="owners:aircraft")


urlpatterns = [
    path("aircraft/", aircraft_list, name="aircraft_list"),
    path("aircraft/add/", add, name="add_aircraft"),
    path("aircraft/<int:pk>/", one_aircraft, name="aircraft"),
    path("aircraft/<int:pk>/change/", change, name="change_aircraft"),
    path("aircraft/<int:pk>/departure/", departure, name="aircraft_departure"),
]
