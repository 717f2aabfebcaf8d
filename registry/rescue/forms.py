from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from beacons.sit185 import looks_like_alert
from registry.records.lookup import MAX_QUERY_LENGTH, Call
from registry.records.writing import MAX_REMARK_LENGTH
from registry.site.formats import telephone
from registry.site.forms import DateTimeInput


class PastedText(forms.CharField):
    """Takes whatever came over the wire, NUL characters included."""

    def __init__(self, **options: Any) -> None:
        super().__init__(strip=False, **options)
        self.validators = []


class SearchForm(forms.Form):
    q = PastedText(label=_("Look up"), required=False)

    def clean_q(self) -> str:
        text: str = self.cleaned_data["q"]
        if not text.strip():
            raise forms.ValidationError(_("Type what you know, or paste an alert."))
        return text

    def holds_alerts(self) -> bool:
        """A line copied out of an alert is only a search; a long text can only be alerts."""
        text = self.cleaned_data["q"].strip()
        return len(text) > MAX_QUERY_LENGTH or (len(text) > 80 and looks_like_alert(text))


class ReportForm(forms.Form):
    text = forms.CharField(
        label=_("What is wrong or missing?"),
        help_text=_("Such as a number that did not answer, or a new owner whom you spoke to."),
        max_length=MAX_REMARK_LENGTH,
        widget=forms.Textarea({"rows": 5, "autofocus": True}),
        error_messages={"required": _("Say what is wrong with the record.")},
    )

    def __init__(self, *args: Any, calls: Sequence[Call] = (), **options: Any) -> None:
        super().__init__(*args, **options)
        numbers = {
            phone: f"{telephone(phone)} · {call.name}" for call in calls for phone in call.phones
        }
        if numbers:
            self.fields["text"].required = False
            self.fields["phone"] = forms.ChoiceField(
                label=_("Is one of the numbers dead?"),
                help_text=_("It is then rung last."),
                choices=[("", _("No")), *numbers.items()],
                initial="",
                required=False,
                widget=forms.RadioSelect,
            )
            self.order_fields(["phone"])


class UtcField(forms.DateTimeField):
    widget = DateTimeInput

    def to_python(self, value: Any) -> datetime | None:
        with timezone.override(UTC):
            moment = super().to_python(value)
        if moment and not 1900 <= moment.year < 2200:
            raise forms.ValidationError(self.error_messages["invalid"])
        return moment


class PastTimeForm(forms.Form):
    at = UtcField(label=_("Show the record as it stood at (UTC)"), required=False)
