"""What the OpenAPI schema says of every call: its token, its roles and its errors."""

import re
from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from rest_framework.permissions import SAFE_METHODS

from registry.api.errors import ErrorSerializer

ERRORS = {
    "400": "The request is at fault; `findings` says where.",
    "401": "No token, or one that is unknown, expired or revoked.",
    "403": "Not for this role, or not with a read-only token.",
    "404": "There is no such thing, or it is not yours to see.",
    "429": "Too many calls; wait for `Retry-After` seconds.",
    "503": "The database is unreachable, or read-only and this call writes.",
}
WRITE_ERRORS = {
    "409": "The register has moved on, for example because somebody else acted first.",
    "413": "The request is too large.",
    "415": "The body is not of the type that this call takes.",
}


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "registry.api.access.BearerToken"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation is None:
            return None
        view: Any = self.view
        is_safe = self.method in SAFE_METHODS
        error = self.resolve_serializer(ErrorSerializer(), "response").ref
        for status, description in (ERRORS if is_safe else ERRORS | WRITE_ERRORS).items():
            operation["responses"].setdefault(
                status,
                {"description": description, "content": {"application/json": {"schema": error}}},
            )
        roles = (not is_safe and view.writing_roles) or view.roles
        audience = "anyone" if view.public else ", ".join(roles)
        description = operation.get("description", "")
        operation["summary"] = " ".join(re.split(r"[.:](?:\s|$)", description)[0].split())
        operation["description"] = f"{description}\n\nFor: {audience}.".strip()
        if view.public:
            operation["security"] = [{}, {"token": []}]
        return operation
