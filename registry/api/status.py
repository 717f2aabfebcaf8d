"""For a monitoring system."""

from typing import Any

from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from registry.api.base import Endpoint
from registry.operations.status import current_status


class HealthSerializer(serializers.Serializer[Any]):
    healthy = serializers.BooleanField()


class SweepStatusSerializer(HealthSerializer):
    last_at = serializers.DateTimeField(allow_null=True)


class BacklogSerializer(HealthSerializer):
    waiting = serializers.IntegerField()
    failing = serializers.IntegerField(help_text="Those that have been tried, and will be again.")
    oldest_at = serializers.DateTimeField(allow_null=True)


class DatabaseStatusSerializer(HealthSerializer):
    writable = serializers.BooleanField()


class OverdueWorkSerializer(serializers.Serializer[Any]):
    submissions = serializers.IntegerField()
    changes = serializers.IntegerField()
    proofs = serializers.IntegerField()


class BackupStatusSerializer(serializers.Serializer[Any]):
    last_at = serializers.DateTimeField(allow_null=True)
    age_hours = serializers.IntegerField(allow_null=True)


class SystemStatusSerializer(HealthSerializer):
    sweep = SweepStatusSerializer()
    outbox = BacklogSerializer()
    jobs = BacklogSerializer()
    database = DatabaseStatusSerializer()
    overdue = OverdueWorkSerializer()
    undelivered = serializers.IntegerField(help_text="Mails given up in the last 30 days.")
    backup = BackupStatusSerializer()


class SystemStatus(Endpoint):
    roles = (Role.STAFF,)
    serializer_class = SystemStatusSerializer

    def get(self, request: Request) -> Response:
        """The last sweep, the outbox and overdue work. Raise an alert when `healthy` is false."""
        return self.answer(current_status())


urlpatterns = [path("status/", SystemStatus.as_view(), name="status")]
