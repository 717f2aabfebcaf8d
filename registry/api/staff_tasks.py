"""Records that staff must follow up."""

from typing import Any

from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from beacons.findings import Finding
from registry.api import examples
from registry.api.base import Endpoint
from registry.api.errors import FindingSerializer
from registry.records.casework.record_actions import close_task
from registry.records.models import StaffTask


class TaskSerializer(serializers.ModelSerializer[StaffTask]):
    findings = serializers.SerializerMethodField()

    class Meta:
        model = StaffTask
        fields = read_only_fields = (
            "id", "cause", "hex_id", "text", "dead_phone", "findings", "opened_at", "closed_at",
            "outcome",
        )  # fmt: skip

    @extend_schema_field(FindingSerializer(many=True))
    def get_findings(self, task: StaffTask) -> Any:
        return [FindingSerializer(Finding.from_json(found)).data for found in task.findings]


class OutcomeSerializer(serializers.Serializer[Any]):
    outcome = serializers.CharField()


class TaskFilter(filters.FilterSet):
    open = filters.BooleanFilter("closed_at", "isnull")

    class Meta:
        model = StaffTask
        fields = ("cause",)


class TaskEndpoint(Endpoint):
    roles = (Role.STAFF,)
    serializer_class = TaskSerializer
    queryset = StaffTask.objects.all()
    lookup_field = "id"


class Tasks(TaskEndpoint):
    filterset_class = TaskFilter

    @extend_schema(responses=TaskSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Records that a rescue centre reported wrong, or that were imported with findings."""
        return self.answer_page()


class Close(TaskEndpoint):
    @extend_schema(
        request=OutcomeSerializer,
        examples=[examples.request("Put right", {"outcome": "The owner gave a new number."})],
    )
    def post(self, request: Request, id: int) -> Response:
        """Close a task, saying what was done."""
        task = self.get_object()
        return self.answer(close_task(task, by=self.user, **self.body(OutcomeSerializer)))


urlpatterns = [
    path("tasks/", Tasks.as_view(), name="tasks"),
    path("tasks/<int:id>/close/", Close.as_view(), name="close_task"),
]
