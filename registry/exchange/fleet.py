"""An owner's rows become submissions, as if each had been typed into the form."""

import hashlib
import json
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

from accounts.models import User
from beacons.filing import Kind
from beacons.findings import Level, errors_in
from beacons.text import Text
from registry.exchange.columns import NOTE_COLUMN
from registry.records.answers.comparing import changed_answers, differences
from registry.records.answers.sections import Details
from registry.records.assessment import assess
from registry.records.bulk.matching import REGISTER_IS_NEWER, undoes_a_change
from registry.records.bulk.repeats import settle_repeats
from registry.records.bulk.rows import Outcome, Row
from registry.records.casework.hand_over import owners_of
from registry.records.casework.submit import file_submission
from registry.records.models import Channel, Owner, Registration, Submission
from registry.records.writing import writing

PARTS = ("beacon", "owner", "contacts", "aircraft")


class FleetFiling:
    def __init__(self, *, by: User, dry_run: bool, overwrite: bool = False) -> None:
        self.by, self.dry_run, self.overwrite = by, dry_run, overwrite
        owners = list(owners_of(by)[:2])
        self.sole_owner = owners[0] if len(owners) == 1 else None

    def enter(self, rows: list[Row]) -> None:
        """Gives every row its outcome and findings."""
        for row in settle_repeats(rows):
            if errors_in(row.findings):
                row.outcome = Outcome.RETURNED
                continue
            with nullcontext() if self.dry_run else writing():
                self._enter(row)

    def _enter(self, row: Row) -> None:
        held = Registration.objects.visible_to(self.by).with_details()
        records = list(held.filter(short_id=row.short_id))
        live = next((record for record in records if record.is_live), None)
        filed = Submission.objects.visible_to(self.by).filter(short_id=row.short_id).order_by("-pk")
        named = row.answers.get("owner_id")
        owner = None if named is None else owners_of(self.by).filter(pk=named).first()
        if named is not None and not owner:
            row.send_back("owner_unknown", Text("Your organisation has no owner with this ID."))
        elif owner and live and row.is_live and live.owner_id != owner.pk:
            message = Text("Another of your owners holds this ELT. Use the form to report a sale.")
            row.send_back("owner_differs", message)
        elif row.is_live and live and not _changes(row, live.details()):
            row.outcome = Outcome.UNCHANGED
        elif not row.is_live and records and (not live or _has_ended_before(row, records)):
            row.outcome = Outcome.UNCHANGED
            if live:
                message = Text("This is taken for an earlier registration. The active one stays.")
                row.tell(Level.NOTE, "earlier_registration", message)
        elif waiting := filed.open().first():
            _wait_for(row, waiting)
        elif self.overwrite or not _is_out_of_date(row, live, records, list(filed)):
            key = f"{_key(row)}:{self.by.organisation_id}:{filed.count()}"
            self._file(row, live, None if live or not row.is_live else self._owner(row, owner), key)

    def _owner(self, row: Row, named: Owner | None) -> Owner | None:
        """Of a new ELT. With None, the row's own answers say who it is."""
        if named or "name" in row.given("owner") or not self.sole_owner:
            return named
        message = Text(
            "This row names no owner, and is filed for %(owner)s.", owner=self.sole_owner.name
        )
        row.tell(Level.NOTE, "owner_assumed", message, "owner.name")
        return self.sole_owner

    def _file(self, row: Row, live: Registration | None, owner: Owner | None, key: str) -> None:
        answers = self._answers(row, live, owner)
        findings = assess(answers, by=self.by, owner=owner).findings
        row.findings += [finding for finding in findings if finding.code != "hex_id_unconfirmed"]
        if errors_in(findings):
            row.outcome = Outcome.RETURNED
        elif any(finding.code == "hex_id_taken" for finding in findings):
            # Each claim writes to the present holder, so it is made one at a time.
            row.send_back("hex_id_taken", Text("Use the form to claim an ELT that another holds."))
        else:
            row.outcome = Outcome.CHANGED if live else Outcome.NEW
            if not self.dry_run:
                row.reference = file_submission(
                    answers,
                    by=self.by,
                    owner=owner,
                    channel=Channel.IMPORT,
                    idempotency_key=key,
                    quiet=True,
                ).reference

    def _answers(self, row: Row, live: Registration | None, owner: Owner | None) -> dict[str, Any]:
        extras = {k: v for k, v in row.answers.items() if k not in (*PARTS, "owner_id")}
        if notes := row.standing.get(NOTE_COLUMN):  # a form has only its remarks for these
            extras["remarks"] = "\n".join(filter(None, [extras.get("remarks"), *notes]))
        if not row.is_live:
            return extras | {
                "kind": Kind.DEREGISTRATION.value,
                "beacon": {"hex_id": row.answers["beacon"]["hex_id"]},
                "reason": row.standing.get("end_reason", ""),
                "remarks": row.standing.get("end_remarks", ""),
            }
        if live:
            known = live.details()
            row.changes = _changes(row, known)
            extras.pop("replaces", None)  # that was when it was new
            changed = changed_answers(known, row.on_top_of(known))
            return extras | changed | {"kind": Kind.INFORMATION_CHANGE.value}
        answers = {name: row.answers[name] for name in PARTS if name in row.answers} | extras
        stand_ins = row.stand_ins(answers | ({"owner": owner.answers()} if owner else {}))
        return answers | stand_ins | {"kind": Kind.NEW.value}


def _changes(row: Row, known: Details) -> list[str]:
    return [change.path for change in differences(known, row.on_top_of(known))]


def _has_ended_before(row: Row, records: list[Registration]) -> bool:
    """An export lists an ID's earlier registration beside its live one, and must not end that."""
    return any(record.status == row.standing["status"] for record in records)


def _key(row: Row) -> str:
    said = json.dumps([row.answers, row.standing], sort_keys=True, default=str)
    return f"import:{hashlib.sha256(said.encode()).hexdigest()}"


def _wait_for(row: Row, waiting: Submission) -> None:
    row.reference = waiting.reference
    is_same = waiting.idempotency_key.startswith(_key(row)) or (
        row.is_live and waiting.kind != Kind.DEREGISTRATION and _agrees_with(row, waiting.answers)
    )
    if is_same:
        row.outcome = Outcome.UNCHANGED
        message = Text("This is already filed as %(reference)s.", reference=waiting.reference)
        row.tell(Level.NOTE, "already_filed", message)
    else:
        message = Text(
            "The submission %(reference)s for this ELT is still open. Wait for its decision or "
            "withdraw it, then import this row again.",
            reference=waiting.reference,
        )
        row.send_back("submission_open", message)


def _agrees_with(row: Row, answers: dict[str, Any]) -> bool:
    """Compared with what the owner filed, since a claim's details may be another holder's."""
    filed = replace(row, answers=answers).details()
    return not _changes(row, filed)


def _is_out_of_date(
    row: Row, live: Registration | None, records: list[Registration], filed: list[Submission]
) -> bool:
    """Sends the row back if it is."""
    key = _key(row)
    if earlier := next((each for each in filed if each.idempotency_key.startswith(key)), None):
        row.reference = earlier.reference
        message = Text(
            "This row was filed before, as %(reference)s. To file it once more, import it with "
            "the option to overwrite.",
            reference=earlier.reference,
        )
        row.send_back("already_filed", message)
    elif row.is_live and (
        undoes_a_change(live, row.on_top_of(live.details())) if live else records
    ):
        row.send_back("register_is_newer", REGISTER_IS_NEWER)
    return bool(row.outcome)
