"""Whether an aircraft carries the beacons that its State requires.

A State gives its rules as data, so that the register can also ask them of a whole fleet in SQL.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from beacons.codings import FIXED_TYPES
from beacons.filing import Aircraft, Beacon, BeaconType, Category
from beacons.text import Text


class Equipment(StrEnum):
    FIXED_ELT_406 = "fixed_elt_406"
    FIXED_ELT_121_5 = "fixed_elt_121_5"
    PLB_WITH_GPS = "plb_with_gps"


class Verdict(StrEnum):
    COMPLIES = "complies"
    FALLS_SHORT = "falls_short"
    EXEMPT = "exempt"
    NOT_REQUIRED = "not_required"
    UNKNOWN = "unknown"  # it turns on an answer that is missing


@dataclass(frozen=True, slots=True)
class Carriage:
    verdict: Verdict
    reason: Text
    clause: str = ""
    caveat: Text | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Requirement:
    """What aircraft of a range of masses must carry. Both ends are included."""

    clause: str
    wording: Text
    options: tuple[frozenset[Equipment], ...]  # any one will do
    lightest_kg: int = 0
    heaviest_kg: int | None = None
    registered_from: date | None = None

    def covers(self, mass_kg: int) -> bool:
        return self.lightest_kg <= mass_kg <= (self.heaviest_kg or mass_kg)

    def is_met_by(self, equipment: set[Equipment]) -> bool:
        return any(option <= equipment for option in self.options)


@dataclass(frozen=True, slots=True, kw_only=True)
class CarriageRules:
    """Every requirement that covers an aircraft must be met."""

    requirements: tuple[Requirement, ...]
    free_categories: tuple[Category, ...]
    free_categories_clause: str
    air_operators_clause: str  # leaves air operators to their own operating rules
    exemption_clause: str
    caveat: Text | None = None  # said with every verdict

    def judge(self, aircraft: Aircraft, beacons: Iterable[Beacon], *, exempt: bool) -> Carriage:
        if aircraft.category in self.free_categories:
            reason = Text("This category of aircraft need not carry a beacon.")
            return Carriage(Verdict.NOT_REQUIRED, reason, self.free_categories_clause)
        if aircraft.air_operator_certificate:
            reason = Text(
                "It flies under an air operator certificate, so the operating rules say what it "
                "must carry."
            )
            return Carriage(Verdict.NOT_REQUIRED, reason, self.air_operators_clause)
        carriage = self._by_mass(aircraft, equipment_of(aircraft, beacons))
        if exempt and carriage.verdict is not Verdict.COMPLIES:
            reason = Text("The authority has granted it an exemption.")
            return Carriage(Verdict.EXEMPT, reason, self.exemption_clause)
        return carriage

    def _by_mass(self, aircraft: Aircraft, equipment: set[Equipment]) -> Carriage:
        mass, registered = aircraft.max_takeoff_mass_kg, aircraft.first_registered_on
        if mass is None:
            return self._at_any_mass(equipment)
        applying = [
            each
            for each in self.requirements
            if each.covers(mass)
            and not (each.registered_from and registered and registered < each.registered_from)
        ]
        if not applying:
            return Carriage(Verdict.NOT_REQUIRED, Text("No rule covers an aircraft of this mass."))
        unmet = [each for each in applying if not each.is_met_by(equipment)]
        # The strictest comes first, so that an owner is not sent to buy too little.
        for each in sorted(unmet, key=lambda each: len(each.options)):
            if registered or not each.registered_from:
                return Carriage(Verdict.FALLS_SHORT, each.wording, each.clause)
        if unmet:
            reason = Text(
                "Give the date of its first registration. %(rule)s", rule=unmet[0].wording
            )
            return Carriage(Verdict.UNKNOWN, reason, unmet[0].clause)
        return Carriage(Verdict.COMPLIES, applying[0].wording, applying[0].clause)

    def _at_any_mass(self, equipment: set[Equipment]) -> Carriage:
        clauses = ", ".join(each.clause for each in self.requirements)
        met = [each.is_met_by(equipment) for each in self.requirements]
        if all(met):
            reason = Text("What it carries is enough at any take-off mass.")
            return Carriage(Verdict.COMPLIES, reason, clauses)
        if not any(met):
            reason = Text("What it carries is too little at any take-off mass.")
            return Carriage(Verdict.FALLS_SHORT, reason, clauses)
        reason = Text("Give its maximum take-off mass, which decides what it must carry.")
        return Carriage(Verdict.UNKNOWN, reason, clauses)


def equipment_of(aircraft: Aircraft, beacons: Iterable[Beacon]) -> set[Equipment]:
    """An ELT(DT) is left out: unless it is also an automatic ELT, it need not survive a crash."""
    equipment = {Equipment.FIXED_ELT_121_5} if aircraft.fixed_elt_121_5 else set()
    for beacon in beacons:
        if beacon.type in FIXED_TYPES:
            equipment.add(Equipment.FIXED_ELT_406)
        elif beacon.type == BeaconType.PERSONAL and beacon.transmits_position:
            equipment.add(Equipment.PLB_WITH_GPS)
    return equipment
