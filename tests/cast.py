"""Fictitious answers, and the steps that most tests start from."""

import copy
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from beacons.codec import encode_user_address
from beacons.marks import address_from_mark
from registry.records.casework.decide import approve
from registry.records.casework.submit import file_submission
from registry.records.models import Channel, Registration
from registry.state import current_state

SHARED = Path(settings.ASSETS_DIR).parent / "shared"
PASSWORD = "correct horse battery staple"
PDF = b"%PDF-1.4\n1 0 obj<</Type/Catalog>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n"

OWNER = {
    "name": "Aeroclube de Exemplo",
    "address": "Rua da Aviação, 1",
    "postal_code": "1700-008",
    "city": "Lisboa",
    "country": "PT",
    "phone_work": "+351210000001",
    "email": "owner@example.org",
}
CONTACTS = [
    {"name": "Operações de Exemplo", "phone": "+351210000002", "address": "Rua Um, 1, Lisboa"},
    {
        "name": "Piloto de Exemplo",
        "phone": "+351210000003",
        "address": "Rua Dois, 2, Évora",
        "usually_aboard": True,
    },
]
BUYER = {
    "owner": {
        "name": "Comprador Fictício",
        "address": "Avenida Imaginária, 9",
        "postal_code": "4000-009",
        "city": "Porto",
        "country": "PT",
        "phone_home": "+351220000009",
        "email": "buyer@example.org",
    },
    "contacts": [
        {"name": "Irmã Fictícia", "phone": "+351220000008", "address": "Largo Três, 3, Porto"},
        {"name": "Sócio Fictício", "phone": "+351220000007", "address": "Largo Seis, 6, Porto"},
    ],
}


def answers(letters="DZZ", *, elt_number=0, type_approval=112, **changes):
    """A faultless new registration in the current State. A dict in `changes` is merged in."""
    state = current_state()
    mark = f"{state.mark_prefix}-{letters}"
    address = address_from_mark(mark)
    filed = {
        "kind": "new",
        "beacon": {
            "hex_id": encode_user_address(
                country_code=state.country_codes[0],
                aircraft_address=address,
                elt_number=elt_number,
                type_approval=type_approval,
            ),
            "type": "AF",
            "manufacturer": "Example Avionics",
            "model": "EA-406",
            "type_approval": type_approval,
            "serial_number": "002024",
            "elt_number": elt_number,
            "homing_121_5": True,
            "transmits_position": False,
        },
        "owner": OWNER,
        "contacts": CONTACTS,
        "aircraft": {
            "mark": mark,
            "address": address,
            "manufacturer": "Cessna",
            "model": "172S",
            "operator": OWNER["name"],
            "home_airport": "LPCS",
            "max_persons": 4,
            "max_takeoff_mass_kg": 1157,
            "colour": "Branco com cauda azul",
            "navigation": ["VOR", "GPS"],
            "communication": ["VHF"],
            "usage": "general_aviation",
        },
        "signed_by": OWNER["name"],
    }
    for name, value in changes.items():
        filed[name] = filed.get(name, {}) | value if isinstance(value, dict) else value
    return copy.deepcopy(filed)


def change(registration, kind="information_change", **changes):
    """The answers of a change to that record, made just now."""
    beacon = {"hex_id": registration.hex_id} | changes.pop("beacon", {})
    return {"kind": kind, "beacon": beacon, "changed_at": timezone.now().isoformat()} | changes


def file(by, filed=None, **options):
    return file_submission(filed or answers(), by=by, **{"channel": Channel.WEB} | options)


def register(by, staff, filed=None, **options):
    """File and approve; gives the record as it then stands."""
    submission = file(by, filed, **options)
    if submission.is_open:
        submission = approve(submission, by=staff, note="Checked.")
    return fresh(submission.registration)


def fresh(registration):
    return Registration.objects.with_details().get(pk=registration.pk)
