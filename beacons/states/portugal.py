"""The rules of INAC's circular 23/2010 that need code. The rest is in `portugal.toml`."""

from collections.abc import Iterator
from pathlib import Path

from beacons.codec import Protocol, bit_fields
from beacons.findings import Finding, Level
from beacons.profile_file import load_profile
from beacons.rules.case import Case
from beacons.text import Text

CIRCULAR = "CIA 23/2010"


def unused_bits_are_zeros(case: Case) -> Iterator[Finding]:
    """Notes 1 and 2 under the annex's bit tables leave nothing to national use."""
    if not (case.coding and case.coding.binds and case.decoded.protocol is Protocol.USER):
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


STATE = load_profile(Path(__file__).with_suffix(".toml"))
COUNTRY_CODE = STATE.country_codes[0]
