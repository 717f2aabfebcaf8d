"""The rescue desk's look-up, and reporting a record that it showed to be wrong."""

from dataclasses import asdict
from typing import Any

from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from beacons import DecodeError, decode
from registry.api import examples
from registry.api.answer_schema import AircraftSerializer, DetailsSerializer, OwnerSerializer
from registry.api.base import Endpoint
from registry.language import say
from registry.records.answers.choices import BEACON_TYPES, KINDS, REASONS
from registry.records.casework.record_actions import report_wrong_record
from registry.records.lookup import (
    MAX_QUERY_LENGTH,
    Call,
    Card,
    KnownAircraft,
    Match,
    Result,
    calls_of,
    cautions_of,
    look_up,
    notes_of,
    reason_of,
)
from registry.records.lookup.cards import PENDING, Clue
from registry.records.models import Channel, OutstandingChange, Registration, Submission


class WarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="Stable: branch on this, not on the message.")
    title = serializers.CharField()
    message = serializers.CharField()
    incident = serializers.IntegerField(allow_null=True, help_text="The one that it is about.")


class CallSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    phone = serializers.CharField()
    note = serializers.CharField(help_text="What was written beside the number.")
    role = serializers.CharField(help_text="Empty for an emergency contact.")
    usually_aboard = serializers.BooleanField()
    address = serializers.CharField()
    origin = serializers.CharField(help_text="Whose record it is from, if not the card's own.")
    dead = serializers.BooleanField(help_text="A rescue centre has reported the number dead.")


class CardNoteSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    title = serializers.CharField()
    text = serializers.CharField()


class UnverifiedSerializer(DetailsSerializer):
    reference = serializers.CharField()
    kind = serializers.ChoiceField(list(KINDS))
    status = serializers.ChoiceField([status.value for status in Submission.OPEN])
    hex_id = serializers.CharField(help_text="The successor's, if it would replace the beacon.")
    received_at = serializers.DateTimeField()
    rival = serializers.BooleanField(help_text="Somebody else holds or claims the beacon.")
    objected = serializers.BooleanField(help_text="The holder objects to it.")
    miscoded = serializers.BooleanField(help_text="Its ID is known not to fit the aircraft.")
    reason = serializers.ChoiceField(list(REASONS), allow_blank=True)
    remarks = serializers.CharField()


class CardChangeSerializer(serializers.Serializer[Any]):
    nature = serializers.ChoiceField(OutstandingChange.Nature.values)
    changed_at = serializers.DateTimeField()
    description = serializers.CharField()
    buyer_name = serializers.CharField()
    buyer_phone = serializers.CharField()


class OtherBeaconSerializer(serializers.Serializer[Any]):
    hex_id = serializers.CharField()
    type = serializers.ChoiceField(list(BEACON_TYPES), allow_blank=True)
    status = serializers.ChoiceField([Registration.Status.ACTIVE.value, PENDING])


class CardSerializer(DetailsSerializer):
    hex_id = serializers.CharField()
    match = serializers.ChoiceField([match.value for match in Match])
    clue = serializers.ChoiceField([clue.value for clue in Clue], help_text="What led to it.")
    found_by = serializers.CharField(help_text="The same in words, with the answers that fitted.")
    differing = serializers.ListField(
        child=serializers.IntegerField(), help_text="Characters unlike those asked for, from 1."
    )
    status = serializers.ChoiceField([PENDING, *Registration.Status.values])
    warnings = WarningSerializer(many=True, help_text="Show these first.")
    calls = CallSerializer(many=True, help_text="One for each number, in the order to ring.")
    notes = CardNoteSerializer(many=True)
    replaced_by = serializers.CharField(allow_null=True)
    confirmed_at = serializers.DateTimeField(allow_null=True)
    ended_at = serializers.DateTimeField(allow_null=True)
    reason = serializers.ChoiceField(list(REASONS), allow_blank=True)
    remarks = serializers.CharField(help_text="Given with a de-registration.")
    unverified = UnverifiedSerializer(many=True, help_text="The open submissions for this ID.")
    outstanding_changes = CardChangeSerializer(many=True)
    other_beacons = OtherBeaconSerializer(many=True, help_text="On the same aircraft.")


class KnownAircraftSerializer(AircraftSerializer):  # type: ignore[misc, valid-type]
    clue = serializers.ChoiceField([clue.value for clue in Clue], help_text="What led to it.")
    found_by = serializers.CharField()
    warnings = WarningSerializer(many=True)
    calls = CallSerializer(many=True)
    owner = OwnerSerializer()
    source = serializers.CharField(help_text="`elt_register` or `aircraft_register`.")
    dated = serializers.DateField(allow_null=True, help_text="When the source last spoke of it.")


class LookupSerializer(serializers.Serializer[Any]):
    """Describes what `result_json` gives. Running a serializer would double a look-up's cost."""

    decoded = serializers.DictField(allow_null=True, help_text="As from `decode/`.")
    problem = serializers.CharField(allow_null=True, help_text="Why an ID could not be decoded.")
    foreign = serializers.BooleanField(help_text="Ask the country that `decoded` names.")
    matches = CardSerializer(many=True, help_text="Best first.")
    aircraft = KnownAircraftSerializer(many=True, help_text="Those that fit and have no card.")
    more = serializers.BooleanField(help_text="More matched than are listed.")


def result_json(result: Result) -> dict[str, Any]:
    return {
        "decoded": result.decoded.as_dict() if result.decoded else None,
        "problem": say(result.problem) if result.problem else None,
        "foreign": result.is_foreign,
        "matches": [_card_json(card) for card in result.cards],
        "aircraft": [_aircraft_json(known) for known in result.aircraft],
        "more": result.more,
    }


def _calls_json(calls: list[Call]) -> list[dict[str, Any]]:
    return [
        {
            "name": call.name,
            "phone": phone,
            "note": note,
            "role": call.role,
            "usually_aboard": call.usually_aboard,
            "address": call.address,
            "origin": call.source,
            "dead": call.dead,
        }
        for call in calls
        for phone, note in call.numbers
    ]


def _lead_json(found: Card | KnownAircraft) -> dict[str, Any]:
    calls = calls_of(found)
    return {
        "clue": found.clue,
        "found_by": reason_of(found),
        "warnings": [asdict(caution) for caution in cautions_of(found, calls)],
        "calls": _calls_json(calls),
    }


def _aircraft_json(known: KnownAircraft) -> dict[str, Any]:
    provenance = {"owner": known.owner, "source": known.source, "dated": known.dated}
    return {**known.aircraft, **_lead_json(known), **provenance}


def _card_json(card: Card) -> dict[str, Any]:
    return {
        "hex_id": card.hex_id,
        "match": card.match,
        "differing": card.differing,
        "status": card.status,
        **_lead_json(card),
        "notes": [asdict(note) for note in notes_of(card)],
        "contacts": card.contacts,
        "aircraft": card.look_for,
        "owner": card.owner,
        "beacon": card.beacon,
        "replaced_by": card.replaced_by,
        "confirmed_at": card.confirmed_at,
        "ended_at": card.ended_at,
        "reason": card.reason,
        "remarks": card.remarks,
        "unverified": [asdict(submission) for submission in card.unverified],
        "outstanding_changes": card.outstanding_changes,
        "other_beacons": card.other_beacons,
    }


class Lookup(Endpoint):
    roles = (Role.RCC, Role.STAFF)
    throttle_classes = ()

    @extend_schema(
        responses=LookupSerializer,
        parameters=[
            OpenApiParameter(
                "q",
                {"type": "string", "minLength": 1, "maxLength": MAX_QUERY_LENGTH},
                required=True,
                description=(
                    "A hex ID or part of one, a beacon message, a mark, a call sign, a 24-bit "
                    "address, a serial number, a name, a telephone number, an e-mail address, or "
                    "a description of the aircraft."
                ),
                examples=[OpenApiExample("A hex ID", examples.HEX_ID)],
            )
        ],
    )
    def get(self, request: Request) -> Response:
        """Find whom to ring. Every call is logged, and none is rate-limited."""
        query = request.query_params.get("q", "").strip()
        if not query:
            raise ValidationError({"q": [_("Say what to look for.")]}, "required")
        if len(query) > MAX_QUERY_LENGTH:
            raise ValidationError({"q": [_("This is too long. Post an alert to alerts/.")]})
        return Response(result_json(look_up(query, by=self.user, channel=Channel.API)))


class WrongRecordSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(read_only=True, help_text="Of the task for staff.")
    hex_id = serializers.CharField(max_length=MAX_QUERY_LENGTH)
    text = serializers.CharField(
        required=False, allow_blank=True, help_text="What is wrong or missing."
    )
    phone = serializers.CharField(
        source="dead_phone",
        required=False,
        allow_blank=True,
        max_length=50,
        help_text="A dead number, to be rung last until staff close the task.",
    )
    opened_at = serializers.DateTimeField(read_only=True)

    def validate_hex_id(self, text: str) -> str:
        try:
            return decode(text).hex_id
        except DecodeError as error:
            raise ValidationError(say(error.message)) from None


class WrongRecords(Endpoint):
    roles = (Role.RCC, Role.STAFF)
    serializer_class = WrongRecordSerializer

    @extend_schema(
        responses={201: WrongRecordSerializer},
        examples=[
            examples.request(
                "A dead number",
                {"hex_id": examples.HEX_ID, "text": "The first number is no longer in service."},
            )
        ],
    )
    def post(self, request: Request) -> Response:
        """Report a wrong or missing record, which opens a task for staff."""
        report = self.body(WrongRecordSerializer)
        phone = report.pop("dead_phone", "")
        return self.answer(report_wrong_record(by=self.user, phone=phone, **report), 201)


urlpatterns = [
    path("lookup/", Lookup.as_view(), name="lookup"),
    path("wrong-records/", WrongRecords.as_view(), name="wrong-records"),
]
