"""One of the owner's records, and its history."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from accounts.access import UserRequest, for_roles
from accounts.models import Role, User
from registry.owners.attention import outstanding_changes
from registry.owners.form.page_context import PAGE_OF_SECTION
from registry.owners.holdings import on_same_aircraft, own_record
from registry.records.answers.searcher_notes import notes_in_force
from registry.records.casework.named_buyers import is_from_named_buyer
from registry.records.models import Registration, RegistrationEvent, Submission
from registry.records.reports.history import actor_for, before_for, history_of
from registry.shared_pages.answer_rows import answer_sections, changed_sections
from registry.site.forms import page_of
from registry.state import current_state

# Whom to ring comes first: it matters most, and changes most often.
ORDER = ("contacts", "aircraft", "beacon", "owner")


@for_roles(Role.OWNER)
def beacon(request: UserRequest, hex_id: str) -> HttpResponse:
    user, record = request.user, own_record(request.user, hex_id)
    details = record.details()
    notes = notes_in_force(details["beacon"])
    if notes:  # they have a panel of their own
        details["beacon"].update({"notes": "", "notes_until": None})
    sections = sorted(answer_sections(details), key=lambda each: ORDER.index(each.name))
    for section in sections if record.is_live else ():
        page = reverse("owners:change", args=[record.hex_id, PAGE_OF_SECTION[section.name]])
        section.url = page + ("#contacts" if section.name == "contacts" else "")
    claims = Submission.objects.claims_against(user).filter(registration=record)
    context = {
        "record": record,
        "sections": sections,
        "notes": notes,
        "others": on_same_aircraft(record),
        "change_deadline": current_state().change_deadline,
        "claims": [claim for claim in claims if not is_from_named_buyer(claim)],
        "buyers_forms": [claim for claim in claims if is_from_named_buyer(claim)],
        "changes": outstanding_changes(user).filter(registration=record),
        "waiting": Submission.objects.visible_to(user).open().filter(registration=record),
    }
    return render(request, "owners/beacon.html", context)


@for_roles(Role.OWNER)
def history(request: UserRequest, hex_id: str) -> HttpResponse:
    page = page_of(request, history_of(hex_id, request.user).reverse(), size=25)
    if not page.paginator.count:
        raise Http404
    entries = [_entry(event, request.user) for event in page]
    context = {
        "hex_id": page[0].after["beacon"]["hex_id"],
        "is_held": Registration.objects.visible_to(request.user).for_hex(hex_id).exists(),
        "page": page,
        "entries": entries,
    }
    return render(request, "owners/history.html", context)


def _entry(event: RegistrationEvent, user: User) -> dict[str, Any]:
    before, submission = before_for(event, user), event.submission
    is_own = submission is not None and submission.organisation_id == user.organisation_id
    sections = changed_sections(before, event.after) if before else answer_sections(event.after)
    return {
        "event": event,
        "actor": actor_for(event, user),
        "submission": submission if is_own else None,
        "is_whole": before is None,
        "rows": [row for section in sections for row in section.rows],
    }
