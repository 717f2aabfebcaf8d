"""Refuses requests that are too large or too many, and keeps personal pages out of caches."""

from tempfile import SpooledTemporaryFile
from typing import Any, BinaryIO, cast

from django.conf import settings
from django.core.handlers.wsgi import WSGIRequest
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.urls import is_valid_path
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from accounts.throttling import seconds_to_wait
from accounts.tokens import find_token
from registry.language.middleware import API_PREFIX

MEGABYTE = 1024 * 1024
# Room for a 1 MB alert paste with every character escaped.
MAX_JSON_MEGABYTES = 7
COUNTED = "registry.counted"  # in a request's META, which the API's own request shares


def size_limit(request: HttpRequest) -> int:
    """The outer bound. A licence, an alert and a spreadsheet each have a lower one of their own,
    whose message is shown beside the field with the other answers kept."""
    is_call = request.path.startswith(API_PREFIX)
    if request.content_type != "multipart/form-data":
        return MAX_JSON_MEGABYTES * MEGABYTE if is_call else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    # The API reads no upload before it has checked the token, but a chunked one is read here.
    if (is_call and not _is_chunked(request)) or _caller(request):
        return int(settings.ELT_MAX_UPLOAD_SIZE)
    page = is_valid_path(request.path_info)
    if page and getattr(page.func, "login_required", True):
        return int(settings.ELT_MAX_SIGNED_OUT_UPLOAD_SIZE)
    return int(settings.ELT_MAX_VISITOR_UPLOAD_SIZE)


def count_call(request: HttpRequest, user: object) -> int:
    """Gives 0 if the request may go ahead, or else the seconds to wait."""
    request.META[COUNTED] = True
    return seconds_to_wait(request, user)


class LimitsMiddleware(MiddlewareMixin):
    def process_request(self, request: WSGIRequest) -> HttpResponse | None:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if not (length.isdecimal() or _is_chunked(request)):
            return None
        limit = size_limit(request)
        try:
            size = int(length) if length.isdecimal() else _take_in_chunks(request, limit)
        except ConnectionError:
            return HttpResponse(status=400)
        return _too_large(request, limit) if size > limit else None

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        # The API counts its own calls, once it knows whose token it has.
        if request.path.startswith(API_PREFIX) or not (wait := count_call(request, request.user)):
            return None
        return _too_many(request, wait)

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        # A wrong address, token, role or size is refused before it is counted.
        uncounted = not request.META.get(COUNTED) and 400 <= response.status_code < 500
        if uncounted and (wait := count_call(request, _caller(request))):
            response = _too_many(request, wait)
        response.headers.setdefault("Cache-Control", "private, no-cache")
        return response


def _caller(request: HttpRequest) -> Any:
    """The user whose session a page has, or whose token a call has. None for a visitor."""
    if not request.path.startswith(API_PREFIX):
        return request.user if request.user.is_authenticated else None
    scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
    token = find_token(secret.strip()) if scheme.lower() == "bearer" else None
    return token and token.user


def _is_chunked(request: HttpRequest) -> bool:
    """Whether it may have a body that states no length. HTTP/2 has no header to say so."""
    if request.META.get("CONTENT_LENGTH") or request.method in ("GET", "HEAD"):
        return False
    return "Transfer-Encoding" in request.headers or "wsgi.input_terminated" in request.META


def _take_in_chunks(request: WSGIRequest, limit: int) -> int:
    """Django reads as much as Content-Length says. Gives the length, or one over the limit."""
    body = SpooledTemporaryFile(MEGABYTE)  # noqa: SIM115 (it goes with the request)
    while body.tell() <= limit and (part := request.environ["wsgi.input"].read(65_536)):
        body.write(part)
    length = body.tell()
    body.seek(0)
    request.META["CONTENT_LENGTH"], request._stream = str(length), cast(BinaryIO, body)
    return length


def _too_large(request: HttpRequest, limit: int) -> HttpResponse:
    message = _("The request is larger than %(size)s MB.") % {"size": limit // MEGABYTE}
    if request.path.startswith(API_PREFIX):
        return JsonResponse({"code": "too_large", "detail": message, "findings": []}, status=413)
    return render(request, "413.html", {"message": message}, status=413)


def _too_many(request: HttpRequest, wait: int) -> HttpResponse:
    response: HttpResponse
    if request.path.startswith(API_PREFIX):
        body = {"code": "throttled", "detail": _("Too many requests"), "findings": []}
        response = JsonResponse(body, status=429)
    else:
        response = render(request, "429.html", status=429)
    response["Retry-After"] = wait
    return response
