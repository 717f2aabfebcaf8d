"""Whom to ring, in order."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from beacons.filing import BeaconType
from registry.records.answers.items import NOTE
from registry.records.answers.sections import Section, by_name
from registry.records.lookup.cards import (
    AIRCRAFT_REGISTER,
    Card,
    Companion,
    KnownAircraft,
    Relation,
    Unverified,
)
from registry.records.models import Discrepancy
from registry.site.formats import day

People = Card | Unverified | Companion | KnownAircraft


@dataclass(frozen=True)
class Call:
    name: str
    phones: list[str]
    role: str = ""
    usually_aboard: bool = False
    address: str = ""
    notes: dict[str, str] = field(default_factory=dict)  # by number, such as "24h"
    source: str = ""  # whose record it is from, if not the card's own
    dead: bool = False  # a rescue centre has reported so

    @property
    def numbers(self) -> list[tuple[str, str]]:
        """Each with its note."""
        return [(phone, self.notes.get(phone, "")) for phone in self.phones]


def calls_of(record: People) -> list[Call]:
    """All who have a number, in its own record or a companion. Dead numbers come last."""
    calls = _own_calls(record)
    if isinstance(record, KnownAircraft) and record.source != AIRCRAFT_REGISTER:
        source = _("Contact for the holder’s other aircraft")
        calls = [call if call.role else replace(call, source=source) for call in calls]
        return _dead_last(calls, record.dead_phones)
    if not isinstance(record, Card):
        return calls
    first: list[Call] = []
    for companion in record.companions:
        theirs = [replace(call, source=_source(companion)) for call in _own_calls(companion)]
        if not _is_rung_first(companion, record):
            calls += _not_in(first + calls, theirs)
        elif adds_numbers(companion, record):
            first += _not_in(first, theirs)
    calls += _not_in(first + calls, _listed_owner(record))
    if first and record.ended_at:
        calls = [replace(call, source=call.source or _("From the ended record")) for call in calls]
    return _dead_last(first + _not_in(first, calls), {each.dead_phone for each in record.reports})


def _listed_owner(card: Card) -> list[Call]:
    """The aircraft register's, where that is somebody else."""
    listing = card.listing
    if listing is None or Discrepancy.Kind.OWNER_DIFFERS not in listing.kinds:
        return []
    notes = {phone["number"]: phone["note"] for phone in listing.phones if phone["number"]}
    source = _("Aircraft register of %(date)s") % {"date": day(listing.dated)}
    call = Call(listing.owner, list(notes), _("Owner"), notes=notes, source=source)
    return [call] if notes else []


def adds_numbers(companion: Companion, card: Card) -> bool:
    return bool(_not_in(_own_calls(card), _own_calls(companion)))


def _is_rung_first(companion: Companion, card: Card) -> bool:
    """Those who know of today's flight: the aircraft's entered holder, or a loaner's borrower."""
    if companion.relation is Relation.CARRIER:
        is_in_it = card.look_for is not None and card.look_for["mark"] == companion.mark
        return is_in_it and bool(card.beacon["rented_out"] or card.carrier)
    return companion.relation is Relation.HOLDER


def _source(companion: Companion) -> str:
    wording = {
        Relation.RIVAL: _("From the other holder’s record of %(mark)s"),
        Relation.CODED: _("From the record of %(mark)s, which the ID names"),
        Relation.NAMED: _("From the record of %(mark)s, which its whereabouts name"),
        Relation.ENTERED: _("From this beacon’s entered record"),
        Relation.FILED: _("From an unverified submission for %(mark)s"),
    }.get(companion.relation, _("From the current record of %(mark)s"))
    return wording % {"mark": companion.mark}


def _own_calls(record: People) -> list[Call]:
    """The contacts in their order; then the operator's desk and the owner, if not yet rung.

    For an ELT(DT) the desk comes first, since it follows the flight.
    """
    calls = [
        replace(call, usually_aboard=bool(each["usually_aboard"]), address=each["address"])
        for each in record.contacts
        for call in _call(each["name"], "", each, "phone", "other_phone")
    ]
    aircraft, owner = by_name(record.aircraft), record.owner
    desk = aircraft.get("operations_contact") or aircraft.get("operator", "")
    for name, role, section, *keys in (
        (desk, _("24-hour operations contact"), aircraft, "operations_phone"),
        (owner["name"], _("Owner"), owner, "phone_work", "phone_home"),
    ):
        calls += _not_in(calls, list(_call(name, role, section, *keys)))
    if isinstance(record, Card | Unverified) and (
        record.beacon["type"] == BeaconType.DISTRESS_TRACKING
    ):
        calls.sort(key=lambda call: aircraft.get("operations_phone") not in call.phones)
    return calls


def _call(name: str, role: str, section: Section, *keys: str) -> Iterator[Call]:
    notes = {section[key]: section.get(key + NOTE, "") for key in keys if section.get(key)}
    if notes:
        yield Call(name, list(notes), role, notes=notes)


def _only(calls: list[Call], wanted: set[str]) -> list[Call]:
    kept = ((call, [phone for phone in call.phones if phone in wanted]) for call in calls)
    return [
        call if phones == call.phones else replace(call, phones=phones)
        for call, phones in kept
        if phones
    ]


def phones_in(calls: list[Call]) -> set[str]:
    return {phone for call in calls for phone in call.phones}


def _not_in(rung: list[Call], calls: list[Call]) -> list[Call]:
    return _only(calls, phones_in(calls) - phones_in(rung)) if rung else calls


def _dead_last(calls: list[Call], dead: set[str]) -> list[Call]:
    if not dead:
        return calls
    last = [replace(call, dead=True) for call in _only(calls, dead)]
    return _only(calls, phones_in(calls) - dead) + last
