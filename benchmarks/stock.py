"""The yardstick: a card's data from a stock DRF view set with nested serializers.

It runs in the same server, with the same middleware, token check, joins and log row.
"""

from typing import Any

from django.urls import path
from rest_framework import permissions, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from beacons import decode
from registry import urls
from registry.records.answers.items import SECTIONS
from registry.records.models import (
    AccessLog,
    Aircraft,
    OutstandingChange,
    Owner,
    Registration,
    Submission,
)


class OwnerSerializer(serializers.ModelSerializer[Owner]):
    class Meta:
        model = Owner
        fields = list(SECTIONS["owner"])


class AircraftSerializer(serializers.ModelSerializer[Aircraft]):
    class Meta:
        model = Aircraft
        fields = list(SECTIONS["aircraft"])


class BeaconSerializer(serializers.ModelSerializer[Registration]):
    class Meta:
        model = Registration
        fields = [item.column for item in SECTIONS["beacon"].values()]


class ContactSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    phone = serializers.CharField()
    other_phone = serializers.CharField()
    address = serializers.CharField()
    usually_aboard = serializers.BooleanField()


class UnverifiedSerializer(serializers.ModelSerializer[Submission]):
    class Meta:
        model = Submission
        fields = ("reference", "kind", "status", "hex_id", "received_at", "details")


class ChangeSerializer(serializers.ModelSerializer[OutstandingChange]):
    class Meta:
        model = OutstandingChange
        fields = ("nature", "changed_at", "description", "buyer_name", "buyer_phone")


class OtherBeaconSerializer(serializers.ModelSerializer[Registration]):
    class Meta:
        model = Registration
        fields = ("hex_id", "type", "status")


class CardSerializer(serializers.ModelSerializer[Registration]):
    beacon = BeaconSerializer(source="*")
    owner = OwnerSerializer()
    aircraft = AircraftSerializer()
    contacts = ContactSerializer(many=True)
    replaced_by = serializers.CharField(source="replaced_by.hex_id", allow_null=True)
    outstanding_changes = ChangeSerializer(many=True)
    other_beacons = OtherBeaconSerializer(source="aircraft.registrations", many=True)
    unverified = serializers.SerializerMethodField()
    decoded = serializers.SerializerMethodField()

    class Meta:
        model = Registration
        fields = (
            "hex_id", "status", "confirmed_at", "ended_at", "end_reason", "end_remarks", "beacon",
            "owner", "aircraft", "contacts", "replaced_by", "outstanding_changes", "other_beacons",
            "unverified", "decoded",
        )  # fmt: skip

    def get_unverified(self, registration: Registration) -> Any:
        waiting = Submission.objects.open().filter(short_id=registration.short_id)
        return UnverifiedSerializer(waiting, many=True).data

    def get_decoded(self, registration: Registration) -> dict[str, Any]:
        return decode(registration.hex_id).as_dict()


class Cards(viewsets.ReadOnlyModelViewSet[Registration]):
    queryset = Registration.objects.with_details()
    serializer_class = CardSerializer
    permission_classes = (permissions.IsAuthenticated,)
    throttle_classes = ()
    lookup_field = "short_id"

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        response, asked = super().retrieve(request), kwargs["short_id"]
        AccessLog.objects.create(
            user_id=request.user.pk, action="lookup", channel="api", query=asked, hex_ids=asked
        )
        return response


urlpatterns = [path("api/stock/<short_id>/", Cards.as_view({"get": "retrieve"})), *urls.urlpatterns]
