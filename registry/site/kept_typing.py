"""A form that is sent after its session has ended is kept, and offered again after signing in."""

import time
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.db import Error
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.middleware.csrf import REASON_BAD_ORIGIN
from django.shortcuts import render, resolve_url
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from django.views.csrf import csrf_failure as refuse

KEY = "kept_typing"
MAX_CHARACTERS = 100_000
MAX_FORMS = 5  # one for each tab
SECONDS_KEPT = 24 * 3600
Kept = dict[str, Any]


def _typing(request: HttpRequest) -> Kept | None:
    """None where there is nothing to keep, or what must never be: a password or a sign-in code."""
    match = request.resolver_match
    if (
        match is None
        or match.func.__module__.startswith("allauth.")
        or "HX-Request" in request.headers
    ):
        return None
    fields = [
        (name, value)
        for name, values in request.POST.lists()
        for value in values
        if name != "csrfmiddlewaretoken"
    ]
    if not fields or any("password" in name for name, _value in fields):
        return None
    if sum(len(name) + len(value) for name, value in fields) > MAX_CHARACTERS:
        return None
    return {"fields": fields, "had_file": bool(request.FILES), "at": time.time()}


def _offer(request: HttpRequest, kept: Kept, status: int = 200) -> HttpResponse:
    return render(request, "site/kept_typing.html", kept, status=status)


class KeptTypingMiddleware(MiddlewareMixin):
    """Nothing is sent in the user's name until they press the button."""

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        if request.method == "POST" and self._leads_to_sign_in(request, response):
            self._keep(request)
        # A page that this user may not see gives nothing away. 405 is a page for forms alone.
        is_shown = request.method == "GET" and response.status_code in (200, 405)
        is_script = "X-Requested-With" in request.headers  # a page that refreshes itself
        kept = self._take(request) if is_shown and not is_script else None
        return _offer(request, kept) if kept else response

    def _leads_to_sign_in(self, request: HttpRequest, response: HttpResponseBase) -> bool:
        target = urlsplit(response.get("Location", ""))
        return (
            target.path == resolve_url(settings.LOGIN_URL)
            and target.query.startswith("next=")
            and not request.user.is_authenticated
        )

    def _keep(self, request: HttpRequest) -> None:
        if not (typing := _typing(request)):
            return
        forms = request.session.get(KEY, {}) | {request.path: typing}
        request.session[KEY] = dict(list(forms.items())[-MAX_FORMS:])
        try:
            request.session.save()
        except Error:  # a read-only standby
            request.session.modified = False
            return
        messages.info(request, _("Your session had ended. Sign in again: your typing is kept."))

    def _take(self, request: HttpRequest) -> Kept | None:
        session = request.session
        # The session is read only where the page has read it, so no request costs a query more.
        if not session.accessed or request.path not in session.get(KEY, ()):
            return None
        if not request.user.is_authenticated:
            return None
        kept: Kept = session[KEY].pop(request.path)
        session.modified = True
        return kept if time.time() - kept["at"] < SECONDS_KEPT else None


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in again in another tab outdates the token of every form that was open.

    Only a form that the browser says came from this site is offered again.
    """
    is_ours = "Origin" in request.headers and not reason.startswith(REASON_BAD_ORIGIN[:20])
    if is_ours and (typing := _typing(request)):
        return _offer(request, typing, status=403)
    return refuse(request, reason)
