"""Changing one telephone number everywhere in the account."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from registry.owners.refusals import refusals_on
from registry.records.casework.number_change import (
    Use,
    replace_number,
    uses_in_account,
    uses_of_number,
)
from registry.records.models import Channel
from registry.site.forms import page_of


class OldNumberForm(forms.Form):
    old = forms.CharField(label=_("Old number"), max_length=200, widget=forms.TelInput)


class NewNumberForm(forms.Form):
    new = forms.CharField(
        label=_("New number"),
        help_text=_("Start a foreign number with + and the country code."),
        max_length=200,
        widget=forms.TelInput,
    )


@for_roles(Role.OWNER)
def change_number(request: UserRequest) -> HttpResponse:
    search = OldNumberForm(request.GET if "old" in request.GET else None)
    if search.is_valid():
        with refusals_on(search):
            old = search.cleaned_data["old"]
            return _replace(request, old, uses_of_number(old, request.user))
    uses = sorted(uses_in_account(request.user), key=lambda use: (use.person, use.number))
    context = {"form": search, "page": page_of(request, uses)}
    return render(request, "owners/numbers.html", context)


def _replace(request: UserRequest, old: str, uses: list[Use]) -> HttpResponse:
    form = NewNumberForm(submitted(request))
    if form.is_valid():
        with refusals_on(form):
            replace_number(old, form.cleaned_data["new"], by=request.user, channel=Channel.WEB)
            done = _("The number has been replaced everywhere. Rescue centres see it now.")
            messages.success(request, done)
            return redirect("owners:change_number")
    has_extensions = any(";" in use.number and use.number != old for use in uses)
    context = {"form": form, "uses": uses, "has_extensions": has_extensions}
    return render(request, "owners/change_number.html", context)


urlpatterns = [path("telephone/", change_number, name="change_number")]
