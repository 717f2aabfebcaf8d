"""Saying that nothing has changed, for one ELT or for all that are due."""

import json
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import ngettext

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.owners.attention import to_confirm
from registry.owners.holdings import Registrations, fleet
from registry.owners.refusals import refusals_as_messages
from registry.records.casework.record_actions import confirm_details
from registry.records.models import Channel
from registry.shared_pages.answer_rows import answer_sections


@for_roles(Role.OWNER)
def confirm(request: UserRequest) -> HttpResponse:
    if request.method != "POST":
        due = to_confirm(request.user).order_by("mark_key", "pk")
        context = {"groups": _by_people(due), "hex_ids": " ".join(each.hex_id for each in due)}
        return render(request, "owners/confirm.html", context)
    # Only those that the page showed: the owner vouches for nothing unseen.
    shown = set(request.POST.get("hex_ids", "").split())
    records = [record for record in fleet(request.user) if record.hex_id in shown]
    with refusals_as_messages(request):
        for record in records:
            confirm_details(record, by=request.user, channel=Channel.WEB)
        text = ngettext(
            "Thank you. The details of %(count)s ELT are confirmed.",
            "Thank you. The details of %(count)s ELTs are confirmed.",
            len(records),
        )
        messages.success(request, text % {"count": len(records)})
    return redirect("owners:home")


def _by_people(records: Registrations) -> list[dict[str, Any]]:
    """ELTs with the same owner and contacts stand together, so that these are read once."""
    groups: dict[str, dict[str, Any]] = {}
    for record in records:
        people = {"owner": record.owner.answers(), "contacts": record.contacts}
        key = json.dumps(people, sort_keys=True)
        if key not in groups:
            rows = [row for section in answer_sections(people)[::-1] for row in section.rows]
            groups[key] = {"rows": rows, "records": []}
        groups[key]["records"].append(record)
    return list(groups.values())
