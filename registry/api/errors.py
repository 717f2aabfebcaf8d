"""One shape for every error: a code, a sentence, and findings that name the fields at fault."""

import logging
from collections.abc import Iterator
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied, RequestDataTooBig, SuspiciousOperation
from django.db import InterfaceError, InternalError, OperationalError
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers
from rest_framework.response import Response

from beacons.findings import Finding, Level
from registry.api.request_formats import TooLarge
from registry.language import say
from registry.records.errors import Conflict, Refused

logger = logging.getLogger(__name__)


class Unavailable(exceptions.APIException):
    status_code = 503
    default_code = "unavailable"
    wait = 5


class FindingSerializer(serializers.Serializer[Any]):
    level = serializers.ChoiceField([level.value for level in Level])
    code = serializers.CharField(help_text="Stable: branch on this, not on the message.")
    field = serializers.CharField(help_text="Such as `beacon.hex_id` or `contacts.0.phone`.")
    message = serializers.SerializerMethodField()
    clause = serializers.CharField(help_text="The text and section behind the rule, if any.")
    positions = serializers.ListField(
        child=serializers.IntegerField(), help_text="The hex ID's characters at fault, from 1."
    )

    def get_message(self, finding: Finding) -> str:
        return say(finding.message)


class ErrorSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    detail = serializers.CharField()
    findings = FindingSerializer(many=True)


def error_body(code: str, detail: str, findings: Any = ()) -> dict[str, Any]:
    return {"code": code, "detail": detail, "findings": list(findings)}


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refused):
        findings = FindingSerializer(error.findings, many=True).data
        if isinstance(error, Conflict):
            return Response(error_body("conflict", str(error), findings), 409)
        return Response(error_body("invalid", str(error), findings), 400)
    if isinstance(error, exceptions.ValidationError):
        faults = list(_faults(error.detail, ""))
        detail = " ".join(f"{f['field']}: {f['message']}".removeprefix(": ") for f in faults)
        return Response(error_body("invalid", detail, faults), 400)
    known = _as_api_exception(error)
    if known is None:
        return None
    headers = {}
    if challenge := getattr(known, "auth_header", None):
        headers["WWW-Authenticate"] = challenge
    if wait := getattr(known, "wait", None):
        headers["Retry-After"] = str(int(wait))
    body = error_body(str(known.get_codes()), str(known.detail))
    return Response(body, known.status_code, headers=headers)


def _as_api_exception(error: Exception) -> exceptions.APIException | None:
    if isinstance(error, Http404):
        return exceptions.NotFound()
    if isinstance(error, PermissionDenied):
        return exceptions.PermissionDenied()
    if isinstance(error, RequestDataTooBig):
        return TooLarge(_("The request is too large."))
    if isinstance(error, OperationalError | InterfaceError | InternalError):
        logger.error("The database is unreachable or read-only.", exc_info=error)
        return Unavailable(_("The register cannot take this now. Try again in a moment."))
    if isinstance(error, SuspiciousOperation):
        return exceptions.ParseError()
    return error if isinstance(error, exceptions.APIException) else None


def _faults(detail: Any, path: str) -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            is_general = name in ("non_field_errors", "__all__")
            yield from _faults(inner, path if is_general else f"{path}.{name}".lstrip("."))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _faults(inner, f"{path}.{index}" if isinstance(inner, dict) else path)
    else:
        yield {
            "level": Level.ERROR.value,
            "code": "required" if detail.code in ("required", "blank", "null") else "invalid",
            "field": path,
            "message": str(detail),
            "clause": "",
            "positions": [],
        }


@csrf_exempt
@login_not_required
def unknown_route(request: HttpRequest) -> JsonResponse:
    detail = _("The API has no such route. Routes end with a slash, except those of files.")
    return JsonResponse(error_body("not_found", detail), status=404)
