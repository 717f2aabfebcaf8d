"""Fictitious examples for the schema."""

from drf_spectacular.utils import OpenApiExample

HEX_ID = "A0EDD244D6801C1"
NEW = {
    "kind": "new",
    "beacon": {
        "hex_id": HEX_ID,
        "type": "AF",
        "manufacturer": "Example Avionics",
        "model": "EA-406",
        "type_approval": 112,
        "serial_number": "002024",
        "elt_number": 0,
        "homing_121_5": True,
        "transmits_position": False,
    },
    "owner": {
        "name": "Aeroclube de Exemplo",
        "address": "Rua da Aviação, 1",
        "postal_code": "1700-008",
        "city": "Lisboa",
        "country": "PT",
        "phone_work": "+351210000001",
        "email": "owner@example.org",
    },
    "contacts": [{"name": "Operações de Exemplo", "phone": "+351210000002"}],
    "aircraft": {
        "mark": "CS-DZZ",
        "manufacturer": "Cessna",
        "model": "172S",
        "max_persons": 4,
        "colour": "Branco com cauda azul",
    },
    "signed_by": "Aeroclube de Exemplo",
}
NEW_CONTACTS = {
    "kind": "information_change",
    "beacon": {"hex_id": HEX_ID},
    "contacts": [{"name": "Torre de Exemplo", "phone": "+351210000004"}],
    "changed_at": "2026-05-31T14:30:00Z",
}
DEREGISTRATION = {
    "kind": "deregistration",
    "beacon": {"hex_id": HEX_ID},
    "reason": "sold_abroad",
    "remarks": "Exported with the aircraft.",
    "changed_at": "2026-05-31T14:30:00Z",
}


def request(name: str, value: object) -> OpenApiExample:
    return OpenApiExample(name, value, request_only=True)


SUBMISSIONS = [
    request("A new registration", NEW),
    request("New contacts", NEW_CONTACTS),
    request("A de-registration", DEREGISTRATION),
]
