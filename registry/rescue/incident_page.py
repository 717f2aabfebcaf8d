"""An incident's page, and how an open one learns that it is out of date."""

import hashlib
from contextlib import suppress
from typing import Any

from django.db import Error
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import UserRequest
from registry.bounded_writes import bounded_write
from registry.incidents.aircraft import of_same_aircraft
from registry.incidents.feedback import FEEDBACK_FIELDS, Accuracy
from registry.incidents.models import Alert, CallResult, Entry, Incident, Step
from registry.incidents.situation import Situation
from registry.records.models import Channel
from registry.rescue.incident_forms import CloseForm, NoteForm
from registry.rescue.mcc_report import mcc_report
from registry.rescue.situations import ShownSituation, position_rows


def page(
    request: UserRequest,
    incident: Incident,
    typed: dict[str, str],
    failed: CloseForm | NoteForm | None = None,
) -> HttpResponse:
    """`typed` is what the officer had in the page's boxes, with how many alerts had been seen."""
    version = version_of(incident)  # first: whatever comes meanwhile then causes a refresh
    alerts = incident.alerts.select_related("received_by")
    situation = Situation.of(alerts, by=request.user, channel=Channel.WEB, incident=incident)
    view = ShownSituation(situation)
    count, seen = len(situation.alerts), typed.get("alerts_seen", "")
    new = max(count - int(seen), 0) if seen.isascii() and seen.isdigit() and len(seen) < 9 else 0
    if not new and "refresh" not in request.GET:
        mark_seen([alert for alert in situation.alerts if alert.unseen])
    initial = _known(incident, view.rung or {}) | typed
    done = incident.steps_done
    context = {
        "incident": incident,
        "view": view,
        "steps": [(step, step in done) for step in Step],
        "timeline": _timeline(view.entries, situation.alerts),
        "rung": view.rung,
        "form": failed,
        "close_form": failed if isinstance(failed, CloseForm) else CloseForm(initial=initial),
        "note_form": failed if isinstance(failed, NoteForm) else NoteForm(initial=typed),
        "alerts_seen": count - new,
        "alert_count": count,
        "new_alerts": new,
        "version": version,
        "later": _later(incident),
        "report": mcc_report(incident),
    }
    return render(request, "rescue/incident.html", context)


def version_of(incident: Incident) -> str:
    """Changes with any alert or entry of this incident or of its aircraft's others."""
    others = [*of_same_aircraft(incident), *filter(None, [_later(incident)])]
    alerts = Alert.objects.filter(incident__in=[incident, *others]).values_list("incident")
    state = (
        [(each.pk, each.closed_at) for each in others],
        list(alerts.annotate(Count("pk"), Count("detected_at")).order_by("incident")),
        Entry.objects.filter(incident__in=[incident, *others]).count(),
    )
    return hashlib.sha256(repr(state).encode()).hexdigest()[:16]


def mark_seen(alerts: list[Alert]) -> None:
    """On a read-only standby they stay unseen."""
    if alerts:
        with suppress(Error), bounded_write():
            Alert.objects.filter(pk__in=[alert.pk for alert in alerts]).update(unseen=False)


def _later(incident: Incident) -> Incident | None:
    if not (incident.closed_at and incident.short_id):
        return None
    return Incident.objects.open().filter(short_id=incident.short_id).first()


def _known(incident: Incident, rung: dict[str, Entry]) -> dict[str, Any]:
    """What an earlier closing recorded, and what the calls have shown."""
    known = {name: getattr(incident, name) for name in FEEDBACK_FIELDS}
    if any(entry.result == CallResult.WRONG_NUMBER for entry in rung.values()):
        known["contacts_accuracy"] = Accuracy.INACCURATE
    return known


def _timeline(entries: list[Entry], alerts: list[Alert]) -> list[dict[str, Any]]:
    """Newest first. A time in the future would keep its alert at the top."""
    items: list[dict[str, Any]] = [
        {
            "at": alert.at if alert.is_dated else alert.received_at,
            "alert": alert,
            "positions": position_rows(alert.positions),
        }
        for alert in alerts
    ]
    items += [{"at": entry.at, "entry": entry} for entry in entries]
    return sorted(items, key=lambda item: item["at"])[::-1]
