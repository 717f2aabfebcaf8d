"""Filing a submission, and following it."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.urls import path
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from beacons.codec import clean_hex
from registry.api import examples
from registry.api.answer_schema import AnswersSerializer
from registry.api.base import Endpoint
from registry.api.errors import FindingSerializer
from registry.api.request_formats import MomentFilter
from registry.records.assessment import assess
from registry.records.casework.decide import withdraw
from registry.records.casework.fleet_contacts import spread_contacts
from registry.records.casework.hand_over import owners_of
from registry.records.casework.submit import file_submission, object_to, resubmit
from registry.records.models import Attachment, Channel, Owner, Submission
from registry.records.models.findable import short_id_of
from registry.records.reports.filters import matching_submissions

MAX_KEY_LENGTH = 255
MAX_SPREAD = 2000
OWNER_CHOICE = {"owner_id", "new_owner"}
FILERS: Sequence[Role] = (Role.OWNER, Role.STAFF)


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    class Meta:
        model = Attachment
        fields = read_only_fields = ("id", "purpose", "name", "content_type", "size", "uploaded_at")


@extend_schema_field(AnswersSerializer)
class AnswersField(serializers.JSONField):
    """As filed: a serializer would add the parts that were left out."""


class SubmissionSerializer(serializers.ModelSerializer[Submission]):
    findings = FindingSerializer(source="filed_findings", many=True)
    answers = AnswersField(read_only=True)
    attachments = AttachmentSerializer(many=True)

    class Meta:
        model = Submission
        fields = read_only_fields = (
            "reference", "status", "late", "findings", "kind", "hex_id", "channel", "received_at",
            "changed_at", "decided_at", "message", "answers", "attachments",
        )  # fmt: skip


class OverrideSerializer(serializers.Serializer[Any]):
    override_reason = serializers.CharField(
        required=False, allow_blank=True, help_text="Staff only: why it is filed despite errors."
    )
    owner_id = serializers.IntegerField(
        required=False,
        min_value=1,
        max_value=2**53,
        help_text="The known owner that it is for, from `owners/`. `owner` may then be left out.",
    )
    new_owner = serializers.BooleanField(
        required=False, help_text="It is for none of the known owners, whatever its name."
    )

    def validate_owner_id(self, owner_id: int) -> int:
        if not Owner.objects.exclude(name="").filter(pk=owner_id).exists():
            raise serializers.ValidationError(_("There is no owner with this ID."))
        return owner_id


class PaperSerializer(OverrideSerializer):
    channel = serializers.ChoiceField(
        [Channel.POST.value, Channel.FAX.value, Channel.EMAIL.value],
        required=False,
        help_text="Staff only: how a paper form came.",
    )
    received_at = serializers.DateTimeField(required=False, help_text="Staff only: when it came.")


class FilingSerializer(PaperSerializer, AnswersSerializer):  # type: ignore[valid-type,misc]
    pass


class CorrectionSerializer(OverrideSerializer, AnswersSerializer):  # type: ignore[valid-type,misc]
    pass


class FindingsSerializer(serializers.Serializer[Any]):
    findings = FindingSerializer(many=True)


class SubmissionFilter(filters.FilterSet):
    q = filters.CharFilter(
        method="matching", help_text="Staff only: a reference, hex ID, mark, name or telephone."
    )
    hex_id = filters.CharFilter(method="with_hex_id")
    received_after = MomentFilter("received_at", "gte")
    received_before = MomentFilter("received_at", "lt")

    class Meta:
        model = Submission
        fields = ("status", "kind", "channel", "late")

    def matching(self, rows: QuerySet[Submission], _name: str, value: str) -> Any:
        # The search keys of a buyer's claim are drawn from the holder's record.
        if not self.request.user.is_staff:
            raise PermissionDenied
        return rows.filter(matching_submissions(value))

    def with_hex_id(self, rows: QuerySet[Submission], _name: str, value: str) -> Any:
        return rows.filter(short_id=short_id_of(value))


class SubmissionEndpoint(Endpoint):
    roles = FILERS
    serializer_class = SubmissionSerializer
    queryset = Submission.objects.none()
    lookup_field = "reference"

    def get_queryset(self) -> QuerySet[Submission]:
        return Submission.objects.visible_to(self.user).prefetch_related("attachments")

    def answers_and_options(self, extras: type[OverrideSerializer]) -> tuple[Any, dict[str, Any]]:
        """The form's answers, and what the filer says of them."""
        names, body = extras._declared_fields, self.data
        if not self.user.is_staff and any(body.get(name) for name in names.keys() - OWNER_CHOICE):
            self.permission_denied(self.request)
        if self.user.is_owner and body.get("owner_id"):  # another's is answered like nobody's
            own = owners_of(self.user).values_list("pk", flat=True)
            if body["owner_id"] not in [*own, *map(str, own)]:
                message = _("Your organisation has no owner with this ID.")
                self.permission_denied(self.request, message)
        options = dict(self.body(extras))
        if "owner_id" in options:
            options["owner"] = Owner.objects.get(pk=options.pop("owner_id"))
        return {name: value for name, value in body.items() if name not in names}, options


class Submissions(SubmissionEndpoint):
    filterset_class = SubmissionFilter

    @extend_schema(operation_id="submissions_list", responses=SubmissionSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Your organisation's submissions, or for staff everybody's, in the order of filing."""
        return self.answer_page()

    @extend_schema(
        request=FilingSerializer,
        responses={201: SubmissionSerializer},
        examples=examples.SUBMISSIONS,
        parameters=[
            OpenApiParameter(
                "Idempotency-Key",
                {"type": "string", "maxLength": MAX_KEY_LENGTH},
                OpenApiParameter.HEADER,
                description="A retry with the same key and body gives the first submission again.",
            )
        ],
    )
    def post(self, request: Request) -> Response:
        """File a submission. Errors refuse it; filing it acknowledges its warnings."""
        key = request.headers.get("Idempotency-Key", "")
        if len(key) > MAX_KEY_LENGTH or not key.isprintable():
            message = _("Use %(limit)s printable characters at most.") % {"limit": MAX_KEY_LENGTH}
            raise serializers.ValidationError({"Idempotency-Key": message})
        answers, options = self.answers_and_options(PaperSerializer)
        options.setdefault("channel", Channel.API)
        return self.answer(
            file_submission(answers, by=self.user, idempotency_key=key, **options), 201
        )


class Check(SubmissionEndpoint):
    stores_nothing = True

    @extend_schema(
        request=FilingSerializer, responses=FindingsSerializer, examples=examples.SUBMISSIONS
    )
    def post(self, request: Request) -> Response:
        """The findings that this submission would get, errors included. Nothing is stored."""
        answers, options = self.answers_and_options(PaperSerializer)
        assessment = assess(
            answers,
            by=self.user,
            received_at=options.get("received_at"),
            owner=options.get("owner"),
            new_owner=options.get("new_owner", False),
        )
        return Response(FindingsSerializer(assessment).data)


class OneSubmission(SubmissionEndpoint):
    def get(self, request: Request, reference: str) -> Response:
        """One submission. `message` holds staff's question, or their reason for rejecting it."""
        return self.answer(self.get_object())


class Resubmit(SubmissionEndpoint):
    @extend_schema(request=CorrectionSerializer, examples=examples.SUBMISSIONS[:1])
    def post(self, request: Request, reference: str) -> Response:
        """Send a pending or returned submission again, whole and corrected."""
        submission = self.get_object()
        answers, options = self.answers_and_options(OverrideSerializer)
        return self.answer(resubmit(submission, answers, by=self.user, **options))


class Withdraw(SubmissionEndpoint):
    @extend_schema(request=None)
    def post(self, request: Request, reference: str) -> Response:
        """Withdraw a submission that is pending or returned."""
        return self.answer(withdraw(self.get_object(), by=self.user))


class HexIdsSerializer(serializers.Serializer[Any]):
    hex_ids = serializers.ListField(
        child=serializers.CharField(max_length=200), max_length=MAX_SPREAD
    )


class SpreadContacts(SubmissionEndpoint):
    roles = (Role.OWNER,)

    @extend_schema(
        request=HexIdsSerializer,
        responses=HexIdsSerializer,
        examples=[examples.request("One more ELT", {"hex_ids": ["A0EDD244D6811C1"]})],
    )
    def post(self, request: Request, reference: str) -> Response:
        """Give more of your ELTs this change's contacts, at once. Answers with those changed."""
        submission, named = self.get_object(), self.body(HexIdsSerializer)["hex_ids"]
        changed = spread_contacts(
            submission, map(clean_hex, named), by=self.user, channel=Channel.API
        )
        return Response({"hex_ids": [registration.hex_id for registration in changed]})


class ClaimSerializer(serializers.ModelSerializer[Submission]):
    hex_id = serializers.CharField(source="registration.hex_id", read_only=True)

    class Meta:
        model = Submission
        fields = read_only_fields = (
            "reference", "hex_id", "kind", "received_at", "objection", "objected_at"
        )  # fmt: skip


class ReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField()


class ClaimEndpoint(Endpoint):
    roles = (Role.OWNER,)
    serializer_class = ClaimSerializer
    queryset = Submission.objects.none()
    lookup_field = "reference"

    def get_queryset(self) -> QuerySet[Submission]:
        return Submission.objects.claims_against(self.user)


class Claims(ClaimEndpoint):
    @extend_schema(responses=ClaimSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Other people's open claims to your ELTs. Nothing says who made them."""
        return self.answer_page()


class Object(ClaimEndpoint):
    @extend_schema(
        request=ReasonSerializer, examples=[examples.request("Not sold", {"reason": "Not sold."})]
    )
    def post(self, request: Request, reference: str) -> Response:
        """Object to a claim. Staff see the reason; the claimant does not."""
        object_to(self.get_object(), by=self.user, **self.body(ReasonSerializer))
        return self.answer(self.get_object())


urlpatterns = [
    path("submissions/", Submissions.as_view(), name="submissions"),
    path("submissions/check/", Check.as_view(), name="check"),
    path("submissions/<slug:reference>/", OneSubmission.as_view(), name="submission"),
    path("submissions/<slug:reference>/resubmit/", Resubmit.as_view(), name="resubmit"),
    path("submissions/<slug:reference>/withdraw/", Withdraw.as_view(), name="withdraw"),
    path(
        "submissions/<slug:reference>/spread-contacts/",
        SpreadContacts.as_view(),
        name="spread_contacts",
    ),
    path("claims/", Claims.as_view(), name="claims"),
    path("claims/<slug:reference>/object/", Object.as_view(), name="object"),
]
