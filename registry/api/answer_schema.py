"""The schema of a submission's answers and of a record, made from the form's items.

These describe and present. The answers are read by `records.answers`, as on every channel.
"""

from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from registry.records.answers.items import (
    MAX_CONTACTS,
    MAX_LIST_ENTRIES,
    NOTES,
    STORED,
    Item,
    Shape,
)

Serializer = type[serializers.Serializer[Any]]

MONTH_OR_DATE = {"type": "string", "nullable": True, "example": "03/2029"}


def _schema(item: Item) -> dict[str, Any]:
    text = {"type": "string", "maxLength": item.limit}
    options = {"type": "string", "enum": list(item.options)}
    shapes: dict[Shape, dict[str, Any]] = {
        Shape.NUMBER: {"type": "integer", "minimum": 0, "maximum": item.limit, "nullable": True},
        Shape.YES_NO: {"type": "boolean", "nullable": True},
        Shape.DATE: {"type": "string", "format": "date", "nullable": True},
        Shape.TIME: {"type": "string", "format": "date-time", "nullable": True},
        Shape.CHOICE: {"type": "string", "enum": [*item.options, ""]},
        Shape.CHOICES: {"type": "array", "items": options, "maxItems": MAX_LIST_ENTRIES},
        Shape.MARKS: {"type": "array", "items": {"type": "string"}, "maxItems": MAX_LIST_ENTRIES},
    }
    return shapes.get(item.shape, text)


class _Answer(serializers.JSONField):
    item: Item

    def get_attribute(self, instance: Any) -> Any:
        """What an earlier version stored lacks the items that came later."""
        if self.required and isinstance(instance, Mapping):
            return instance.get(self.item.name, self.item.blank)
        return super().get_attribute(instance)


def _fields(section: str, *, required: bool) -> dict[str, Any]:
    fields = {}
    for name, item in STORED[section].items():
        schema = MONTH_OR_DATE if item.takes_month and not required else _schema(item)
        described = extend_schema_field(schema)(type("Answer", (_Answer,), {"item": item}))
        fields[name] = described(
            required=required and name not in NOTES[section], help_text=item.label
        )
    return fields


def _serializer(name: str, fields: dict[str, Any]) -> Serializer:
    return type(f"{name}Serializer", (serializers.Serializer,), fields)


# A record has every item; an unanswered one is "", null or [].
BeaconSerializer = _serializer("Beacon", _fields("beacon", required=True))
OwnerSerializer = _serializer("Owner", _fields("owner", required=True))
ContactSerializer = _serializer("Contact", _fields("contacts", required=True))
AircraftSerializer = _serializer("Aircraft", _fields("aircraft", required=True))


class DetailsSerializer(serializers.Serializer[Any]):
    beacon = BeaconSerializer()
    owner = OwnerSerializer()
    contacts = ContactSerializer(many=True, help_text="In calling order.")
    aircraft = AircraftSerializer(allow_null=True)


def _given(name: str, section: str, **options: Any) -> Any:
    return _serializer(f"{name}Answers", _fields(section, required=False))(**options)


AnswersSerializer = _serializer(
    "Answers",
    _fields("", required=False)
    | {
        "beacon": _given("Beacon", "beacon"),
        "owner": _given("Owner", "owner", required=False),
        "contacts": _given(
            "Contact", "contacts", many=True, required=False, max_length=MAX_CONTACTS
        ),
        "aircraft": _given("Aircraft", "aircraft", required=False, allow_null=True),
    },
)
