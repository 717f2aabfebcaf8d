"""What an officer fills in about an incident."""

from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from beacons import DecodeError, decode
from beacons.marks import mark_key
from registry.incidents.feedback import (
    CAUSES,
    MAX_PEOPLE,
    RECORD_PARTS,
    Accuracy,
    AlertRole,
    Cause,
    Outcome,
    RegisterUse,
)
from registry.incidents.models import CallResult, Occasion, Step
from registry.incidents.statistics import FIRST_YEAR, LAST_YEAR
from registry.language import say
from registry.records.writing import MAX_REMARK_LENGTH
from registry.rescue.forms import UtcField
from registry.site.forms import CodeInput

_POSITION_HINT = _("Such as 38 41.1N 009 21.3W, or 38.685, -9.355.")


def _remarks(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(
        label=label, max_length=MAX_REMARK_LENGTH, widget=forms.Textarea({"rows": 3}), **options
    )


def _optional(label: Any, choices: type[models.TextChoices], **options: Any) -> forms.ChoiceField:
    offered = [*choices.choices, ("", _("Not given"))]
    return forms.ChoiceField(label=label, choices=offered, required=False, **options)


def _accuracy(label: Any) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label, choices=Accuracy.choices, required=False, widget=forms.RadioSelect
    )


class CauseRadios(forms.RadioSelect):
    """Each names the outcomes that it fits, so that the stylesheet shows only those."""

    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **kwargs)
        fits = (outcome for outcome, causes in CAUSES.items() if not value or value in causes)
        option["attrs"]["data-fits"] = " ".join(fits)
        return option


class CloseForm(forms.Form):
    outcome = forms.ChoiceField(
        label=_("What was it?"),
        choices=Outcome.choices,
        widget=forms.RadioSelect,
        error_messages={"required": _("Choose what the incident turned out to be.")},
    )
    cause = _optional(_("Cause"), Cause, widget=CauseRadios)
    owner_accuracy = _accuracy(RECORD_PARTS["owner_accuracy"])
    contacts_accuracy = _accuracy(RECORD_PARTS["contacts_accuracy"])
    aircraft_accuracy = _accuracy(RECORD_PARTS["aircraft_accuracy"])
    register_use = _optional(_("Did the register resolve it?"), RegisterUse)
    alert_role = _optional(_("What part did the satellite alert play?"), AlertRole)
    people_in_distress = forms.IntegerField(
        label=_("People in distress"), required=False, min_value=0, max_value=MAX_PEOPLE
    )
    people_rescued = forms.IntegerField(
        label=_("People rescued"), required=False, min_value=0, max_value=MAX_PEOPLE
    )
    actual_position = forms.CharField(
        label=_("Where it was found"), help_text=_POSITION_HINT, required=False, max_length=100
    )
    note = _remarks(_("Remarks"), required=False)
    alerts_seen = forms.IntegerField(required=False, min_value=0, widget=forms.HiddenInput)

    def further(self) -> list[forms.BoundField]:
        """Folded away until one has an answer."""
        names = "register_use alert_role people_in_distress people_rescued actual_position"
        return [self[name] for name in names.split()]

    def has_further(self) -> bool:
        return any(field.value() not in (None, "") for field in self.further())


class NoteForm(forms.Form):
    text = _remarks(_("Add a note"), error_messages={"required": _("Write the note first.")})


class StepForm(forms.Form):
    step = forms.ChoiceField(choices=Step.choices)
    done = forms.BooleanField(required=False)


class CallForm(forms.Form):
    result = forms.ChoiceField(choices=CallResult.choices)
    phone = forms.CharField(max_length=50)
    hex_id = forms.RegexField(r"^[0-9A-F]{15,23}$", max_length=23, required=False)
    name = forms.CharField(max_length=200, required=False)


class OpenForm(forms.Form):
    mark_optional = True

    occasion = forms.ChoiceField(
        label=_("What has happened?"),
        choices=Occasion.choices,
        widget=forms.RadioSelect,
        error_messages={"required": _("Choose what has happened.")},
    )
    mark = forms.CharField(
        label=_("Aircraft's mark"), required=False, max_length=12, widget=CodeInput
    )
    hex_id = forms.CharField(label=_("Hex ID"), required=False, max_length=60, widget=CodeInput)
    position = forms.CharField(
        label=_("Last known position"), help_text=_POSITION_HINT, required=False, max_length=100
    )
    at = UtcField(label=_("Time of that position or alert (UTC)"), required=False)
    note = _remarks(_("Who reported it, and what was said"), required=False)

    def clean_mark(self) -> str:
        mark: str = self.cleaned_data["mark"]
        if mark and len(mark_key(mark)) < 2:
            raise forms.ValidationError(_("Give the aircraft's mark, or a hex ID."))
        return mark

    def clean_hex_id(self) -> str:
        try:
            return self.cleaned_data["hex_id"] and decode(self.cleaned_data["hex_id"]).hex_id
        except DecodeError as error:
            raise forms.ValidationError(say(error.message)) from None


class YearForm(forms.Form):
    year = forms.IntegerField(
        label=_("Year"), required=False, min_value=FIRST_YEAR, max_value=LAST_YEAR
    )
