"""What pages say while the database is out of reach, or is a standby that takes no writes."""

from contextlib import suppress
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.models import AnonymousUser
from django.contrib.sessions.models import Session
from django.db import Error, InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from psycopg.errors import ReadOnlySqlTransaction

from registry.bounded_writes import bounded_write
from registry.language.middleware import API_PREFIX, default_language, language_for
from registry.site.layout import layout

RETRY_SECONDS = 5


def is_read_only() -> bool:
    with connection.cursor() as cursor:
        sqlite = connection.vendor == "sqlite"
        cursor.execute("PRAGMA query_only" if sqlite else "SHOW transaction_read_only")
        return cursor.fetchone()[0] in (1, "on")


def outage_response(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    """The answer to an error that the database's driver raised, and that is no fault of ours."""
    cause = error and error.__cause__
    if isinstance(cause, ReadOnlySqlTransaction):
        return unavailable(request, read_only=True)
    if cause and isinstance(error, OperationalError | InterfaceError):
        return unavailable(request, read_only=False)
    return None


def unavailable(request: HttpRequest, *, read_only: bool) -> HttpResponse:
    """Made without the user, who is in the database."""
    headers = {"Retry-After": str(RETRY_SECONDS), "Cache-Control": "no-store"}
    if request.path.startswith(API_PREFIX):
        detail = _("The register cannot take this now. Try again in a moment.")
        body = {"code": "unavailable", "detail": detail, "findings": []}
        return JsonResponse(body, status=503, headers=headers)
    request.user = AnonymousUser()
    chosen = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
    chosen = getattr(request, "LANGUAGE_CODE", chosen)
    context = layout(request, use_database=False) | {
        "read_only": read_only,
        "sent": request.method == "POST",
    }
    with translation.override(language_for(request, chosen=chosen, default=default_language())):
        return HttpResponse(render_to_string("503.html", context), status=503, headers=headers)


def _is_account_page(request: HttpRequest) -> bool:
    found = request.resolver_match
    return found is not None and found.func.__module__.startswith(("allauth.", "accounts."))


class StandbyMiddleware(MiddlewareMixin):
    """Signing in and out both write. allauth takes a count that it cannot store for a full one."""

    def __init__(self, get_response: Any) -> None:
        super().__init__(get_response)
        self.ended_sessions: set[str] = set()

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if self.ended_sessions:
            self.delete_ended_sessions()
        if not (request.method == "POST" and _is_account_page(request) and is_read_only()):
            return None
        if not (request.resolver_match and request.resolver_match.view_name == "account_logout"):
            return unavailable(request, read_only=True)
        if request.user.is_authenticated and request.session.session_key:
            self.ended_sessions.add(request.session.session_key)
        request.session = type(request.session)()  # An empty session has its cookie removed.
        messages.success(request, _("You have signed out."))
        return redirect("home")

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        """Django would answer 400 to a session that it cannot save."""
        session = request.session
        if session.modified and response.status_code < 500 and is_read_only():
            session.modified = False
            if _is_account_page(request) and response.status_code == 302:  # a step of several
                return unavailable(request, read_only=True)
        return response

    def delete_ended_sessions(self) -> None:
        """The browser has forgotten them. The database does, once it can."""
        ended = self.ended_sessions.copy()
        with suppress(Error):
            if not is_read_only():
                with bounded_write():
                    Session.objects.filter(pk__in=ended).delete()
                self.ended_sessions -= ended
