"""Portugal: INAC's aeronautical information circular 23/2010."""

from beacons.state import State
from beacons.text import Text

STATE = State(
    code="PT",
    name=Text("Portugal"),
    country_codes=(263,),
    mark_prefix="CS",
    time_zone="Europe/Lisbon",
    languages=("pt",),
    form_languages=("pt", "en"),
    regulation="CIA 23/2010 (INAC, 2010-08-16)",
    rescue_centres=("Comando Operacional da Força Aérea / RCC", "Comando Naval"),  # § 4.3
    needs_radio_licence=True,  # the form's instructions
    needs_equipment_approval=True,  # § 8
)
