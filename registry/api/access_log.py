"""The administrators' log of who looked at what."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from registry.api.base import Endpoint
from registry.records.models import AccessLog
from registry.records.reports.access_log_filter import AccessLogFilter


class AccessSerializer(serializers.ModelSerializer[AccessLog]):
    user = serializers.CharField(
        source="user.email", allow_null=True, help_text="Null for a command run on the server."
    )
    centre = serializers.CharField(allow_null=True)
    hex_ids = serializers.SerializerMethodField(help_text="Of the records shown.")

    class Meta:
        model = AccessLog
        fields = ("id", "at", "user", "centre", "action", "channel", "query", "hex_ids")

    def get_hex_ids(self, entry: AccessLog) -> list[str]:
        return entry.hex_ids.split()


class Accesses(Endpoint):
    roles = (Role.ADMIN,)
    serializer_class = AccessSerializer
    queryset = AccessLog.objects.select_related("user", "centre")
    filterset_class = AccessLogFilter

    @extend_schema(responses=AccessSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Look-ups, records opened and exports, oldest first."""
        return self.answer_page()


urlpatterns = [path("access-log/", Accesses.as_view(), name="access-log")]
