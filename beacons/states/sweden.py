"""Sweden: Luftfartsstyrelsen's regulation LFS 2007:30."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from beacons import codings
from beacons.carriage import CarriageRules, Equipment, Requirement
from beacons.codec import Identity
from beacons.codings import FIXED_TYPES
from beacons.filing import BeaconType, Category
from beacons.findings import Finding, Level
from beacons.marks import MarkSeries
from beacons.rules.answers import missing
from beacons.rules.case import Case
from beacons.state import ESSENTIAL_ITEMS, Clauses, State
from beacons.text import Text

LFS = "LFS 2007:30"
ELT_COUNTRY_CODE, PLB_COUNTRY_CODE = 265, 266
RAFTS, PLBS = (BeaconType.SURVIVAL,), (BeaconType.PERSONAL,)

FIXED_BY_MARK = replace(
    codings.USER_MARK.adopted(FIXED_TYPES, ELT_COUNTRY_CODE, f"{LFS} § 19, bilaga 1.1"),
    suffixes=("", "/2", "/3", "/4"),
)
RAFT_BY_MARK = replace(
    codings.USER_MARK.adopted(RAFTS, ELT_COUNTRY_CODE, f"{LFS} § 20, bilaga 1.3"),
    suffixes=("/5", "/6", "/7", "/8", "/9"),
)
CODINGS = (
    FIXED_BY_MARK,
    codings.USER_ADDRESS.adopted(FIXED_TYPES, ELT_COUNTRY_CODE, f"{LFS} § 19, bilaga 1.2"),
    codings.LOCATION_ADDRESS.adopted(FIXED_TYPES, ELT_COUNTRY_CODE, f"{LFS} § 19, bilaga 1.2"),
    RAFT_BY_MARK,
    codings.USER_OPERATOR.adopted(RAFTS, ELT_COUNTRY_CODE, f"{LFS} § 20, bilaga 1.4"),
    codings.LOCATION_OPERATOR.adopted(RAFTS, ELT_COUNTRY_CODE, f"{LFS} § 20, bilaga 1.4"),
    codings.LOCATION_SERIAL.adopted(PLBS, PLB_COUNTRY_CODE, f"{LFS} § 21"),
    *codings.newer_codings(ELT_COUNTRY_CODE),
    codings.SECOND_GENERATION_SERIAL.adopted(PLBS, PLB_COUNTRY_CODE, "C/S T.018"),
)

_ELT_406 = frozenset({Equipment.FIXED_ELT_406})
CARRIAGE = CarriageRules(
    requirements=(
        Requirement(
            clause=f"{LFS} § 7",
            lightest_kg=2000,
            options=(_ELT_406,),
            wording=Text("From 2,000 kg, an aircraft needs a fixed automatic 406 MHz ELT."),
        ),
        Requirement(
            clause=f"{LFS} § 8",
            lightest_kg=501,
            heaviest_kg=1999,
            options=(_ELT_406, frozenset({Equipment.FIXED_ELT_121_5, Equipment.PLB_WITH_GPS})),
            wording=Text(
                "Above 500 kg and below 2,000 kg, an aircraft needs a fixed automatic 406 MHz ELT, "
                "or a fixed automatic 121.5 MHz ELT together with a PLB that has GPS."
            ),
        ),
        Requirement(
            clause=f"{LFS} § 9",
            lightest_kg=501,
            registered_from=date(2008, 7, 1),
            options=(_ELT_406,),
            wording=Text(
                "Above 500 kg, an aircraft first registered on or after 1 July 2008 needs a fixed "
                "automatic 406 MHz ELT."
            ),
        ),
        Requirement(
            clause=f"{LFS} § 10",
            heaviest_kg=500,
            options=(_ELT_406, frozenset({Equipment.PLB_WITH_GPS})),
            wording=Text(
                "Up to 500 kg, an aircraft needs a fixed automatic 406 MHz ELT or a PLB that has "
                "GPS."
            ),
        ),
    ),
    free_categories=(
        Category.GLIDER,
        Category.MOTOR_GLIDER,
        Category.BALLOON,
        Category.HANG_GLIDER,
        Category.PARAGLIDER,
    ),
    free_categories_clause=f"{LFS} § 1",
    air_operators_clause=f"{LFS} § 3",
    exemption_clause=f"{LFS} § 34",
)


def mark_is_written_as_prescribed(case: Case) -> Iterator[Finding]:
    coding = case.coding
    if coding is None or not coding.suffixes:
        return
    if case.suffix in ("/0", "/1"):
        code = "suffix_forbidden"
        message = Text(
            "The coded mark ends in %(suffix)s, but /0 and /1 are never used. Have the beacon "
            "recoded.",
            suffix=case.suffix,
        )
    elif case.suffix not in coding.suffixes or case.decoded.elt_number:
        code = "suffix_not_prescribed"
        message = Text(
            "This ID is coded as %(coded)s. The first fixed ELT has the mark alone, further ones "
            "add /2 to /4, and life rafts add /5 to /9, all with the ELT number 0. Check the type "
            "of beacon, or have it recoded.",
            coded=str(case.decoded.registration_mark),
        )
    elif "-" in case.coded_mark:
        code = "hyphen_coded"
        message = Text("The mark should be coded without its hyphen. Have the beacon recoded.")
    else:
        return
    parts = ("registration_mark", "elt_number")
    yield case.finding(Level.WARNING, code, message, coding.clause, *parts)


def colour_is_given(case: Case) -> Iterator[Finding]:
    """§ 22 asks for it with an aircraft's own ELT; §§ 24 and 28 do not for rafts and PLBs."""
    if case.filing.aircraft and not case.aircraft.colour and case.type not in (*RAFTS, *PLBS):
        yield missing("aircraft.colour", f"{LFS} § 22")


def can_be_homed_on(case: Case) -> Iterator[Finding]:
    if case.beacon.homing_121_5 is False and case.type != BeaconType.DISTRESS_TRACKING:
        message = Text(
            "The beacon must also transmit on 121.5 MHz, so that searchers can home on it."
        )
        section = 17 if case.type in PLBS else 16 if case.type in RAFTS else 14
        field = "beacon.homing_121_5"
        yield Finding(Level.WARNING, "homing_required", field, message, f"{LFS} § {section}")


def plb_has_gps(case: Case) -> Iterator[Finding]:
    if case.type in PLBS and not case.beacon.transmits_position:
        message = Text(
            "A PLB used in an aircraft must have built-in GPS. Say whether this one transmits its "
            "position: if not, it does not count as the aircraft’s beacon."
        )
        field = "beacon.transmits_position"
        yield Finding(Level.WARNING, "plb_without_gps", field, message, f"{LFS} § 17")


def is_life_raft(case: Case) -> bool:
    """§§ 23-24. The coding must show it, or a fixed ELT could pass for a raft and evade review."""
    if case.type not in RAFTS or case.decoded.country_code != ELT_COUNTRY_CODE:
        return False
    return case.decoded.identity is Identity.OPERATOR_SERIAL or case.suffix in RAFT_BY_MARK.suffixes


STATE = State(
    code="SE",
    name=Text("Sweden"),
    country_codes=(ELT_COUNTRY_CODE, PLB_COUNTRY_CODE),
    marks=MarkSeries("SE", address_bits=0b010010101),  # annex 1, section 2
    time_zone="Europe/Stockholm",
    languages=("sv",),
    form_languages=("sv", "en"),
    regulation=f"{LFS} (Luftfartsstyrelsen, 2007-07-04)",
    rescue_centres=("ARCC Göteborg",),
    beacon_types=tuple(BeaconType),
    minimum_contacts=2,
    required_items=ESSENTIAL_ITEMS | {"contacts.name", "contacts.address", "aircraft.colour"},
    codings=CODINGS,
    clauses=Clauses(
        hex_id=f"{LFS} §§ 22, 28",
        country=f"{LFS} §§ 4, 21, bilaga 1",
        types=f"{LFS} §§ 6, 11",
        coding=f"{LFS} §§ 19-21",
        address=f"{LFS} § 19, bilaga 1.2",
        aircraft=f"{LFS} § 4",
        answers=f"{LFS} §§ 22, 28",
        contacts=f"{LFS} §§ 22, 28",
        departure=f"{LFS} § 25",
    ),
    rules=(mark_is_written_as_prescribed, colour_is_given, can_be_homed_on, plb_has_gps),
    carriage_rules=CARRIAGE,
    self_kept=is_life_raft,
)
