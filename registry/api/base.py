"""What every endpoint is built on."""

from collections.abc import Sequence
from typing import Any, ClassVar, cast

from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from rest_framework.exceptions import ValidationError
from rest_framework.fields import CharField, Field
from rest_framework.generics import GenericAPIView
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from accounts.models import Role, User
from registry.records.answers.values import is_far_too_long
from registry.records.writing import MAX_REMARK_LENGTH

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY, (200, "text/html"): OpenApiTypes.STR}


class Endpoint(GenericAPIView[Any]):
    """Refuses everybody until it names its `roles`, or says that it is `public`."""

    roles: ClassVar[Sequence[Role]] = ()
    writing_roles: ClassVar[Sequence[Role]] = ()  # where fewer may write than read
    public: ClassVar[bool] = False
    stores_nothing: ClassVar[bool] = False  # a POST that a read-only token may make

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    @property
    def data(self) -> dict[str, Any]:
        """The body, which `JsonParser` has made sure is an object."""
        return cast(dict[str, Any], self.request.data)

    def body(self, serializer: type[BaseSerializer[Any]]) -> Any:
        return _valid(serializer(data=self.request.data))

    def parameters(self, serializer: type[BaseSerializer[Any]]) -> Any:
        return _valid(serializer(data=self.request.query_params))

    def answer(self, value: Any, status: int = 200) -> Response:
        """The value through this endpoint's `serializer_class`."""
        return Response(self.get_serializer(value).data, status)

    def page(self) -> Sequence[Any]:
        return self.paginate_queryset(self.filter_queryset(self.get_queryset())) or []

    def answer_page(self, rows: Sequence[Any] | None = None) -> Response:
        shown = self.get_serializer(self.page() if rows is None else rows, many=True)
        return self.get_paginated_response(shown.data)


def _valid(serializer: BaseSerializer[Any]) -> Any:
    for field in getattr(serializer, "fields", {}).values():
        _check_length_first(field)
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data


def _check_length_first(field: Field[Any, Any, Any, Any]) -> None:
    """REST framework runs all of a field's validators, and one of them reads every character."""
    for inner in (getattr(field, "child", None), *getattr(field, "fields", {}).values()):
        if inner:
            _check_length_first(inner)
    if not (isinstance(field, CharField) and field.validators):
        return
    limit = field.max_length or MAX_REMARK_LENGTH

    def stop_if_long(text: str) -> None:
        if is_far_too_long(text, limit):
            message = _("Shorten this to %(limit)s characters or fewer.") % {"limit": limit}
            raise ValidationError(message, "max_length")
        others(text)

    others, field.run_validators = field.run_validators, stop_if_long  # type: ignore[method-assign,assignment]
