"""Owners that are in the register twice, and records that belong in another account."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from registry.records.access_log import log_access
from registry.records.answers.display import show_in
from registry.records.answers.items import SECTIONS
from registry.records.answers.values import fold
from registry.records.casework import merging
from registry.records.casework.moving import move_records
from registry.records.errors import Refused
from registry.records.models import AccessLog, Aircraft, Channel, Owner, Registration
from registry.records.reports.duplicate_owners import likely_duplicates
from registry.records.reports.filters import matching
from registry.shared_pages.answer_rows import changed_sections
from registry.shared_pages.form_errors import show_refusal
from registry.site.forms import page_of
from registry.staff.forms import one_step, remark_field
from registry.staff.mistakes import FOR_STAFF

MAX_LISTED = 20
CLUES = {
    "name": _("Same name"),
    "email": _("Same e-mail"),
    "phone": _("Same telephone"),
    "address": _("Same address"),
}
NAMED = Owner.objects.exclude(name="")


class OwnerSearch(forms.Form):
    q = forms.CharField(label=_("Hex ID, mark, name or telephone"), required=False, max_length=200)


class MergeForm(forms.Form):
    reason = remark_field(_("How do you know that the two are one?"), FOR_STAFF)


class MoveForm(forms.Form):
    email = forms.EmailField(
        label=_("E-mail of the account that gets the records"),
        help_text=_("If no account has this address, it is sent a link that claims them."),
    )
    replace_email = forms.BooleanField(
        label=_("Also make it the owner’s e-mail, so that no mail goes to the old one"),
        required=False,
        initial=True,
    )
    whole_account = forms.BooleanField(
        label=_("Also move the other owners in the same account"), required=False
    )
    reason = remark_field(_("Why, and what proof have you seen?"), FOR_STAFF)


def _counted(pks: Iterable[int]) -> Mapping[int, Owner]:
    live = Count("registrations", filter=Q(registrations__status=Registration.Status.ACTIVE))
    return NAMED.annotate(live=live).in_bulk(list(pks))


def _log(request: UserRequest, owners: Iterable[int], query: str = "") -> None:
    held = Registration.objects.filter(owner__in=list(owners)).values_list("hex_id", flat=True)
    log_access(request.user, AccessLog.Action.RECORD, Channel.WEB, query=query, hex_ids=held[:200])


@for_roles(Role.STAFF)
def duplicates(request: UserRequest) -> HttpResponse:
    page = page_of(request, likely_duplicates(), size=25)
    owners = _counted(pk for pair in page for pk in (pair.first, pair.second))
    pairs = [
        (owners[pair.first], owners[pair.second], [CLUES[clue] for clue in pair.clues])
        for pair in page
        if {pair.first, pair.second} <= owners.keys()
    ]
    _log(request, owners, "likely duplicates")
    return render(request, "staff/duplicates.html", {"page": page, "pairs": pairs})


@for_roles(Role.STAFF)
def find_duplicate(request: UserRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(NAMED, pk=pk)
    form = OwnerSearch(request.GET or {"q": owner.name})
    found: list[int] = []
    if form.is_valid() and (text := form.cleaned_data["q"]):
        holders = Registration.objects.filter(matching(text)).exclude(owner=owner)
        found += NAMED.filter(name_key=fold(text)).values_list("pk", flat=True)[:MAX_LISTED]
        found += holders.values_list("owner", flat=True).distinct()[:MAX_LISTED]
        _log(request, found, text)
    context = {"owner": owner, "form": form, "found": _counted(set(found) - {pk}).values()}
    return render(request, "staff/find_duplicate.html", context)


@for_roles(Role.STAFF)
def merge(request: UserRequest, pk: int, other: int) -> HttpResponse:
    kept, duplicate = get_object_or_404(NAMED, pk=pk), get_object_or_404(NAMED, pk=other)
    form, take = MergeForm(submitted(request)), merging.gaps_filled(kept, duplicate)
    if form.is_bound:
        take = [name for name in merging.owner_items() if request.POST.get(name) == "duplicate"]
    if form.is_valid():
        try:
            merging.merge_owners(
                kept,
                duplicate,
                by=request.user,
                channel=Channel.WEB,
                take=take,
                **form.cleaned_data,
            )
        except Refused as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, _("The two owners are now one."))
            return redirect("staff:duplicates")
    _log(request, [pk, other])
    rows = [
        {"item": item, "values": values, "take": name in take}
        for name, item in SECTIONS["owner"].items()
        if any(values := [show_in(item, each.answers()) for each in (kept, duplicate)])
    ]
    context = {
        "form": form,
        "kept": kept,
        "duplicate": duplicate,
        "rows": rows,
        "sides": [_side(kept), _side(duplicate)],
        "twins": [_twin(*pair) for pair in merging.twin_aircraft(kept, duplicate)],
        "loses_access": len({kept.organisation_id, duplicate.organisation_id} - {None}) > 1,
    }
    return render(request, "staff/merge.html", context)


def _side(owner: Owner) -> dict[str, Any]:
    records = owner.registrations.select_related("aircraft").order_by("-pk")
    members = owner.organisation.members.filter(is_active=True) if owner.organisation else []
    return {
        "records": records[:MAX_LISTED],
        "more": max(records.count() - MAX_LISTED, 0),
        "members": members,
    }


def _twin(kept: Aircraft, twin: Aircraft) -> dict[str, Any]:
    """Where the two descriptions of an aircraft disagree: what goes, and what stays."""
    ours, theirs, newer = kept.answers(), twin.answers(), merging.newer_answers(kept, twin)
    both = [name for name in ours if ours[name] not in ("", None, []) and theirs[name]]
    goes = {name: (ours if name in newer else theirs)[name] for name in both}
    stays = {name: (theirs if name in newer else ours)[name] for name in both}
    return {"mark": kept.mark, "changes": changed_sections({"aircraft": goes}, {"aircraft": stays})}


@for_roles(Role.STAFF)
def move(request: UserRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(NAMED, pk=pk)
    record = owner.registrations.order_by("pk").last()
    members = ", ".join(member.email for member in _side(owner)["members"])
    lead = _("Records that move: %(count)s. Who loses access to them: %(members)s.")
    return one_step(
        request,
        MoveForm,
        partial(move_records, owner, by=request.user, channel=Channel.WEB),
        back=reverse("staff:beacon", args=[record.hex_id]) if record else reverse("staff:register"),
        done=_("The records have left the old account."),
        subject=owner.name,
        title=_("Move to another account"),
        lead=lead % {"count": owner.registrations.count(), "members": members or "–"},
    )


urlpatterns = [
    path("register/owners/duplicates/", duplicates, name="duplicates"),
    path("register/owners/<int:pk>/merge/", find_duplicate, name="find_duplicate"),
    path("register/owners/<int:pk>/merge/<int:other>/", merge, name="merge"),
    path("register/owners/<int:pk>/move/", move, name="move"),
]
