"""A row that differs from its record corrects it, unless the register knows better."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from beacons.text import Text
from registry.records.answers.comparing import differences
from registry.records.answers.sections import Snapshot, by_name
from registry.records.bulk.holders import OwnerIndex
from registry.records.bulk.inserts import among
from registry.records.bulk.matching import REGISTER_IS_NEWER, standing_changes, undoes_a_change
from registry.records.bulk.rewrites import Rewrite, save_rewrites
from registry.records.bulk.rows import Outcome, Row
from registry.records.bulk.staff_tasks import apply_rules
from registry.records.entering.enter import Cause
from registry.records.errors import REGISTRATION_ENDED
from registry.records.models import Channel, Registration, RegistrationEvent


@dataclass
class Past:
    """What a record's history says against correcting it."""

    is_filed: bool = False  # something other than an import has touched it
    versions: list[Snapshot] = field(default_factory=list)


def pasts_of(pks: Collection[int]) -> dict[int, Past]:
    pasts: dict[int, Past] = defaultdict(Past)
    events = RegistrationEvent.objects.filter(registration__in=among(pks))
    events = events.exclude(channel=Channel.IMPORT, submission=None, before__isnull=True)
    for pk, channel, submission, before in events.values_list(
        "registration", "channel", "submission", "before"
    ):
        pasts[pk].is_filed |= channel != Channel.IMPORT or submission is not None
        pasts[pk].versions += [before] if before else []
    return pasts


def witnesses_among(rows: Iterable[Row]) -> list[Row]:
    """Enough of one aircraft's rows to show each answer on which they disagree."""
    values: dict[str, list[object]] = defaultdict(list)
    witnesses = []
    for row in rows:
        said = row.given("aircraft").items()
        if news := [(k, v) for k, v in said if len(values[k]) < 2 and v not in values[k]]:
            witnesses.append(row)
        for name, value in news:
            values[name].append(value)
    return witnesses


class Correction(Rewrite):
    """Build and save it within one `writing()`. A batch gives the `record` that it has read."""

    def __init__(
        self, row: Row, pk: int, successor: Registration | None, record: Registration | None = None
    ) -> None:
        self.row, self.successor = row, successor
        self.record = record or Registration.objects.with_details().get(pk=pk)
        self.known = self.record.details()
        self.details = row.on_top_of(self.known)
        self.is_sale = row.names_another_owner(self.known)
        self.is_move = row.names_another_aircraft(self.known)
        self.standing = standing_changes(row, self.record, is_sale=self.is_sale)
        row.changes = [change.path for change in differences(self.known, self.details)]
        row.changes += [*self.standing, *(["replaced_by"] if successor else [])]

    def is_allowed(self, siblings: list[Row], overwrite: bool, past: Past | None = None) -> bool:
        """Gives the row its outcome. `siblings` are the file's rows for the same aircraft."""
        refusal = self._never_allowed(siblings)
        if not (refusal or overwrite):
            refusal = self._needs_consent(past or pasts_of([self.record.pk])[self.record.pk])
        if refusal:
            self.row.send_back(*refusal)
        else:
            self.row.outcome = Outcome.CHANGED
            apply_rules(self.row, self.details)
        return not refusal

    def save(self, index: OwnerIndex, cause: Cause) -> None:
        save_rewrites([self], index, cause)

    def _never_allowed(self, siblings: list[Row]) -> tuple[str, Text] | None:
        record, aircraft = self.record, by_name(self.details["aircraft"])
        if record.erased_at or (self.row.is_live and not record.is_live):
            return "registration_ended", REGISTRATION_ENDED
        if record.owner.organisation_id and self.details["owner"] != self.known["owner"]:
            message = Text(
                "This record is in its owner’s account, so an import cannot change the owner or "
                "its details. Enter a form for the change."
            )
            return "owner_has_account", message
        known = by_name(self.known["aircraft"])
        if not known or self.is_move or aircraft == known:
            return None
        changed = [
            name for name, value in self.row.given("aircraft").items() if value != known[name]
        ]
        for other in siblings:
            if other.is_live and not other.names_another_aircraft(self.known):
                given = other.given("aircraft")
                if any(given.get(name, aircraft[name]) != aircraft[name] for name in changed):
                    message = Text(
                        "Line %(line)s describes the same aircraft differently. Make the two "
                        "agree.",
                        line=other.where,
                    )
                    return "aircraft_differs", message
        return None

    def _needs_consent(self, past: Past) -> tuple[str, Text] | None:
        if self.is_sale or self.is_move or "status" in self.standing:
            message = Text(
                "The register has this hex ID with another owner, aircraft or status. Check the "
                "ID. If the row is right, import it with the option to overwrite."
            )
            return "record_differs", message
        if past.is_filed or undoes_a_change(self.record, self.details, past.versions):
            return "register_is_newer", REGISTER_IS_NEWER
        return None
