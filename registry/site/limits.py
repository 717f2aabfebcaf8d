"""Refuses requests that are too large or too many, and keeps personal pages out of caches."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from accounts.throttling import seconds_to_wait
from registry.language.middleware import API_PREFIX

MEGABYTE = 1024 * 1024


def size_limit(request: HttpRequest) -> int:
    """The outer bound. A licence, an alert and a spreadsheet each have a lower one of their own,
    whose message is shown beside the field with the other answers kept."""
    if request.content_type != "multipart/form-data":
        return int(settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
    # The API reads no upload before it has checked the token.
    if request.path.startswith(API_PREFIX) or request.user.is_authenticated:
        return int(settings.ELT_MAX_UPLOAD_SIZE)
    return int(settings.ELT_MAX_VISITOR_UPLOAD_SIZE)


class LimitsMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if not length.isdecimal() or int(length) <= (limit := size_limit(request)):
            return None
        message = _("The request is larger than %(size)s MB.") % {"size": limit // MEGABYTE}
        if request.path.startswith(API_PREFIX):
            body = {"code": "too_large", "detail": message, "findings": []}
            return JsonResponse(body, status=413)
        return render(request, "413.html", {"message": message}, status=413)

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        # The API counts its own calls, once it knows whose token it has.
        if request.path.startswith(API_PREFIX):
            return None
        if not (wait := seconds_to_wait(request, request.user)):
            return None
        response = render(request, "429.html", status=429)
        response["Retry-After"] = wait
        return response

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        response.headers.setdefault("Cache-Control", "private, no-cache")
        return response
