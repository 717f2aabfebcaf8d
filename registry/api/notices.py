"""Notices of beacon tests."""

from collections.abc import Sequence
from math import isnan
from typing import Any, ClassVar

from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from beacons.beacon_tests import next_slots
from beacons.codec import MAX_INPUT_LENGTH
from registry.api import examples
from registry.api.base import PDF, Endpoint
from registry.api.codes import SaidField
from registry.api.errors import FindingSerializer
from registry.api.request_formats import MomentFilter
from registry.notices.annex import annex_response
from registry.notices.filing import cancel_notice, check_notice, file_notice, record_decision
from registry.notices.models import Notice
from registry.records.answers.values import YEARS
from registry.records.models.findable import short_id_of
from registry.state import current_state

EXAMPLE = examples.request(
    "A cockpit activation",
    {
        "hex_id": "99ADD13370401C1",
        "kind": "cockpit",
        "starts_at": "2030-03-04T10:01:00Z",
        "duration_seconds": 5,
        "homing_on": False,
        "objective": "Check the cockpit switch after installation",
        "description": "One activation, on the ground",
        "location": {"latitude": 50.9, "longitude": 4.48, "address": "Hangar 1, EBBR"},
        "contact": {"name": "Example Maintenance", "phone": "+3222000001"},
    },
)


class TestLocationSerializer(serializers.ModelSerializer[Notice]):
    class Meta:
        model = Notice
        fields = ("latitude", "longitude", "address")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for name, value in attrs.items():
            if isinstance(value, float) and isnan(value):  # It passes every limit.
                raise serializers.ValidationError({name: _("Enter a number.")})
        return attrs


class TestContactSerializer(serializers.ModelSerializer[Notice]):
    class Meta:
        model = Notice
        fields = ("name", "location", "phone", "fax")
        extra_kwargs = {name: {"source": f"contact_{name}"} for name in fields}


class PlanSerializer(serializers.ModelSerializer[Notice]):
    hex_id = serializers.CharField(max_length=MAX_INPUT_LENGTH)
    location = TestLocationSerializer(source="*")
    contact = TestContactSerializer(source="*")

    class Meta:
        model = Notice
        fields: tuple[str, ...] = (
            "hex_id", "kind", "starts_at", "duration_seconds", "homing_on", "objective",
            "description", "location", "special_requirements", "contact",
        )  # fmt: skip


class NoticeSerializer(PlanSerializer):
    authorised = serializers.BooleanField(source="is_authorised")
    findings = FindingSerializer(source="standing_findings", many=True)

    class Meta(PlanSerializer.Meta):
        fields = (
            "reference", "status", "authorised", "findings", *PlanSerializer.Meta.fields, "ends_at",
            "filed_at", "annex_sent_at", "decided_at", "decision_note", "cancelled_at",
        )  # fmt: skip


class ConditionSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(source="rule")
    message = SaidField(source="text")
    clause = serializers.CharField()


class SlotSerializer(serializers.Serializer[Any]):
    opens_at = serializers.DateTimeField()
    closes_at = serializers.DateTimeField(allow_null=True, help_text="Null: any later time too.")


class PlanCheckSerializer(serializers.Serializer[Any]):
    findings = FindingSerializer(many=True)
    binding = serializers.BooleanField(help_text="Whether this State enforces the conditions.")
    conditions = ConditionSerializer(many=True)
    next_slots = SlotSerializer(many=True)


class MccAnswerSerializer(serializers.ModelSerializer[Notice]):
    class Meta:
        model = Notice
        fields = ("note",)
        extra_kwargs = {"note": {"source": "decision_note"}}


class NoticeFilter(filters.FilterSet):
    hex_id = filters.CharFilter(method="with_hex_id")
    ends_after = MomentFilter("ends_at", "gte")
    starts_before = MomentFilter("starts_at", "lt")

    class Meta:
        model = Notice
        fields = ("status", "kind")

    def with_hex_id(self, notices: QuerySet[Notice], _name: str, value: str) -> QuerySet[Notice]:
        return notices.filter(short_id=short_id_of(value))


class NoticeEndpoint(Endpoint):
    roles: ClassVar[Sequence[Role]] = (Role.OWNER, Role.STAFF, Role.RCC)
    writing_roles: ClassVar[Sequence[Role]] = (Role.OWNER, Role.STAFF)
    serializer_class = NoticeSerializer
    queryset = Notice.objects.none()
    lookup_field = "reference"

    def get_queryset(self) -> QuerySet[Notice]:
        return Notice.objects.visible_to(self.user)


class Notices(NoticeEndpoint):
    filterset_class = NoticeFilter

    @extend_schema(operation_id="test_notices_list", responses=NoticeSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Your organisation's notices, or for staff and the RCC everybody's."""
        return self.answer_page()

    @extend_schema(request=PlanSerializer, responses={201: NoticeSerializer}, examples=[EXAMPLE])
    def post(self, request: Request) -> Response:
        """Give notice of a test of any beacon. The same notice sent again is filed once."""
        return self.answer(file_notice(self.body(PlanSerializer), by=self.user), 201)


class Check(NoticeEndpoint):
    roles = NoticeEndpoint.writing_roles
    stores_nothing = True

    @extend_schema(request=PlanSerializer, responses=PlanCheckSerializer, examples=[EXAMPLE])
    def post(self, request: Request) -> Response:
        """The test's conditions, the findings and the next permitted times. Nothing is stored."""
        notice, findings = check_notice(self.body(PlanSerializer))
        wanted = notice.starts_at if notice.starts_at.year in YEARS else None
        shown = {
            "findings": findings,
            "binding": current_state().test_conditions_bind,
            "conditions": notice.case.conditions,
            "next_slots": next_slots(notice.case, now=timezone.now(), wanted=wanted),
        }
        return Response(PlanCheckSerializer(shown).data)


class OneNotice(NoticeEndpoint):
    def get(self, request: Request, reference: str) -> Response:
        """One notice."""
        return self.answer(self.get_object())


class Annex(NoticeEndpoint):
    @extend_schema(responses=PDF)
    def get(self, request: Request, reference: str) -> HttpResponse:
        """The notification form for the mission control centre, items A to G."""
        return annex_response(self.get_object())


class Cancel(NoticeEndpoint):
    @extend_schema(request=None)
    def post(self, request: Request, reference: str) -> Response:
        """Call off a test that is not yet over."""
        return self.answer(cancel_notice(self.get_object(), by=self.user))


class MccAnswer(NoticeEndpoint):
    roles = writing_roles = (Role.STAFF,)
    approved = True

    @extend_schema(
        request=MccAnswerSerializer,
        examples=[examples.request("With a reference", {"note": "Message 0042 of 1 March."})],
    )
    def post(self, request: Request, reference: str) -> Response:
        """Record the mission control centre's answer on a test with an unmodified beacon."""
        note = self.body(MccAnswerSerializer).get("decision_note", "")
        notice = self.get_object()
        return self.answer(record_decision(notice, by=self.user, approved=self.approved, note=note))


_ONE = "test-notices/<slug:reference>/"
urlpatterns = [
    path("test-notices/", Notices.as_view(), name="notices"),
    path("test-notices/check/", Check.as_view(), name="notice_check"),
    path(_ONE, OneNotice.as_view(), name="notice"),
    path(f"{_ONE}annex.pdf", Annex.as_view(), name="notice_annex"),
    path(f"{_ONE}cancel/", Cancel.as_view(), name="notice_cancel"),
    path(f"{_ONE}approve/", MccAnswer.as_view(), name="notice_approve"),
    path(f"{_ONE}refuse/", MccAnswer.as_view(approved=False), name="notice_refuse"),
]
