"""The owners in the register, and the invitation by which one claims its records."""

from collections.abc import Sequence
from typing import Any, ClassVar

from allauth.core import ratelimit
from django.db.models import QuerySet
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import Throttled
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from registry.api import examples
from registry.api.answer_schema import OwnerSerializer
from registry.api.base import Endpoint
from registry.records.answers.values import fold
from registry.records.casework.hand_over import offer_records, owners_of, withdraw_offer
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
    name = filters.CharFilter(
        method="named", max_length=200, help_text="Part of it, with or without accents."
    )
    has_account = filters.BooleanFilter("organisation", "isnull", exclude=True)

    def named(self, owners: QuerySet[Owner], _name: str, value: str) -> QuerySet[Owner]:
        return owners.filter(name_key__contains=fold(value))


class OwnerEndpoint(Endpoint):
    roles: ClassVar[Sequence[Role]] = (Role.STAFF,)
    serializer_class = KnownOwnerSerializer
    queryset = Owner.objects.exclude(name="")
    lookup_field = "id"

    def get_queryset(self) -> QuerySet[Owner]:
        return owners_of(self.user) if self.user.is_owner else super().get_queryset()


class Owners(OwnerEndpoint):
    roles = (Role.OWNER, Role.STAFF)
    filterset_class = OwnerFilter

    @extend_schema(responses=KnownOwnerSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Your organisation's owners, or for staff all. A submission names one by its `id`."""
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


class HandOver(OwnerEndpoint):
    roles = (Role.OWNER,)

    @extend_schema(
        request=InvitationSerializer,
        examples=[examples.request("An address", {"email": "customer@example.org"})],
    )
    def post(self, request: Request, id: int) -> Response:
        """Mail a customer a link that moves its records to its own account."""
        owner, given = self.get_object(), self.body(InvitationSerializer)
        if not ratelimit.consume(request, action="invite"):
            raise Throttled
        return self.answer(offer_records(owner, by=self.user, **given))


class WithdrawOffer(OwnerEndpoint):
    roles = (Role.OWNER,)

    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        """Void that link."""
        return self.answer(withdraw_offer(self.get_object(), by=self.user))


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
    path("owners/<int:id>/hand-over/", HandOver.as_view(), name="hand_over"),
    path("owners/<int:id>/hand-over/withdraw/", WithdrawOffer.as_view(), name="withdraw_offer"),
    path("invitations/accept/", Accept.as_view(), name="accept_invitation"),
]
