"""Works out the ID that this State expects, for the page, the API and the terminal."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from beacons.codings import Particulars, Suggestion
from beacons.filing import Aircraft, Beacon, Filing
from beacons.findings import Finding
from registry.language import say
from registry.records.answers.choices import BEACON_TYPES
from registry.records.answers.items import ITEMS
from registry.records.answers.values import BadValue, clean_value
from registry.site.forms import CodeInput
from registry.state import current_state

# What registration would warn of, and is cheaper to learn before the beacon is coded.
EARLY_WARNINGS = ("foreign_aircraft", "address_off_formula", "homing_required")


class ItemField(forms.CharField):
    """An item of the registration form, labelled and cleaned as it is there."""

    def __init__(self, path: str, **options: Any) -> None:
        self.item = ITEMS[path]
        defaults: dict[str, Any] = {
            "label": self.item.label,
            "help_text": self.item.hint,
            "widget": CodeInput({"class": "input-short"}),
        }
        super().__init__(required=False, **defaults | options)

    def clean(self, value: Any) -> Any:
        try:
            return clean_value(self.item, value)
        except BadValue as error:
            raise forms.ValidationError(say(error.message), code="invalid") from None


def _number(path: str, **options: Any) -> ItemField:
    widget = CodeInput({"class": "input-short", "inputmode": "numeric"})
    return ItemField(path, widget=widget, **options)


def _yes_or_no(path: str, *, initial: str) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label=ITEMS[path].label,
        choices=[("true", _("Yes")), ("false", _("No"))],
        coerce=lambda answer: answer == "true",
        empty_value=None,
        required=False,
        initial=initial,
        widget=forms.RadioSelect,
    )


class Alternative(NamedTuple):
    suggestion: Suggestion
    obstacle: str


@dataclass(frozen=True)
class Expectation:
    suggestions: list[Suggestion]  # those that could be built, the best first
    alternatives: list[Alternative]
    findings: list[Finding]

    @property
    def hex_id(self) -> str:
        return self.suggestions[0].hex_id


class CodingForm(forms.Form):
    """Its fields are named as those of `Particulars`."""

    type = forms.ChoiceField(
        label=_("Type of beacon"),
        widget=forms.RadioSelect,
        initial="AF",
        error_messages={"required": _("Choose the type of beacon.")},
    )
    mark = ItemField("aircraft.mark")
    type_approval = _number("beacon.type_approval")
    elt_number = _number("beacon.elt_number", initial=0)
    homing_121_5 = _yes_or_no("beacon.homing_121_5", initial="true")
    transmits_position = _yes_or_no("beacon.transmits_position", initial="false")
    serial = _number("beacon.coded_serial")
    address = ItemField(
        "aircraft.address",
        help_text=_("Only if it does not follow from the mark, as when the mark has digits."),
    )
    operator_designator = ItemField(
        "aircraft.operator_designator",
        help_text=_("Three letters. Only for a coding that names the operator."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.state = current_state()
        self.fields["type"].choices = [  # type: ignore[attr-defined]
            (kind.value, BEACON_TYPES[kind]) for kind in self.state.beacon_types
        ]
        if any(coding.suffixes for coding in self.state.codings):
            self.fields["elt_number"].help_text = _(
                "0 for the first or only one, 1 for the second. Life rafts count apart."
            )

    def expectation(self) -> Expectation | None:
        """None if no ID can be built; the form's errors then say why."""
        if not self.is_valid():
            return None
        answers = {name: value for name, value in self.cleaned_data.items() if value is not None}
        particulars = Particulars(**answers)
        offered = self.state.suggest_codings(particulars)
        if built := [each for each in offered if each.hex_id]:
            others = [
                Alternative(each, self._obstacle(each)) for each in offered if not each.hex_id
            ]
            return Expectation(built, others, self._early_warnings(particulars, built[0].hex_id))
        if offered:
            self._ask_for(offered[0], particulars)
        else:
            self.add_error("type_approval", gettext("This State has no coding for such a beacon."))
        return None

    def _obstacle(self, suggestion: Suggestion) -> str:
        if suggestion.problem:
            return say(suggestion.problem)
        labels = ", ".join(str(self.fields[name].label) for name in suggestion.missing)
        return gettext("Needs: %(answers)s.") % {"answers": labels}

    def _ask_for(self, suggestion: Suggestion, particulars: Particulars) -> None:
        if suggestion.problem:
            self.add_error(suggestion.problem_field, say(suggestion.problem))
        for name in suggestion.missing:
            if name == "address" and particulars.mark:
                advice = gettext("No address follows from this mark. Enter the one assigned.")
            else:
                name = "mark" if name == "address" else name
                advice = gettext("This type of beacon cannot be coded without it.")
            self.add_error(name, forms.ValidationError(advice, code="required"))

    def _early_warnings(self, particulars: Particulars, hex_id: str) -> list[Finding]:
        filing = Filing(
            beacon=Beacon(
                hex_id=hex_id, type=particulars.type, homing_121_5=particulars.homing_121_5
            ),
            aircraft=Aircraft(mark=particulars.mark, address=particulars.address),
        )
        return [each for each in self.state.assess(filing) if each.code in EARLY_WARNINGS]


@login_not_required
@require_safe
def code_page(request: HttpRequest) -> HttpResponse:
    form = CodingForm(request.GET if request.GET.keys() & CodingForm.base_fields.keys() else None)
    expectation = form.expectation()
    return render(request, "public/code.html", {"form": form, "expectation": expectation})
