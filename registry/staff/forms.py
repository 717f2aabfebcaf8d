"""What the staff's forms share."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import submitted
from registry.records.answers.values import YEARS
from registry.records.casework.attachments import ACCEPTED
from registry.records.errors import Refused
from registry.shared_pages.form_errors import show_refusal
from registry.site.forms import DateTimeInput

UPLOADS = {"accept": ACCEPTED}


def remark_field(label: Any, help_text: Any = "", *, required: bool = True) -> forms.CharField:
    return forms.CharField(
        label=label, help_text=help_text, required=required, widget=forms.Textarea({"rows": 3})
    )


class MomentField(forms.DateTimeField):
    widget = DateTimeInput

    def validate(self, value: datetime | None) -> None:
        super().validate(value)
        if value and value.year not in YEARS:
            raise forms.ValidationError(_("Check the year."))


def one_step(
    request: HttpRequest,
    form_class: type[forms.Form],
    act: Callable[..., object],
    *,
    back: str,
    done: Any,
    initial: dict[str, Any] | None = None,
    **page: object,
) -> HttpResponse:
    """A page with one small form, whose answers are the keyword arguments of `act`."""
    form = form_class(submitted(request), request.FILES or None, initial=initial)
    if form.is_valid():
        try:
            act(**form.cleaned_data)
        except Refused as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, done)
            return redirect(back)
    return render(request, "staff/one_step.html", {"form": form, "back": back, **page})
