"""Aircraft beside the beacons that they carry, and staff's exemptions from carrying them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import reduce
from operator import and_, or_

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from beacons import filing
from beacons.carriage import Carriage, Equipment, Requirement, Verdict
from beacons.codings import FIXED_TYPES
from beacons.filing import BeaconType, Kind
from beacons.marks import mark_key
from beacons.text import Text
from registry.records.answers.choices import Choices
from registry.records.answers.reading import typed_section
from registry.records.errors import Conflict, Refused
from registry.records.models import Aircraft, AircraftLink, Exemption, Registration, Submission
from registry.records.writing import remark, require_staff, writing
from registry.state import current_state

VERDICTS: Choices = {
    Verdict.COMPLIES.value: _("Complies"),
    Verdict.FALLS_SHORT.value: _("Falls short"),
    Verdict.EXEMPT.value: _("Exempt"),
    Verdict.NOT_REQUIRED.value: _("No beacon required"),
    Verdict.UNKNOWN.value: _("Cannot tell"),
}


@dataclass(frozen=True)
class Equipped:
    """An aircraft with the live beacons that one user may know it to carry."""

    aircraft: Aircraft
    beacons: list[Registration]
    exemption: Exemption | None
    carriage: Carriage | None  # None also once it has left the register
    is_leaving: bool  # its holder has said so, and staff have yet to de-register its beacons
    has_left: bool

    @property
    def verdict_label(self) -> str:
        return str(VERDICTS[self.carriage.verdict]) if self.carriage else ""


def aircraft_visible_to(user: User) -> QuerySet[Aircraft]:
    rows = Aircraft.objects.select_related("owner", "departure")
    if user.is_owner:
        return rows.filter(owner__organisation=user.organisation_id or 0)
    return rows if user.is_staff else rows.none()


def fleet_of(user: User, search: str = "") -> QuerySet[Aircraft]:
    """Leaves out an aircraft with no beacon that has left the register or has a new holder."""
    live = Registration.objects.live()
    bare = Aircraft.objects.filter(~Exists(live.filter(aircraft=OuterRef("pk"))), pk=OuterRef("pk"))
    # Two joins, because an OR of subqueries would be run once for each aircraft.
    rows = aircraft_visible_to(user).filter(
        ~Exists(bare.filter(departure__isnull=False)), ~Exists(bare.filter(_has_fixed_elt(live)))
    )
    if search:
        rows = rows.filter(mark_key__contains=mark_key(search))
    return rows.order_by("mark_key", "pk")


def beacons_by_mark(keys: Iterable[str], user: User) -> dict[str, list[Registration]]:
    """By mark and not by row: an aircraft may carry a pilot's or a lender's PLB."""
    keys = set(keys)
    live = Registration.objects.live().visible_to(user).with_details()
    linked = AircraftLink.objects.filter(mark_key__in=keys).values("registration")
    found = {*live.filter(mark_key__in=keys), *live.filter(pk__in=linked)}
    beacons = defaultdict(list)
    for beacon in sorted(found, key=lambda beacon: beacon.pk):
        for key in {beacon.mark_key, *map(mark_key, beacon.linked_marks)}:
            beacons[key].append(beacon)
    return beacons


def equipped(rows: Iterable[Aircraft], user: User) -> list[Equipped]:
    rows, state = list(rows), current_state()
    beacons = beacons_by_mark((row.mark_key for row in rows), user)
    in_force = Exemption.objects.in_force().filter(aircraft__in=rows)
    exemptions = {each.aircraft_id: each for each in in_force}
    departed = [row.pk for row in rows if hasattr(row, "departure")]
    leaving = set(awaiting_staff(Aircraft.objects.filter(pk__in=departed)))
    result = []
    for row in rows:
        carried, exemption = beacons[row.mark_key], exemptions.get(row.pk)
        carriage = state.carriage(
            filing.Aircraft(**typed_section("aircraft", row.answers())),
            [filing.Beacon(type=b.type, transmits_position=b.transmits_position) for b in carried],
            exempt=exemption is not None,
        )
        has_left = row.pk in departed and not any(
            beacon.aircraft_id == row.pk for beacon in carried
        )
        result.append(
            Equipped(
                row, carried, exemption, None if has_left else carriage, row in leaving, has_left
            )
        )
    return result


def falling_short(rows: QuerySet[Aircraft], user: User) -> QuerySet[Aircraft]:
    """Those that `equipped` would say fall short, picked out by the database."""
    state = current_state()
    rules = state.carriage_rules
    if rules is None:
        return rows.none()
    carries = _carries(user)

    # What is enough for any aircraft is ruled out by one join, and not asked about again.
    for equipment in Equipment:
        if all(each.is_met_by({equipment}) for each in rules.requirements):
            rows = rows.filter(~carries[equipment])
            carries[equipment] = Q(pk__in=[])

    def unmet(requirement: Requirement) -> Q:
        options = (reduce(and_, map(carries.__getitem__, each)) for each in requirement.options)
        return ~reduce(or_, options)

    short = Q(max_takeoff_mass_kg=None) & reduce(and_, map(unmet, rules.requirements))
    for requirement in rules.requirements:
        short |= _covered_by(requirement) & unmet(requirement)
    national = reduce(or_, (Q(mark__startswith=each.opening) for each in state.mark_series))
    return (
        rows.filter(short, national)
        .exclude(category__in=rules.free_categories)
        .exclude(air_operator_certificate=True)
        .exclude(_is_exempt())
    )


def selections(rows: QuerySet[Aircraft], user: User) -> dict[str, QuerySet[Aircraft]]:
    """What a list of aircraft can be narrowed to."""
    return {
        "falls_short": falling_short(rows, user),
        "exempt": rows.filter(_is_exempt()),
        "leaving": awaiting_staff(rows),
    }


def open_deregistrations() -> QuerySet[Submission]:
    return Submission.objects.open().filter(
        kind=Kind.DEREGISTRATION, registration__status=Registration.Status.ACTIVE
    )


def awaiting_staff(rows: QuerySet[Aircraft]) -> QuerySet[Aircraft]:
    """Those whose holder has reported that they left, and whose beacons are still live."""
    waiting = open_deregistrations().filter(
        registration__aircraft=OuterRef("pk"), changed_at__lte=OuterRef("departure__left_at")
    )
    return rows.filter(Exists(waiting))


def _is_exempt() -> Exists:
    return Exists(Exemption.objects.in_force().filter(aircraft=OuterRef("pk")))


def _has_fixed_elt(live: QuerySet[Registration]) -> Exists:
    return Exists(live.filter(mark_key=OuterRef("mark_key"), type__in=FIXED_TYPES))


def _carries(user: User) -> dict[Equipment, Q]:
    live = Registration.objects.live().visible_to(user)
    plbs = live.filter(type=BeaconType.PERSONAL, transmits_position=True)
    links = AircraftLink.objects.filter(registration__in=plbs)
    return {
        Equipment.FIXED_ELT_406: Q(_has_fixed_elt(live)),
        Equipment.FIXED_ELT_121_5: Q(fixed_elt_121_5=True),
        Equipment.PLB_WITH_GPS: Q(
            mark_key__in=plbs.values("mark_key").union(links.values("mark_key"))
        ),
    }


def _covered_by(requirement: Requirement) -> Q:
    covered = Q(max_takeoff_mass_kg__gte=requirement.lightest_kg)
    if requirement.heaviest_kg:
        covered &= Q(max_takeoff_mass_kg__lte=requirement.heaviest_kg)
    if requirement.registered_from:
        covered &= Q(first_registered_on__gte=requirement.registered_from)
    return covered


def grant_exemption(
    aircraft: Aircraft, *, by: User, grounds: str, valid_until: date | None = None
) -> Exemption:
    """It takes the place of any that is in force."""
    require_staff(by)
    if not current_state().has_carriage_rules:
        message = Text("This State has no carriage rules to be exempt from.")
        raise Conflict.because("no_carriage_rules", "", message)
    needed = Text("Give the decision’s reference and its grounds.")
    grounds = remark(grounds, "grounds", needed=needed)
    if valid_until and valid_until < timezone.localdate():
        raise Refused.because("invalid", "valid_until", Text("Give a date that has not passed."))
    with writing():
        _withdraw(aircraft, by)
        return aircraft.exemptions.create(grounds=grounds, valid_until=valid_until, granted_by=by)


def withdraw_exemption(aircraft: Aircraft, *, by: User) -> None:
    require_staff(by)
    with writing():
        if not _withdraw(aircraft, by):
            raise Conflict.because("not_exempt", "", Text("This aircraft has no exemption."))


def _withdraw(aircraft: Aircraft, by: User) -> int:
    in_force = Exemption.objects.in_force().filter(aircraft=aircraft)
    return in_force.update(withdrawn_by=by, withdrawn_at=timezone.now())
