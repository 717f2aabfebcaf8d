"""Reading the log of users and tokens."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from accounts.access import UserRequest, for_roles
from accounts.models import AccountEvent, Role, User
from registry.site.forms import page_of

LABELS = {
    "name": _("Name"),
    "email": _("E-mail address"),
    "role": _("Role"),
    "centre": _("Rescue centre"),
}


class LogSearchForm(forms.Form):
    q = forms.CharField(label=_("Name or e-mail address"), required=False, max_length=254)
    action = forms.ChoiceField(
        label=_("Action"), required=False, choices=[("", _("Any")), *AccountEvent.Action.choices]
    )

    def events(self) -> QuerySet[AccountEvent]:
        events = AccountEvent.objects.select_related("user", "actor").order_by("-pk")
        if not self.is_valid():
            return events.none()
        if text := self.cleaned_data["q"]:
            named = User.objects.filter(Q(name__icontains=text) | Q(email__icontains=text))
            events = events.filter(Q(user__in=named) | Q(actor__in=named))
        if action := self.cleaned_data["action"]:
            events = events.filter(action=action)
        return events


def _values(event: AccountEvent) -> list[tuple[Any, Any, Any]]:
    """Each value that was set, with its label and with the one before, if it had one."""
    before, after = event.details.get("before", {}), event.details.get("after", {})

    def shown(name: str, value: str) -> Any:
        return dict(Role.choices).get(value, value) if name == "role" else value

    return [
        (label, (shown(name, before[name]) or "–") if before else "", shown(name, after[name]))
        for name, label in LABELS.items()
        if name in before or after.get(name)
    ]


@for_roles(Role.ADMIN)
@require_safe
def account_log(request: UserRequest) -> HttpResponse:
    form = LogSearchForm(request.GET)
    page = page_of(request, form.events())
    context = {"form": form, "page": page, "entries": [(each, _values(each)) for each in page]}
    return render(request, "administration/account_log.html", context)
