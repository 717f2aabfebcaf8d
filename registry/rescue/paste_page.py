"""The page of a paste that names several beacons, or that has no incident."""

import hashlib
import re

from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.incidents.alert_intake import MAX_BEACONS, Paste, with_earlier
from registry.incidents.models import Alert
from registry.incidents.situation import Situation
from registry.records.models import Channel
from registry.rescue.incident_page import version_of
from registry.rescue.situations import ShownSituation

MAX_NAMED = 2 * MAX_BEACONS  # messages in the page's address


def paste_page(request: UserRequest, paste: Paste, seen: int | None = None) -> HttpResponse:
    """`seen` is how many messages the page had when the officer last loaded it."""
    version = _version(paste)  # first: whatever comes meanwhile then causes a refresh
    groups = [with_earlier(alerts) for alerts in paste.by_beacon()]
    count = sum(map(len, groups))
    seen = count if seen is None else min(seen, count)
    named = _named(paste)
    context = {
        "paste": paste,
        "situations": [
            ShownSituation(Situation.of(alerts, by=request.user, channel=Channel.WEB))
            for alerts in groups
        ],
        "named": named,
        "address": named and address_of(named),
        "version": version,
        "alerts_seen": seen,
        "new_alerts": count - seen,
    }
    return render(request, "rescue/alerts.html", context)


@never_cache
@require_safe
@for_roles(Role.RCC)
def pasted(request: UserRequest) -> HttpResponse:
    """The same page again, as its incidents stand now."""
    numbers = _numbers(request.GET.get("alerts", ""))
    found = Alert.objects.select_related("incident").in_bulk(numbers)
    if not found:
        raise Http404
    paste = Paste([found[number] for number in numbers if number in found], stored=True)
    if "news" in request.GET:
        return JsonResponse({"version": _version(paste)})
    return paste_page(request, paste, next(iter(_numbers(request.GET.get("seen", ""))), None))


def address_of(named: str) -> str:
    return f"{reverse('rescue:pasted')}?alerts={'-'.join(map(str, _numbers(named)))}"


def _numbers(text: str) -> list[int]:
    return [int(each) for each in re.findall(r"[0-9]{1,9}", text[: 10 * MAX_NAMED])[:MAX_NAMED]]


def _named(paste: Paste) -> str:
    """One message stands for each incident. A paste without one has nothing to keep up with."""
    standing = {alert.incident_id: alert for alert in paste.alerts if alert.incident_id}
    strays = [alert for alert in paste.alerts if not alert.incident_id] if standing else []
    return "-".join(str(alert.pk) for alert in [*standing.values(), *strays][:MAX_NAMED])


def _version(paste: Paste) -> str:
    incidents = {alert.incident for alert in paste.alerts if alert.incident}
    return hashlib.sha256("".join(sorted(map(version_of, incidents))).encode()).hexdigest()[:16]
