"""The holder's list of life rafts and PLBs, and of the aircraft that each is in."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from beacons.filing import BeaconType
from beacons.marks import mark_key
from registry.records.aircraft.carriage import fleet_of
from registry.records.aircraft.portables import marks_of, place_beacon, portables_of
from registry.records.answers.items import ITEMS
from registry.records.answers.values import fold
from registry.records.assessment.people import NOBODY_LEFT
from registry.records.errors import Refused
from registry.records.models import AircraftLink, Channel, Registration
from registry.records.models.findable import short_id_of
from registry.shared_pages.form_errors import show_refusal
from registry.site.forms import CodeInput, page_of
from registry.state import current_state

MAX_MARKS_OFFERED = 1_000


class PlaceForm(forms.Form):
    mark_optional = True

    marks = forms.CharField(
        label=_("Aircraft that it is in"),
        help_text=_("Its registration mark. Leave this empty if the raft is in no aircraft."),
        required=False,
        widget=CodeInput({"list": "own-marks"}),
    )
    whereabouts = forms.CharField(
        label=ITEMS["beacon.whereabouts"].label,
        help_text=_("Such as a store, a life raft or a borrower. The rescue centre sees this."),
        required=False,
    )
    rented_out = forms.BooleanField(label=_("It is rented out"), required=False)

    def __init__(self, data: Any, beacon: Registration) -> None:
        initial = {
            "marks": ", ".join(marks_of(beacon)),
            "whereabouts": beacon.whereabouts,
            "rented_out": beacon.rented_out,
        }
        super().__init__(data, initial=initial)
        if beacon.type == BeaconType.PERSONAL:
            self.fields["marks"].label = _("Aircraft that carry it")
            self.fields["marks"].help_text = _(
                "Their registration marks, with commas between them. Delete the mark of an "
                "aircraft in which it is no longer used."
            )
        else:
            del self.fields["rented_out"]
            self.initial["marks"] = ""  # the list moves a raft; this page puts it in store

    def details(self) -> dict[str, Any]:
        """The list's one-step move sends the mark alone."""
        if "whereabouts" not in self.data:
            return {}
        return {name: value for name, value in self.cleaned_data.items() if name != "marks"}


def _own_marks(request: UserRequest) -> list[str]:
    return list(fleet_of(request.user).values_list("mark", flat=True)[:MAX_MARKS_OFFERED])


@for_roles(Role.OWNER)
def portables(request: UserRequest) -> HttpResponse:
    if not current_state().portable_types:
        raise Http404
    rows, search = portables_of(request.user), request.GET.get("q", "")
    if search:
        key = mark_key(search)
        linked = AircraftLink.objects.filter(mark_key=key).values("registration")
        found = Q(search_text__contains=key.lower()) | Q(search_text__contains=fold(search))
        rows = rows.filter(found | Q(pk__in=linked))
    page = page_of(request, rows)
    context = {
        "page": page,
        "rows": [(beacon, marks_of(beacon)) for beacon in page],
        "search": search,
        "own_marks": _own_marks(request),
        "state": current_state(),
    }
    return render(request, "aircraft/portables.html", context)


@for_roles(Role.OWNER)
def place(request: UserRequest, hex_id: str) -> HttpResponse:
    beacon = get_object_or_404(portables_of(request.user), short_id=short_id_of(hex_id))
    form = PlaceForm(submitted(request), beacon)
    if form.is_valid():
        marks, details = form.cleaned_data["marks"], form.details()
        try:
            submission = place_beacon(
                beacon, by=request.user, channel=Channel.WEB, marks=marks, details=details
            )
        except Refused as refusal:
            show_refusal(form, refusal)
        else:
            if any(each.code == NOBODY_LEFT for each in submission.filed_findings()):
                return redirect("owners:submission", submission.reference)  # which says why
            if submission.is_open:
                said = gettext(
                    "Filed as %(reference)s. Another holder has a beacon on that aircraft, so "
                    "staff will check it first."
                )
            else:
                said = gettext("Saved. The rescue centre now sees where %(hex_id)s is.")
            values = {"reference": submission.reference, "hex_id": beacon.hex_id}
            messages.success(request, said % values)
            return redirect(reverse("owners:portables", query=request.GET))
    context = {"beacon": beacon, "form": form, "own_marks": _own_marks(request)}
    return render(request, "aircraft/place.html", context)


urlpatterns = [
    path("aircraft/rafts-and-plbs/", portables, name="portables"),
    path("aircraft/rafts-and-plbs/<slug:hex_id>/", place, name="place_beacon"),
]
