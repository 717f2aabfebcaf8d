"""The owners in the register, and the invitation by which one claims its records."""

from typing import Any

from django.db.models import QuerySet
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from registry.api import examples
from registry.api.answer_schema import OwnerSerializer
from registry.api.base import Endpoint
from registry.records.answers.values import fold
from registry.records.casework.invitations import claim_records, invite_owner
from registry.records.models import Channel, Owner


class KnownOwnerSerializer(serializers.Serializer[Owner]):
    id = serializers.IntegerField()
    owner = OwnerSerializer(source="answers")
    has_account = serializers.SerializerMethodField()
    invited_at = serializers.DateTimeField(allow_null=True)

    def get_has_account(self, owner: Owner) -> bool:
        return owner.organisation_id is not None


class OwnerFilter(filters.FilterSet):
    name = filters.CharFilter(method="named", help_text="Part of it, with or without accents.")
    has_account = filters.BooleanFilter("organisation", "isnull", exclude=True)

    def named(self, owners: QuerySet[Owner], _name: str, value: str) -> QuerySet[Owner]:
        return owners.filter(name_key__contains=fold(value))


class OwnerEndpoint(Endpoint):
    roles = (Role.STAFF,)
    serializer_class = KnownOwnerSerializer
    queryset = Owner.objects.exclude(name="")
    lookup_field = "id"


class Owners(OwnerEndpoint):
    filterset_class = OwnerFilter

    @extend_schema(responses=KnownOwnerSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The known owners. A paper form names one by its `id`."""
        return self.answer_page()


class InvitationSerializer(serializers.Serializer[Any]):
    email = serializers.CharField()


class Invite(OwnerEndpoint):
    @extend_schema(
        request=InvitationSerializer,
        examples=[examples.request("An address", {"email": "owner@example.org"})],
    )
    def post(self, request: Request, id: int) -> Response:
        """Mail an owner without an account a link that claims its records."""
        owner = self.get_object()
        invite_owner(owner, by=self.user, **self.body(InvitationSerializer))
        return self.answer(owner)


class AcceptanceSerializer(serializers.Serializer[Any]):
    token = serializers.CharField(help_text="The last part of the invitation's link.")


class Accept(OwnerEndpoint):
    roles = (Role.OWNER,)

    @extend_schema(request=AcceptanceSerializer)
    def post(self, request: Request) -> Response:
        """Take the invited owner's records into your organisation."""
        token = self.body(AcceptanceSerializer)["token"]
        return self.answer(claim_records(token, by=self.user, channel=Channel.API))


urlpatterns = [
    path("owners/", Owners.as_view(), name="owners"),
    path("owners/<int:id>/invite/", Invite.as_view(), name="invite"),
    path("invitations/accept/", Accept.as_view(), name="accept_invitation"),
]
