"""How requests are read and lists are paged."""

import io
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from typing import IO, Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters.rest_framework import IsoDateTimeFilter
from rest_framework.exceptions import APIException, NotFound, ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import CursorPagination
from rest_framework.parsers import JSONParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from registry.site.limits import MAX_JSON_MEGABYTES

EARLIEST, LATEST = datetime(1000, 1, 1, tzinfo=UTC), datetime(9000, 1, 1, tzinfo=UTC)


class TooLarge(APIException):
    status_code = 413
    default_code = "too_large"


class JsonParser(JSONParser):
    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> dict[str, Any]:
        limit = MAX_JSON_MEGABYTES * 1024 * 1024
        body = stream.read(limit + 1)
        if len(body) > limit:
            raise TooLarge(_("Send %(limit)s MB of JSON at most.") % {"limit": MAX_JSON_MEGABYTES})
        try:
            # Windows tools put a byte-order mark first.
            parsed = super().parse(io.BytesIO(body.removeprefix(b"\xef\xbb\xbf")), media_type, {})
        except RecursionError:
            parsed = None
        if not isinstance(parsed, dict):
            raise ParseError(_("Send one JSON object."))
        return parsed


class AlwaysJson(DefaultContentNegotiation):
    """A client that asks for a PDF still gets its error as JSON, rather than a 406."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


class MomentFilter(IsoDateTimeFilter):
    """In UTC, since PostgreSQL refuses offsets that ISO 8601 allows."""

    def filter(self, rows: QuerySet[Any], moment: datetime | None) -> Any:
        if moment:
            moment = min(max(moment, EARLIEST), LATEST).astimezone(UTC)
        return super().filter(rows, moment)


class Cursor(CursorPagination):
    ordering = "pk"
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 500

    def decode_cursor(self, request: Request) -> Any:
        cursor = super().decode_cursor(request)
        position = "0" if cursor is None or cursor.position is None else str(cursor.position)
        if not (position.isascii() and position.isdigit() and len(position) < 19):
            raise NotFound(self.invalid_cursor_message)
        return cursor
