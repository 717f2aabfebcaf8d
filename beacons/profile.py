"""The facts in which one State differs from another. The rules read them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from beacons.carriage import Carriage, CarriageRules, Verdict
from beacons.codings import ELT_TYPES, Coding, Particulars, Suggestion, suggest
from beacons.filing import Aircraft, Beacon, BeaconType
from beacons.marks import MarkSeries
from beacons.text import Text

ESSENTIAL_ITEMS = frozenset(
    {"beacon.hex_id", "beacon.type", "owner.name", "contacts.phone", "aircraft.mark"}
)
_ANNEX_10 = "ICAO Annex 10 III-II-5"


@dataclass(frozen=True, kw_only=True)
class Clauses:
    """What the rules that all States share cite. The defaults serve where a text is silent."""

    hex_id: str = "C/S T.001"
    country: str = _ANNEX_10
    types: str = _ANNEX_10
    coding: str = _ANNEX_10
    address: str = "ICAO Annex 10 III-I-9"
    aircraft: str = _ANNEX_10  # which aircraft the register is for
    answers: str = _ANNEX_10
    contacts: str = _ANNEX_10
    departure: str = _ANNEX_10  # an aircraft leaves the register


@dataclass(frozen=True, kw_only=True)
class Profile:
    code: str  # ISO 3166-1 alpha-2
    name: Text
    country_codes: tuple[int, ...]  # those that it prescribes, the one for ELTs first
    marks: MarkSeries
    time_zone: str
    languages: tuple[str, ...]  # its own, the default first
    form_languages: tuple[str, ...]  # printed side by side on the form and the proof
    regulation: str  # the text followed, with its edition
    registration_basis: str = ""  # for the form and the proof, if that text is about other things
    rescue_centres: tuple[str, ...]

    change_deadline: timedelta = timedelta(hours=24)
    entry_warning: timedelta = timedelta(hours=36)
    entry_target: timedelta = timedelta(hours=48)
    proof_deadline: timedelta = timedelta(days=14)
    confirmation_interval: timedelta = timedelta(days=730)

    beacon_types: tuple[BeaconType, ...] = ELT_TYPES
    minimum_contacts: int = 1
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
        return self.marks.prefix

    @property
    def has_carriage_rules(self) -> bool:
        return self.carriage_rules is not None

    def suggest_codings(self, particulars: Particulars) -> list[Suggestion]:
        return suggest(self.codings, particulars)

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
            return Carriage(Verdict.UNKNOWN, reason, self.clauses.aircraft)
        return carriage

    def is_foreign(self, mark: str) -> bool:
        return bool(mark) and not mark.startswith(f"{self.mark_prefix}-")
