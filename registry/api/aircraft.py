"""Aircraft: carriage, exemptions, and leaving the register."""

from collections.abc import Sequence
from typing import Any, ClassVar

from django.db.models import QuerySet
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from beacons.carriage import Carriage
from beacons.marks import mark_key
from registry.api import examples
from registry.api.answer_schema import AircraftSerializer, AnswersSerializer
from registry.api.base import Endpoint
from registry.api.submissions import FILERS, SubmissionSerializer
from registry.language import say
from registry.records.aircraft.carriage import (
    VERDICTS,
    Equipped,
    aircraft_visible_to,
    equipped,
    fleet_of,
    grant_exemption,
    selections,
    withdraw_exemption,
)
from registry.records.aircraft.departures import DEPARTURE_REASONS, record_departure
from registry.records.aircraft.listing import add_aircraft, change_aircraft
from registry.records.models import Aircraft, Channel, Exemption, Registration

AircraftAnswers = type(AnswersSerializer._declared_fields["aircraft"])
OwnerAnswers = type(AnswersSerializer._declared_fields["owner"])
NEW_AIRCRAFT = {
    "owner": {"name": "Exempel Flygklubb"},
    "aircraft": {"mark": "SE-ZZA", "max_takeoff_mass_kg": 750, "fixed_elt_121_5": True},
}


class CarriageSerializer(serializers.Serializer[Carriage]):
    verdict = serializers.ChoiceField(list(VERDICTS))
    reason = serializers.SerializerMethodField()
    clause = serializers.CharField()
    caveat = serializers.SerializerMethodField(help_text="Which text the verdict follows.")

    def get_reason(self, carriage: Carriage) -> str:
        return say(carriage.reason)

    def get_caveat(self, carriage: Carriage) -> str:
        return say(carriage.caveat or "")


class ExemptionSerializer(serializers.ModelSerializer[Exemption]):
    class Meta:
        model = Exemption
        fields = ("grounds", "valid_until", "granted_at")
        read_only_fields = ("granted_at",)


class CarriedBeaconSerializer(serializers.Serializer[Registration]):
    hex_id = serializers.CharField()
    type = serializers.CharField()


class FleetAircraftSerializer(serializers.Serializer[Equipped]):
    id = serializers.IntegerField(source="aircraft.pk")
    owner_name = serializers.CharField(source="aircraft.owner.name")
    aircraft = AircraftSerializer(source="aircraft.answers")
    beacons = CarriedBeaconSerializer(many=True, help_text="The live ones that you may see.")
    carriage = CarriageSerializer(allow_null=True, help_text="Null without carriage rules.")
    exemption = ExemptionSerializer(allow_null=True)
    is_leaving = serializers.BooleanField(help_text="Reported as gone; staff have yet to act.")
    has_left = serializers.BooleanField()


class NewAircraftSerializer(serializers.Serializer[Any]):
    owner = OwnerAnswers(help_text="Its `name`; with more details if two owners have it.")
    aircraft = AircraftAnswers()


class AircraftOutcomeSerializer(serializers.Serializer[Any]):
    aircraft = FleetAircraftSerializer()
    submissions = SubmissionSerializer(
        many=True, help_text="Those that this call filed or entered."
    )


class DepartureSerializer(serializers.Serializer[Any]):
    reason = serializers.ChoiceField(list(DEPARTURE_REASONS))
    left_at = serializers.DateTimeField(required=False, help_text="Now, if left out.")


class AircraftFilter(filters.FilterSet):
    mark = filters.CharFilter(
        method="with_mark", max_length=200, help_text="A mark, or part of one."
    )
    show = filters.ChoiceFilter(
        method="selected", choices=[(name, name) for name in ("falls_short", "exempt", "leaving")]
    )

    def with_mark(self, rows: QuerySet[Aircraft], _name: str, value: str) -> QuerySet[Aircraft]:
        return rows.filter(mark_key__contains=mark_key(value))

    def selected(self, rows: QuerySet[Aircraft], _name: str, value: str) -> QuerySet[Aircraft]:
        return selections(rows, self.request.user)[value]


class AircraftEndpoint(Endpoint):
    roles: ClassVar[Sequence[Role]] = FILERS
    serializer_class = FleetAircraftSerializer
    queryset = Aircraft.objects.none()
    lookup_field = "id"

    def get_queryset(self) -> QuerySet[Aircraft]:
        return aircraft_visible_to(self.user)

    def as_it_stands(self, pk: int) -> Equipped:
        return equipped(self.get_queryset().filter(pk=pk), self.user)[0]

    def outcome(self, pk: int, submissions: list[Any]) -> Response:
        shown = {"aircraft": self.as_it_stands(pk), "submissions": submissions}
        return Response(AircraftOutcomeSerializer(shown).data)


class Fleet(AircraftEndpoint):
    writing_roles = (Role.OWNER,)
    filterset_class = AircraftFilter

    def get_queryset(self) -> QuerySet[Aircraft]:
        return fleet_of(self.user)

    @extend_schema(operation_id="aircraft_list", responses=FleetAircraftSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Your aircraft, or for staff everybody's, each with whether it carries enough."""
        return self.answer_page(equipped(self.page(), self.user))

    @extend_schema(
        request=NewAircraftSerializer,
        responses={201: FleetAircraftSerializer},
        examples=[examples.request("With a 121.5 MHz ELT only", NEW_AIRCRAFT)],
    )
    def post(self, request: Request) -> Response:
        """List an aircraft that has no 406 MHz beacon. Registering a beacon lists its own."""
        aircraft = add_aircraft(request.data, by=self.user, channel=Channel.API)
        return self.answer(self.as_it_stands(aircraft.pk), 201)


class OneAircraft(AircraftEndpoint):
    def get(self, request: Request, id: int) -> Response:
        """One aircraft, also after it has left the register."""
        return self.answer(self.as_it_stands(self.get_object().pk))

    @extend_schema(
        request=AircraftAnswers,
        responses=AircraftOutcomeSerializer,
        examples=[examples.request("Its mass", {"max_takeoff_mass_kg": 750})],
    )
    def patch(self, request: Request, id: int) -> Response:
        """Change its details. If it has a live beacon, this files a change of information."""
        filed = change_aircraft(self.get_object(), request.data, by=self.user, channel=Channel.API)
        return self.outcome(id, [filed] if filed else [])


class AircraftExemption(AircraftEndpoint):
    roles = (Role.STAFF,)

    @extend_schema(
        request=ExemptionSerializer,
        examples=[examples.request("Open-ended", {"grounds": "Decision 17: museum aircraft."})],
    )
    def put(self, request: Request, id: int) -> Response:
        """Record an exemption from the carriage rules, in place of any that is in force."""
        grant_exemption(self.get_object(), by=self.user, **self.body(ExemptionSerializer))
        return self.answer(self.as_it_stands(id))

    def delete(self, request: Request, id: int) -> Response:
        """Withdraw the exemption that is in force."""
        withdraw_exemption(self.get_object(), by=self.user)
        return Response(status=204)


class AircraftDeparture(AircraftEndpoint):
    @extend_schema(
        request=DepartureSerializer,
        responses=AircraftOutcomeSerializer,
        examples=[examples.request("Exported", {"reason": "sold_abroad"})],
    )
    def post(self, request: Request, id: int) -> Response:
        """The aircraft has left the register: de-register all its beacons together.

        An owner's call files the de-registrations; staff's enters them. A PLB that is rented out
        or used in other aircraft is only unlinked. The holder is told to have the coding erased.
        """
        aircraft, given = self.get_object(), self.body(DepartureSerializer)
        return self.outcome(
            id, record_departure(aircraft, by=self.user, channel=Channel.API, **given)
        )


urlpatterns = [
    path("aircraft/", Fleet.as_view(), name="aircraft_list"),
    path("aircraft/<int:id>/", OneAircraft.as_view(), name="aircraft"),
    path("aircraft/<int:id>/exemption/", AircraftExemption.as_view(), name="exemption"),
    path("aircraft/<int:id>/departure/", AircraftDeparture.as_view(), name="aircraft_departure"),
]
