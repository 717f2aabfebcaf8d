"""The card: all that the register knows of one beacon, and that helps to find its aircraft."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum
from typing import TypedDict

from beacons.filing import BeaconType
from beacons.findings import Finding
from beacons.marks import mark_key
from registry.records.answers.sections import AircraftSection, BeaconSection, Contact, OwnerSection

PENDING = "pending"
AIRCRAFT_REGISTER = "aircraft_register"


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
    FORMER_ID = "former_id"
    CALL_SIGN = "call_sign"
    CODED_MARK = "coded_mark"
    FORMER_MARK = "former_mark"
    SIMILAR_MARK = "similar_mark"
    PART_OF_MARK = "part_of_mark"
    DESCRIPTION = "description"
    SIMILAR_NAME = "similar_name"
    FORMER_TEXT = "former_text"

    @property
    def match(self) -> Match:
        return _MATCHES.get(self, Match.NEAR)


_MATCHES = {
    Clue.HEX_ID: Match.EXACT,
    Clue.MARK: Match.AIRCRAFT,
    Clue.ADDRESS: Match.AIRCRAFT,
    Clue.OPERATOR: Match.AIRCRAFT,
    Clue.CALL_SIGN: Match.AIRCRAFT,
    Clue.CODED_MARK: Match.AIRCRAFT,
    Clue.FORMER_MARK: Match.AIRCRAFT,
    Clue.TEXT: Match.TEXT,
    Clue.PART_OF_MARK: Match.TEXT,
    Clue.DESCRIPTION: Match.TEXT,
    Clue.SIMILAR_NAME: Match.TEXT,
    Clue.FORMER_TEXT: Match.TEXT,
}


@dataclass(frozen=True, slots=True)
class Evidence:
    """An answer that fitted the search, as it is written in the record."""

    path: str  # of its item, or "import_notes"
    words: str
    whole: bool = True  # not merely a part of a word or number
    until: datetime | None = None  # when it stopped being the answer
    unverified: bool = False  # it is in an open submission alone


@dataclass(frozen=True, slots=True)
class Hit:
    """A beacon that a search found, before its card is read."""

    short_id: str
    clue: Clue
    registration_id: int | None = None  # one of an ID's several records; else its latest
    submission_id: int | None = None  # the open submission that fitted, where no record did
    asked: str = ""  # the mark, address or designator that was searched for
    # Says what fits in a record's answers. A card in which it finds nothing is left out.
    test: Callable[[list[tuple[str, str]]], list[Evidence]] | None = None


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
    miscoded: bool = False
    reason: str  # for a de-registration
    remarks: str
    beacon: BeaconSection
    owner: OwnerSection
    contacts: list[Contact]
    aircraft: AircraftSection | None


@dataclass(frozen=True, slots=True)
class OpenIncident:
    id: int
    hex_id: str  # empty if it was opened on the mark alone
    opened_at: datetime
    on_this_beacon: bool


@dataclass(frozen=True, slots=True)
class Report:
    """What a rescue centre found wrong, and staff have not yet settled."""

    opened_at: datetime
    centre: str
    text: str
    dead_phone: str


class Relation(StrEnum):
    """Why another record's people are on a card."""

    HOLDER = "holder"  # its aircraft's live record, where the card is ended or unverified
    RIVAL = "rival"  # another holder's live record of the same mark
    CARRIER = "carrier"  # an aircraft in which the beacon is lent or carried
    CODED = "coded"  # the aircraft that the ID names, where the record names another or none
    NAMED = "named"  # an aircraft named in the words on where the beacon is kept
    ENTERED = "entered"  # the beacon's own record, where the card is a submission that moves it
    FILED = "filed"  # a submission for the aircraft of an ended record


@dataclass(frozen=True, slots=True)
class Companion:
    relation: Relation
    hex_id: str  # empty for an aircraft that has no beacon
    owner: OwnerSection
    contacts: list[Contact]
    aircraft: AircraftSection | None

    @property
    def mark(self) -> str:
        return self.aircraft["mark"] if self.aircraft else ""


@dataclass(slots=True, kw_only=True)
class KnownAircraft:
    """An aircraft that fits a search and has no card."""

    aircraft: AircraftSection
    owner: OwnerSection
    contacts: list[Contact] = field(default_factory=list)  # those of the holder's other aircraft
    source: str = "elt_register"  # or AIRCRAFT_REGISTER
    dated: date  # when the source last spoke of it
    has_left: bool = False
    dead_phones: set[str] = field(default_factory=set)
    clue: Clue = Clue.MARK
    asked: str = ""
    evidence: list[Evidence] = field(default_factory=list)

    @property
    def look_for(self) -> AircraftSection:
        return self.aircraft


@dataclass(frozen=True, slots=True)
class Listing:
    """What the aircraft register says of a card's aircraft, where the two disagree."""

    dated: date
    kinds: set[str]  # of discrepancy
    owner: str
    phones: list[dict[str, str]]
    address: str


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
    miscoded: bool = False
    unverified: list[Unverified] = field(default_factory=list)
    outstanding_changes: list[AnnouncedChange] = field(default_factory=list)
    other_beacons: list[OtherBeacon] = field(default_factory=list)
    registration_id: int | None = None
    owner_id: int | None = None
    asked: str = ""  # as in its hit
    evidence: list[Evidence] = field(default_factory=list)
    owner_remarks: str = ""
    said_of_others: list[tuple[str, str]] = field(default_factory=list)  # a hex ID, and its text
    import_notes: list[str] = field(default_factory=list)
    import_findings: list[Finding] = field(default_factory=list)
    reports: list[Report] = field(default_factory=list)  # the latest first
    incidents: list[OpenIncident] = field(default_factory=list)
    companions: list[Companion] = field(default_factory=list)
    carrier: AircraftSection | None = None  # what it is in, if the record does not describe that
    had_id_asked: bool = False  # until staff corrected it, whatever else led to the card
    listing: Listing | None = None
    alerted_aircraft: str = ""  # what an alert names, if that is not the record's aircraft

    @property
    def look_for(self) -> AircraftSection | None:
        return self.carrier or self.aircraft

    @property
    def mark_key(self) -> str:
        return mark_key(self.aircraft["mark"]) if self.aircraft else ""

    def related(self, *relations: Relation) -> list[Companion]:
        return [each for each in self.companions if each.relation in relations]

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
        """A pending card is itself its first submission."""
        return self.unverified[self.is_pending :]
