"""A filing beside its decoded ID, as the rules look at it."""

import re
from collections.abc import Callable, Iterable

from beacons.codec import BeaconKind, Decoded, DecodeError, bit_fields, decode
from beacons.filing import Aircraft, BeaconType, Filing
from beacons.findings import Finding, Level
from beacons.marks import address_from_mark, mark_key, normalise_mark
from beacons.profile import Profile
from beacons.text import Text

HEX_ID = "beacon.hex_id"
_NUMBERING = re.compile("/[0-9]")
_NO_AIRCRAFT = Aircraft()
_TYPE_OF_KIND: dict[BeaconKind | None, str] = {
    BeaconKind.PLB: BeaconType.PERSONAL,
    BeaconKind.ELT_DT: BeaconType.DISTRESS_TRACKING,
}


class Case:
    def __init__(self, state: Profile, filing: Filing, decoded: Decoded) -> None:
        self.state = state
        self.filing = filing
        self.decoded = decoded
        self.beacon = filing.beacon
        self.aircraft = aircraft = filing.aircraft or _NO_AIRCRAFT
        self.formula_address = address_from_mark(aircraft.mark)
        self.address = aircraft.address or self.formula_address
        # Where the ID says what the beacon is, that outweighs the form.
        self.type = _TYPE_OF_KIND.get(decoded.beacon_type, filing.beacon.type)
        self.coded_mark, slash, digit = (decoded.registration_mark or "").partition("/")
        self.suffix = slash + digit
        self.coding = next(
            (each for each in state.codings if each.matches(decoded) and self.type in each.types),
            None,
        )

    @classmethod
    def of(cls, state: Profile, filing: Filing) -> "Case | None":
        try:
            return cls(state, filing, decode(filing.beacon.hex_id))
        except DecodeError:
            return None

    @property
    def elt_number(self) -> int | None:
        """Which of the aircraft's ELTs the ID says that this is."""
        if self.coding and self.suffix in self.coding.suffixes and not self.decoded.elt_number:
            return self.coding.suffixes.index(self.suffix)
        return self.decoded.elt_number

    def numbers_of(self, suffix: str) -> set[int]:
        """What owners call the ELT with this suffix: its place from 0, or the digit itself."""
        suffixes = self.coding.suffixes if self.coding else ()
        places = {suffixes.index(suffix)} if suffix in suffixes else set()
        return places | ({int(suffix[1])} if _NUMBERING.fullmatch(suffix) else set())

    @property
    def is_mark_well_written(self) -> bool:
        """As painted or without the hyphen, and with no suffix but a digit."""
        coded = self.coded_mark
        is_plain = bool(coded) and coded in (normalise_mark(coded), mark_key(coded))
        return is_plain and (not self.suffix or bool(_NUMBERING.fullmatch(self.suffix)))

    @property
    def has_its_mark(self) -> bool:
        return bool(self.coded_mark) and mark_key(self.coded_mark) == mark_key(self.aircraft.mark)

    @property
    def names_its_aircraft(self) -> bool:
        """Whether the aircraft on the form settles all but the ID's last five characters."""
        decoded, address = self.decoded, self.decoded.aircraft_address
        # Of a State's equal country codes, nothing confirms any but the usual one.
        if decoded.generation == 2 or decoded.country_code in self.state.equal_country_codes[1:]:
            return False
        if address:  # one that is off the formula may have been copied from the ID itself
            return address == self.address and self.formula_address in (None, address)
        return self.has_its_mark

    def finding(
        self, level: Level, code: str, message: Text, clause: str, *parts: str, field: str = HEX_ID
    ) -> Finding:
        """A finding that points at the characters which hold the named `parts` of the ID."""
        fields = bit_fields(self.decoded) if parts else ()
        positions = {n for each in fields if each.name in parts for n in each.characters}
        return Finding(level, code, field, message, clause, tuple(sorted(positions)))


Rule = Callable[[Case], Iterable[Finding]]
