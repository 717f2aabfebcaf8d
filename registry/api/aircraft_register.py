"""The State's aircraft register, and the discrepancies with it."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from beacons.marks import mark_key
from beacons.text import Text
from registry.api import examples
from registry.api.base import PDF, Endpoint
from registry.clocks.discrepancy_mail import send_letters
from registry.documents.discrepancy_letters import letters_for, letters_response
from registry.exchange.aircraft_sheet import BROWSER_LIMITS, AircraftSheet
from registry.exchange.forms import ENCODINGS
from registry.exchange.sheets.lines import Unreadable
from registry.language import say
from registry.records.aircraft import discrepancies as work
from registry.records.aircraft import register_loads
from registry.records.aircraft.discrepancies import Mismatch
from registry.records.aircraft.register_loads import Preview
from registry.records.errors import Refused
from registry.records.models import AccessLog, AircraftLoad, Channel, Discrepancy, ListedAircraft
from registry.records.writing import MAX_REMARK_LENGTH

MAX_MAILED = 500
MAX_PRINTED = 25
TEXTS = serializers.ListField(child=serializers.CharField())


class AircraftUploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="CSV, XLSX, XLS or ODS: 50 MB and 100,000 rows.")
    dated = serializers.DateField(required=False, help_text="Of the export. Today by default.")
    encoding = serializers.ChoiceField(["", *ENCODINGS], required=False)


class AircraftColumnSerializer(serializers.Serializer[Any]):
    header = serializers.CharField()
    field = serializers.CharField(help_text="Empty if the column is left out.")


class AircraftLoadSerializer(serializers.Serializer[Preview]):
    id = serializers.IntegerField(source="load.pk")
    in_use = serializers.BooleanField(source="load.in_use")
    file_name = serializers.CharField(source="load.file_name")
    dated = serializers.DateField(source="load.dated")
    aircraft = serializers.IntegerField(source="load.aircraft_count")
    added = serializers.IntegerField(help_text="Against the load in use.")
    gone = serializers.IntegerField()
    much_smaller = serializers.BooleanField(source="is_much_smaller")
    warnings = serializers.SerializerMethodField()
    columns = AircraftColumnSerializer(source="load.report.columns", many=True)
    rows_left_out = serializers.IntegerField(source="load.report.rows_left_out")
    note_count = serializers.IntegerField(source="load.report.note_count")
    notes = serializers.SerializerMethodField(help_text="What could not be used; the first 200.")

    @extend_schema_field(TEXTS)
    def get_warnings(self, preview: Preview) -> list[str]:
        return [say(warning) for warning in preview.warnings]

    @extend_schema_field(TEXTS)
    def get_notes(self, preview: Preview) -> list[str]:
        return [
            f"{note['sheet']} {note['line']}: {say(Text.from_json(note['message']))}".strip()
            for note in preview.load.report["notes"]
        ]


class LoadEndpoint(Endpoint):
    roles = (Role.STAFF,)
    serializer_class = AircraftLoadSerializer
    queryset = AircraftLoad.objects.filter(aircraft_count__gt=0)
    lookup_field = "id"


class Loads(LoadEndpoint):
    parser_classes = (MultiPartParser,)

    @extend_schema(responses=AircraftLoadSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The aircraft register in use, and any previews."""
        return self.answer_page([register_loads.preview_of(load) for load in self.page()])

    @extend_schema(request=AircraftUploadSerializer, responses={201: AircraftLoadSerializer})
    def post(self, request: Request) -> Response:
        """Upload the aircraft register's export. The answer is a preview, kept for a day."""
        given = self.body(AircraftUploadSerializer)
        try:
            sheet = AircraftSheet(given["file"], BROWSER_LIMITS, given.get("encoding", ""))
        except Unreadable as fault:
            raise Refused.because("invalid", fault.option or "file", fault.message) from None
        load = register_loads.stage(
            sheet.aircraft,
            sheet.report,
            by=self.user,
            file_name=given["file"].name,
            dated=given.get("dated"),
        )
        return self.answer(register_loads.preview_of(load), 201)


class UseSerializer(serializers.Serializer[Any]):
    accept_smaller = serializers.BooleanField(required=False, help_text="If it is `much_smaller`.")


class Use(LoadEndpoint):
    @extend_schema(
        request=UseSerializer,
        examples=[examples.request("As previewed", {"accept_smaller": False})],
    )
    def post(self, request: Request, id: int) -> Response:
        """Put a preview in place of the last load. No registration changes."""
        load, given = self.get_object(), self.body(UseSerializer)
        load = register_loads.put_in_use(load, by=self.user, channel=Channel.API, **given)
        return self.answer(register_loads.preview_of(load))


class ListedPhoneSerializer(serializers.Serializer[Any]):
    number = serializers.CharField(help_text="Empty if the cell could not be read as one.")
    note = serializers.CharField()


class ListedSerializer(serializers.ModelSerializer[ListedAircraft]):
    phones = ListedPhoneSerializer(many=True)
    email = serializers.CharField()

    class Meta:
        model = ListedAircraft
        fields = read_only_fields = (
            "address", "manufacturer", "model", "serial_number", "owner", "operator", "phones",
            "email", "postal_address", "has_left", "left_on",
        )  # fmt: skip


class HeldBeaconSerializer(serializers.Serializer[Any]):
    hex_id = serializers.CharField()
    holder = serializers.CharField(source="owner.name")


class DiscrepancySerializer(serializers.Serializer[Mismatch]):
    id = serializers.IntegerField(source="discrepancy.pk")
    kind = serializers.CharField(
        source="discrepancy.kind", help_text=", ".join(Discrepancy.Kind.values)
    )
    mark = serializers.CharField(source="discrepancy.mark")
    listed = ListedSerializer(allow_null=True, help_text="What the aircraft register says.")
    beacons = HeldBeaconSerializer(source="records", many=True)
    addresses = serializers.ListField(child=serializers.CharField(), help_text="In the records.")
    waiting = serializers.CharField(help_text="The reference of an open submission for the mark.")
    clock_started_at = serializers.DateTimeField(source="clock.reported_at", allow_null=True)
    found_at = serializers.DateTimeField(source="discrepancy.found_at")
    written_at = serializers.DateTimeField(source="discrepancy.written_at", allow_null=True)
    dismissed_at = serializers.DateTimeField(source="discrepancy.dismissed_at", allow_null=True)
    reason = serializers.CharField(source="discrepancy.reason")


class DiscrepancyFilter(filters.FilterSet):
    mark = filters.CharFilter(method="marked", max_length=40)
    dismissed = filters.BooleanFilter("dismissed_at", "isnull", exclude=True)

    class Meta:
        model = Discrepancy
        fields = ("kind",)

    def marked(self, rows: QuerySet[Discrepancy], _name: str, mark: str) -> QuerySet[Discrepancy]:
        return rows.filter(mark_key=mark_key(mark))

    def filter_queryset(self, rows: QuerySet[Discrepancy]) -> QuerySet[Discrepancy]:
        self.form.cleaned_data["dismissed"] = bool(self.form.cleaned_data["dismissed"])
        return super().filter_queryset(rows)


class DiscrepancyEndpoint(Endpoint):
    roles = (Role.STAFF,)
    serializer_class: Any = DiscrepancySerializer
    queryset = Discrepancy.objects.none()
    lookup_field = "id"

    def get_queryset(self) -> QuerySet[Discrepancy]:
        return work.current_discrepancies()

    def shown(self, rows: Any) -> list[Mismatch]:
        mismatches = work.described(rows)
        work.log_shown(mismatches, by=self.user, channel=Channel.API)
        return mismatches

    def answer_anew(self, discrepancy: Discrepancy) -> Response:
        discrepancy.refresh_from_db()
        return self.answer(self.shown([discrepancy])[0])


class Discrepancies(DiscrepancyEndpoint):
    filterset_class = DiscrepancyFilter

    @extend_schema(responses=DiscrepancySerializer(many=True))
    def get(self, request: Request) -> Response:
        """Where the aircraft register and this one disagree, less what staff have dismissed."""
        return self.answer_page(self.shown(self.page()))


class DismissalSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=MAX_REMARK_LENGTH)


class Dismiss(DiscrepancyEndpoint):
    @extend_schema(
        request=DismissalSerializer,
        examples=[examples.request("A reason", {"reason": "It is leased."})],
    )
    def post(self, request: Request, id: int) -> Response:
        """Take it off the list until its facts change."""
        discrepancy = self.get_object()
        work.dismiss([discrepancy], by=self.user, **self.body(DismissalSerializer))
        return self.answer_anew(discrepancy)


class StartClock(DiscrepancyEndpoint):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        """Record an outstanding change on each of its beacons."""
        discrepancy = self.get_object()
        work.start_clock(discrepancy, by=self.user)
        return self.answer_anew(discrepancy)


def _ids(most: int) -> serializers.ListField:
    key = serializers.IntegerField(min_value=1, max_value=2**53)
    return serializers.ListField(child=key, max_length=most, allow_empty=False)


class ToMailSerializer(serializers.Serializer[Any]):
    ids = _ids(MAX_MAILED)


class ToPrintSerializer(serializers.Serializer[Any]):
    ids = _ids(MAX_PRINTED)


class MailedSerializer(serializers.Serializer[Any]):
    sent = serializers.ListField(child=serializers.IntegerField())
    not_sent = serializers.ListField(
        child=serializers.IntegerField(), help_text="Settled, or without an e-mail address."
    )


class MailLetters(DiscrepancyEndpoint):
    serializer_class = MailedSerializer

    @extend_schema(request=ToMailSerializer, examples=[examples.request("Two", {"ids": [1, 2]})])
    def post(self, request: Request) -> Response:
        """E-mail the owners: one letter for each owner and kind."""
        ids = self.body(ToMailSerializer)["ids"]
        chosen = work.described(self.get_queryset().filter(pk__in=ids, dismissed_at=None))
        sent = [each.discrepancy.pk for each in send_letters(chosen)]
        return self.answer({"sent": sent, "not_sent": [pk for pk in ids if pk not in sent]})


class PrintLetters(DiscrepancyEndpoint):
    @extend_schema(
        request=ToPrintSerializer,
        responses=PDF,
        examples=[examples.request("Two", {"ids": [1, 2]})],
    )
    def post(self, request: Request) -> HttpResponse:
        """The same letters for the post. It is refused if one has no postal address."""
        ids = self.body(ToPrintSerializer)["ids"]
        chosen = work.described(self.get_queryset().filter(pk__in=ids, dismissed_at=None))
        letters = letters_for(chosen)
        lacking = [letter.marks() for letter in letters if not letter.can_be_posted]
        if lacking or not letters:
            message = Text(
                "No letter is printed for %(marks)s, because no postal address is known.",
                marks=", ".join(lacking or map(str, ids)),
            )
            raise Refused.because("no_address", "ids", message)
        work.log_shown(chosen, by=self.user, channel=Channel.API, action=AccessLog.Action.EXPORT)
        work.mark_written(chosen)
        return letters_response(letters)


urlpatterns = [
    path("aircraft-register/", Loads.as_view(), name="aircraft_loads"),
    path("aircraft-register/<int:id>/use/", Use.as_view(), name="use_aircraft_load"),
    path("discrepancies/", Discrepancies.as_view(), name="discrepancies"),
    path("discrepancies/mail/", MailLetters.as_view(), name="mail_letters"),
    path("discrepancies/print/", PrintLetters.as_view(), name="print_letters"),
    path("discrepancies/<int:id>/dismiss/", Dismiss.as_view(), name="dismiss"),
    path("discrepancies/<int:id>/start-clock/", StartClock.as_view(), name="start_clock"),
]
