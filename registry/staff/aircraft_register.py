"""Loading the State's aircraft register in the browser."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from beacons.text import Text
from registry.exchange.aircraft_headers import FIELDS
from registry.exchange.aircraft_sheet import BROWSER_LIMITS, AircraftSheet
from registry.exchange.forms import AUTOMATIC, ENCODINGS
from registry.exchange.forms import UploadForm as SheetForm
from registry.exchange.sheets.lines import Unreadable
from registry.records.access_log import log_access
from registry.records.aircraft import register_loads
from registry.records.errors import Refused
from registry.records.models import AccessLog, AircraftLoad, Channel
from registry.shared_pages.form_errors import show_refusal
from registry.site.forms import DateInput

SAMPLE_ROWS = 5


class UploadForm(SheetForm):
    dated = forms.DateField(
        label=_("Date of the export"),
        help_text=_("Rescue centres see it beside these details. Today, if you leave it empty."),
        required=False,
        widget=DateInput(),
    )
    encoding = forms.ChoiceField(
        label=_("Character encoding"), choices=[AUTOMATIC, *ENCODINGS.items()], required=False
    )


class UseForm(forms.Form):
    accept_smaller = forms.BooleanField(
        label=_("This file is the whole register, although it is much smaller"), required=False
    )


@for_roles(Role.STAFF)
def upload(request: UserRequest) -> HttpResponse:
    form = UploadForm(submitted(request), request.FILES or None, limits=BROWSER_LIMITS)
    if form.is_valid():
        file, given = form.cleaned_data["file"], form.cleaned_data
        try:
            sheet = AircraftSheet(file, BROWSER_LIMITS, given["encoding"])
            load = register_loads.stage(
                sheet.aircraft,
                sheet.report,
                by=request.user,
                file_name=file.name,
                dated=given["dated"],
            )
        except Unreadable as fault:
            form.add_error("encoding" if fault.option == "encoding" else "file", str(fault))
        except Refused as refusal:
            show_refusal(form, refusal)
        else:
            return redirect("staff:aircraft_load", load.pk)
    context = {"form": form, "present": register_loads.load_in_use()}
    return render(request, "staff/aircraft_upload.html", context)


@for_roles(Role.STAFF)
def one_load(request: UserRequest, pk: int) -> HttpResponse:
    load, form = get_object_or_404(AircraftLoad, pk=pk), UseForm(submitted(request))
    if "discard" in request.POST:
        register_loads.discard(load)
        return redirect("staff:load_aircraft")
    if form.is_valid():
        try:
            register_loads.put_in_use(
                load, by=request.user, channel=Channel.WEB, **form.cleaned_data
            )
        except Refused as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, _("The aircraft register is loaded and compared."))
            return redirect("staff:discrepancies")
    sample, columns = load.aircraft.order_by("pk")[:SAMPLE_ROWS], load.report["columns"]
    marks = [each.mark for each in sample]
    log_access(
        request.user, AccessLog.Action.RECORD, Channel.WEB, query="aircraft register", hex_ids=marks
    )
    context = {
        "form": form,
        "load": load,
        "preview": register_loads.preview_of(load),
        "sample": sample,
        "used": [(each["header"], FIELDS[each["field"]]) for each in columns if each["field"]],
        "unused": [each["header"] for each in columns if not each["field"]],
        "notes": [
            note | {"message": Text.from_json(note["message"])} for note in load.report["notes"]
        ],
    }
    return render(request, "staff/aircraft_load.html", context)


urlpatterns = [
    path("discrepancies/load/", upload, name="load_aircraft"),
    path("discrepancies/load/<int:pk>/", one_load, name="aircraft_load"),
]
