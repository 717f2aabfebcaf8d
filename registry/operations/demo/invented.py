"""Plainly fictitious owners, aircraft and beacons, for any State."""

from dataclasses import replace
from statistics import median
from string import ascii_uppercase
from typing import Any

import airportsdata
import phonenumbers
from django.utils import timezone
from django.utils.translation import gettext as _

from beacons.codings import USER_ADDRESS, Particulars
from beacons.filing import BeaconType, Category
from beacons.marks import address_from_mark
from registry.records.answers.dialling import can_be_rung
from registry.state import current_state

FIRST_NAMES = ("Ana", "Bruno", "Clara", "David", "Eva", "Filip", "Inês", "Jonas", "Léa", "Måns")
DESIGNATOR = "XMP"
POST_ROOM = "post@example.org"
# Maker, model, persons aboard, mass in kg, category.
LIGHT_AIRCRAFT = (
    ("Cessna", "172S", 4, 1157, Category.AEROPLANE),
    ("Piper", "PA-28-181", 4, 1157, Category.AEROPLANE),
    ("Robinson", "R44", 4, 1134, Category.HELICOPTER),
    ("Tecnam", "P92", 2, 472, Category.ULTRALIGHT),
    ("Diamond", "DA42", 4, 1999, Category.AEROPLANE),
    ("Pilatus", "PC-12", 10, 4740, Category.AEROPLANE),
)
AIRLINER = ("Airbus", "A320neo", 186, 79000, Category.AEROPLANE)


def phone(number: int) -> str:
    """The State's usual area code, then zeros; or, if that cannot be rung, one kept for drama."""
    if example := phonenumbers.example_number(current_state().code):
        digits = str(example.national_number)
        zeros = f"+{example.country_code}{digits[:2]}{number:0{len(digits) - 2}}"
        for invented in (zeros, *([f"+1202555{number:04}"] if example.country_code == 1 else [])):
            if can_be_rung(invented, ()):
                return invented
    return f"+442079460{number:03}"


def somewhere() -> tuple[float, float]:
    """The latitude and longitude of the middle of the State's aerodromes."""
    known = [one for one in airportsdata.load().values() if one["country"] == current_state().code]
    known = known or [{"lat": 0.0, "lon": 0.0}]  # type: ignore[typeddict-item]
    return median(one["lat"] for one in known), median(one["lon"] for one in known)


def person(number: int) -> str:
    return _("%(first_name)s Example") % {"first_name": FIRST_NAMES[number % len(FIRST_NAMES)]}


def mark(number: int) -> str:
    """States avoid marks that start with Q, since they read as radio Q codes."""
    first, second = divmod(number, len(ascii_uppercase))
    series = current_state().marks
    letters = ascii_uppercase[first] + ascii_uppercase[second]
    return series.write(series.initial + letters.rjust(series.length - len(series.initial), "Q"))


def address(number: int) -> str:
    """Without a formula, from the end of the State's block, or ICAO's for temporary use."""
    _first, last = (*current_state().own_address_blocks, ("F00000", "F07FFF"))[0]
    return address_from_mark(mark(number)) or f"{int(last, 16) - number:06X}"


def _if_required(section: str, **answers: Any) -> dict[str, Any]:
    required = current_state().required_items
    return {name: value for name, value in answers.items() if f"{section}.{name}" in required}


def holder(number: int, name: str, email: str) -> dict[str, Any]:
    street = _("%(number)s Imaginary Street") % {"number": number + 1}
    state = current_state()
    further = range(2, state.minimum_contacts)
    return {
        "owner": {
            "name": name,
            "address": street,
            "postal_code": "0000",
            "city": _("Exampleton"),
            "country": current_state().code,
            "phone_work": phone(number * 10 + 1),
            "email": email,
            **_if_required("owner", phone_home=phone(number * 10), email=email or POST_ROOM),
        },
        "contacts": [
            {"name": person(number + 3), "phone": phone(number * 10 + 2), "address": street},
            {
                "name": person(number),
                "phone": phone(number * 10 + 3),
                "address": street,
                "usually_aboard": state.contacts_on_ground < max(state.minimum_contacts, 2),
            },
            *(
                {"name": person(number + 2 + n), "phone": phone(900 + n), "address": street}
                for n in further
            ),
        ],
        "signed_by": person(number),
    }


def aircraft(number: int, *, airline: str = "") -> dict[str, Any]:
    light = LIGHT_AIRCRAFT[number % len(LIGHT_AIRCRAFT)]
    maker, model, persons, mass, category = AIRLINER if airline else light
    colours = (_("White with a blue tail"), _("Yellow with black stripes"), _("Red and silver"))
    answers = {
        "mark": mark(number),
        "address": address(number),
        "manufacturer": maker,
        "model": model,
        "home_airport": _("Exampleton aerodrome"),
        "max_persons": persons,
        "colour": colours[0 if airline else number % len(colours)],
        "navigation": ["VOR", "GPS"],
        "communication": ["VHF"],
        "usage": "general_aviation",
        "emergency_equipment": _("Life jackets") if number % 2 else "",
        "max_takeoff_mass_kg": mass,
        "category": category.value,
        "first_registered_on": f"{2000 + number % 20}-05-04",
        **_if_required("aircraft", operator=person(number), emergency_equipment=_("Life jackets")),
    }
    if airline:
        answers |= {
            "operator": airline,
            "operator_designator": DESIGNATOR,
            "operations_contact": _("Operations control"),
            "operations_phone": phone(999),
            "navigation": ["VOR", "DME", "ILS", "GPS", "INS/IRS"],
            "communication": ["VHF", "HF"],
            "usage": "commercial",
            "emergency_equipment": _("Life rafts and life jackets"),
            "air_operator_certificate": True,
        }
    return answers


def beacon(
    number: int, kind: str = BeaconType.AUTOMATIC_FIXED, type_approval: int = 112
) -> dict[str, Any]:
    """Coded as the State would have it, for the aircraft with this number."""
    is_tracking = kind == BeaconType.DISTRESS_TRACKING
    has_position = is_tracking or kind == BeaconType.PERSONAL
    types = current_state().beacon_types
    particulars = Particulars(
        type=kind if kind in types else types[0],
        mark=mark(number),
        address=address(number),
        serial=100 + number,
        operator_designator=DESIGNATOR,
        homing_121_5=not is_tracking,
        transmits_position=has_position,
        type_approval=type_approval,
    )
    hex_id = current_state().suggest_codings(particulars)[0].hex_id
    if kind != BeaconType.AUTOMATIC_FIXED and hex_id == beacon(number)["hex_id"]:
        # The State's coding cannot tell this one from the aircraft's fixed ELT.
        coding = USER_ADDRESS.adopted((), current_state().country_codes[0], "")
        hex_id = coding.build(replace(particulars, elt_number=1 + is_tracking))
    return {
        "hex_id": hex_id,
        "type": str(particulars.type),
        "manufacturer": "Example Avionics",
        "model": f"EA-406 {kind}",
        "type_approval": particulars.type_approval,
        "serial_number": f"{particulars.serial:06}",
        "homing_121_5": particulars.homing_121_5,
        "transmits_position": has_position,
        **_if_required("beacon", battery_expires_on=f"{timezone.now().year + 5}-06-30"),
    }
