"""A year's figures. They are counts alone, so that staff may see them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime

from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils import timezone

from beacons import DecodeError, decode
from registry.incidents.aircraft import SAME_EVENT
from registry.incidents.feedback import CAUSES, Accuracy, Outcome, RegisterUse
from registry.incidents.models import DATED, Alert, Incident, Occasion
from registry.records.answers.choices import BEACON_TYPES
from registry.records.models import Registration
from registry.state import current_state

FIRST_YEAR, LAST_YEAR = 1982, 2199  # Cospas-Sarsat's first satellite flew in 1982
OPEN, NOT_STATED = "open", "not_stated"


@dataclass(frozen=True)
class Share:
    count: int
    of: int

    @property
    def share(self) -> float | None:
        return self.count / self.of if self.of else None


@dataclass(frozen=True)
class YearFigures:
    year: int
    beacons_by_type: dict[str, int]  # in the register at the year's end
    incidents_by_outcome: dict[str, int]
    incidents_by_cause: dict[str, dict[str, int]]  # under each outcome
    incidents_by_month: list[int]
    opened_by_hand: int
    people_rescued: int
    registered: Share  # of the beacons that alerted
    own_registered: Share  # the same, less other States' beacons
    right_contacts: Share  # of the registered ones whose contacts were checked
    register_helped: Share  # of the incidents whose closer said

    @property
    def beacons(self) -> int:
        return sum(self.beacons_by_type.values())

    @property
    def incidents(self) -> int:
        return sum(self.incidents_by_month)


def _dated() -> QuerySet[Incident]:
    """An incident belongs to the year of its first detection, however late that was pasted."""
    detections = Alert.objects.filter(incident=OuterRef("pk"), informational=False)
    first = detections.filter(DATED).order_by("detected_at").values("detected_at")[:1]
    return Incident.objects.annotate(
        began_at=Coalesce(Subquery(first), "opened_at"),
        has_alerted=Exists(detections.exclude(title__startswith="REPORTED")),
    )


def years_with_incidents() -> list[int]:
    """Latest first, and this year always."""
    begun = _dated().datetimes("began_at", "year", tzinfo=UTC)
    return sorted({timezone.now().year, *(each.year for each in begun)}, reverse=True)


def figures_of(year: int) -> YearFigures:
    start, end = (datetime(each, 1, 1, tzinfo=UTC) for each in (year, year + 1))
    incidents = list(_dated().filter(Q(began_at__gte=start, began_at__lt=end)).order_by("pk"))
    alerted = [
        each
        for each in incidents
        if each.short_id and (vars(each)["has_alerted"] or each.occasion == Occasion.TELEPHONE)
    ]
    # Each beacon once: as it was at its first alert, and wrong if it was ever found so.
    beacons = {each.short_id: each for each in reversed(alerted)}.values()
    own = [each for each in beacons if each.was_registered or _is_own(each.hex_id)]
    right, wrong = (
        {each.short_id for each in alerted if each.was_registered and each.contacts_accuracy == a}
        for a in (Accuracy.ACCURATE, Accuracy.INACCURATE)
    )
    closed = [each for each in incidents if each.closed_at]
    uses = [each.register_use for each in closed if each.register_use]
    months = Counter(vars(each)["began_at"].astimezone(UTC).month for each in incidents)
    return YearFigures(
        year=year,
        beacons_by_type=_beacons_at(end),
        incidents_by_outcome=_counted((i.outcome or OPEN for i in incidents), [*Outcome, OPEN]),
        incidents_by_cause={
            str(outcome): _counted(
                (each.cause or NOT_STATED for each in closed if each.outcome == outcome),
                [*causes, NOT_STATED],
            )
            for outcome, causes in CAUSES.items()
        },
        incidents_by_month=[months[month] for month in range(1, 13)],
        opened_by_hand=sum(bool(each.occasion) for each in incidents),
        people_rescued=_rescued(closed),
        registered=Share(sum(each.was_registered for each in beacons), len(beacons)),
        own_registered=Share(sum(each.was_registered for each in own), len(own)),
        right_contacts=Share(len(right - wrong), len(right | wrong)),
        register_helped=Share(sum(use != RegisterUse.NOT_USED for use in uses), len(uses)),
    )


def _rescued(incidents: list[Incident]) -> int:
    """Each beacon of a crashed aircraft has its incident, and each report gives the same people."""
    events: dict[tuple[str | int, datetime], int] = {}
    began: dict[str | int, datetime] = {}
    for each in sorted(incidents, key=lambda each: vars(each)["began_at"]):
        aircraft, at = each.mark_key or each.address_key or each.pk, vars(each)["began_at"]
        if aircraft not in began or at - began[aircraft] > SAME_EVENT:
            began[aircraft] = at
        event = aircraft, began[aircraft]
        events[event] = max(events.get(event, 0), each.people_rescued or 0)
    return sum(events.values())


def _beacons_at(moment: datetime) -> dict[str, int]:
    live = Registration.objects.filter(Q(ended_at=None) | Q(ended_at__gte=moment))
    counts = live.filter(entered_at__lt=moment).values_list("type").annotate(Count("pk"))
    return dict.fromkeys(BEACON_TYPES, 0) | {kind or NOT_STATED: count for kind, count in counts}


def _counted(values: Iterable[str], keys: list[str]) -> dict[str, int]:
    return dict.fromkeys(map(str, keys), 0) | Counter(values)


def _is_own(hex_id: str) -> bool:
    try:
        return current_state().is_own_code(decode(hex_id))
    except DecodeError:
        return False
