"""The card: all that the register knows of one beacon, and that helps to find its aircraft."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import TypedDict

from beacons.filing import BeaconType
from registry.records.answers.sections import AircraftSection, BeaconSection, Contact, OwnerSection

PENDING = "pending"


class AnnouncedChange(TypedDict):
    nature: str
    changed_at: datetime
    description: str
    buyer_name: str
    buyer_phone: str


class OtherBeacon(TypedDict):
    hex_id: str
    type: str
    status: str


class Match(StrEnum):
    EXACT = "exact"
    AIRCRAFT = "aircraft"
    NEAR = "near"
    TEXT = "text"


class Clue(StrEnum):
    """What led to a card."""

    HEX_ID = "hex_id"
    MARK = "mark"
    ADDRESS = "address"
    OPERATOR = "operator"
    ONE_WRONG = "one_wrong"
    SWAPPED = "swapped"
    DROPPED = "dropped"
    ADDED = "added"
    TWO_WRONG = "two_wrong"
    TEXT = "text"

    @property
    def match(self) -> Match:
        return _MATCHES.get(self, Match.NEAR)


_MATCHES = {
    Clue.HEX_ID: Match.EXACT,
    Clue.MARK: Match.AIRCRAFT,
    Clue.ADDRESS: Match.AIRCRAFT,
    Clue.OPERATOR: Match.AIRCRAFT,
    Clue.TEXT: Match.TEXT,
}


@dataclass(frozen=True, slots=True)
class Hit:
    """A beacon that a search found, before its card is read."""

    short_id: str
    clue: Clue
    registration_id: int | None = None  # one of an ID's several records; else its latest


@dataclass(frozen=True, slots=True, kw_only=True)
class Unverified:
    """An open submission. Anyone can file one, so it never alters the card that it is on."""

    reference: str
    kind: str
    status: str
    hex_id: str  # the successor's, where it would replace the card's beacon
    received_at: datetime
    rival: bool
    objected: bool
    reason: str  # for a de-registration
    remarks: str
    beacon: BeaconSection
    owner: OwnerSection
    contacts: list[Contact]
    aircraft: AircraftSection | None


@dataclass(slots=True, kw_only=True)
class Card:
    hex_id: str
    short_id: str
    clue: Clue
    status: str  # a registration's, or "pending"
    beacon: BeaconSection
    owner: OwnerSection
    contacts: list[Contact]
    aircraft: AircraftSection | None
    differing: tuple[int, ...] = ()  # characters unlike those searched for, counted from 1
    replaced_by: str | None = None
    confirmed_at: datetime | None = None
    ended_at: datetime | None = None
    reason: str = ""
    remarks: str = ""
    erased: bool = False
    unverified: list[Unverified] = field(default_factory=list)
    outstanding_changes: list[AnnouncedChange] = field(default_factory=list)
    other_beacons: list[OtherBeacon] = field(default_factory=list)

    @property
    def match(self) -> Match:
        return self.clue.match

    @property
    def is_pending(self) -> bool:
        return self.status == PENDING

    @property
    def is_distress_tracking(self) -> bool:
        return self.beacon["type"] == BeaconType.DISTRESS_TRACKING

    @property
    def submissions_beside(self) -> list[Unverified]:
        """A pending card is itself its earliest submission."""
        return self.unverified[self.is_pending :]
