"""Importing and exporting in the browser: the same pages for staff and for owners."""

from contextlib import suppress
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.db.models import Q
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from registry.exchange import jobs
from registry.exchange.exporting import export_response, template_response
from registry.exchange.forms import OptionsForm, UploadForm
from registry.exchange.models import IN_FILE_ORDER, KEPT_FOR, Import, RowReport
from registry.exchange.samples import sample_cards
from registry.exchange.sheets.xls_reading import XLS_SHOWS_LESS
from registry.exchange.table import limits_for
from registry.records.bulk.rows import Outcome
from registry.records.errors import Conflict, Refused
from registry.records.models import Channel, Registration
from registry.records.reports.filters import RegistrationFilter
from registry.site.forms import page_of

for_importers = for_roles(Role.OWNER, Role.STAFF)
with_form = require_http_methods(["GET", "HEAD", "POST"])
SHOWN = {
    "returned": Q(outcome=Outcome.RETURNED),
    "flagged": Q(flagged=True),
    "ended": Q(ending=RowReport.Ending.ENDED),
    "perhaps": Q(ending=RowReport.Ending.PERHAPS),
    "changed": Q(outcome=Outcome.CHANGED),
}


def _job(request: UserRequest, key: UUID) -> Import:
    return get_object_or_404(Import.objects.visible_to(request.user), key=key)


@for_importers
@with_form
def imports(request: UserRequest) -> HttpResponse:
    data = submitted(request)
    files = None if data is None else request.FILES
    form = UploadForm(data, files, limits=limits_for(fleet=request.user.is_owner))
    if form.is_valid():
        try:
            job = jobs.upload(form.cleaned_data["file"], by=request.user)
        except Refused as refusal:
            form.add_error("file", str(refusal))
        else:
            return redirect("exchange:import", job.key)
    recent = Import.objects.visible_to(request.user).defer("found").order_by("-pk")
    context = {"form": form, "jobs": recent, "days": KEPT_FOR.days}
    return render(request, "exchange/imports.html", context)


@for_importers
@require_safe
def one_import(request: UserRequest, key: UUID) -> HttpResponse:
    job = _job(request, key)
    if request.headers.get("HX-Request"):
        if not job.is_busy:
            return HttpResponseClientRefresh()
        return render(request, "exchange/progress.html", {"job": job})
    if job.status == Import.Status.QUESTION:
        return redirect("exchange:options", key)
    shown = request.GET.get("show", "")
    reports = job.reports.filter(SHOWN.get(shown, Q())).defer("cells").order_by(*IN_FILE_ORDER)
    context = {
        "job": job,
        "shown": shown if shown in SHOWN else "",
        "page": None if job.is_busy else page_of(request, reports),
        "tables": [table for table in job.layout.tables if table.beacons],
        "samples": sample_cards(job) if job.status == Import.Status.READY else [],
        "xls_shows_less": XLS_SHOWS_LESS,
    }
    return render(request, "exchange/import.html", context)


@for_importers
@with_form
def options(request: UserRequest, key: UUID) -> HttpResponse:
    job = _job(request, key)
    if not job.can_be_changed:
        return redirect("exchange:import", key)
    form = OptionsForm(submitted(request), job)
    if form.is_valid():
        try:
            jobs.change_options(job, form.options(), by=request.user)
        except Refused as refusal:
            messages.error(request, str(refusal))
        return redirect("exchange:import", key)
    return render(request, "exchange/options.html", {"job": job, "form": form})


@for_importers
@require_POST
def start(request: UserRequest, key: UUID) -> HttpResponse:
    with suppress(Conflict):  # pressed twice: the page says how it stands
        jobs.start(_job(request, key), by=request.user)
    return redirect("exchange:import", key)


@for_importers
@require_POST
def discard(request: UserRequest, key: UUID) -> HttpResponse:
    jobs.discard(_job(request, key), by=request.user)
    messages.success(request, _("The file and its report have been deleted."))
    return redirect("exchange:imports")


@for_importers
@require_safe
def returned(request: UserRequest, key: UUID, file_format: str) -> HttpResponseBase:
    return jobs.returned_response(_job(request, key), file_format)


@for_importers
@require_safe
def template(request: UserRequest, file_format: str) -> HttpResponseBase:
    return template_response(file_format, by=request.user)


@for_importers
@require_safe
def export(request: UserRequest, file_format: str) -> HttpResponseBase:
    chosen = RegistrationFilter(request.GET, Registration.objects.visible_to(request.user))
    if not chosen.is_valid():  # a filter that was skipped would give more than was asked for
        raise BadRequest
    query = request.GET.urlencode()
    try:
        return export_response(
            chosen.qs, file_format, by=request.user, channel=Channel.WEB, query=query
        )
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect("exchange:imports")
