"""Telephone numbers: an account's own, replacing one, and those that look misread."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from registry.api import examples
from registry.api.base import Endpoint
from registry.language import say
from registry.records.access_log import log_access
from registry.records.casework.number_change import Use, replace_number, uses_in_account
from registry.records.models import AccessLog, Channel
from registry.records.reports.suspect_numbers import SuspectNumber, suspect_numbers


class NumberSerializer(serializers.Serializer[Any]):
    phone = serializers.CharField(source="number")
    name = serializers.CharField(source="person")
    role = serializers.CharField()
    references = serializers.ListField(
        child=serializers.CharField(), help_text="Of the open submissions that have it."
    )


class NumberUseSerializer(NumberSerializer):
    note = serializers.CharField()
    hex_ids = serializers.SerializerMethodField()

    def get_hex_ids(self, use: Use) -> list[str]:
        return [record.hex_id for record in use.records]


class NumberUsesSerializer(serializers.Serializer[Any]):
    results = NumberUseSerializer(many=True)


class Telephones(Endpoint):
    roles = (Role.OWNER,)
    serializer_class = NumberUsesSerializer

    def get(self, request: Request) -> Response:
        """Every number that your organisation has, as owner, contact or 24-hour desk."""
        return self.answer({"results": uses_in_account(self.user)})


class NumberChangeSerializer(serializers.Serializer[Any]):
    old = serializers.CharField(max_length=200, help_text="Without an extension, all of them.")
    new = serializers.CharField(max_length=200)


class ReplaceTelephone(Endpoint):
    roles = (Role.OWNER,)
    serializer_class = NumberUsesSerializer

    @extend_schema(
        request=NumberChangeSerializer,
        examples=[examples.request("A new desk", {"old": "+351210000002", "new": "+351210000009"})],
    )
    def post(self, request: Request) -> Response:
        """Replace a number wherever your organisation has it, at once. Gives where it was."""
        given = self.body(NumberChangeSerializer)
        return self.answer({"results": replace_number(**given, by=self.user, channel=Channel.API)})


class SuspectNumberSerializer(NumberSerializer):
    hex_ids = serializers.ListField(child=serializers.CharField())
    reason = serializers.SerializerMethodField()
    likely = serializers.ListField(
        source="suspicion.likely", child=serializers.CharField(), help_text="What may be meant."
    )

    def get_reason(self, suspect: SuspectNumber) -> str:
        return say(suspect.suspicion.reason)


class SuspectNumbersSerializer(serializers.Serializer[Any]):
    results = SuspectNumberSerializer(many=True)


class SuspectNumbers(Endpoint):
    roles = (Role.STAFF,)
    serializer_class = SuspectNumbersSerializer

    def get(self, request: Request) -> Response:
        """The stored numbers that look misread, the likeliest first. None is changed."""
        log_access(self.user, AccessLog.Action.EXPORT, Channel.API, query="suspect numbers")
        return self.answer({"results": suspect_numbers()})


urlpatterns = [
    path("telephones/", Telephones.as_view(), name="telephones"),
    path("telephones/replace/", ReplaceTelephone.as_view(), name="replace_telephone"),
    path("telephones/suspect/", SuspectNumbers.as_view(), name="suspect_numbers"),
]
