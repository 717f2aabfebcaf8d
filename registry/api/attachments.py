"""Radio licences and scans."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from registry.api.submissions import AttachmentSerializer, SubmissionEndpoint
from registry.records.casework.attachments import (
    EXTENSIONS,
    attach,
    attachment_response,
    read_attachment,
)
from registry.records.models import Attachment


class UploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(
        help_text="A PDF of up to 10 MB, or a JPEG, PNG or HEIC of up to 50 MB. "
        "A large or HEIC photograph is kept as a smaller JPEG."
    )
    purpose = serializers.ChoiceField(
        Attachment.Purpose.choices, default=Attachment.Purpose.LICENCE.value
    )


class Attach(SubmissionEndpoint):
    parser_classes = (MultiPartParser,)

    @extend_schema(request=UploadSerializer, responses={201: AttachmentSerializer})
    def post(self, request: Request, reference: str) -> Response:
        """Add the radio licence, or the scan of a paper form, before or after entry."""
        submission, given = self.get_object(), self.body(UploadSerializer)
        attachment = read_attachment(given["file"], by=self.user, purpose=given["purpose"])
        return Response(
            AttachmentSerializer(attach(submission, attachment, by=self.user)).data, 201
        )


class Download(SubmissionEndpoint):
    @extend_schema(responses={(200, kind): OpenApiTypes.BINARY for kind in EXTENSIONS})
    def get(self, request: Request, reference: str, id: int) -> HttpResponse:
        """An attached file."""
        attachment = get_object_or_404(self.get_object().attachments, pk=id)
        return attachment_response(attachment, download=True)


urlpatterns = [
    path("submissions/<slug:reference>/attachments/", Attach.as_view(), name="attach"),
    path(
        "submissions/<slug:reference>/attachments/<int:id>/", Download.as_view(), name="attachment"
    ),
]
