"""Pasted alerts, each with the cards that it leads to."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from beacons.sit185 import MAX_BYTES, Position, PositionKind
from registry.api import examples
from registry.api.base import Endpoint
from registry.api.lookup import LookupSerializer, result_json
from registry.api.notices import NoticeSerializer
from registry.incidents.alert_intake import receive_alerts
from registry.incidents.models import Alert
from registry.incidents.situation import Situation
from registry.language import say
from registry.records.lookup import Result
from registry.records.models import Channel

EXAMPLE = f"""1. DISTRESS COSPAS-SARSAT INITIAL LOCATED ALERT
2. MSG NO. 00001 SPECIMEN REF 00001
3. BEACON MESSAGE INFORMATION
HEX ID {examples.HEX_ID}
4. ALERT POSITION INFORMATION
DETECTED AT 04 MAR 26 1001 UTC BY MEOSAR
DOA - 38 43.5N 009 21.3W ESTIMATED ERROR 2 NMS
END OF MESSAGE"""


class AlertPositionSerializer(serializers.Serializer[Position]):
    kind = serializers.ChoiceField([kind.value for kind in PositionKind])
    latitude = serializers.FloatField()
    longitude = serializers.FloatField()
    probability = serializers.IntegerField(allow_null=True, help_text="Per cent.")
    error_nm = serializers.FloatField(allow_null=True)
    at = serializers.DateTimeField(allow_null=True)
    doubtful = serializers.BooleanField(help_text="A warning says why.")


class AlertSerializer(serializers.ModelSerializer[Alert]):
    hex_id = serializers.CharField(help_text="Empty if it could not be read.")
    other_hex_ids = serializers.ListField(child=serializers.CharField())
    positions = AlertPositionSerializer(many=True)
    earlier_positions = AlertPositionSerializer(many=True, help_text="Repeated from before.")
    informational = serializers.BooleanField(help_text="A status report or a support message.")
    unseen = serializers.BooleanField(help_text="It came without an officer, and none has read it.")
    warnings = serializers.SerializerMethodField()

    class Meta:
        model = Alert
        fields: tuple[str, ...] = (
            "incident", "hex_id", "other_hex_ids", "title", "distress_tracking", "cancellation",
            "unreliable", "message_number", "detected_at", "last_detected_at", "detected_by",
            "positions", "altitude", "frequency_mhz", "aircraft_address", "operator_designator",
            "homing", "activation", "warnings", "received_at", "text", "informational", "status",
            "earlier_positions", "registry_name", "registry_phone", "unseen",
        )  # fmt: skip
        read_only_fields = fields

    def get_warnings(self, alert: Alert) -> list[str]:
        return [say(warning) for warning in alert.warnings]


class LookedUpAlertSerializer(AlertSerializer, LookupSerializer):
    test_notices = NoticeSerializer(
        many=True, help_text="Tests announced for that time. Never a reason to ignore an alert."
    )

    class Meta(AlertSerializer.Meta):
        fields = (*AlertSerializer.Meta.fields, *LookupSerializer().fields, "test_notices")


class ReceiptSerializer(serializers.Serializer[Any]):
    alerts = LookedUpAlertSerializer(many=True)
    stored = serializers.BooleanField(help_text="False while the database is read-only.")
    repeats = serializers.IntegerField(help_text="How many had been received before.")


@extend_schema_field({"type": "string", "minLength": 1, "maxLength": MAX_BYTES})
class PastedField(serializers.Field[str, Any, str, Any]):
    """Unlike a CharField, it neither trims the text nor refuses line noise."""

    def to_internal_value(self, data: Any) -> str:
        return data if isinstance(data, str) else serializers.CharField().to_internal_value(data)


class PasteSerializer(serializers.Serializer[Any]):
    text = PastedField(help_text="One or more messages, of 1 MB at most.")


class Alerts(Endpoint):
    roles = (Role.RCC,)
    throttle_classes = ()

    @extend_schema(
        request=PasteSerializer,
        responses={201: ReceiptSerializer},
        examples=[examples.request("One alert", {"text": EXAMPLE})],
    )
    def post(self, request: Request) -> Response:
        """Store alerts in their incidents and look them up. Sending one twice stores it once."""
        paste = receive_alerts(self.body(PasteSerializer)["text"], by=self.user)
        situations = {
            alerts[0].hex_id[:15]: Situation.of(alerts, by=self.user, channel=Channel.API)
            for alerts in paste.by_beacon()
        }
        alerts = [
            fields | _looked_up(alert, situations.get(alert.hex_id[:15]))
            for alert, fields in zip(
                paste.alerts, AlertSerializer(paste.alerts, many=True).data, strict=True
            )
        ]
        return Response({"alerts": alerts, "stored": paste.stored, "repeats": paste.repeats}, 201)


def _looked_up(alert: Alert, situation: Situation | None) -> dict[str, Any]:
    if situation is None:
        return result_json(Result("")) | {"test_notices": []}
    notices = [notice for notice in situation.notices if alert.falls_within(notice)]
    return result_json(situation.result) | {
        "distress_tracking": situation.distress_tracking,
        "test_notices": NoticeSerializer(notices, many=True).data,
    }


urlpatterns = [path("alerts/", Alerts.as_view(), name="alerts")]
