"""Staff reviewing a submission and deciding on it."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from registry.api import examples
from registry.api.answer_schema import DetailsSerializer
from registry.api.errors import FindingSerializer
from registry.api.submissions import ReasonSerializer, SubmissionEndpoint
from registry.records.answers.comparing import differences
from registry.records.assessment import review
from registry.records.casework.decide import approve, reject, return_with_question
from registry.records.casework.draft_notes import draft_note
from registry.records.models import Submission


class DifferenceSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(source="path")
    before = serializers.JSONField(allow_null=True)
    after = serializers.JSONField(allow_null=True)


class ReviewSerializer(serializers.Serializer[Any]):
    record = DetailsSerializer(help_text="What approving it would enter.")
    changes = DifferenceSerializer(many=True, help_text="Against today's register, while open.")
    findings = FindingSerializer(many=True)
    rivals = serializers.ListField(
        child=serializers.CharField(), help_text="Other open submissions for the same ID."
    )
    entry_due_at = serializers.DateTimeField(allow_null=True, help_text="Null without a deadline.")
    objection = serializers.CharField()
    override_reason = serializers.CharField()
    note = serializers.CharField()
    version = serializers.CharField(help_text="Send it with the approval.")


class ApprovalSerializer(serializers.Serializer[Any]):
    version = serializers.CharField(
        required=False, help_text="From the review. If it has changed since, the answer is 409."
    )
    note = serializers.CharField(
        required=False, allow_blank=True, help_text="Needed if any warning or error stands."
    )


class QuestionSerializer(serializers.Serializer[Any]):
    question = serializers.CharField()


class Decision(SubmissionEndpoint):
    roles = (Role.STAFF,)


class Review(Decision):
    @extend_schema(responses=ReviewSerializer)
    def get(self, request: Request, reference: str) -> Response:
        """What the review page shows."""
        submission: Submission = self.get_object()
        record, findings, changes = submission.details, submission.filed_findings(), []
        if submission.is_open:
            assessment = review(submission)
            record, findings = assessment.proposal.details, assessment.findings
            changes = differences(assessment.proposal.before(), record)
        rivals = Submission.objects.open().filter(short_id=submission.short_id)
        shown = {
            "record": record,
            "changes": changes,
            "findings": findings,
            "rivals": rivals.exclude(pk=submission.pk).values_list("reference", flat=True),
            "entry_due_at": submission.entry_due_at,
            "objection": submission.objection,
            "override_reason": submission.override_reason,
            "note": submission.note,
            "version": submission.version,
        }
        return Response(ReviewSerializer(shown).data)


class DraftNoteSerializer(serializers.Serializer[Any]):
    note = serializers.CharField(allow_blank=True)


class DraftNote(Decision):
    serializer_class: Any = DraftNoteSerializer

    @extend_schema(examples=[examples.request("A note", {"note": "Rang the owner."})])
    def post(self, request: Request, reference: str) -> Response:
        """Leave section 6's note on an open submission, for whoever reviews it."""
        submission = self.get_object()
        return self.answer(draft_note(submission, by=self.user, **self.body(DraftNoteSerializer)))


class Approve(Decision):
    @extend_schema(
        request=ApprovalSerializer,
        examples=[examples.request("With a note", {"note": "Licence seen at the counter."})],
    )
    def post(self, request: Request, reference: str) -> Response:
        """Enter the submission in the register. Of two people who do so, one gets 409."""
        return self.answer(
            approve(self.get_object(), by=self.user, **self.body(ApprovalSerializer))
        )


class Return(Decision):
    @extend_schema(
        request=QuestionSerializer,
        examples=[examples.request("A question", {"question": "Which colour is the tail?"})],
    )
    def post(self, request: Request, reference: str) -> Response:
        """Return the submission to its filer with a question."""
        submission = self.get_object()
        return self.answer(
            return_with_question(submission, by=self.user, **self.body(QuestionSerializer))
        )


class Reject(Decision):
    @extend_schema(
        request=ReasonSerializer,
        examples=[examples.request("A reason", {"reason": "The aircraft is registered abroad."})],
    )
    def post(self, request: Request, reference: str) -> Response:
        """Reject the submission."""
        return self.answer(reject(self.get_object(), by=self.user, **self.body(ReasonSerializer)))


urlpatterns = [
    path("submissions/<slug:reference>/review/", Review.as_view(), name="review"),
    path("submissions/<slug:reference>/note/", DraftNote.as_view(), name="draft_note"),
    path("submissions/<slug:reference>/approve/", Approve.as_view(), name="approve"),
    path("submissions/<slug:reference>/return/", Return.as_view(), name="return"),
    path("submissions/<slug:reference>/reject/", Reject.as_view(), name="reject"),
]
