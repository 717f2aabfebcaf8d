"""What every endpoint is built on."""

from collections.abc import Sequence
from typing import Any, ClassVar, cast

from drf_spectacular.types import OpenApiTypes
from rest_framework.generics import GenericAPIView
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from accounts.models import Role, User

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
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data
