import re
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from beacons.findings import Finding, errors_in
from registry.language import say
from registry.notices.filing import COLUMNS
from registry.notices.models import Notice
from registry.site.forms import CodeInput, DateTimeInput

_NUMBER = r"(\d{1,3}(?:\.\d{1,20})?)"
_ANGLE = re.compile(rf"(-|\+)? ?{_NUMBER}(?: {_NUMBER})?(?: {_NUMBER})?")


class CoordinateField(forms.Field):
    """Degrees as a map or a GPS shows them: 50.9, 50,9, 9.13 W or 50°54'00"N."""

    widget = forms.TextInput(attrs={"class": "input-medium", "autocomplete": "off"})

    def __init__(self, hemispheres: str, **options: Any) -> None:
        super().__init__(required=False, **options)
        self.hemispheres = hemispheres

    def to_python(self, value: Any) -> float | None:
        text = (value or "").upper().replace(",", ".").replace("−", "-").strip()
        if not text:
            return None
        # Only N, S, E and W are read: O is west in Portuguese and French, but east in Dutch.
        letters = [letter for letter in text if letter in self.hemispheres]
        figures = " ".join(re.sub("[°º'’′\"”″]", " ", text.strip(self.hemispheres)).split())
        angle = _ANGLE.fullmatch(figures)
        parts = [float(part) for part in angle.groups()[1:] if part] if angle else []
        if not angle or len(letters) + bool(angle[1]) > 1 or any(p >= 60 for p in parts[1:]):
            raise forms.ValidationError(
                gettext("Give degrees such as 50.9, or 50° 54′ with N, S, E or W."), code="invalid"
            )
        degrees = round(sum(part / 60**place for place, part in enumerate(parts)), 6)
        return -degrees if angle[1] == "-" or self.hemispheres[1] in letters else degrees


def _yes_or_no(label: Any, choices: tuple[Any, Any], **options: Any) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label=label,
        choices=list(zip(("True", "False"), choices, strict=True)),
        coerce=lambda answer: answer == "True",
        widget=forms.RadioSelect,
        **options,
    )


class NoticeForm(forms.ModelForm):
    mark_optional = True

    homing_on = _yes_or_no(_("Will the beacon transmit on 121.5 or 243 MHz?"), (_("Yes"), _("No")))
    latitude = CoordinateField("NS", label=_("Latitude"), help_text=_("Such as 50.9 or 50° 54′ N."))
    longitude = CoordinateField(
        "EW", label=_("Longitude"), help_text=_("Such as 4.48 or 9° 08′ W.")
    )
    hex_id = forms.CharField(
        label=_("Hex ID"),
        help_text=_("The ID that the beacon will send during the test."),
        widget=CodeInput,
    )

    class Meta:
        model = Notice
        fields = [
            "starts_at", "duration_seconds", "homing_on", "objective", "description",
            "special_requirements", "address", "latitude", "longitude", "contact_name",
            "contact_phone", "contact_location", "contact_fax",
        ]  # fmt: skip
        labels = {
            "starts_at": _("Start of the test"),
            "duration_seconds": _("Duration in seconds"),
            "objective": _("Test objective"),
            "description": _("Test description"),
            "special_requirements": _("Special data collection and processing requirements"),
            "address": _("Address of the test"),
            "contact_name": _("Name"),
            "contact_phone": _("Telephone"),
            "contact_location": _("Location"),
            "contact_fax": _("Fax"),
        }
        help_texts = {
            "address": _("The airfield and hangar, or the workshop."),
            "contact_phone": _("A number that is answered during the test."),
        }
        widgets = {
            "starts_at": DateTimeInput,
            "objective": forms.Textarea({"rows": 2}),
            "description": forms.Textarea({"rows": 3}),
            "special_requirements": forms.Textarea({"rows": 2}),
            "contact_phone": forms.TelInput({"autocomplete": "tel"}),
            "contact_fax": forms.TelInput,
        }

    def __init__(self, *args: Any, needed: tuple[str, ...], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for path in needed:
            self.fields[COLUMNS[path]].required = True
        self.fields["starts_at"].help_text = gettext(
            "In local time (%(zone)s). The next page shows it in UTC."
        ) % {"zone": timezone.get_current_timezone_name()}

    def add_findings(self, findings: list[Finding]) -> None:
        for finding in errors_in(findings):
            column = COLUMNS.get(finding.field)
            clause = f" ({finding.clause})" if finding.clause else ""
            self.add_error(column if column in self.fields else None, say(finding.message) + clause)


class DecisionForm(forms.Form):
    mark_optional = True

    approved = _yes_or_no(
        _("The mission control centre's answer"),
        (_("It approved the test"), _("It refused the test")),
    )
    note = forms.CharField(
        label=_("Its reference or conditions"),
        help_text=_("The tester and the rescue centre will see this."),
        max_length=Notice._meta.get_field("decision_note").max_length,
        required=False,
        widget=forms.Textarea({"rows": 2}),
    )
