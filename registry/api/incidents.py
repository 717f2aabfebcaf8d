"""Incidents, and what an officer does with them."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from beacons import DecodeError, decode
from registry.api import examples
from registry.api.alerts import AlertPositionSerializer, AlertSerializer
from registry.api.base import Endpoint
from registry.api.lookup import LookupSerializer, result_json
from registry.api.notices import NoticeSerializer
from registry.incidents import officer_actions
from registry.incidents.feedback import FEEDBACK_FIELDS, MAX_PEOPLE, Outcome
from registry.incidents.filters import IncidentSearch
from registry.incidents.models import CallResult, Entry, Incident, Occasion, Step
from registry.incidents.position_files import CONTENT_TYPES, position_file
from registry.incidents.situation import Situation
from registry.language import say
from registry.records.models import Channel
from registry.records.models.findable import short_id_of
from registry.records.writing import MAX_REMARK_LENGTH
from registry.rescue.mcc_report import mcc_report


class IncidentEntrySerializer(serializers.ModelSerializer[Entry]):
    by = serializers.CharField()

    class Meta:
        model = Entry
        fields = (
            "at",
            "by",
            "action",
            "step",
            "outcome",
            "cause",
            "note",
            "phone",
            "name",
            "result",
        )


class IncidentSerializer(serializers.ModelSerializer[Incident]):
    centre = serializers.CharField(allow_null=True, help_text="Where it was opened.")
    steps_done = serializers.ListField(child=serializers.ChoiceField(Step.choices))
    entries = IncidentEntrySerializer(many=True, help_text="What officers did, oldest first.")

    class Meta:
        model = Incident
        fields = (
            "id", "hex_id", "centre", "opened_at", "closed_at", "outcome", "steps_done", "entries",
            "aircraft_mark", "occasion", "was_registered", *FEEDBACK_FIELDS,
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


class RelatedIncidentSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="incident.pk")
    hex_id = serializers.CharField(source="incident.hex_id")
    distress_tracking = serializers.BooleanField()
    suggests_crash = serializers.BooleanField(help_text="The ELT(DT) was heard, then the other.")
    positions = AlertPositionSerializer(source="whereabouts.positions", many=True)


class SituationSerializer(serializers.Serializer[Situation]):
    incident = IncidentSerializer()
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
    warnings = serializers.SerializerMethodField()
    related = RelatedIncidentSerializer(many=True, help_text="The same aircraft's incidents.")
    report = serializers.SerializerMethodField(help_text="For the MCC, once it is closed.")

    def get_warnings(self, situation: Situation) -> list[str]:
        return [say(warning) for warning in situation.warnings]

    def get_report(self, situation: Situation) -> str:
        return mcc_report(situation.incident) if situation.incident else ""

    @extend_schema_field(LookupSerializer)
    def get_lookup(self, situation: Situation) -> dict[str, Any]:
        return result_json(situation.result)


def _text(longest: int) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=longest)


class ClosingSerializer(serializers.ModelSerializer[Incident]):
    outcome = serializers.ChoiceField(Outcome.choices)
    note = _text(MAX_REMARK_LENGTH)
    alerts_seen = serializers.IntegerField(
        required=False, allow_null=True, min_value=0, help_text="How many of its `alerts` you saw."
    )

    class Meta:
        model = Incident
        fields = ("outcome", "note", "alerts_seen", *FEEDBACK_FIELDS)
        extra_kwargs = {
            name: {"max_value": MAX_PEOPLE} for name in ("people_in_distress", "people_rescued")
        }


class OpeningSerializer(serializers.Serializer[Any]):
    occasion = serializers.ChoiceField(Occasion.choices)
    mark = _text(12)
    hex_id = _text(60)
    position = _text(100)
    at = serializers.DateTimeField(required=False, allow_null=True, help_text="Of the position.")
    note = _text(MAX_REMARK_LENGTH)

    def validate_hex_id(self, text: str) -> str:
        try:
            return text and decode(text).hex_id
        except DecodeError as error:
            raise serializers.ValidationError(say(error.message)) from None


class IncidentNoteSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(max_length=MAX_REMARK_LENGTH)


class IncidentCallSerializer(serializers.Serializer[Any]):
    phone = serializers.CharField(max_length=50)
    name = _text(200)
    result = serializers.ChoiceField(CallResult.choices)


class TickSerializer(serializers.Serializer[Any]):
    step = serializers.ChoiceField(Step.choices)
    done = serializers.BooleanField(default=True)


class IncidentFilter(IncidentSearch, filters.FilterSet):
    hex_id = filters.CharFilter(method="with_hex_id")
    open = filters.BooleanFilter("closed_at", "isnull")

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

    @extend_schema(
        request=OpeningSerializer,
        responses={201: IncidentSerializer},
        examples=[examples.request("Overdue", {"occasion": "overdue", "mark": "CS-DZZ"})],
    )
    def post(self, request: Request) -> Response:
        """Open an incident by hand, with a mark or a hex ID. One that is open already is joined."""
        opening = self.body(OpeningSerializer)
        return self.answer(officer_actions.open_incident(by=self.user, **opening), 201)


class OneIncident(IncidentEndpoint):
    @extend_schema(responses=SituationSerializer)
    def get(self, request: Request, number: int) -> Response:
        """All that the incident's page shows. It is logged as a look-up."""
        incident = self.get_object()
        alerts = incident.alerts.all()
        situation = Situation.of(alerts, by=self.user, channel=Channel.API, incident=incident)
        return Response(SituationSerializer(situation).data)


class Close(IncidentEndpoint):
    @extend_schema(
        request=ClosingSerializer,
        examples=[examples.request("A hard landing", {"outcome": "false_alert", "note": "Safe."})],
    )
    def post(self, request: Request, number: int) -> Response:
        """Close the incident. 409 if it has more alerts than `alerts_seen`."""
        closing = self.body(ClosingSerializer)
        return self.answer(
            officer_actions.close_incident(self.get_object(), by=self.user, **closing)
        )


class Reopen(IncidentEndpoint):
    @extend_schema(request=None)
    def post(self, request: Request, number: int) -> Response:
        """Reopen an incident that was closed too soon."""
        return self.answer(officer_actions.reopen_incident(self.get_object(), by=self.user))


class Steps(IncidentEndpoint):
    @extend_schema(
        request=TickSerializer, examples=[examples.request("ATS was asked", {"step": "ats"})]
    )
    def post(self, request: Request, number: int) -> Response:
        """Tick or untick a step of the ELT(DT) checklist."""
        tick = self.body(TickSerializer)
        return self.answer(officer_actions.tick_step(self.get_object(), by=self.user, **tick))


class Notes(IncidentEndpoint):
    @extend_schema(
        request=IncidentNoteSerializer,
        responses={201: IncidentSerializer},
        examples=[examples.request("A note", {"text": "The tower has it on the apron."})],
    )
    def post(self, request: Request, number: int) -> Response:
        """Add a note to the incident's `entries`, be it open or closed."""
        incident = self.get_object()
        officer_actions.add_note(incident, by=self.user, **self.body(IncidentNoteSerializer))
        return self.answer(self.get_object(), 201)


class Calls(IncidentEndpoint):
    @extend_schema(
        request=IncidentCallSerializer,
        responses={201: IncidentSerializer},
        examples=[examples.request("A call", {"phone": "+351210000002", "result": "no_answer"})],
    )
    def post(self, request: Request, number: int) -> Response:
        """Record a call to a number, written as on the card."""
        incident = self.get_object()
        officer_actions.log_call(incident, by=self.user, **self.body(IncidentCallSerializer))
        return self.answer(self.get_object(), 201)


class Positions(IncidentEndpoint):
    @extend_schema(responses={(200, kind): OpenApiTypes.BINARY for kind in CONTENT_TYPES.values()})
    def get(self, request: Request, number: int, file_format: str) -> HttpResponse:
        """The positions and the track, as `gpx` or `kml`."""
        return position_file(self.get_object(), file_format)


urlpatterns = [
    path("incidents/", Incidents.as_view(), name="incidents"),
    path("incidents/<int:number>/", OneIncident.as_view(), name="incident"),
    path("incidents/<int:number>/close/", Close.as_view(), name="close-incident"),
    path("incidents/<int:number>/reopen/", Reopen.as_view(), name="reopen-incident"),
    path("incidents/<int:number>/steps/", Steps.as_view(), name="incident-steps"),
    path("incidents/<int:number>/notes/", Notes.as_view(), name="incident-notes"),
    path("incidents/<int:number>/calls/", Calls.as_view(), name="incident-calls"),
    path(
        "incidents/<int:number>/positions.<map:file_format>",
        Positions.as_view(),
        name="incident-positions",
    ),
]
