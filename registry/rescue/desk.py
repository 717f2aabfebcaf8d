"""The one box, and whatever it finds."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.db.models import F, Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.incidents.alert_intake import receive_alerts
from registry.incidents.models import Alert, Incident
from registry.notices.models import Notice
from registry.records.answers.values import clean_line
from registry.records.errors import Refused
from registry.records.lookup import look_up
from registry.records.models import Channel
from registry.rescue.forms import SearchForm
from registry.rescue.paste_page import paste_page
from registry.rescue.shown_cards import ShownResult

MAX_OPEN_INCIDENTS = 20
MAX_STRAYS = 5  # the next ones show as these are marked seen
MAX_REDIRECT_LENGTH = 500  # proxies refuse an answer whose headers pass 4 KB


@never_cache
@for_roles(Role.RCC, Role.STAFF)
def desk(request: UserRequest) -> HttpResponse:
    given = request.POST if request.method == "POST" else request.GET
    form = SearchForm(given if "q" in given else None)
    if form.is_valid():
        text = form.cleaned_data["q"]
        if request.method != "POST" or not form.holds_alerts():
            return _search(request, text)
        try:
            return _alerts(request, text)
        except Refused as refusal:
            form.add_error("q", str(refusal))
    context = {"form": form, "notices": Notice.objects.today()}
    return render(
        request, "rescue/desk.html", context | (_in_hand() if request.user.is_rcc else {})
    )


def _in_hand() -> dict[str, Any]:
    """What is open, led by whatever arrived without an officer."""
    unseen = Alert.objects.filter(unseen=True)
    waiting = Q(closed_at=None) | Q(pk__in=unseen.values("incident"))
    listed = Incident.objects.filter(waiting).listed().order_by(F("unseen").desc(), "-pk")
    incidents = list(listed[: MAX_OPEN_INCIDENTS + 1])
    return {
        "incidents": incidents[:MAX_OPEN_INCIDENTS],
        "more": len(incidents) > MAX_OPEN_INCIDENTS,
        "unseen_count": unseen.count(),
        "strays": unseen.filter(incident=None).order_by("informational", "-pk")[:MAX_STRAYS],
    }


def _search(request: UserRequest, text: str) -> HttpResponse:
    """A search is redirected to its own address, so that Back and Reload work."""
    if request.method == "POST":
        text = clean_line(text)
        address = f"{reverse('rescue:desk')}?{urlencode({'q': text})}"
        if len(address) <= MAX_REDIRECT_LENGTH:
            return redirect(address)
    result = look_up(text, by=request.user, channel=Channel.WEB)
    return render(request, "rescue/result.html", {"shown": ShownResult(result)})


def _alerts(request: UserRequest, text: str) -> HttpResponse:
    paste = receive_alerts(text, by=request.user)
    if paste.repeats:
        messages.info(request, _("An alert that had already been pasted was not added again."))
    incidents = {alert.incident for alert in paste.alerts}
    if len(incidents) == 1 and (incident := incidents.pop()):
        return redirect(incident)
    return paste_page(request, paste)
