"""An owner listing an aircraft that has no 406 MHz beacon, and saying what decides its carriage."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from accounts.models import User
from beacons.filing import Kind
from beacons.findings import Level, errors_in
from beacons.marks import mark_key
from beacons.rules.answers import missing
from beacons.text import Text
from registry.records.aircraft.carriage import aircraft_visible_to, fleet_of
from registry.records.answers.reading import Answers, read_answers
from registry.records.answers.sections import Section
from registry.records.assessment.people import owner_unclear
from registry.records.casework.submit import file_submission
from registry.records.entering.enter import Cause, sharing
from registry.records.entering.identity import names_another_owner
from registry.records.entering.namesakes import in_account
from registry.records.errors import Conflict, Refused
from registry.records.models import Aircraft, Departure, Owner, Registration, Submission
from registry.records.writing import writing
from registry.state import current_state

CARRIAGE_ITEMS = (
    "category", "max_takeoff_mass_kg", "first_registered_on", "air_operator_certificate",
    "fixed_elt_121_5",
)  # fmt: skip


def current_aircraft(aircraft: Aircraft, by: User) -> Aircraft:
    """The row as it is now, for its holder or staff to act on. Call it while `writing`."""
    current = aircraft_visible_to(by).filter(pk=aircraft.pk).first()
    if current is None:
        raise PermissionDenied
    return current


def add_aircraft(raw: object, *, by: User, channel: str, owner: Owner | None = None) -> Aircraft:
    """From `{"owner": {"name": …}, "aircraft": {…}}`, or for a known `owner`, without review."""
    if not by.is_owner or (owner and owner.organisation_id != by.organisation_id):
        raise PermissionDenied
    answers = _read(raw)
    given, name = answers.get("aircraft") or {}, answers.get("owner", {}).get("name", "")
    asked = {"aircraft.mark": given.get("mark"), "owner.name": name or owner}
    if gaps := [field for field, answer in asked.items() if not answer]:
        raise Refused([missing(field, current_state().clauses.answers) for field in gaps])
    if owner and names_another_owner(answers.get("owner", {}), owner.answers()):
        message = Text("Choose a known owner or a new one, but not both.")
        raise Refused.because("invalid", "owner.name", message)
    key = mark_key(given["mark"])
    with writing():
        if fleet_of(by).filter(mark_key=key).exists():
            message = Text("This aircraft is already in your list.")
            raise Conflict.because("already_listed", "aircraft.mark", message)
        owner = owner or _owner_named(answers["owner"], key, by)
        aircraft = owner.aircraft.filter(mark_key=key).first() or Aircraft(owner=owner)
        _save(aircraft, given, Cause(by, channel))
        Departure.objects.filter(aircraft=aircraft).delete()
        if not fleet_of(by).filter(pk=aircraft.pk).exists():
            message = Text(
                "Another holder has an ELT registered on this aircraft. Check the mark. If you "
                "have bought the aircraft, report a change of ownership for that ELT too."
            )
            raise Conflict.because("mark_taken", "aircraft.mark", message)
    return aircraft


def change_aircraft(
    aircraft: Aircraft, given: object, *, by: User, channel: str
) -> Submission | None:
    """With a live beacon aboard, this is a change of information and is reviewed as one."""
    with writing():
        aircraft = current_aircraft(aircraft, by)
        known = aircraft.answers()
        clean = _read({"aircraft": given})["aircraft"] or {}
        changed = {name: value for name, value in clean.items() if value != known[name]}
        if "mark" in changed:
            message = Text("Another mark is another aircraft. Add it as a new one.")
            raise Refused.because("invalid", "aircraft.mark", message)
        beacon = Registration.objects.live().filter(aircraft=aircraft).order_by("pk").first()
        if changed and beacon:
            change = {
                "kind": Kind.INFORMATION_CHANGE.value,
                "changed_at": timezone.now().isoformat(),
                "beacon": {"hex_id": beacon.hex_id},
                "aircraft": {"mark": aircraft.mark} | changed,
            }
            return file_submission(change, by=by, channel=channel)
        _save(aircraft, changed, Cause(by, channel))
    return None


def _read(raw: object) -> Answers:
    answers, findings = read_answers(raw)
    if errors_in(findings):
        raise Refused(findings)
    return answers


def _owner_named(given: Section, key: str, by: User) -> Owner:
    namesakes = in_account(given, by.organisation_id or 0, key)
    if len(namesakes.fitting) > 1:
        raise Refused([owner_unclear(given["name"], Level.ERROR)])
    owner = namesakes.only
    if owner is None:
        owner = Owner(organisation_id=by.organisation_id)
        owner.set_answers(given)
        owner.save()
    return owner


def _save(aircraft: Aircraft, answers: Mapping[str, Any], cause: Cause) -> None:
    with sharing([aircraft] if aircraft.pk else [], cause):
        if aircraft.pk:
            for name in answers:
                aircraft.mark_reported(name, cause.at)
        aircraft.set_answers(answers)
        aircraft.save()
