"""The way to the authority's sign-in provider, and back."""

import logging
import threading
from collections.abc import Callable
from functools import wraps

from allauth.account.adapter import get_adapter
from allauth.account.internal.flows.reauthentication import resume_request
from allauth.account.utils import get_next_redirect_url
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.oauth2.views import OAuth2CallbackView
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accounts.access import UserRequest, for_roles
from accounts.identity_provider import PROVIDER_ID, Protocol, provider_for, refusal
from accounts.models import Role

logger = logging.getLogger(__name__)

View = Callable[[HttpRequest], HttpResponse]
# A provider that hangs must leave threads for the rescue desk.
_callers = threading.BoundedSemaphore(max(settings.ELT_WEB_THREADS // 2, 1))
SECONDS_IN_LINE = 0.5


def _calls_the_provider(view: View) -> View:
    @login_not_required
    @require_safe
    @never_cache
    @wraps(view)
    def guarded(request: HttpRequest) -> HttpResponse:
        if not settings.ELT_OIDC_ISSUER:
            raise Http404
        if _callers.acquire(timeout=SECONDS_IN_LINE):
            try:
                return view(request)
            # The first is also what `requests` raises; the last two, an answer of the wrong shape.
            except (OSError, OAuth2Error, KeyError, AttributeError) as fault:
                cause = str(fault) if isinstance(fault, OAuth2Error) else type(fault).__name__
                logger.error("provider unusable", extra={"action": cause})
            finally:
                _callers.release()
        reason = _("The sign-in provider does not answer as it should. Try again in a moment.")
        return refusal(request, reason, 503)

    return guarded


@_calls_the_provider
def start(request: HttpRequest) -> HttpResponse:
    """Reached by a link: the content security policy lets no form lead to another site."""
    response: HttpResponse = provider_for(request).redirect(
        request,
        "login",
        next_url=get_next_redirect_url(request),
        auth_params={"prompt": "login"} if request.user.is_authenticated else {},
    )
    return response


@_calls_the_provider
def callback(request: HttpRequest) -> HttpResponse:
    view = OAuth2CallbackView.adapter_view(Protocol(request, PROVIDER_ID))
    response: HttpResponse = view(request)
    return response


@for_roles(Role.STAFF)
@require_safe
def again(request: UserRequest) -> HttpResponse:
    """Stands in for the password before a step that asks for it, and then takes that step."""
    if not settings.ELT_OIDC_ISSUER:
        raise Http404
    if get_adapter(request).is_reauthentication_required(app=""):
        return render(request, "accounts/provider_again.html")
    return resume_request(request) or redirect("home")
