"""The rules of LFS 2007:30 that need code. The rest is in `sweden.toml`."""

from collections.abc import Iterator
from pathlib import Path

from beacons.codec import Identity
from beacons.filing import BeaconType
from beacons.findings import Finding, Level
from beacons.profile_file import load_profile
from beacons.rules.answers import missing
from beacons.rules.case import Case
from beacons.text import Text

LFS = "LFS 2007:30"
RAFTS, PLBS = (BeaconType.SURVIVAL,), (BeaconType.PERSONAL,)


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
    if case.type not in RAFTS or case.decoded.country_code not in case.state.codes_for(case.type):
        return False
    return case.decoded.identity is Identity.OPERATOR_SERIAL or case.suffix in RAFT_BY_MARK.suffixes


STATE = load_profile(Path(__file__).with_suffix(".toml"))
ELT_COUNTRY_CODE, PLB_COUNTRY_CODE = STATE.country_codes
CODINGS, CARRIAGE = STATE.codings, STATE.carriage_rules
FIXED_BY_MARK, RAFT_BY_MARK = (coding for coding in CODINGS if coding.suffixes)
