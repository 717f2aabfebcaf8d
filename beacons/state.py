"""A State: its profile, with the rules that judge a filing by it."""

from collections.abc import Callable
from dataclasses import dataclass

from beacons import rules
from beacons.filing import BeaconType, Filing, Kind
from beacons.findings import Finding
from beacons.profile import ESSENTIAL_ITEMS, Clauses
from beacons.rules.case import Case

__all__ = ["ESSENTIAL_ITEMS", "Clauses", "State"]


@dataclass(frozen=True, kw_only=True)
class State(rules.Rulebook):
    self_kept: Callable[[Case], bool] | None = None  # what owners list without staff review

    @property
    def portable_types(self) -> tuple[BeaconType, ...]:
        """The beacons whose holders keep their own list of where each is."""
        rafts = (BeaconType.SURVIVAL,) if self.self_kept else ()
        return rafts + tuple(each for each in self.beacon_types if each is BeaconType.PERSONAL)

    def assess(self, filing: Filing) -> list[Finding]:
        """All that there is to say about a complete filing, errors first."""
        return rules.assess(self, filing)

    def needs_retyping(self, filing: Filing) -> bool:
        """Whether to ask for the whole ID again, because no aircraft on the form vouches for it.

        Otherwise its last five characters are enough.
        """
        case = Case.of(self, filing)
        return case is None or bool(filing.miscoded) or not case.names_its_aircraft

    def is_self_kept(self, filing: Filing) -> bool:
        """Whether it is entered without staff review. Who holds a beacon is for staff to say."""
        if self.self_kept is None or filing.kind == Kind.OWNERSHIP_CHANGE:
            return False
        case = Case.of(self, filing)
        return case is not None and self.self_kept(case)
