"""The facts in which one State differs from another. The rules read them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import timedelta
from pathlib import Path
from typing import Self

from beacons.carriage import Carriage, CarriageRules, Verdict
from beacons.codec import Decoded, address_blocks_of
from beacons.codings import ELT_TYPES, Coding, Particulars, Suggestion, completed, suggest
from beacons.filing import Aircraft, Beacon, BeaconType
from beacons.marks import MarkSeries
from beacons.text import Text

ESSENTIAL_ITEMS = frozenset(
    {"beacon.hex_id", "beacon.type", "owner.name", "contacts.phone", "aircraft.mark"}
)
ANNEX_10 = "ICAO Annex 10 III-II-5"
TWO_YEARS = timedelta(days=730)


@dataclass(frozen=True, kw_only=True)
class Clauses:
    """What the rules that all States share cite. The defaults serve where a text is silent."""

    hex_id: str = "C/S T.001"
    country: str = ANNEX_10
    types: str = ANNEX_10
    coding: str = ANNEX_10
    address: str = "ICAO Annex 10 III-I-9"
    aircraft: str = ANNEX_10  # which aircraft the register is for
    answers: str = ANNEX_10
    contacts: str = ANNEX_10
    departure: str = ANNEX_10  # an aircraft leaves the register


@dataclass(frozen=True, kw_only=True)
class Profile:
    code: str  # ISO 3166-1 alpha-2
    name: Text
    country_codes: tuple[int, ...]  # those that it prescribes, the one for ELTs first
    equal_country_codes: tuple[int, ...] = ()  # where one of these is right, so are the others
    marks: MarkSeries
    more_marks: tuple[MarkSeries, ...] = ()
    address_blocks: tuple[tuple[str, str], ...] = ()  # first and last; if none, ICAO's table
    time_zone: str
    languages: tuple[str, ...]  # its own, the default first
    form_languages: tuple[str, ...]  # printed side by side on the proof, and on INAC's form
    translations: Path | None = None  # a folder of its own catalogues
    regulation: str  # the text followed, with its edition
    registration_basis: str = ""  # for the form and the proof, if that text is about other things
    rescue_centres: tuple[str, ...]
    emergency_number: str = "112"

    # None where the State sets no such period.
    change_deadline: timedelta | None = timedelta(hours=24)
    entry_warning: timedelta | None = timedelta(hours=36)
    entry_target: timedelta | None = timedelta(hours=48)
    proof_deadline: timedelta | None = timedelta(days=14)
    confirmation_interval: timedelta | None = TWO_YEARS

    beacon_types: tuple[BeaconType, ...] = ELT_TYPES
    minimum_contacts: int = 1
    contacts_on_ground: int = 0  # how many of them must not usually be aboard
    # "contacts.phone" stands for that of every contact; "aircraft.…" applies if there is one.
    required_items: frozenset[str] = ESSENTIAL_ITEMS
    uses_inac_form: bool = False  # its item numbers are shown, and its values in binary
    needs_radio_licence: bool = False
    needs_equipment_approval: bool = False
    test_conditions_bind: bool = False

    codings: tuple[Coding, ...]  # the preferred ones first
    prescribes_coding: bool = True  # if not, `codings` are only offered
    clauses: Clauses = Clauses()
    carriage_rules: CarriageRules | None = None

    @property
    def mark_prefix(self) -> str:
        """The first series' nationality mark. `is_foreign` knows every series."""
        return self.marks.prefix

    @property
    def mark_series(self) -> tuple[MarkSeries, ...]:
        return (self.marks, *self.more_marks)

    @property
    def own_address_blocks(self) -> tuple[tuple[str, str], ...]:
        return self.address_blocks or address_blocks_of(self.code)

    @property
    def stale_after(self) -> timedelta:
        """Old details are a doubt for the rescue centre, even where no rule has them confirmed."""
        return self.confirmation_interval or TWO_YEARS

    @property
    def has_carriage_rules(self) -> bool:
        return self.carriage_rules is not None

    def with_plbs(self) -> Self:
        """The same State, registering PLBs too, however they are coded."""
        if BeaconType.PERSONAL in self.beacon_types:
            return self
        plbs = (BeaconType.PERSONAL,)
        codings = completed(self.codings, plbs, self.country_codes[0])
        return replace(self, beacon_types=self.beacon_types + plbs, codings=codings)

    def codes_for(self, beacon_type: str) -> tuple[int, ...]:
        """The country codes that a beacon of this type may have, the usual one first."""
        named = [each.country_code for each in self.codings if beacon_type in each.types]
        codes = named or [self.country_codes[0]]
        equals = self.equal_country_codes if {*codes} & {*self.equal_country_codes} else ()
        return tuple(dict.fromkeys([*codes, *equals]))

    def is_own_code(self, decoded: Decoded) -> bool:
        """Whether the ID's country code is the State's, be it prescribed or not."""
        is_listed = decoded.country_code in self.country_codes
        return is_listed or (decoded.country is not None and decoded.country.code == self.code)

    def is_own_address(self, address: str) -> bool:
        """A territory that has no block, and names none, cannot call any address foreign."""
        blocks = self.own_address_blocks
        return not blocks or any(first <= address <= last for first, last in blocks)

    def suggest_codings(
        self, particulars: Particulars, country_code: int | None = None
    ) -> list[Suggestion]:
        """`country_code` takes the place of the codes that it equals."""
        equal, codings = self.equal_country_codes, self.codings
        if country_code in equal[1:]:
            codings = tuple(
                replace(each, country_code=country_code) if each.country_code in equal else each
                for each in codings
            )
        return suggest(codings, particulars)

    def carriage(
        self, aircraft: Aircraft, beacons: Iterable[Beacon], *, exempt: bool = False
    ) -> Carriage | None:
        """None where the State has no carriage rules."""
        if self.carriage_rules is None:
            return None
        carriage = self.carriage_rules.judge(aircraft, beacons, exempt=exempt)
        if carriage.verdict is Verdict.FALLS_SHORT and self.is_foreign(aircraft.mark):
            reason = Text(
                "Its beacons are registered in its own State, so this register cannot tell. "
                "%(rule)s",
                rule=carriage.reason,
            )
            carriage = Carriage(Verdict.UNKNOWN, reason, self.clauses.aircraft)
        return replace(carriage, caveat=self.carriage_rules.caveat)

    def is_foreign(self, mark: str) -> bool:
        return bool(mark) and not mark.startswith(tuple(s.opening for s in self.mark_series))
