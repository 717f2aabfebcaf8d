"""What an owner has to see to. Each kind is counted and cut short, so a fleet stays readable."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from accounts.models import User
from beacons.filing import Kind
from registry.owners.holdings import Registrations, fleet, licences, own_forms, purchases
from registry.records.casework.named_buyers import is_from_named_buyer
from registry.records.models import OutstandingChange, Submission
from registry.records.reports.filters import BATTERY_NOTICE
from registry.state import current_state

MOST_SHOWN = 5


@dataclass
class Few:
    """The first of some rows, and how many more there are."""

    rows: list[Any]
    more: int

    @classmethod
    def of(cls, rows: QuerySet[Any, Any]) -> "Few":
        return cls(list(rows[:MOST_SHOWN]), max(rows.count() - MOST_SHOWN, 0))

    def __bool__(self) -> bool:
        return bool(self.rows)


def to_confirm(user: User) -> Registrations:
    asked = fleet(user).filter(confirmation_asked_at__isnull=False)
    return asked | fleet(user).unconfirmed()


def batteries_due(user: User) -> Registrations:
    due = fleet(user).filter(battery_expires_on__lte=timezone.localdate() + BATTERY_NOTICE)
    reported = (
        Submission.objects.visible_to(user)
        .queue()
        .filter(kind=Kind.INFORMATION_CHANGE, answers__beacon__has_key="battery_expires_on")
    )
    return due.exclude(pk__in=reported.values("registration"))


def outstanding_changes(user: User) -> QuerySet[OutstandingChange]:
    changes = OutstandingChange.objects.open().filter(registration__in=fleet(user))
    return changes.select_related("registration__aircraft", "reported_by").order_by("due_at", "pk")


def without_licence(user: User) -> QuerySet[Submission]:
    forms = own_forms(user).filter(
        Q(status__in=Submission.OPEN) | Q(registration__in=fleet(user)),
        kind__in=[Kind.NEW, Kind.OWNERSHIP_CHANGE],
        filed_by__organisation=user.organisation_id,
    )
    forms = forms.exclude(mark_key="").exclude(
        mark_key__in=licences(user).values("submission__mark_key")
    )
    latest = forms.values("mark_key").annotate(latest=Max("pk")).values("latest")
    one_per_aircraft = Submission.objects.filter(pk__in=latest)
    return one_per_aircraft if current_state().needs_radio_licence else forms.none()


def unexpected_claims(user: User) -> QuerySet[Submission]:
    """The form of a buyer whom the owner named needs no attention."""
    claims = Submission.objects.claims_against(user)
    sales = OutstandingChange.objects.filter(nature=OutstandingChange.Nature.SALE)
    transfers = Submission.objects.visible_to(user).open().filter(kind=Kind.OWNERSHIP_CHANGE)
    on_sold = claims.filter(
        Q(registration__in=sales.values("registration"))
        | Q(registration__in=transfers.values("registration"))
    ).select_related("holder", "filed_by")
    return claims.exclude(pk__in=[each.pk for each in on_sold if is_from_named_buyer(each)])


def attention(user: User) -> dict[str, Any]:
    submissions = Submission.objects.visible_to(user).order_by("pk")
    return {
        "claims": Few.of(unexpected_claims(user).order_by("pk")),
        "purchases": Few.of(purchases(user).values_list("hex_id", flat=True)),
        "changes": Few.of(outstanding_changes(user)),
        "returned": Few.of(submissions.filter(status=Submission.Status.RETURNED)),
        "unconfirmed": to_confirm(user).count(),
        "batteries": Few.of(batteries_due(user).order_by("battery_expires_on", "pk")),
        "licences": Few.of(without_licence(user).order_by("pk")),
    }
