"""A record's past, and telling staff that it is wrong. Neither changes the register."""

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.db import DatabaseError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from beacons import DecodeError, decode
from registry.records.access_log import log_access
from registry.records.answers.comparing import differences
from registry.records.answers.display import show
from registry.records.answers.items import SECTION_TITLES, SECTIONS
from registry.records.answers.sections import Snapshot, by_name
from registry.records.casework.record_actions import report_wrong_record
from registry.records.errors import Refused
from registry.records.lookup import calls_of
from registry.records.lookup.card_queries import read_cards
from registry.records.lookup.cards import Clue, Hit
from registry.records.models import AccessLog, Channel, Registration, RegistrationEvent
from registry.records.models.findable import short_id_of
from registry.records.reports.history import history_of, record_as_at
from registry.rescue.forms import PastTimeForm, ReportForm
from registry.rescue.shown_cards import rows_of
from registry.site.forms import page_of

# The form asks for a minute, and the officer means whatever was done within it.
REST_OF_MINUTE = timedelta(seconds=59, microseconds=999_999)


def _checked(hex_id: str) -> str:
    try:
        return decode(hex_id).hex_id
    except DecodeError:
        raise Http404 from None


@never_cache
@for_roles(Role.RCC, Role.STAFF)
def history(request: UserRequest, hex_id: str) -> HttpResponse:
    hex_id, form = _checked(hex_id), PastTimeForm(request.GET)
    log_access(request.user, AccessLog.Action.HISTORY, Channel.WEB, hex_ids=[hex_id])
    page = page_of(request, history_of(hex_id, request.user).reverse())
    context = {
        "hex_id": hex_id,
        "form": form,
        "page": page,
        "events": [(event, _changes(event)) for event in page],
    }
    if form.is_valid() and (at := form.cleaned_data["at"]):
        until = at if at.second or at.microsecond else at + REST_OF_MINUTE
        past = record_as_at(hex_id, until, request.user)
        context |= {"at": at, "past": past and _snapshot(past)}
    return render(request, "rescue/history.html", context)


def _changes(event: RegistrationEvent) -> list[tuple[str, str, str]]:
    changes = differences(event.before, event.after) if event.before else []
    return [
        (
            f"{_part_name(change.path)}: {change.item.label}",
            show(change.item, change.before),
            show(change.item, change.after),
        )
        for change in changes
    ]


def _part_name(path: str) -> str:
    section, index, *_rest = path.split(".")
    if section == "contacts":
        return _("Contact %(number)s") % {"number": int(index) + 1}
    return str(SECTION_TITLES[section])


def _snapshot(record: Snapshot) -> dict[str, Any]:
    parts = [(f"contacts.{n}", "contacts", contact) for n, contact in enumerate(record["contacts"])]
    parts += [(f"{name}.", name, by_name(record)[name]) for name in ("aircraft", "owner", "beacon")]
    return {
        "status": Registration.Status(record["status"]).label,
        "parts": [
            (_part_name(path), rows_of(section, values, SECTIONS[section]))
            for path, section, values in parts
            if values
        ],
    }


@for_roles(Role.RCC, Role.STAFF)
def report(request: UserRequest, hex_id: str) -> HttpResponse:
    hex_id = _checked(hex_id)
    cards = read_cards([Hit(short_id_of(hex_id), Clue.HEX_ID)])
    calls = calls_of(cards[0]) if cards else []
    if calls and request.method != "POST":
        log_access(request.user, AccessLog.Action.RECORD, Channel.WEB, hex_ids=[hex_id])
    form = ReportForm(request.POST if request.method == "POST" else None, calls=calls)
    if form.is_valid():
        try:
            report_wrong_record(hex_id, by=request.user, **form.cleaned_data)
        except Refused as refusal:
            form.add_error("text", str(refusal))
        except DatabaseError:
            form.add_error(None, _("This was not saved: the database cannot be written to now."))
        else:
            messages.success(
                request, _("Thank you. Staff now have a task to put the record right.")
            )
            return redirect(f"{reverse('rescue:desk')}?q={hex_id}")
    return render(request, "rescue/report.html", {"hex_id": hex_id, "form": form})
