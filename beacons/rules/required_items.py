"""The answers that a profile may require, beyond those that no register can do without."""

from collections.abc import Iterator

from beacons.filing import BeaconType, Filing
from beacons.findings import Finding, Level
from beacons.marks import address_from_mark
from beacons.profile import Profile
from beacons.text import Text

_LABELS = {
    "beacon.manufacturer": Text("ELT manufacturer"),
    "beacon.model": Text("ELT model"),
    "beacon.serial_number": Text("ELT serial number"),
    "beacon.type_approval": Text("Cospas-Sarsat approval number"),
    "beacon.homing_121_5": Text("Does the ELT also transmit on 121.5 MHz?"),
    "beacon.transmits_position": Text("Does the ELT transmit its position?"),
    "beacon.battery_expires_on": Text("Battery expiry date"),
    "owner.address": Text("Address"),
    "owner.postal_code": Text("Postal code"),
    "owner.city": Text("City"),
    "owner.country": Text("Country"),
    "owner.phone_home": Text("Telephone (home)"),
    "owner.phone_work": Text("Telephone (work)"),
    "owner.email": Text("E-mail"),
    "aircraft.address": Text("Aircraft 24-bit address (Mode S code)"),
    "aircraft.manufacturer": Text("Manufacturer"),
    "aircraft.model": Text("Model"),
    "aircraft.operator": Text("Aircraft operator"),
    "aircraft.home_airport": Text("Home airport"),
    "aircraft.max_persons": Text("Maximum number of people on board"),
    "aircraft.colour": Text("Aircraft colour"),
    "aircraft.navigation": Text("Navigation equipment"),
    "aircraft.communication": Text("Communication equipment"),
    "aircraft.emergency_equipment": Text("Additional emergency equipment"),
    "aircraft.usage": Text("Usage"),
    "aircraft.max_takeoff_mass_kg": Text("Maximum take-off mass (kg)"),
}
# A contact's items are judged with the State's minimum, in `answers`.
REQUIRABLE = frozenset({*_LABELS, "contacts.name", "contacts.address"})


def check(state: Profile, filing: Filing) -> Iterator[Finding]:
    # Whoever lends a raft or a PLB to an aircraft need not be able to describe it.
    is_lent = filing.beacon.type in (BeaconType.SURVIVAL, BeaconType.PERSONAL)
    for path in sorted(state.required_items & _LABELS.keys()):
        name, _, item = path.partition(".")
        section = getattr(filing, name)
        if name == "aircraft" and (section is None or is_lent):
            continue
        if path == "aircraft.address" and address_from_mark(section.mark):
            continue
        if getattr(section, item) in ("", None, ()):
            message = Text("This State requires an answer to “%(item)s”.", item=_LABELS[path])
            yield Finding(Level.ERROR, "required", path, message, state.clauses.answers)
