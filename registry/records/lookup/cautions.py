"""The warnings that a card leads with, the gravest first."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from beacons.filing import BeaconType, Reason
from beacons.profile import TWO_YEARS
from registry.records.answers.choices import REASONS
from registry.records.lookup.cards import Card, Match
from registry.records.models import OutstandingChange, Registration
from registry.site.formats import day
from registry.state import current_state

Status = Registration.Status


@dataclass(frozen=True, slots=True)
class Caution:
    code: str  # stable: clients branch on it
    title: str
    message: str


def cautions_of(card: Card) -> list[Caution]:
    return [*_of_match(card), *_of_ending(card), *_of_claims(card), *_of_upkeep(card)]


def _day(moment: datetime | None) -> str:
    return day(moment.astimezone(UTC).date()) if moment else ""


def _of_match(card: Card) -> Iterator[Caution]:
    if card.match is Match.NEAR:
        message = _("This is another beacon's record, unless one of the two IDs has a mistake.")
        yield Caution("near_match", _("Similar ID only"), message)
    elif card.match is Match.EXACT and card.differing:
        message = _(
            "The first 15 characters match, but not the rest. "
            "The beacon may have been recoded for another aircraft."
        )
        yield Caution("id_differs", _("ID differs"), message)


def _of_ending(card: Card) -> Iterator[Caution]:
    if card.status == Status.ACTIVE or card.is_pending:
        return
    values = {"date": _day(card.ended_at), "hex_id": card.replaced_by}
    if card.reason == Reason.STOLEN:
        message = _("The beacon may no longer be with this aircraft or owner.")
        yield Caution("stolen", _("Stolen"), message)
    if card.status == Status.REPLACED:
        message = _("On %(date)s, by %(hex_id)s. These are its last known details.")
        yield Caution("replaced", _("Replaced"), message % values)
    else:
        values["reason"] = str(REASONS.get(card.reason, REASONS[Reason.OTHER]))
        message = _("On %(date)s (%(reason)s). These are its last known details.")
        yield Caution("deregistered", _("De-registered"), message % values)
    if card.erased:
        message = _("The retention period has ended, so no contacts remain.")
        yield Caution("erased", _("Personal data erased"), message)


def _of_claims(card: Card) -> Iterator[Caution]:
    if card.is_pending:
        message = _("These details were filed, but staff have not yet checked them.")
        yield Caution("unverified", _("Unverified"), message)
    elif card.unverified:
        message = _("A submission for this beacon awaits staff. Its details are shown separately.")
        yield Caution("unverified", _("Unverified submission"), message)
    if card.reason != Reason.STOLEN and any(s.reason == Reason.STOLEN for s in card.unverified):
        message = _("An unverified submission reports this beacon stolen.")
        yield Caution("stolen", _("Stolen"), message)
    if any(submission.rival for submission in card.unverified):
        message = _("More than one party claims this beacon. Be ready to ring each of them.")
        yield Caution("rival_claim", _("Rival claim"), message)
    for change in card.outstanding_changes:
        message = _("%(change)s, dated %(date)s, has no form yet. The details may be out of date.")
        nature = OutstandingChange.Nature(change["nature"]).label
        values = {"change": nature, "date": _day(change["changed_at"])}
        yield Caution("change_outstanding", _("Change outstanding"), message % values)


def _of_upkeep(card: Card) -> Iterator[Caution]:
    if card.aircraft is None and card.beacon["type"] != BeaconType.PERSONAL and not card.ended_at:
        message = _("No aircraft is recorded. The beacon may have been fitted since.")
        yield Caution("in_store", _("In store"), message)
    if card.beacon["rented_out"]:
        message = _("Ask the owner who has it now.")
        yield Caution("rented_out", _("Rented out"), message)
    if card.status == Status.ACTIVE and card.confirmed_at:
        age = timezone.now() - card.confirmed_at
        if age >= (stale_after := current_state().stale_after):
            message = _("The owner last confirmed these details on %(date)s.")
            values = {"date": _day(card.confirmed_at)}
            is_usual = stale_after == TWO_YEARS
            title = _("Not confirmed for two years") if is_usual else _("Not confirmed in time")
            yield Caution("unconfirmed", title, message % values)
