"""Whether a form's answers fit together."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from django.utils import timezone

from beacons.filing import Kind
from beacons.findings import Finding, Level
from beacons.text import Text
from registry.records.answers.comparing import differences
from registry.records.answers.searcher_notes import has_passed
from registry.records.entering.proposal import Proposal

CLOCK_TOLERANCE = timedelta(minutes=10)
HEX_ID = "beacon.hex_id"
SAME_OWNER = Finding(
    Level.ERROR,
    "same_owner",
    "owner.name",
    Text("This owner already holds the ELT. Report a change of information instead."),
)


def about_the_mark(proposal: Proposal) -> Iterator[Finding]:
    aircraft = proposal.details["aircraft"]
    if aircraft and not aircraft["mark"]:
        message = Text("Give the aircraft's registration mark, or leave the aircraft out.")
        yield Finding(Level.ERROR, "mark_missing", "aircraft.mark", message)


def about_the_form(proposal: Proposal) -> Iterator[Finding]:
    answers, kind, target = proposal.answers, proposal.kind, proposal.target
    if has_passed(answers["beacon"].get("notes_until")):
        message = Text("This day has passed, so rescue centres will not be shown the notes.")
        yield Finding(Level.WARNING, "notes_expired", "beacon.notes_until", message)
    if kind is Kind.NEW:
        return
    if not answers["beacon"]["hex_id"]:
        yield Finding(Level.ERROR, "required", HEX_ID, Text("Give the ELT's hex ID."))
    if answers.get("replaces"):
        message = Text("File a replacement as a new registration of the new ELT.")
        yield Finding(Level.ERROR, "replaces_not_new", "replaces", message)
    if not answers.get("changed_at"):
        message = Text("No time was given for the change, so it is taken to have happened now.")
        yield Finding(Level.NOTE, "changed_at_missing", "changed_at", message)
    elif datetime.fromisoformat(answers["changed_at"]) > timezone.now() + CLOCK_TOLERANCE:
        message = Text("This time is in the future. Give the time when the change happened.")
        yield Finding(Level.ERROR, "changed_at_future", "changed_at", message)
    if kind is Kind.DEREGISTRATION and not answers["reason"]:
        message = Text("Say why the ELT is being de-registered.")
        yield Finding(Level.ERROR, "required", "remarks", message)
    if target and kind is Kind.OWNERSHIP_CHANGE and proposal.owner == target.owner:
        yield SAME_OWNER
    is_bare_change = kind is Kind.INFORMATION_CHANGE and not answers.get("remarks")
    if target and is_bare_change and not differences(target.details(), proposal.details):
        message = Text("These answers are the same as those in the register.")
        yield Finding(Level.NOTE, "nothing_changed", "", message)
