"""The work list of discrepancies with the aircraft register, and the next step for each."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Case, When
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accounts.models import User
from beacons.text import Text
from registry.language.middleware import default_language
from registry.records.access_log import log_access
from registry.records.aircraft.comparison import bring_up_to_date
from registry.records.casework.announced_changes import Nature, announce_change
from registry.records.errors import Conflict
from registry.records.lookup.aircraft_register import Fitted, Kind
from registry.records.lookup.owner_names import share_an_owner
from registry.records.models import (
    AccessLog,
    Aircraft,
    Discrepancy,
    ListedAircraft,
    OutstandingChange,
    Owner,
    Registration,
    Submission,
)
from registry.records.models.aircraft_register import DiscrepancyQuerySet
from registry.records.writing import remark, require_staff, writing

NATURES = {
    Kind.AIRCRAFT_LEFT: Nature.EXPORT,
    Kind.OWNER_DIFFERS: Nature.SALE,
    Kind.ADDRESS_DIFFERS: Nature.OTHER,
}


@dataclass(frozen=True)
class Mismatch:
    """A discrepancy with what each side says today."""

    discrepancy: Discrepancy
    listed: ListedAircraft | None
    records: list[Registration]
    holders: list[Owner]  # whom a letter goes to; none means the aircraft register's owner
    waiting: str  # the reference of an open submission for the mark, which may settle it
    clock: OutstandingChange | None

    @property
    def addresses(self) -> list[str]:
        """Those that the records give."""
        fitted = [Fitted.of(record.details()) for record in self.records]
        return sorted({address for beacon in fitted for address in beacon.addresses()})


def current_discrepancies() -> DiscrepancyQuerySet:
    """Those that could send a rescue astray come first."""
    bring_up_to_date()
    gravity = Case(*(When(kind=kind, then=rank) for rank, kind in enumerate(Kind)))
    return Discrepancy.objects.order_by(gravity, "mark_key", "pk")


def described(discrepancies: Iterable[Discrepancy]) -> list[Mismatch]:
    rows = list(discrepancies)
    keys = {row.mark_key for row in rows}
    listings = ListedAircraft.objects.in_use().filter(mark_key__in=keys)
    listed = {each.mark_key: each for each in listings}
    pks = [pk for row in rows for pk in row.registration_ids]
    records = Registration.objects.live().with_details().in_bulk(pks)
    forms = Submission.objects.open().filter(mark_key__in=keys)
    waiting = dict(forms.values_list("mark_key", "reference"))
    running = OutstandingChange.objects.open().filter(registration__in=pks)
    clocks = {(change.registration_id, change.nature): change for change in running}
    # An owner that has listed the aircraft here is reached at the address that it gave.
    known = {
        each.mark_key: [each.owner]
        for each in Aircraft.objects.filter(mark_key__in=listed).select_related("owner")
        if share_an_owner(each.owner.name, listed[each.mark_key].owner)
        and (each.owner.email or each.owner.address or each.owner.organisation_id)
    }
    found = []
    for row in rows:
        own = [records[pk] for pk in row.registration_ids if pk in records]
        holders = list(dict.fromkeys(r.owner for r in own)) or known.get(row.mark_key, [])
        started = [clocks.get((r.pk, NATURES.get(Kind(row.kind), ""))) for r in own]
        clock = started[0] if started and all(started) else None
        reference = waiting.get(row.mark_key, "")
        found.append(Mismatch(row, listed.get(row.mark_key), own, holders, reference, clock))
    return found


def log_shown(
    mismatches: Sequence[Mismatch], *, by: User, channel: str, action: str = AccessLog.Action.RECORD
) -> None:
    """An aircraft without a beacon is logged by its mark."""
    shown = [
        name
        for each in mismatches
        for name in [record.hex_id for record in each.records] or [each.discrepancy.mark]
    ]
    if shown:
        log_access(by, action, channel, query="aircraft register", hex_ids=shown)


def start_clock(discrepancy: Discrepancy, *, by: User) -> list[OutstandingChange]:
    """For each of its beacons whose clock is not yet running. It counts from now."""
    require_staff(by)
    if discrepancy.kind not in NATURES:
        message = Text("This aircraft has no beacon, so no change is owed. Write to its owner.")
        raise Conflict.because("no_beacon", "", message)
    nature = NATURES[Kind(discrepancy.kind)]
    with writing(), translation.override(default_language()):
        # The holder reads this, so it names nobody.
        description = _("The aircraft register differs from this record: %(what)s.") % {
            "what": discrepancy.get_kind_display()
        }
        running = OutstandingChange.objects.open().filter(nature=nature).values("registration")
        records = Registration.objects.live().filter(pk__in=discrepancy.registration_ids)
        return [
            announce_change(record, by=by, nature=nature, description=description)
            for record in records.exclude(pk__in=running)
        ]


def dismiss(discrepancies: Iterable[Discrepancy], *, by: User, reason: str) -> int:
    require_staff(by)
    reason = remark(reason, "reason", needed=Text("Say why nothing needs to be done."))
    chosen = Discrepancy.objects.open().filter(pk__in=[each.pk for each in discrepancies])
    return chosen.update(dismissed_at=timezone.now(), dismissed_by=by, reason=reason)


def reopen(discrepancy: Discrepancy, *, by: User) -> None:
    require_staff(by)
    chosen = Discrepancy.objects.filter(pk=discrepancy.pk)
    chosen.update(dismissed_at=None, dismissed_by=None, reason="")


def mark_written(mismatches: Iterable[Mismatch]) -> None:
    chosen = Discrepancy.objects.filter(pk__in=[each.discrepancy.pk for each in mismatches])
    chosen.update(written_at=timezone.now())
