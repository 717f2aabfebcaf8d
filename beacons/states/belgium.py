"""Belgium: circular CIRC/EQUIP-3, which governs tests and sets no coding rule."""

from beacons import codings
from beacons.filing import BeaconType
from beacons.marks import MarkSeries
from beacons.state import State
from beacons.text import Text

COUNTRY_CODE = 205
_OFFERED = (
    codings.USER_ADDRESS,
    codings.LOCATION_ADDRESS,
    codings.USER_MARK,
    codings.USER_SERIAL,
    codings.LOCATION_SERIAL,
    codings.USER_OPERATOR,
    codings.LOCATION_OPERATOR,
)
_TYPES = (*codings.FIXED_TYPES, BeaconType.SURVIVAL)


STATE = State(
    code="BE",
    name=Text("Belgium"),
    country_codes=(COUNTRY_CODE,),
    marks=MarkSeries("OO", address_bits=0b010001001),  # inferred from its fleet
    time_zone="Europe/Brussels",
    languages=("fr", "nl"),
    form_languages=("fr", "nl"),
    regulation="CIRC/EQUIP-3 ed. 2 rev. 1 (DGTA/DGLV, 2021-02-15)",
    registration_basis="ICAO Annex 10 III-II-5",
    rescue_centres=("RCC Brussels",),  # § 2
    test_conditions_bind=True,
    codings=(
        *(coding.adopted(_TYPES, COUNTRY_CODE, "C/S T.001") for coding in _OFFERED),
        *codings.newer_codings(COUNTRY_CODE),
    ),
    prescribes_coding=False,
)
