"""The profile of a State: everything in which one installation differs from another."""

from dataclasses import dataclass
from datetime import timedelta

from beacons.filing import BeaconType, Filing
from beacons.findings import Finding
from beacons.text import Text

ELT_TYPES = tuple(kind for kind in BeaconType if kind is not BeaconType.PERSONAL)
ESSENTIAL_ITEMS = frozenset(
    {
        "beacon.hex_id",
        "beacon.type",
        "owner.name",
        "contacts.name",
        "contacts.phone",
        "aircraft.mark",
    }
)


@dataclass(frozen=True, kw_only=True)
class State:
    code: str  # ISO 3166-1 alpha-2
    name: Text
    country_codes: tuple[int, ...]  # those that it prescribes, the one for ELTs first
    mark_prefix: str  # without the hyphen
    time_zone: str
    languages: tuple[str, ...]  # its own, the default first
    form_languages: tuple[str, ...]  # printed side by side on the form and the proof
    regulation: str  # the text followed, with its edition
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
    needs_radio_licence: bool = False
    needs_equipment_approval: bool = False
    test_conditions_bind: bool = False
    has_carriage_rules: bool = False

    def is_self_kept(self, filing: Filing) -> bool:
        return False

    def assess(self, filing: Filing) -> list[Finding]:
        return []

    def needs_retyping(self, filing: Filing) -> bool:
        return True
