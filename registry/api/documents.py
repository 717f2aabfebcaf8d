"""PDFs. A server without Pango answers with the same page as HTML, to print."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import path
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from registry.api.base import PDF, Endpoint
from registry.api.beacons import RecordEndpoint
from registry.api.submissions import SubmissionEndpoint
from registry.documents.paper_form import blank_form_response, filled_form_response
from registry.documents.proof import batch_response, proof_response
from registry.records.entering.proofs import current_proof, mark_posted
from registry.records.models import AccessLog, Proof

MAX_BATCH = 100


class ProofPdf(RecordEndpoint):
    @extend_schema(operation_id="beacons_proof", responses=PDF)
    def get(self, request: Request, hex_id: str) -> HttpResponse:
        """The proof of registration, with its decal."""
        registration = self.registration()
        proof = current_proof(registration)
        if proof is None:
            raise NotFound(_("This registration has ended, so it has no proof."))
        self.log(AccessLog.Action.RECORD, registration)
        return proof_response(proof)


class FormPdf(SubmissionEndpoint):
    @extend_schema(operation_id="submissions_form", responses=PDF)
    def get(self, request: Request, reference: str) -> HttpResponse:
        """The submission as the filled bilingual form."""
        return filled_form_response(self.get_object(), self.user)


class BlankFormPdf(Endpoint):
    public = True

    @extend_schema(operation_id="blank_form", responses=PDF)
    def get(self, request: Request) -> HttpResponse:
        """The blank bilingual form."""
        return blank_form_response()


class ProofSerializer(serializers.ModelSerializer[Proof]):
    due_at = serializers.DateTimeField(source="deadline", read_only=True, allow_null=True)

    class Meta:
        model = Proof
        fields = read_only_fields = (
            "id", "reference", "hex_id", "mark", "owner_name", "issued_at", "due_at", "by_post"
        )  # fmt: skip


class BatchSerializer(serializers.Serializer[Any]):
    ids = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**53),
        min_length=1,
        max_length=MAX_BATCH,
    )


class PostedSerializer(serializers.Serializer[Any]):
    posted = serializers.IntegerField(help_text="How many of them were still waiting.")


class ProofFilter(filters.FilterSet):
    by_post = filters.BooleanFilter()


class OutstandingProofs(Endpoint):
    roles = (Role.STAFF,)
    serializer_class = ProofSerializer
    queryset = Proof.objects.outstanding()

    def chosen(self, given: Any) -> QuerySet[Proof]:
        return self.get_queryset().filter(pk__in=given["ids"]).order_by("pk")


class Proofs(OutstandingProofs):
    filterset_class = ProofFilter

    @extend_schema(responses=ProofSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Proofs not yet sent. Those `by_post` are for staff to print."""
        return self.answer_page()


class BatchPdf(OutstandingProofs):
    @extend_schema(operation_id="proofs_batch", parameters=[BatchSerializer], responses=PDF)
    def get(self, request: Request) -> HttpResponse:
        """These proofs in one PDF, addressed for window envelopes."""
        proofs = self.chosen(self.parameters(BatchSerializer)).select_related("registration__owner")
        if not proofs:
            raise NotFound
        return batch_response(proofs)


class Posted(OutstandingProofs):
    @extend_schema(request=BatchSerializer, responses=PostedSerializer)
    def post(self, request: Request) -> Response:
        """Record that these proofs are in the post."""
        proofs = self.chosen(self.body(BatchSerializer))
        return Response({"posted": mark_posted(proofs, by=self.user)})


urlpatterns = [
    path("beacons/<str:hex_id>/proof.pdf", ProofPdf.as_view(), name="proof"),
    path("submissions/<slug:reference>/form.pdf", FormPdf.as_view(), name="form"),
    path("form.pdf", BlankFormPdf.as_view(), name="blank_form"),
    path("proofs/", Proofs.as_view(), name="proofs"),
    path("proofs/batch.pdf", BatchPdf.as_view(), name="proof_batch"),
    path("proofs/posted/", Posted.as_view(), name="proofs_posted"),
]
