"""Which change an undo would reverse, and what stands in its way."""

from dataclasses import dataclass

from beacons.text import Text
from registry.records.casework.corrections import ERASED
from registry.records.entering.enter import Action
from registry.records.entering.restating import paths_between
from registry.records.models import Registration, RegistrationEvent, Submission
from registry.records.models.findable import short_id_of

IRREVERSIBLE = {
    Action.MERGED: Text("A merge of two owners cannot be undone. Correct the record instead."),
    Action.MOVED: Text("A move to another account is not undone. Move the records back instead."),
    Action.UNDONE: Text("The latest change is itself an undo. Correct the record instead."),
}


@dataclass(frozen=True)
class LatestChange:
    event: RegistrationEvent  # on the record that its form was for, which may be another
    replaced: RegistrationEvent | None = None  # the ending of the ELT whose place it took
    obstacle: Text | None = None
    follows_an_undo: bool = False

    @property
    def entered(self) -> Submission | None:
        """The submission whose entry it was, unless that was another record's."""
        submission = self.event.submission
        if submission and submission.status == Submission.Status.ENTERED:
            return submission if submission.registration_id == self.event.registration_id else None
        return None


def standing_events(record: Registration) -> list[RegistrationEvent]:
    """Oldest first, without those that were undone, nor the undoing of them."""
    standing: list[RegistrationEvent] = []
    events = record.events.exclude(action=Action.CLAIMED).select_related("submission", "actor")
    for event in events.order_by("pk"):
        if standing and _has_ended(standing[-1]) and _has_ended(event) and _is_shared(event):
            continue
        if event.action == Action.UNDONE and standing and _reverses(event, standing[-1]):
            standing.pop()
        else:
            standing.append(event)
    return standing


def _has_ended(event: RegistrationEvent) -> bool:
    return bool(event.after["status"] != Registration.Status.ACTIVE)


def _is_shared(event: RegistrationEvent) -> bool:
    """An ended record still follows its owner's details, but that is no change of its own."""
    paths = paths_between(event.before, event.after)
    is_of_others = event.action in (Action.CHANGED, Action.UNDONE, Action.MERGED, Action.MOVED)
    return is_of_others and all(path.startswith(("owner.", "aircraft.")) for path in paths)


def _reverses(undo: RegistrationEvent, event: RegistrationEvent) -> bool:
    if event.before is None or event.action in IRREVERSIBLE:
        return False
    if event.before["status"] != event.after["status"]:
        return bool(undo.after["status"] == event.before["status"])
    if undo.owner_id != event.owner_id:
        return True
    made, unmade = (paths_between(each.before, each.after) for each in (event, undo))
    return made <= unmade and bool(made) == bool(unmade)


def same_entry(event: RegistrationEvent) -> list[RegistrationEvent]:
    """The events that entering the same form left on other records."""
    if event.submission is None:
        return []
    return list(event.submission.events.filter(at=event.at).exclude(pk=event.pk).order_by("pk"))


def latest_change(record: Registration) -> LatestChange:
    own = event = standing_events(record)[-1]
    follows_an_undo = record.events.filter(action=Action.UNDONE, pk__gt=own.pk).exists()
    obstacle = None
    for other in same_entry(own):
        if own.submission and other.registration_id == own.submission.registration_id:
            is_its_latest = standing_events(other.registration)[-1] == other
            if is_its_latest and (own.action == Action.REPLACED or other.action == Action.CHANGED):
                event = other
            elif own.action == Action.REPLACED:
                obstacle = Text(
                    "The ELT that replaced this one, %(hex_id)s, has changed since. Undo its "
                    "changes first.",
                    hex_id=other.registration.hex_id,
                )
    replaced = next((e for e in same_entry(event) if e.action == Action.REPLACED), None)
    if replaced and event.action != Action.REGISTERED:
        replaced = None
    obstacle = obstacle or _obstacle(event, event.registration_id)
    if replaced and not obstacle:
        obstacle = _obstacle(replaced, event.registration_id)
    return LatestChange(event, replaced, obstacle, follows_an_undo)


def _obstacle(event: RegistrationEvent, giving_way: int) -> Text | None:
    if event.registration.erased_at:
        return ERASED
    if event.action in IRREVERSIBLE:
        return IRREVERSIBLE[Action(event.action)]
    if event.before is None:
        if event.submission:
            return None
        return Text(
            "This record came in with an import and has not changed since, so there is nothing to "
            "go back to. Correct it or de-register it instead."
        )
    hex_id = event.before["beacon"]["hex_id"]
    others = Registration.objects.live().filter(short_id=short_id_of(hex_id))
    was_live = event.before["status"] == Registration.Status.ACTIVE
    if was_live and others.exclude(pk__in=[event.registration_id, giving_way]).exists():
        return Text(
            "The hex ID %(hex_id)s has been registered again since, and only one record of it can "
            "be live. End that record first.",
            hex_id=hex_id,
        )
    return None
