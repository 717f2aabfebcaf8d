"""The dashboard's figures, and all that is held on an owner."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from registry.api.base import Endpoint
from registry.incidents.held_data import calls_held_on
from registry.records.models import Channel
from registry.records.privacy.held_data import data_held_on
from registry.records.reports.coverage import coverage_by_month
from registry.records.reports.figures import Figures, current_figures


class DueSerializer(serializers.Serializer[Any]):
    in_time = serializers.IntegerField()
    due_soon = serializers.IntegerField()
    overdue = serializers.IntegerField()


class MonthSerializer(serializers.Serializer[Any]):
    start = serializers.DateField()
    entered_in_time = serializers.IntegerField()
    entered_late = serializers.IntegerField()
    changes_in_time = serializers.IntegerField()
    changes_late = serializers.IntegerField()


class FreshnessSerializer(serializers.Serializer[Any]):
    recent = serializers.IntegerField(help_text="Confirmed within half the State's interval.")
    ageing = serializers.IntegerField()
    stale = serializers.IntegerField(help_text="Not confirmed within the interval.")
    very_stale = serializers.IntegerField(help_text="Not within twice the interval.")


class CoverageSerializer(serializers.Serializer[Any]):
    start = serializers.DateField()
    aircraft = serializers.IntegerField(help_text="On the aircraft register, at the month's end.")
    with_beacon = serializers.IntegerField()


class FiguresSerializer(serializers.Serializer[Any]):
    submissions = DueSerializer()
    changes = DueSerializer()
    proofs = DueSerializer()
    open_tasks = serializers.IntegerField()
    share_entered_in_time = serializers.FloatField(allow_null=True, help_text="From 0 to 1.")
    late_changes = serializers.IntegerField()
    months = MonthSerializer(many=True)
    freshness = FreshnessSerializer()
    coverage = serializers.SerializerMethodField(help_text="By month, since the first load.")

    @extend_schema_field(CoverageSerializer(many=True))
    def get_coverage(self, figures: Figures) -> list[dict[str, Any]]:
        months = coverage_by_month([month.start for month in figures.months])
        return [
            {"start": start, "aircraft": each.aircraft, "with_beacon": each.with_beacon}
            for start, each in months
            if each
        ]


class Dashboard(Endpoint):
    roles = (Role.STAFF,)
    serializer_class = FiguresSerializer

    def get(self, request: Request) -> Response:
        """What is due, and how the deadlines were kept over the last twelve months."""
        return self.answer(current_figures())


class MyData(Endpoint):
    roles = (Role.OWNER,)

    @extend_schema(responses={200: {"type": "object", "additionalProperties": True}})
    def get(self, request: Request) -> Response:
        """All data held on your organisation. Its files are among the submissions' attachments."""
        return Response(data_held_on(self.user, channel=Channel.API) | calls_held_on(self.user))


urlpatterns = [
    path("dashboard/", Dashboard.as_view(), name="dashboard"),
    path("my-data/", MyData.as_view(), name="my_data"),
]
