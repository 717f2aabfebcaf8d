"""Decoding and coding, for anyone. Neither looks in the register."""

from dataclasses import fields
from types import NoneType, UnionType
from typing import Any, get_args, get_origin

from django.urls import path
from drf_spectacular.plumbing import resolve_type_hint
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail
from rest_framework.request import Request
from rest_framework.response import Response

from beacons import Decoded, DecodeError, decode
from beacons.codec import Band, bit_fields, summary
from beacons.codings import Particulars, Suggestion
from beacons.filing import BeaconType
from beacons.text import Country, Text
from registry.api import examples
from registry.api.base import Endpoint
from registry.api.errors import FindingSerializer
from registry.language import say
from registry.public.coding import CodingForm
from registry.public.templatetags.beacon_codes import label_checksum
from registry.records.errors import Refused


class SaidField(serializers.CharField):
    def to_representation(self, value: Any) -> str:
        return say(value)


def _object(required: list[str] | None = None, **properties: Any) -> dict[str, Any]:
    required = required or list(properties)
    return {"type": "object", "properties": properties, "required": required}


_TEXT, _LIMIT = {"type": "string"}, {"type": "integer", "nullable": True}
_OWN_TYPES = {
    Text: _TEXT,
    Country: _object(code=_TEXT, name=_TEXT),
    Band: _object(above=_LIMIT, up_to=_LIMIT),
}


def _without_none(hint: Any) -> Any:
    options = get_args(hint) if isinstance(hint, UnionType) else (hint,)
    return next(option for option in options if option is not NoneType)


def _schema_of(hint: Any) -> dict[str, Any]:
    hint = _without_none(hint)
    if get_origin(hint) is tuple:
        return {"type": "array", "items": _schema_of(get_args(hint)[0])}
    return _OWN_TYPES.get(hint) or resolve_type_hint(hint)


# What `Decoded.as_dict()` gives. A key that does not apply is left out.
DECODED_SCHEMA = _object(
    ["hex_id", "short_id", "generation", "country_code", "protocol", "is_test", "warnings"],
    **{field.name: _schema_of(field.type) for field in fields(Decoded) if field.compare},
    short_id=_TEXT,
    is_message=_schema_of(bool),
)
_HEX = OpenApiParameter(
    "hex",
    required=True,
    description="A hex ID or a whole message, in any grouping and letter case.",
    examples=[OpenApiExample("A fixed ELT", examples.HEX_ID)],
)


class DecodingEndpoint(Endpoint):
    public = True

    def decoded(self) -> Decoded:
        try:
            return decode(self.request.query_params.get("hex", ""))
        except DecodeError as error:
            raise Refused([error.as_finding("hex")]) from None


class Decode(DecodingEndpoint):
    @extend_schema(parameters=[_HEX], responses={200: DECODED_SCHEMA})
    def get(self, request: Request) -> Response:
        """What an ID or a message says. A key that does not apply is left out."""
        decoded = self.decoded()
        return Response(decoded.as_dict() | {"warnings": list(map(say, decoded.warnings))})


class BitFieldSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = SaidField(source="label")
    first = serializers.IntegerField(help_text="Numbered as in C/S T.001 or T.018.")
    last = serializers.IntegerField()
    bits = serializers.CharField()
    meaning = SaidField()


class ExplanationSerializer(serializers.Serializer[Any]):
    summary = SaidField()
    checksum = serializers.CharField(help_text="As on some labels; empty for 23 digits.")
    bit_fields = BitFieldSerializer(many=True)


class Explain(DecodingEndpoint):
    serializer_class = ExplanationSerializer

    @extend_schema(parameters=[_HEX])
    def get(self, request: Request) -> Response:
        """The same in plain words, field by field, as the page's diagram shows it."""
        decoded = self.decoded()
        return self.answer(
            {
                "summary": summary(decoded),
                "checksum": label_checksum(decoded.hex_id),
                "bit_fields": bit_fields(decoded),
            }
        )


class BinaryValueSerializer(serializers.Serializer[Any]):
    title = SaidField(source="label")
    value = serializers.CharField()
    bits = serializers.CharField()


class CodingSerializer(serializers.Serializer[Suggestion]):
    code = serializers.CharField(source="coding.code")
    name = SaidField(source="coding.name")
    clause = serializers.CharField(source="coding.clause")
    hex_id = serializers.CharField()
    checksum = serializers.SerializerMethodField()
    binary = BinaryValueSerializer(many=True, help_text="The values for item 1.8 of the form.")

    def get_checksum(self, suggestion: Suggestion) -> str:
        return label_checksum(suggestion.hex_id)


class AlternativeSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(source="suggestion.coding.code")
    name = SaidField(source="suggestion.coding.name")
    missing = serializers.ListField(source="suggestion.missing", child=serializers.CharField())
    obstacle = serializers.CharField()


class ExpectationSerializer(serializers.Serializer[Any]):
    hex_id = serializers.CharField(help_text="That of the first coding.")
    codings = CodingSerializer(source="suggestions", many=True, help_text="The best first.")
    alternatives = AlternativeSerializer(many=True, help_text="Codings that need other answers.")
    findings = FindingSerializer(many=True)


_CODING_EXAMPLE = {"type": "AF", "mark": "CS-DZZ", "type_approval": 112}
_PARAMETER_TYPES = {str: OpenApiTypes.STR, int: OpenApiTypes.INT, bool: OpenApiTypes.BOOL}
_PARTICULARS = [
    OpenApiParameter(
        field.name,
        _PARAMETER_TYPES[_without_none(field.type)],
        required=field.name == "type",
        enum=[kind.value for kind in BeaconType] if field.name == "type" else None,
        description=CodingForm.base_fields[field.name].label or "",
        examples=[
            OpenApiExample("A fixed ELT", value)
            for name, value in _CODING_EXAMPLE.items()
            if name == field.name
        ],
    )
    for field in fields(Particulars)
]


class Code(Endpoint):
    public = True
    serializer_class = ExpectationSerializer

    @extend_schema(parameters=_PARTICULARS)
    def get(self, request: Request) -> Response:
        """The hex ID that this State expects, in each coding that it accepts."""
        form = CodingForm(request.query_params)
        if expectation := form.expectation():
            return self.answer(expectation)
        raise serializers.ValidationError(
            {
                name: [ErrorDetail(error.messages[0], error.code) for error in errors]
                for name, errors in form.errors.as_data().items()
            }
        )


urlpatterns = [
    path("decode/", Decode.as_view(), name="decode"),
    path("decode/fields/", Explain.as_view(), name="decode_fields"),
    path("coding/", Code.as_view(), name="coding"),
]
