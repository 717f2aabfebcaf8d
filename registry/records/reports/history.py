"""Reading the history."""

from datetime import datetime

from django.db.models import QuerySet

from accounts.models import User
from registry.records.answers.sections import Snapshot
from registry.records.models import Owner, Registration, RegistrationEvent
from registry.records.models.findable import short_id_of

Action = RegistrationEvent.Action


def events_visible_to(user: User) -> QuerySet[RegistrationEvent]:
    """Oldest first. An owner gets its own time as holder; show it `before` by `before_for`."""
    events = RegistrationEvent.objects.select_related("actor", "submission").order_by("pk")
    if not user.is_owner:
        return events
    own = Owner.objects.filter(organisation=user.organisation_id or 0).values("pk")
    return events.filter(
        owner__in=own.union(Owner.objects.filter(merged_into__in=own).values("pk"))
    )


def history_of(hex_id: str, user: User) -> QuerySet[RegistrationEvent]:
    return events_visible_to(user).filter(registration__short_id=short_id_of(hex_id))


def before_for(event: RegistrationEvent, user: User) -> Snapshot | None:
    """What stood before a sale is the seller's, and what was undone may be a buyer's."""
    is_anothers = event.action in (Action.TRANSFERRED, Action.UNDONE)
    return None if user.is_owner and is_anothers else event.before


def actor_for(event: RegistrationEvent, user: User) -> str:
    """An owner is told its own members' names, and of anybody else only the role."""
    actor = event.actor
    if actor is None:
        return ""
    is_outsider = user.is_owner and actor.organisation_id != user.organisation_id
    return actor.get_role_display() if is_outsider else str(actor)


def record_as_at(hex_id: str, at: datetime, user: User) -> Snapshot | None:
    """The record's snapshot as it stood then, or None if the ID was not yet registered."""
    events = history_of(hex_id, user).filter(at__lte=at)
    snapshots = list({event.registration_id: event.after for event in events}.values())
    live = [one for one in snapshots if one["status"] == Registration.Status.ACTIVE]
    return next(reversed(live or snapshots), None)
