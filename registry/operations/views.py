from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry import __version__
from registry.clocks import undelivered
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


@require_POST
@for_roles(Role.STAFF)
def send_again(request: UserRequest) -> HttpResponse:
    undelivered.send_again(by=request.user)
    messages.success(request, _("The undelivered mail is back in the outbox."))
    return redirect("operations:status")
