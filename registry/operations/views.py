from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry import __version__
from registry.operations.status import current_status


@require_safe
@for_roles(Role.STAFF)
def status(request: UserRequest) -> HttpResponse:
    context = {
        "status": current_status(),
        "version": __version__,
        "sends_mail": bool(settings.EMAIL_HOST),
    }
    return render(request, "operations/status.html", context)
