"""A year's figures of beacons and alerts."""

from typing import Any

from django.http import HttpResponse
from django.urls import path
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from registry.api.base import Endpoint
from registry.exchange.sheets.writing import CONTENT_TYPES
from registry.incidents.statistics import FIRST_YEAR, LAST_YEAR, YearFigures, figures_of
from registry.incidents.statistics_tables import spreadsheet


def _counts(**options: Any) -> serializers.DictField:
    return serializers.DictField(child=serializers.IntegerField(), **options)


class YearSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField(
        required=False, min_value=FIRST_YEAR, max_value=LAST_YEAR, help_text="This one by default."
    )


class ShareSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    of = serializers.IntegerField()
    share = serializers.FloatField(allow_null=True, help_text="From 0 to 1.")


class YearFiguresSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField()
    beacons = serializers.IntegerField(help_text="In the register at the year's end, or now.")
    beacons_by_type = _counts()
    incidents = serializers.IntegerField(help_text="Those first detected in the year, in UTC.")
    incidents_by_outcome = _counts(help_text="With `open` for those that have none yet.")
    incidents_by_cause = serializers.DictField(child=_counts(), help_text="Under each outcome.")
    incidents_by_month = serializers.ListField(child=serializers.IntegerField())
    opened_by_hand = serializers.IntegerField()
    people_rescued = serializers.IntegerField()
    registered = ShareSerializer(help_text="Of the beacons that alerted, at their first alert.")
    own_registered = ShareSerializer(help_text="The same, without other States' beacons.")
    right_contacts = ShareSerializer(help_text="Of registered ones whose contacts were checked.")
    register_helped = ShareSerializer(help_text="Of the incidents whose closer said.")


class YearEndpoint(Endpoint):
    roles = (Role.STAFF, Role.RCC)
    serializer_class = YearFiguresSerializer

    def figures(self) -> YearFigures:
        return figures_of(self.parameters(YearSerializer).get("year", timezone.now().year))


class Statistics(YearEndpoint):
    @extend_schema(parameters=[YearSerializer])
    def get(self, request: Request) -> Response:
        """A year's beacons and alerts, as counts that name nobody."""
        return self.answer(self.figures())


class StatisticsSheet(YearEndpoint):
    @extend_schema(
        operation_id="statistics_spreadsheet",
        parameters=[YearSerializer],
        responses={(200, kind): OpenApiTypes.BINARY for kind in CONTENT_TYPES.values()},
    )
    def get(self, request: Request, file_format: str) -> HttpResponse:
        """The same as a spreadsheet."""
        return spreadsheet(self.figures(), file_format)


urlpatterns = [
    path("statistics/", Statistics.as_view(), name="statistics"),
    path("statistics.<sheet:file_format>", StatisticsSheet.as_view(), name="statistics-sheet"),
]
