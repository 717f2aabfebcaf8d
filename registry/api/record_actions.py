"""Acts on a record that need no submission: confirming it, announcing a change, staff's notes."""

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
from registry.api.base import Endpoint
from registry.api.beacons import RecordEndpoint
from registry.api.request_formats import MomentFilter
from registry.records.casework import record_actions
from registry.records.casework.announced_changes import (
    announce_change,
    call_off_change,
    changes_visible_to,
)
from registry.records.models import Channel, Note, OutstandingChange, Registration

WORDS = ("description", "buyer_name", "buyer_email", "buyer_phone")


class Confirm(RecordEndpoint):
    roles = (Role.OWNER, Role.STAFF)

    @extend_schema(request=None)
    def post(self, request: Request, hex_id: str) -> Response:
        """Confirm that nothing has changed."""
        return self.answer(
            record_actions.confirm_details(self.registration(), by=self.user, channel=Channel.API)
        )


class EquipmentApprovalSerializer(serializers.Serializer[Any]):
    basis = serializers.ChoiceField(Registration.Approval.choices)
    reference = serializers.CharField(required=False, allow_blank=True, max_length=200)


class EquipmentApproval(RecordEndpoint):
    roles = (Role.STAFF,)

    @extend_schema(
        request=EquipmentApprovalSerializer,
        examples=[examples.request("An ETSO", {"basis": "etso", "reference": "EXAMPLE.21O.1"})],
    )
    def post(self, request: Request, hex_id: str) -> Response:
        """Record the ELT's equipment approval (CIA 23/2010 § 8)."""
        registration, given = self.registration(), self.body(EquipmentApprovalSerializer)
        return self.answer(
            record_actions.record_equipment_approval(
                registration, by=self.user, channel=Channel.API, **given
            )
        )


class NoteSerializer(serializers.ModelSerializer[Note]):
    author = serializers.CharField(read_only=True)

    class Meta:
        model = Note
        fields = ("id", "author", "written_at", "text")
        read_only_fields = ("written_at",)


class Notes(RecordEndpoint):
    roles = (Role.STAFF,)
    serializer_class = NoteSerializer
    queryset = Note.objects.none()

    def get_queryset(self) -> QuerySet[Note]:
        return self.registration().notes.select_related("author")

    @extend_schema(responses=NoteSerializer(many=True))
    def get(self, request: Request, hex_id: str) -> Response:
        """The record's internal notes."""
        return self.answer_page()

    @extend_schema(responses={201: NoteSerializer})
    def post(self, request: Request, hex_id: str) -> Response:
        """Add an internal note."""
        note = record_actions.add_note(
            self.registration(), by=self.user, **self.body(NoteSerializer)
        )
        return self.answer(note, 201)


class ChangeSerializer(serializers.ModelSerializer[OutstandingChange]):
    hex_id = serializers.CharField(source="registration.hex_id")
    buyer_email = serializers.CharField()
    due_at = serializers.DateTimeField(source="deadline", read_only=True, allow_null=True)

    class Meta:
        model = OutstandingChange
        fields = read_only_fields = (
            "id", "hex_id", "nature", "changed_at", "due_at", "reported_at", "closed_at", *WORDS
        )  # fmt: skip

    def to_representation(self, instance: OutstandingChange) -> dict[str, Any]:
        """What staff have learnt and written is not for the holder."""
        shown = super().to_representation(instance)
        is_staffs = self.context["request"].user.is_owner and not instance.reported_by.is_owner
        return shown | dict.fromkeys(WORDS, "") if is_staffs else shown


class AnnouncementSerializer(serializers.Serializer[Any]):
    nature = serializers.ChoiceField(OutstandingChange.Nature.choices)
    changed_at = serializers.DateTimeField(required=False, help_text="Now, if it is left out.")
    description = serializers.CharField(required=False, allow_blank=True)
    buyer_name = serializers.CharField(required=False, allow_blank=True)
    buyer_email = serializers.CharField(
        required=False, allow_blank=True, help_text="The buyer is asked to file its form."
    )
    buyer_phone = serializers.CharField(required=False, allow_blank=True)


class Announce(RecordEndpoint):
    roles = (Role.OWNER, Role.STAFF)
    serializer_class = ChangeSerializer

    @extend_schema(
        request=AnnouncementSerializer,
        responses={201: ChangeSerializer},
        examples=[
            examples.request("A sale", {"nature": "sale", "buyer_email": "buyer@example.org"})
        ],
    )
    def post(self, request: Request, hex_id: str) -> Response:
        """Say that a change has happened whose form is not yet in. This starts its clock."""
        registration, given = self.registration(), self.body(AnnouncementSerializer)
        return self.answer(announce_change(registration, by=self.user, **given), 201)


class ChangeFilter(filters.FilterSet):
    open = filters.BooleanFilter("closed_at", "isnull")
    due_before = MomentFilter("due_at", "lt")

    class Meta:
        model = OutstandingChange
        fields = ("nature",)


class ChangeEndpoint(Endpoint):
    roles = (Role.OWNER, Role.STAFF)
    serializer_class = ChangeSerializer
    queryset = OutstandingChange.objects.none()
    lookup_field = "id"

    def get_queryset(self) -> QuerySet[OutstandingChange]:
        return changes_visible_to(self.user).select_related("registration", "reported_by")


class Changes(ChangeEndpoint):
    filterset_class = ChangeFilter

    @extend_schema(responses=ChangeSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Announced changes. An owner gets those whose form it still owes."""
        return self.answer_page()


class CallOff(ChangeEndpoint):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        """The change did not happen after all."""
        change = self.get_object()
        call_off_change(change, by=self.user)
        change.refresh_from_db()
        return self.answer(change)


urlpatterns = [
    path("beacons/<str:hex_id>/confirm/", Confirm.as_view(), name="confirm"),
    path(
        "beacons/<str:hex_id>/equipment-approval/",
        EquipmentApproval.as_view(),
        name="equipment_approval",
    ),
    path("beacons/<str:hex_id>/notes/", Notes.as_view(), name="notes"),
    path("beacons/<str:hex_id>/announce/", Announce.as_view(), name="announce"),
    path("outstanding-changes/", Changes.as_view(), name="outstanding_changes"),
    path("outstanding-changes/<int:id>/call-off/", CallOff.as_view(), name="call_off"),
]
