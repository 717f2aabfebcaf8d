"""Telling the register of a change ahead of its form, and naming a buyer."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.owners.attention import outstanding_changes
from registry.owners.form.other_elts import ALSO, other_elts_field
from registry.owners.holdings import live_record, on_same_aircraft
from registry.owners.refusals import refusals_as_messages, refusals_on
from registry.records.casework.announced_changes import Nature, announce_change, call_off_change
from registry.records.models import Registration
from registry.records.writing import writing
from registry.site.forms import DateTimeInput


class AnnouncementForm(forms.Form):
    mark_optional = True
    template = "owners/announce.html"
    ticks_other_elts = False

    changed_at = forms.DateTimeField(
        label=_("When did it happen, or when will it?"), initial=timezone.now, widget=DateTimeInput
    )

    def __init__(self, data: Any, record: Registration) -> None:
        super().__init__(data)
        if field := other_elts_field(record, ticked=self.ticks_other_elts):
            self.fields[ALSO] = field


class ChangeForm(AnnouncementForm):
    field_order = ["nature", "changed_at", "description"]

    nature = forms.ChoiceField(
        label=_("What is changing?"),
        choices=[choice for choice in Nature.choices if choice[0] != Nature.SALE],
        widget=forms.RadioSelect,
    )
    description = forms.CharField(
        label=_("What should a rescue centre know meanwhile?"),
        required=False,
        widget=forms.Textarea({"rows": 3}),
    )


class SaleForm(AnnouncementForm):
    template = "owners/sell.html"
    ticks_other_elts = True
    field_order = ["buyer_name", "buyer_email", "buyer_phone"]

    buyer_name = forms.CharField(label=_("Buyer's name"))
    buyer_email = forms.CharField(
        label=_("Buyer's e-mail"),
        help_text=_("We ask the buyer to register the ELT. We pass on none of your details."),
        required=False,
        widget=forms.EmailInput,
    )
    buyer_phone = forms.CharField(
        label=_("Buyer's telephone"),
        help_text=_("A rescue centre can ring it until the buyer has registered."),
        required=False,
        widget=forms.TelInput,
    )


@for_roles(Role.OWNER)
def announce(request: UserRequest, hex_id: str, form_class: type[AnnouncementForm]) -> HttpResponse:
    record = live_record(request.user, hex_id)
    form = form_class(request.POST if request.method == "POST" else None, record)
    if form.is_valid():
        given: dict[str, Any] = {"nature": Nature.SALE} | form.cleaned_data
        others = on_same_aircraft(record).filter(hex_id__in=given.pop(ALSO, ()))
        with refusals_on(form), writing():
            for each in (record, *others):
                if not each.outstanding_changes.filter(closed_at=None, **given).exists():
                    announce_change(each, by=request.user, **given)
            messages.success(
                request, _("Noted. Rescue centres now see that a change is under way.")
            )
            return redirect("owners:beacon", record.hex_id)
    return render(request, form.template, {"form": form, "record": record})


@for_roles(Role.OWNER)
@require_POST
def call_off(request: UserRequest, pk: int) -> HttpResponse:
    change = get_object_or_404(outstanding_changes(request.user), pk=pk)
    with refusals_as_messages(request):
        call_off_change(change, by=request.user)
        messages.success(request, _("The change has been called off."))
    return redirect("owners:beacon", change.registration.hex_id)
