"""Making one owner of two."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Q

from accounts.models import User
from beacons.text import Text
from registry.records.answers.comparing import is_blank
from registry.records.answers.items import NOTE, SECTIONS, blank_section
from registry.records.answers.values import fold
from registry.records.casework.invitations import move_owner
from registry.records.entering.enter import Action, Cause
from registry.records.entering.open_submissions import refresh_waiting
from registry.records.entering.restating import conclude
from registry.records.errors import Conflict, Refused
from registry.records.models import (
    Aircraft,
    Departure,
    Owner,
    Registration,
    RegistrationEvent,
)
from registry.records.models.register import Reported
from registry.records.writing import remark, require_staff, writing

POSTAL = ("postal_code", "city", "country")


def owner_items() -> list[str]:
    return list(SECTIONS["owner"])


def gaps_filled(kept: Owner, duplicate: Owner) -> list[str]:
    """The items that only the duplicate answers, less any that would mix two addresses."""
    ours, theirs = kept.answers(), duplicate.answers()
    is_elsewhere = len({fold(kept.address), fold(duplicate.address)} - {""}) > 1
    return [
        name
        for name in owner_items()
        if theirs[name] and not ours[name] and not (is_elsewhere and name in POSTAL)
    ]


def newer_answers(kept: Aircraft, twin: Aircraft) -> list[str]:
    """Where both owners describe one aircraft, the later answer counts."""
    ours, theirs = kept.answers(), twin.answers()
    return [
        name
        for name in ours
        if not (name.endswith(NOTE) or is_blank(theirs[name]) or theirs[name] == ours[name])
        and (is_blank(ours[name]) or twin.time_of(name) > kept.time_of(name))
    ]


def twin_aircraft(kept: Owner, duplicate: Owner) -> list[tuple[Aircraft, Aircraft]]:
    theirs = {aircraft.mark_key: aircraft for aircraft in duplicate.aircraft.all()}
    return [(each, theirs[each.mark_key]) for each in kept.aircraft.filter(mark_key__in=theirs)]


def merge_owners(
    kept: Owner,
    duplicate: Owner,
    *,
    by: User,
    channel: str,
    reason: str,
    take: Iterable[str] | None = None,
) -> Owner:
    """`take` names the items in which the duplicate is right; without it, those it alone has.

    The records end up in the kept owner's account, or in the duplicate's if it has none.
    """
    require_staff(by)
    reason = remark(reason, "reason", needed=Text("Say how you know that the two are one."))
    if kept.pk == duplicate.pk:
        raise Refused.because("invalid", "duplicate", Text("Choose two different owners."))
    with writing():
        kept, duplicate = (Owner.objects.get(pk=each.pk) for each in (kept, duplicate))
        if not (kept.name and duplicate.name):
            message = Text("One of these owners has been merged or erased meanwhile.")
            raise Conflict.because("owner_gone", "duplicate", message)
        cause, account = (
            Cause(by, channel, reason=reason),
            kept.organisation or duplicate.organisation,
        )
        for owner in (kept, duplicate):
            if owner.organisation != account:
                move_owner(owner, account, cause, Action.MOVED)
        records = Registration.objects.with_details().filter(owner__in=[kept, duplicate])
        before = {record.pk: (record.owner_id, record.snapshot()) for record in records}

        _take(kept, duplicate, gaps_filled(kept, duplicate) if take is None else take)
        kept.save()
        for aircraft, twin in twin_aircraft(kept, duplicate):
            _take(aircraft, twin, newer_answers(aircraft, twin))
            aircraft.save()
            Departure.objects.filter(aircraft=twin).delete()
            _repoint(twin, aircraft)
            twin.delete()
        _repoint(duplicate, kept)
        duplicate.set_answers(blank_section("owner"))
        duplicate.organisation, duplicate.invitation, duplicate.invited_email = None, "", ""
        duplicate.merged_into = kept
        duplicate.save()

        has_moved = any(owner_id != kept.pk for owner_id, _snapshot in before.values())
        for record in records.all().order_by("pk"):
            owner_id, snapshot = before[record.pk]
            if owner_id != kept.pk or record.snapshot() != snapshot or not has_moved:
                record.set_search_keys(record.details())
                record.save()
                conclude(record, snapshot, cause, Action.MERGED)
        refresh_waiting(Q(owner=kept))
    return kept


def _take(row: Reported, other: Reported, names: Iterable[str]) -> None:
    theirs: dict[str, Any] = other.answers()
    for name in [each for item in names for each in (item, item + NOTE) if each in theirs]:
        row.set_answers({name: theirs[name]})
        row.mark_reported(name, other.time_of(name))


def _repoint(old: Owner | Aircraft, new: Owner | Aircraft) -> None:
    """Whatever table names it, but for the history, which is never rewritten."""
    for relation in old._meta.get_fields(include_hidden=True):
        model: Any = relation.related_model
        if relation.auto_created and not relation.concrete and model is not RegistrationEvent:
            column = relation.remote_field.name  # type: ignore[union-attr]
            model._base_manager.filter(**{column: old}).update(**{column: new})
