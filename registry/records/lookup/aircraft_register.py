"""What the State's aircraft register says of a mark, and where a record disagrees with it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

from beacons import DecodeError, decode
from beacons.filing import BeaconType
from beacons.marks import mark_key
from registry.records.answers.sections import Details, by_name
from registry.records.lookup.owner_names import share_an_owner
from registry.records.models import Discrepancy, ListedAircraft
from registry.state import current_state

Kind = Discrepancy.Kind


@dataclass(frozen=True, slots=True)
class Fitted:
    """As much of a live record as is compared."""

    hex_id: str
    type: str
    holder: str
    mark: str
    address: str

    @classmethod
    def of(cls, details: Details) -> Self:
        beacon, aircraft = details["beacon"], by_name(details["aircraft"])
        mark, address = aircraft.get("mark", ""), aircraft.get("address", "")
        return cls(beacon["hex_id"], beacon["type"], details["owner"]["name"], mark, address)

    def addresses(self) -> set[str]:
        """The one that its holder gave, and the one in its ID."""
        coded = ""
        with suppress(DecodeError):
            coded = decode(self.hex_id).aircraft_address or ""
        return {self.address, coded} - {""}


def disagreements(beacon: Fitted, listed: ListedAircraft | None) -> Iterator[Kind]:
    """`listed` is what the load in use has under the beacon's mark."""
    if listed is None or listed.has_left:
        if listed or not current_state().is_foreign(beacon.mark):
            yield Kind.AIRCRAFT_LEFT
        return
    # The form asks for the owner or the operator. A PLB is often the pilot's own.
    is_compared = listed.owner and beacon.type != BeaconType.PERSONAL
    if is_compared and not any(
        share_an_owner(beacon.holder, names) for names in (listed.owner, listed.operator)
    ):
        yield Kind.OWNER_DIFFERS
    if listed.address and beacon.addresses() - {listed.address}:
        yield Kind.ADDRESS_DIFFERS


def listed_particulars(mark: str) -> dict[str, str]:
    """What anybody may be told of an aircraft in the register: nothing personal."""
    listed = ListedAircraft.objects.in_use().filter(mark_key=mark_key(mark), has_left=False)
    found = listed.values("address", "manufacturer", "model").first() if mark else None
    return {name: str(value) for name, value in (found or {}).items() if value}
