"""Incidents, and what an officer does with them."""

from typing import Any

from django.db.models import QuerySet
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from registry.api import examples
from registry.api.alerts import AlertPositionSerializer, AlertSerializer
from registry.api.base import Endpoint
from registry.api.lookup import LookupSerializer, result_json
from registry.api.notices import NoticeSerializer
from registry.incidents.models import Entry, Incident, Outcome, Step
from registry.incidents.officer_actions import close_incident, reopen_incident, tick_step
from registry.incidents.situation import Situation
from registry.records.models import Channel
from registry.records.models.findable import short_id_of


class IncidentEntrySerializer(serializers.ModelSerializer[Entry]):
    by = serializers.CharField()

    class Meta:
        model = Entry
        fields = ("at", "by", "action", "step", "outcome", "note")


class IncidentSerializer(serializers.ModelSerializer[Incident]):
    centre = serializers.CharField(allow_null=True, help_text="Where it was opened.")
    steps_done = serializers.ListField(child=serializers.ChoiceField(Step.choices))
    entries = IncidentEntrySerializer(many=True, help_text="What officers did, oldest first.")

    class Meta:
        model = Incident
        fields = (
            "id", "hex_id", "centre", "opened_at", "closed_at", "outcome", "steps_done", "entries"
        )  # fmt: skip


class FixSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    latitude = serializers.FloatField()
    longitude = serializers.FloatField()


class MotionSerializer(serializers.Serializer[Any]):
    moving = serializers.BooleanField()
    since = serializers.DateTimeField()
    until = serializers.DateTimeField()
    course = serializers.IntegerField(allow_null=True, help_text="Degrees true.")
    knots = serializers.IntegerField(allow_null=True)


class IncidentOperatorSerializer(serializers.Serializer[Any]):
    designator = serializers.CharField(help_text="As the beacon sends it, or else as registered.")
    registered_designator = serializers.CharField()
    name = serializers.CharField()
    contact = serializers.CharField(help_text="The 24-hour operations contact.")
    phone = serializers.CharField()


class SituationSerializer(serializers.Serializer[Situation]):
    incident = IncidentSerializer(source="latest.incident")
    distress_tracking = serializers.BooleanField()
    cancelled = serializers.BooleanField(
        source="is_cancelled", help_text="The latest alert is a cancellation."
    )
    flag_state = serializers.CharField(
        source="flag_state.code", allow_null=True, help_text="ISO 3166-1 alpha-2."
    )
    operator = IncidentOperatorSerializer()
    positions = AlertPositionSerializer(many=True, help_text="The last known.")
    track = FixSerializer(many=True)
    motion = MotionSerializer(allow_null=True, help_text="Null until the track can tell.")
    lookup = serializers.SerializerMethodField()
    test_notices = NoticeSerializer(source="notices", many=True)
    alerts = AlertSerializer(many=True, help_text="Oldest first.")

    @extend_schema_field(LookupSerializer)
    def get_lookup(self, situation: Situation) -> dict[str, Any]:
        return result_json(situation.result)


class ClosingSerializer(serializers.Serializer[Any]):
    outcome = serializers.ChoiceField(Outcome.choices)
    note = serializers.CharField(required=False, allow_blank=True)


class TickSerializer(serializers.Serializer[Any]):
    step = serializers.ChoiceField(Step.choices)
    done = serializers.BooleanField(default=True)


class IncidentFilter(filters.FilterSet):
    hex_id = filters.CharFilter(method="with_hex_id")
    open = filters.BooleanFilter("closed_at", "isnull")
    outcome = filters.ChoiceFilter(choices=Outcome.choices)

    def with_hex_id(self, found: QuerySet[Incident], _name: str, text: str) -> QuerySet[Incident]:
        return found.filter(short_id=short_id_of(text))


class IncidentEndpoint(Endpoint):
    roles = (Role.RCC,)
    serializer_class = IncidentSerializer
    queryset = Incident.objects.select_related("centre").prefetch_related("entries__by")
    lookup_url_kwarg = "number"


class Incidents(IncidentEndpoint):
    filterset_class = IncidentFilter

    @extend_schema(responses=IncidentSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Every centre's incidents, oldest first. Filter by `hex_id` for a beacon's past alerts."""
        return self.answer_page()


class OneIncident(IncidentEndpoint):
    @extend_schema(responses=SituationSerializer)
    def get(self, request: Request, number: int) -> Response:
        """All that the incident's page shows. It is logged as a look-up."""
        situation = Situation.of(self.get_object().alerts.all(), by=self.user, channel=Channel.API)
        return Response(SituationSerializer(situation).data)


class Close(IncidentEndpoint):
    @extend_schema(
        request=ClosingSerializer,
        examples=[examples.request("A hard landing", {"outcome": "false_alert", "note": "Safe."})],
    )
    def post(self, request: Request, number: int) -> Response:
        """Close the incident. A cancellation never does so by itself."""
        closing = self.body(ClosingSerializer)
        return self.answer(close_incident(self.get_object(), by=self.user, **closing))


class Reopen(IncidentEndpoint):
    @extend_schema(request=None)
    def post(self, request: Request, number: int) -> Response:
        """Reopen an incident that was closed too soon."""
        return self.answer(reopen_incident(self.get_object(), by=self.user))


class Steps(IncidentEndpoint):
    @extend_schema(
        request=TickSerializer, examples=[examples.request("ATS was asked", {"step": "ats"})]
    )
    def post(self, request: Request, number: int) -> Response:
        """Tick or untick a step of the ELT(DT) checklist."""
        return self.answer(tick_step(self.get_object(), by=self.user, **self.body(TickSerializer)))


urlpatterns = [
    path("incidents/", Incidents.as_view(), name="incidents"),
    path("incidents/<int:number>/", OneIncident.as_view(), name="incident"),
    path("incidents/<int:number>/close/", Close.as_view(), name="close-incident"),
    path("incidents/<int:number>/reopen/", Reopen.as_view(), name="reopen-incident"),
    path("incidents/<int:number>/steps/", Steps.as_view(), name="incident-steps"),
]
