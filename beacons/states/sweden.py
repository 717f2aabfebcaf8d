"""Sweden: Luftfartsstyrelsen's regulation LFS 2007:30."""

from beacons.filing import BeaconType
from beacons.state import ESSENTIAL_ITEMS, State
from beacons.text import Text

STATE = State(
    code="SE",
    name=Text("Sweden"),
    country_codes=(265, 266),
    mark_prefix="SE",
    time_zone="Europe/Stockholm",
    languages=("sv",),
    form_languages=("sv", "en"),
    regulation="LFS 2007:30 (Luftfartsstyrelsen, 2007-07-04)",
    rescue_centres=("ARCC Göteborg",),
    beacon_types=tuple(BeaconType),
    minimum_contacts=2,
    required_items=ESSENTIAL_ITEMS | {"contacts.address", "aircraft.colour"},
    has_carriage_rules=True,
)
