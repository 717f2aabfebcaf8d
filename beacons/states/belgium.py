"""Belgium: circular CIRC/EQUIP-3, which governs tests and sets no coding rule."""

from beacons.state import State
from beacons.text import Text

STATE = State(
    code="BE",
    name=Text("Belgium"),
    country_codes=(205,),
    mark_prefix="OO",
    time_zone="Europe/Brussels",
    languages=("fr", "nl"),
    form_languages=("fr", "nl"),
    regulation="CIRC/EQUIP-3 ed. 2 rev. 1 (DGTA/DGLV, 2021-02-15)",
    rescue_centres=("RCC Brussels",),  # § 2
    test_conditions_bind=True,
)
