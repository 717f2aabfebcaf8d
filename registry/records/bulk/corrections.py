"""A row that differs from its record corrects it, unless the register knows better."""

from typing import cast

from django.db.models import Q

from beacons.text import Text
from registry.records.answers.comparing import answered, differences
from registry.records.answers.sections import Details, Snapshot, by_name, mark_key_in
from registry.records.bulk.holders import Holders, OwnerIndex, save_holders
from registry.records.bulk.matching import REGISTER_IS_NEWER, standing_changes, undoes_a_change
from registry.records.bulk.rows import DAMAGED, Outcome, Row
from registry.records.bulk.staff_tasks import apply_rules, task_for
from registry.records.bulk.standing import action_for, hush_reminders
from registry.records.entering.enter import (
    Action,
    Cause,
    rewriting,
    settle_announced_changes,
    sharing,
)
from registry.records.entering.open_submissions import refresh_waiting
from registry.records.entering.proofs import ATTESTED, supersede_proof
from registry.records.errors import REGISTRATION_ENDED
from registry.records.models import Aircraft, Channel, Registration, StaffTask


class Correction:
    """Build and save it within one `writing()`."""

    def __init__(self, row: Row, pk: int, successor: Registration | None) -> None:
        self.row, self.successor = row, successor
        self.record = Registration.objects.with_details().get(pk=pk)
        self.known = self.record.details()
        self.details = row.on_top_of(self.known)
        self.standing = standing_changes(row, self.record)
        row.changes = [change.path for change in differences(self.known, self.details)]
        row.changes += [*self.standing, *(["replaced_by"] if successor else [])]

    def is_allowed(self, siblings: list[Row], overwrite: bool) -> bool:
        """Gives the row its outcome. `siblings` are the file's rows for the same aircraft."""
        refusal = self._never_allowed(siblings) or (None if overwrite else self._needs_consent())
        if refusal:
            self.row.send_back(*refusal)
        else:
            self.row.outcome = Outcome.CHANGED
            apply_rules(self.row, self.details)
        return not refusal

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
        if not self.known["aircraft"] or self.row.names_another_aircraft(self.known):
            return None
        changed = [
            name
            for name, value in aircraft.items()
            if value != by_name(self.known["aircraft"])[name]
        ]
        for other in siblings:
            if other.is_live and not other.names_another_aircraft(self.known):
                given = other.given("aircraft")
                if any(given.get(name, aircraft[name]) != aircraft[name] for name in changed):
                    message = Text(
                        "Line %(line)s describes the same aircraft differently. Make the two "
                        "agree.",
                        line=other.line,
                    )
                    return "aircraft_differs", message
        return None

    def _needs_consent(self) -> tuple[str, Text] | None:
        row, record = self.row, self.record
        if (
            row.names_another_owner(self.known)
            or row.names_another_aircraft(self.known)
            or "status" in self.standing
        ):
            message = Text(
                "The register has this hex ID with another owner, aircraft or status. Check the "
                "ID. If the row is right, import it with the option to overwrite."
            )
            return "record_differs", message
        filed = record.events.exclude(channel=Channel.IMPORT, submission=None)
        if filed.exists() or undoes_a_change(record, self.details):
            return "register_is_newer", REGISTER_IS_NEWER
        return None

    def save(self, index: OwnerIndex, cause: Cause) -> None:
        record, before = self.record, self.record.snapshot()
        self._save_holders(index, cause)
        own = {"beacon": self.details["beacon"], "contacts": self.details["contacts"]}
        with rewriting(record, cast(Details, {**record.details(), **own})):
            self._set_standing(cause)
            self._mark_reported(cause)
            record.save()
        refresh_waiting(Q(registration=record))
        if ATTESTED.intersection(self.row.changes):
            supersede_proof(record, cause.at)  # the next download makes a true one
        if self.row.changes:  # else the row of another ELT on its aircraft has made the change
            self._record_history(before, cause)
        earlier = StaffTask.objects.open().filter(registration=record, cause=StaffTask.Cause.IMPORT)
        settled = [each.pk for each in earlier if all(map(self._is_settled, each.findings))]
        earlier.filter(pk__in=settled).update(closed_at=cause.at, closed_by=cause.actor)
        task = task_for(self.row, record, cause)
        if task and (task.closed_at is None or not record.tasks.filter(text=task.text).exists()):
            task.save()

    def _mark_reported(self, cause: Cause) -> None:
        """So that a form that is still waiting does not undo the correction."""
        for path in self.row.changes:
            section, _dot, name = path.partition(".")
            if section in ("beacon", "contacts"):
                self.record.mark_reported(name if section == "beacon" else section, cause.at)
        if self.row.names_another_owner(self.known):
            self.record.mark_reported("owner", cause.at)
        if self.row.names_another_aircraft(self.known):
            self.record.mark_reported("aircraft", cause.at)

    def _is_settled(self, finding: dict[str, str]) -> bool:
        """The rules are asked again, but a cell's fault needs its cell, and a rival a person."""
        if finding["code"] in ("same_id_twice", "aircraft_differs", "mark_missing", "extra_cells"):
            return finding["code"] == "mark_missing" and bool(self.details["aircraft"])
        is_of_a_cell = finding["code"] in ("invalid", "doubtful", DAMAGED)
        return not is_of_a_cell or finding["field"] in {
            *self.row.changes,
            *(each.field for each in self.row.findings),
        }

    def _save_holders(self, index: OwnerIndex, cause: Cause) -> None:
        record, described = self.record, self.details["aircraft"]
        if self.details["owner"] != self.known["owner"]:
            # The owner's other records keep their details, unless their own rows change them.
            holders = Holders(index, [self.details], cause.at)
            record.owner, record.aircraft = holders.place(self.row, self.details)
            save_holders(holders, cause)
        elif described != self.known["aircraft"]:
            known = record.owner.aircraft.filter(mark_key=mark_key_in(self.details)).first()
            aircraft = known or Aircraft(owner=record.owner, reported_at=cause.at)
            with sharing([known] if known else [], cause, except_for=record):
                for name, value in answered(described).items():
                    if known and value != known.answers()[name]:
                        aircraft.mark_reported(name, cause.at)
                aircraft.set_answers(answered(described))
                aircraft.save()
            record.aircraft = aircraft

    def _set_standing(self, cause: Cause) -> None:
        record = self.record
        for name, value in self.standing.items():
            setattr(record, name, value)
        record.replaced_by = self.successor or record.replaced_by
        if not record.is_live:
            record.ended_at = record.ended_at or cause.at
        if "confirmed_at" in self.standing:
            record.confirmation_asked_at = None
        hush_reminders(record, cause.at)

    def _record_history(self, before: Snapshot, cause: Cause) -> None:
        record, is_sale = self.record, self.row.names_another_owner(self.known)
        action = Action.TRANSFERRED if is_sale else Action.CHANGED
        if "status" in self.standing:
            action = action_for(record, action)
        cause.event(record, action, before).save()
        if action is not Action.CHANGED:
            settle_announced_changes(record, cause.at)
