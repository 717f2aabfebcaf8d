"""Works out the record that a submission's answers would give, if it were entered now."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, cast

from beacons.filing import Kind
from beacons.marks import mark_key
from registry.records.answers.comparing import answered
from registry.records.answers.items import NOTE, blank_section
from registry.records.answers.phone_notes import stale_notes
from registry.records.answers.reading import Answers
from registry.records.answers.sections import (
    AircraftSection,
    BeaconSection,
    Contact,
    Details,
    OwnerSection,
    by_name,
)
from registry.records.answers.values import fold
from registry.records.entering.namesakes import Namesakes, earlier_buyer, in_account, in_register
from registry.records.entering.sale import NO_NOTES, aircraft_without_seller, sellers_own
from registry.records.models import Aircraft, Owner, Registration
from registry.records.models.register import Reported
from registry.state import state_zone


@dataclass
class Proposal:
    answers: Answers
    reported_at: datetime
    organisation_id: int | None  # the filer's, or the holder's where staff file for it
    target: Registration | None  # the record that it changes or replaces
    earlier: dict[str, datetime]  # by path, the answers that were reported before this form
    owner: Owner | None = None  # the known owner that it is for
    aircraft: Aircraft | None = None  # that owner's known aircraft
    details: Details = field(default_factory=lambda: cast(Details, {}))
    # By section, the answers that take effect; and the paths that a newer report has overtaken.
    applied: dict[str, dict[str, Any]] = field(default_factory=dict)
    overtaken: list[str] = field(default_factory=list)
    namesakes: Namesakes = field(default_factory=Namesakes)  # where the owner was not named

    @property
    def kind(self) -> Kind:
        return Kind(self.answers["kind"])

    @property
    def is_from_holder(self) -> bool:
        return (
            self.target is not None
            and self.organisation_id is not None
            and self.target.owner.organisation_id == self.organisation_id
        )

    @property
    def displaces_holder(self) -> bool:
        """A replacement in another's name ends the holder's record, as a claim would."""
        if self.kind is not Kind.NEW or self.target is None:
            return False
        return not _stays_with_holder(self, self.target)

    def changed_rows(self) -> list[Owner | Aircraft]:
        """The known owner and aircraft, if it alters them. Other ELTs may share them."""
        known = (self.owner, self.aircraft)
        return [row for row in known if row and row.answers() != by_name(self.details)[row.SECTION]]

    def time_of(self, path: str) -> datetime:
        return self.earlier.get(path, self.reported_at)

    def before(self) -> Mapping[str, Any] | None:
        """What the entry would overwrite. A further ELT can change a known owner or aircraft."""
        if self.target:
            return self.target.details()
        if self.owner is None:
            return None
        aircraft = self.aircraft.answers() if self.aircraft else None
        return {"beacon": {}, "owner": self.owner.answers(), "contacts": [], "aircraft": aircraft}


def propose(
    answers: Answers,
    *,
    reported_at: datetime,
    organisation_id: int | None,
    target: Registration | None,
    owner: Owner | None,
    earlier: dict[str, datetime],
    new_owner: bool = False,
) -> Proposal:
    proposal = Proposal(answers, reported_at, organisation_id, target, earlier)
    if proposal.kind is Kind.DEREGISTRATION and target:
        proposal.owner, proposal.aircraft = target.owner, target.aircraft
        proposal.details = target.details()
        return proposal
    proposal.owner = _known_owner(proposal, owner, new_owner)
    proposal.details = {
        "beacon": cast(BeaconSection, _beacon(proposal)),
        "owner": cast(
            OwnerSection, _merge(proposal, "owner", proposal.owner, answers.get("owner", {}))
        ),
        "contacts": _contacts(proposal),
        "aircraft": cast(AircraftSection | None, _aircraft(proposal)),
    }
    return proposal


def _merge(
    proposal: Proposal, section: str, row: Reported | None, given: dict[str, Any]
) -> dict[str, Any]:
    # Only a change of information clears an answer. On other forms a blank is just not known.
    if proposal.kind is not Kind.INFORMATION_CHANGE:
        given = answered(given)
    known = row.answers() if row else blank_section(section)
    applied = proposal.applied[section] = {}
    for name, value in given.items():
        # A note is as old as its number, and must not land beside a newer one.
        names = {name, name.removesuffix(NOTE)}
        if not any(row and row.is_newer(n, proposal.time_of(f"{section}.{n}")) for n in names):
            applied[name] = value
        elif value != known[name]:
            proposal.overtaken.append(f"{section}.{name}")
    return known | applied | stale_notes(section, known, applied)


def _beacon(proposal: Proposal) -> dict[str, Any]:
    given, target = dict(proposal.answers["beacon"]), proposal.target
    if target is None or proposal.kind is Kind.NEW:
        if target and _stays_with_holder(proposal, target) and not given.get("notes"):
            # The trip and the tracker do not end with the ELT that is taken out.
            given |= {name: target.answers()[name] for name in NO_NOTES}
        return _merge(proposal, "beacon", None, given)
    del given["hex_id"]  # it names the record, and may be the short form of the one registered
    if proposal.kind is Kind.OWNERSHIP_CHANGE:
        sellers = sellers_own()
        return _merge(proposal, "beacon", target, given) | sellers | proposal.applied["beacon"]
    if "notes" in given and target.notes_until:
        has_passed = target.notes_until < proposal.reported_at.astimezone(state_zone()).date()
        if not given["notes"] or (has_passed and given["notes"] != target.searcher_notes):
            given.setdefault("notes_until", None)  # the last trip's date must not end new notes
    return _merge(proposal, "beacon", target, given)


def _contacts(proposal: Proposal) -> list[Contact]:
    target, given = proposal.target, proposal.answers.get("contacts")
    if target is None or not _stays_with_holder(proposal, target):
        return given or []
    if given is None:
        return list(target.contacts)
    if target.is_newer("contacts", proposal.time_of("contacts")):
        if given != target.contacts:
            proposal.overtaken.append("contacts")
        return list(target.contacts)
    proposal.applied["contacts"] = {}
    return list(given)


def _stays_with_holder(proposal: Proposal, target: Registration) -> bool:
    is_holders = proposal.is_from_holder or proposal.owner == target.owner
    return is_holders and proposal.kind is not Kind.OWNERSHIP_CHANGE


def _known_owner(proposal: Proposal, chosen: Owner | None, is_new: bool) -> Owner | None:
    target, given = proposal.target, proposal.answers.get("owner", {})
    if target and proposal.kind is Kind.INFORMATION_CHANGE:
        return target.owner
    if chosen or is_new:
        return chosen
    name, account = fold(given.get("name", "")), proposal.organisation_id
    if target and proposal.kind is Kind.NEW and name in ("", target.owner.name_key):
        return target.owner
    if not account:
        proposal.namesakes = in_register(given)
        return proposal.namesakes.only
    mark = (proposal.answers.get("aircraft") or {}).get("mark", "")
    proposal.namesakes = in_account(given, account, mark_key(mark))
    is_sold_on = proposal.kind is Kind.OWNERSHIP_CHANGE and proposal.is_from_holder
    if is_sold_on and not proposal.namesakes.fitting:
        return earlier_buyer(given, account)
    return proposal.namesakes.only


def _aircraft(proposal: Proposal) -> dict[str, Any] | None:
    target, answers = proposal.target, proposal.answers
    present = target.aircraft if target else None
    present_key = present.mark_key if present else ""
    given = answers.get("aircraft", {})
    key = "" if given is None else mark_key(given.get("mark", present.mark if present else ""))

    if target and key != present_key and proposal.kind is Kind.INFORMATION_CHANGE:
        if target.is_newer("aircraft", proposal.time_of("aircraft")):
            proposal.overtaken.append("aircraft")
            given, key = {}, present_key
    elif given and "mark" not in given and _moved_since(proposal):
        # These details were those of the aircraft that the ELT has since left.
        proposal.overtaken.append("aircraft")
        given = {}
    if not key and not answered(given):
        return None

    if proposal.owner:
        proposal.aircraft = proposal.owner.aircraft.filter(mark_key=key).first()
    known = proposal.aircraft
    if target and present and key == present_key and known != present:
        # An owner that buys an aircraft back still has its old description of it.
        passed_on = {
            name: value
            for name, value in answered(aircraft_without_seller(target.details())).items()
            if not (known and known.is_newer(name, present.time_of(name)))
        }
        given = passed_on | answered(given)
    return _merge(proposal, "aircraft", known, given or {})


def _moved_since(proposal: Proposal) -> bool:
    target = proposal.target
    return (
        target is not None
        and "aircraft" in target.changes_reported_at
        and target.is_newer("aircraft", proposal.time_of("aircraft"))
    )
