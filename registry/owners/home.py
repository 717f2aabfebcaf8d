"""The owner's start page: what needs attention, and the fleet."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles
from accounts.models import Role, User
from beacons.filing import BeaconType
from registry.owners.attention import (
    Few,
    attention,
    batteries_due,
    outstanding_changes,
    unexpected_claims,
)
from registry.owners.holdings import Registrations, fleet
from registry.records.answers.values import clean_line
from registry.records.models import Registration, Submission
from registry.records.reports.filters import matching
from registry.site.forms import page_of
from registry.state import current_state

SMALL_FLEET = 8  # one that is taken in at a glance, and needs no search box


class FleetFilter(forms.Form):
    q = forms.CharField(
        label=_("Mark, hex ID, serial number or name"), required=False, widget=forms.SearchInput
    )
    show = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices={
            "": _("All registered ELTs"),
            "outstanding": _("Change outstanding"),
            "claimed": _("Claimed by somebody else"),
            "battery": _("Battery due"),
            "stored": _("Not in an aircraft"),
            "ended": _("Replaced or de-registered"),
        },
    )


def _shown(user: User, show: str) -> Registrations:
    match show:
        case "outstanding":
            return fleet(user).filter(pk__in=outstanding_changes(user).values("registration"))
        case "claimed":
            claims = unexpected_claims(user)
            return fleet(user).filter(pk__in=claims.values("registration"))
        case "battery":
            return batteries_due(user)
        case "stored":
            return fleet(user).filter(aircraft=None)
        case "ended":
            return Registration.objects.visible_to(user).with_details().exclude(ended_at=None)
    return fleet(user)


@for_roles(Role.OWNER)
def home(request: UserRequest) -> HttpResponse:
    user, asked = request.user, {name: request.GET.get(name, "") for name in ("q", "show")}
    records = _shown(user, asked["show"])
    if query := clean_line(asked["q"])[:200]:
        records = records.filter(matching(query))
    held = Registration.objects.visible_to(user)
    count, is_filtered, needs = held.count(), any(asked.values()), attention(user)
    drafts = user.drafts.unsent().select_related("registration").order_by("-saved_at")
    context = {
        "page": page_of(request, records.order_by("mark_key", "pk")),
        "filter": FleetFilter(initial=asked),
        "is_filtered": is_filtered,
        "held": count,
        "can_filter": is_filtered or count > SMALL_FLEET,
        "names_owners": held.values("owner").order_by().distinct()[:2].count() > 1,
        "has_ended": held.exclude(ended_at=None).exists(),
        "attention": needs if any(needs.values()) else None,
        "takes_plbs": BeaconType.PERSONAL in current_state().beacon_types,
        "drafts": drafts,
        "pending": Few.of(Submission.objects.visible_to(user).queue().reverse()),
    }
    return render(request, "owners/home.html", context)
