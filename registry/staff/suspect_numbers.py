"""The list of stored telephone numbers that look misread."""

from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.records.access_log import log_access
from registry.records.models import AccessLog, Channel
from registry.records.reports.suspect_numbers import suspect_numbers
from registry.site.forms import page_of


@for_roles(Role.STAFF)
def listing(request: UserRequest) -> HttpResponse:
    log_access(request.user, AccessLog.Action.EXPORT, Channel.WEB, query="suspect numbers")
    page = page_of(request, suspect_numbers())
    return render(request, "staff/suspect_numbers.html", {"page": page})
