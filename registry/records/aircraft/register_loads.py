"""Loading the State's aircraft register. It never changes a registration."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from beacons.text import Text
from registry.records.access_log import log_access
from registry.records.aircraft.comparison import NOT_COMPARED, bring_up_to_date
from registry.records.answers.values import YEARS, clean_line
from registry.records.errors import Conflict, Refused
from registry.records.models import AccessLog, AircraftLoad, Discrepancy, ListedAircraft
from registry.records.writing import require_staff, writing
from registry.state import state_zone

MUCH_SMALLER = 0.8
PREVIEW_LIFE = timedelta(days=1)
ROWS_A_WRITE = 2000  # SQLite has one writer at a time, and the others get their turn between
IMPERSONAL: dict[str, Any] = dict.fromkeys(("owner", "operator", "email", "postal_address"), "") | {
    "phones": []
}


def load_in_use() -> AircraftLoad | None:
    return AircraftLoad.objects.filter(in_use=True).first()


@dataclass(frozen=True)
class Preview:
    """A load beside the one in use."""

    load: AircraftLoad
    present: AircraftLoad | None
    added: int
    gone: int

    @property
    def is_much_smaller(self) -> bool:
        return bool(
            self.present and self.load.aircraft_count < MUCH_SMALLER * self.present.aircraft_count
        )

    @property
    def warnings(self) -> list[Text]:
        found: list[Text] = []
        if self.present is None or self.load.in_use:
            return found
        if self.is_much_smaller:
            message = Text(
                "This file is much smaller than the one in use: %(count)s aircraft against "
                "%(present)s. If it is not the whole register, the missing ones will be taken to "
                "have left.",
                count=self.load.aircraft_count,
                present=self.present.aircraft_count,
            )
            found.append(message)
        elif self.gone > (1 - MUCH_SMALLER) * self.present.aircraft_count:
            message = Text(
                "%(count)s aircraft of the register in use are not in this file. Check that it is "
                "the right one.",
                count=self.gone,
            )
            found.append(message)
        if self.load.dated < self.present.dated:
            found.append(Text("This export is older than the one in use."))
        return found


def preview_of(load: AircraftLoad) -> Preview:
    present = load_in_use()
    ours, theirs = (
        set(each.aircraft.filter(has_left=False).values_list("mark_key", flat=True))
        if each
        else set()
        for each in (load, present)
    )
    return Preview(load, present, added=len(ours - theirs), gone=len(theirs - ours))


def stage(
    aircraft: Sequence[ListedAircraft],
    report: dict[str, Any],
    *,
    by: User | None,
    file_name: str,
    dated: date | None = None,
) -> AircraftLoad:
    """Stores a preview. `by` is None for a command on the server."""
    if by:
        require_staff(by)
    today = timezone.localdate(timezone=state_zone())
    if dated and not (dated <= today and dated.year in YEARS):
        raise Refused.because("invalid", "dated", Text("Give a day that has come."))
    count = sum(not each.has_left for each in aircraft)
    if not count:
        raise Refused.because(
            "invalid", "file", Text("The file lists no aircraft on the register.")
        )
    load = AircraftLoad.objects.create(
        file_name=clean_line(file_name[:200]),
        dated=dated or today,
        read_by=by,
        report=report,
        compared_to=NOT_COMPARED,
    )
    for each in aircraft:
        each.load = load
    for start in range(0, len(aircraft), ROWS_A_WRITE):
        ListedAircraft.objects.bulk_create(aircraft[start : start + ROWS_A_WRITE])
    load.aircraft_count = count  # only now, so that half a load is never put in use
    load.save(update_fields=["aircraft_count"])
    return load


def put_in_use(
    load: AircraftLoad, *, by: User | None, channel: str, accept_smaller: bool = False
) -> AircraftLoad:
    """It takes the place of the last in one step, and is then compared with the register."""
    if by:
        require_staff(by)
    with writing():
        current = AircraftLoad.objects.filter(pk=load.pk, aircraft_count__gt=0).first()
        if current is None:
            raise Conflict.because(
                "preview_gone", "", Text("This preview is gone. Upload the file again.")
            )
        if current.in_use:
            return current
        preview = preview_of(current)
        if preview.is_much_smaller and not accept_smaller:
            raise Conflict.because("much_smaller", "accept_smaller", preview.warnings[0])
        AircraftLoad.objects.filter(in_use=True).delete()
        AircraftLoad.objects.filter(pk=load.pk).update(in_use=True)
    log_access(by, AccessLog.Action.RECORD, channel, query=f"aircraft register: {load.file_name}")
    bring_up_to_date()
    return AircraftLoad.objects.filter(pk=load.pk).first() or current


def discard(load: AircraftLoad) -> None:
    with writing():
        AircraftLoad.objects.filter(pk=load.pk, in_use=False).delete()


def erase_listings(long_ago: datetime) -> None:
    """Previews go after a day, and the people of an old export or a long-gone aircraft."""
    for load in AircraftLoad.objects.filter(
        in_use=False, read_at__lte=timezone.now() - PREVIEW_LIFE
    ):
        discard(load)
    old = Q(load__dated__lte=long_ago.date()) | Q(left_on__lte=long_ago.date())
    ListedAircraft.objects.filter(old).exclude(**IMPERSONAL).update(**IMPERSONAL)
    for load in AircraftLoad.objects.filter(dated__lte=long_ago.date()):
        load.report["notes"] = []  # they quote cells
        load.save(update_fields=["report"])
    Discrepancy.objects.filter(dismissed_at__lte=long_ago).exclude(reason="").update(reason="")
