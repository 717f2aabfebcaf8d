"""The holder's list of where its life rafts and PLBs are."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from registry.api import examples
from registry.api.base import Endpoint
from registry.api.submissions import FILERS, SubmissionSerializer
from registry.records.aircraft.portables import marks_of, place_beacon, portables_of
from registry.records.answers.items import MAX_LIST_ENTRIES
from registry.records.models import Channel, Registration
from registry.records.models.findable import short_id_of


class PortableSerializer(serializers.Serializer[Registration]):
    hex_id = serializers.CharField()
    type = serializers.CharField()
    marks = serializers.SerializerMethodField(help_text="The aircraft that carry it.")
    whereabouts = serializers.CharField()
    rented_out = serializers.BooleanField(allow_null=True)

    def get_marks(self, registration: Registration) -> list[str]:
        return marks_of(registration)


class PlacementSerializer(serializers.Serializer[Any]):
    marks = serializers.ListField(
        child=serializers.CharField(),
        max_length=MAX_LIST_ENTRIES,
        help_text="Every aircraft that carries it now: at most one for a life raft.",
    )
    whereabouts = serializers.CharField(
        required=False, allow_blank=True, help_text="If left out, a move clears it."
    )
    rented_out = serializers.BooleanField(required=False)


class PortableEndpoint(Endpoint):
    roles = FILERS
    queryset = Registration.objects.none()

    def get_queryset(self) -> QuerySet[Registration]:
        return portables_of(self.user)


class Portables(PortableEndpoint):
    serializer_class = PortableSerializer

    @extend_schema(responses=PortableSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Life rafts and PLBs, in a State whose holders keep such a list."""
        return self.answer_page()


class Placement(PortableEndpoint):
    serializer_class = SubmissionSerializer

    @extend_schema(
        request=PlacementSerializer,
        examples=[examples.request("Move a raft", {"marks": ["SE-ZZA"]})],
    )
    def post(self, request: Request, hex_id: str) -> Response:
        """Move, link or unlink it.

        The change is entered at once, unless it names an aircraft that has another holder's beacon.
        """
        beacon = get_object_or_404(self.get_queryset(), short_id=short_id_of(hex_id))
        details = dict(self.body(PlacementSerializer))
        marks = details.pop("marks")
        return self.answer(
            place_beacon(beacon, by=self.user, channel=Channel.API, marks=marks, details=details)
        )


urlpatterns = [
    path("portables/", Portables.as_view(), name="portables"),
    path("portables/<slug:hex_id>/place/", Placement.as_view(), name="place_beacon"),
]
