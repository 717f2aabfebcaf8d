"""The administrators' view of who looked at what."""

from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.records.models import AccessLog
from registry.records.reports.access_log_filter import AccessLogFilter
from registry.site.forms import page_of


@for_roles(Role.ADMIN)
def access_log(request: UserRequest) -> HttpResponse:
    entries = AccessLog.objects.select_related("user", "centre").order_by("-pk")
    narrowed = AccessLogFilter(request.GET, entries)
    page = page_of(request, narrowed.qs if narrowed.is_valid() else entries.none())
    return render(request, "rescue/access_log.html", {"form": narrowed.form, "page": page})
