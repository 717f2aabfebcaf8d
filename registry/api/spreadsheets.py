"""Importing and exporting spreadsheets."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from registry.api import examples
from registry.api.base import Endpoint
from registry.api.errors import FindingSerializer
from registry.exchange import jobs
from registry.exchange.columns import ALL_COLUMNS
from registry.exchange.dates import ORDERS
from registry.exchange.exporting import export_response, template_response
from registry.exchange.forms import ENCODINGS
from registry.exchange.layout import Options
from registry.exchange.models import Import, RowReport
from registry.exchange.sheets.writing import CONTENT_TYPES
from registry.language import say
from registry.records.answers.values import clean_line
from registry.records.models import Channel, Registration
from registry.records.reports.filters import RegistrationFilter

SHEET: dict[str, Any] = {
    "responses": {(200, kind): OpenApiTypes.BINARY for kind in CONTENT_TYPES.values()},
    "parameters": [OpenApiParameter("file_format", str, "path", enum=list(CONTENT_TYPES))],
}


class ReadingSerializer(serializers.Serializer[Any]):
    encoding = serializers.ChoiceField(["", *ENCODINGS], required=False)
    date_order = serializers.ChoiceField(["", *ORDERS], required=False)
    sheet = serializers.CharField(required=False, allow_blank=True, max_length=100)
    overwrite = serializers.BooleanField(
        required=False, help_text="Let rows replace details that the register got later."
    )


class ImportOptionsSerializer(ReadingSerializer):
    columns = serializers.DictField(
        child=serializers.ChoiceField(["", *ALL_COLUMNS]),
        required=False,
        help_text="By a column's letter or header, its field. An empty field leaves it out.",
    )

    def validate_columns(self, columns: dict[str, str]) -> dict[str, str]:
        return {clean_line(name)[:100]: field for name, field in columns.items()}


class ImportUploadSerializer(ReadingSerializer):
    file = serializers.FileField(
        help_text="CSV, XLSX, XLS or ODS: 250 MB for staff, 10 MB for an owner."
    )


class ImportColumnSerializer(serializers.Serializer[Any]):
    letter = serializers.CharField()
    header = serializers.CharField()
    field = serializers.CharField(help_text="Empty if the column is not imported.")
    samples = serializers.ListField(child=serializers.CharField())
    cells = serializers.IntegerField(allow_null=True, help_text="How many are filled.")


class ImportOmissionSerializer(serializers.Serializer[Any]):
    sheet = serializers.CharField()
    letter = serializers.CharField()
    header = serializers.CharField(help_text="Empty for cells outside the tables, such as titles.")
    cells = serializers.IntegerField()
    samples = serializers.ListField(child=serializers.CharField())


class ImportSerializer(serializers.ModelSerializer[Import]):
    id = serializers.UUIDField(source="key")
    message = serializers.SerializerMethodField(help_text="The question, or why it stopped.")
    question = serializers.CharField(help_text="The option that would answer `message`.")
    options = ImportOptionsSerializer(source="chosen")
    sheets = serializers.ListField(source="layout.sheets", child=serializers.CharField())
    columns = ImportColumnSerializer(source="layout.described", many=True)
    file_format = serializers.CharField(
        source="layout.file_format", help_text="`xls` shows no comments and no strike-through."
    )
    left_out = ImportOmissionSerializer(source="layout.left_out", many=True)
    stored = serializers.IntegerField(help_text="`new` + `changed`. In a preview: would be.")

    class Meta:
        model = Import
        fields = read_only_fields = (
            "id", "name", "status", "message", "question", "options", "sheets", "columns", "rows",
            "stored", "unchanged", "returned", "new", "changed", "flagged", "uploaded_at",
            "started_at", "expires_at", "endings", "perhaps_ended", "unconfirmed", "file_format",
            "left_out",
        )  # fmt: skip

    def get_message(self, job: Import) -> str:
        return say(job.message or "")


class ImportRowSerializer(serializers.ModelSerializer[RowReport]):
    sheet = serializers.CharField(help_text="Empty where the file has only one.")
    ending = serializers.CharField(help_text="`ended`, `perhaps`, or empty for a live row.")
    findings = FindingSerializer(many=True)
    changes = serializers.ListField(
        child=serializers.CharField(), help_text="The fields that differ from the register."
    )

    class Meta:
        model = RowReport
        fields = read_only_fields = (
            "line", "outcome", "flagged", "hex_id", "mark", "reference", "changes", "findings",
            "sheet", "ending",
        )  # fmt: skip


class ImportRowFilter(filters.FilterSet):
    class Meta:
        model = RowReport
        fields = ("outcome", "flagged", "ending")


class ImportEndpoint(Endpoint):
    roles = (Role.OWNER, Role.STAFF)
    serializer_class: Any = ImportSerializer
    queryset: Any = Import.objects.none()

    def get_queryset(self) -> QuerySet[Any]:
        return Import.objects.visible_to(self.user)

    def job(self) -> Import:
        return get_object_or_404(Import.objects.visible_to(self.user), key=self.kwargs["id"])


class Imports(ImportEndpoint):
    parser_classes = (MultiPartParser,)

    @extend_schema(operation_id="imports_list", responses=ImportSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The imports that are still kept: your organisation's, or for staff those of staff."""
        return self.answer_page()

    @extend_schema(request=ImportUploadSerializer, responses={202: ImportSerializer})
    def post(self, request: Request) -> Response:
        """Upload a file to be checked. Poll until `status` is `ready`, `question` or `failed`."""
        given = dict(self.body(ImportUploadSerializer))
        file = given.pop("file")
        return self.answer(jobs.upload(file, by=self.user, options=Options(**given)), 202)


class OneImport(ImportEndpoint):
    def get(self, request: Request, id: UUID) -> Response:
        """How the file is read, and how far it has come."""
        return self.answer(self.job())

    @extend_schema(
        request=ImportOptionsSerializer,
        responses={202: ImportSerializer},
        examples=[
            examples.request(
                "Dates and a column", {"date_order": "dmy", "columns": {"A": "beacon.hex_id"}}
            )
        ],
    )
    def patch(self, request: Request, id: UUID) -> Response:
        """Answer its question or change its options, and have it checked again."""
        job = self.job()
        options = Options(**job.chosen | self.body(ImportOptionsSerializer))
        return self.answer(jobs.change_options(job, options, by=self.user), 202)

    def delete(self, request: Request, id: UUID) -> Response:
        """Stop it, and delete the file and its report. What was entered stays."""
        jobs.discard(self.job(), by=self.user)
        return Response(status=204)


class Start(ImportEndpoint):
    @extend_schema(request=None, responses={202: ImportSerializer})
    def post(self, request: Request, id: UUID) -> Response:
        """Import a file that is `ready`. Staff's rows are entered; an owner's are filed."""
        return self.answer(jobs.start(self.job(), by=self.user), 202)


class Rows(ImportEndpoint):
    serializer_class = ImportRowSerializer
    queryset = RowReport.objects.none()
    filterset_class = ImportRowFilter

    def get_queryset(self) -> QuerySet[RowReport]:
        return self.job().reports.defer("cells")

    @extend_schema(responses=ImportRowSerializer(many=True))
    def get(self, request: Request, id: UUID) -> Response:
        """Each row's outcome and findings: a preview until the import is started."""
        return self.answer_page()


class Returned(ImportEndpoint):
    @extend_schema(operation_id="imports_returned", **SHEET)
    def get(self, request: Request, id: UUID, file_format: str) -> HttpResponseBase:
        """The returned rows, each with its reason, to correct and import again."""
        return jobs.returned_response(self.job(), file_format)


class Template(ImportEndpoint):
    @extend_schema(operation_id="imports_template", **SHEET)
    def get(self, request: Request, file_format: str) -> HttpResponseBase:
        """An empty sheet with the headers, in the language of `Accept-Language`."""
        return template_response(file_format, by=self.user)


class Export(Endpoint):
    roles = (Role.OWNER, Role.STAFF)
    queryset = Registration.objects.none()
    filterset_class = RegistrationFilter

    @extend_schema(operation_id="export", filters=True, **SHEET)
    def get(self, request: Request, file_format: str) -> HttpResponseBase:
        """Your fleet, or for staff the register, as far as it matches the filters."""
        records: Any = self.filter_queryset(Registration.objects.visible_to(self.user))
        query = request.query_params.urlencode()
        return export_response(records, file_format, by=self.user, channel=Channel.API, query=query)


urlpatterns = [
    path("imports/", Imports.as_view(), name="imports"),
    path("imports/template.<sheet:file_format>", Template.as_view(), name="import_template"),
    path("imports/<uuid:id>/", OneImport.as_view(), name="import"),
    path("imports/<uuid:id>/start/", Start.as_view(), name="import_start"),
    path("imports/<uuid:id>/rows/", Rows.as_view(), name="import_rows"),
    path(
        "imports/<uuid:id>/returned.<sheet:file_format>", Returned.as_view(), name="import_returned"
    ),
    path("export.<sheet:file_format>", Export.as_view(), name="export"),
]
