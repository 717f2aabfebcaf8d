"""Portugal: INAC's aeronautical information circular 23/2010."""

from collections.abc import Iterator

from beacons.codec import Protocol, bit_fields
from beacons.codings import FIXED_TYPES, USER_ADDRESS, USER_SERIAL, newer_codings
from beacons.filing import BeaconType
from beacons.findings import Finding, Level
from beacons.marks import MarkSeries
from beacons.rules.case import Case
from beacons.state import Clauses, State
from beacons.text import Text

CIRCULAR = "CIA 23/2010"
COUNTRY_CODE = 263


def unused_bits_are_zeros(case: Case) -> Iterator[Finding]:
    """Notes 1 and 2 under the annex's bit tables leave nothing to national use."""
    if case.coding is None or case.decoded.protocol is not Protocol.USER:
        return
    if case.decoded.type_approval is not None and case.decoded.aircraft_address:
        return  # every bit has a meaning
    if any(each.name == "national_use" and "1" in each.bits for each in bit_fields(case.decoded)):
        message = Text(
            "Bits that should all be zeros are set in this ID. Check it against the label."
        )
        parts = ("type_approval_flag", "national_use")
        yield case.finding(
            Level.WARNING, "unused_bits_set", message, f"{CIRCULAR} anexo 1.8", *parts
        )


def form_is_complete(case: Case) -> Iterator[Finding]:
    """§ 7 asks for the whole form, but a gap is no reason to keep a beacon out of the register."""
    beacon, aircraft = case.beacon, case.filing.aircraft
    answers: dict[str, object] = {
        "beacon.manufacturer": beacon.manufacturer,
        "beacon.model": beacon.model,
        "beacon.serial_number": beacon.serial_number,
    }
    if aircraft:
        answers |= {
            "aircraft.model": aircraft.model,
            "aircraft.colour": aircraft.colour,
            "aircraft.max_persons": aircraft.max_persons,
            "aircraft.home_airport": aircraft.home_airport,
        }
    if field := next((field for field, answer in answers.items() if answer in ("", None)), None):
        message = Text(
            "Fill in the whole form if you can. Searchers use the beacon’s make, model and serial "
            "number, and the aircraft’s model, colour, capacity and base."
        )
        yield Finding(Level.NOTE, "form_incomplete", field, message, f"{CIRCULAR} § 7")


STATE = State(
    code="PT",
    name=Text("Portugal"),
    country_codes=(COUNTRY_CODE,),
    marks=MarkSeries("CS", address_bits=0b010010010),  # the annex, item 1.8
    time_zone="Europe/Lisbon",
    languages=("pt",),
    form_languages=("pt", "en"),
    regulation=f"{CIRCULAR} (INAC, 2010-08-16)",
    rescue_centres=("Comando Operacional da Força Aérea / RCC", "Comando Naval"),  # § 4.3
    uses_inac_form=True,
    needs_radio_licence=True,  # the form's instructions
    needs_equipment_approval=True,  # § 8
    codings=(
        # § 6.4: the user-location protocol, for an ELT that sends its position, has the same IDs.
        USER_ADDRESS.adopted(FIXED_TYPES, COUNTRY_CODE, f"{CIRCULAR} §§ 6.4, 6.5.1 a)"),
        USER_SERIAL.adopted((BeaconType.SURVIVAL,), COUNTRY_CODE, f"{CIRCULAR} §§ 6.4, 6.5.1 b)"),
        *newer_codings(COUNTRY_CODE),
    ),
    clauses=Clauses(
        hex_id=f"{CIRCULAR} § 6.2",
        country=f"{CIRCULAR} § 7.1, anexo 1.8",
        types=f"{CIRCULAR} § 5.2",
        coding=f"{CIRCULAR} § 6.5",
        address=f"{CIRCULAR} § 6.5.1 a), anexo 1.8",
        aircraft=f"{CIRCULAR} § 4.1",
        answers=f"{CIRCULAR} § 7",
        contacts=f"{CIRCULAR} § 7, anexo 2",
        departure=f"{CIRCULAR} § 7.2",
    ),
    rules=(unused_bits_are_zeros, form_is_complete),
)
