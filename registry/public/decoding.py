"""The page that explains an ID or a message."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from beacons import Decoded, DecodeError, decode
from beacons.codec import BitField, bit_fields
from registry.language import say
from registry.site.forms import CodeInput

EXAMPLES = (
    ("A0EDD244D6801C1", _("a fixed ELT's hex ID")),
    ("907912547409D0922E56EEDB181219", _("an ELT(DT)'s message in flight")),
    ("A0F4BB8423D44951D00E1A0", _("a second-generation hex ID")),
)


class DecodeForm(forms.Form):
    hex = forms.CharField(
        label=_("Hex ID or beacon message"),
        help_text=_(
            "As on the beacon's label or a tester's read-out, such as A0EDD 244D6 801C1. "
            "Spaces and dashes do not matter."
        ),
        error_messages={"required": _("Enter a hex ID or a beacon message.")},
        widget=CodeInput,
    )

    def clean_hex(self) -> Decoded:
        try:
            return decode(self.cleaned_data["hex"])
        except DecodeError as error:
            raise forms.ValidationError(say(error.message), code=error.code) from None


@dataclass(frozen=True)
class Bit:
    value: str
    field_number: int
    opens_field: bool
    corrected: bool


def digits_with_bits(decoded: Decoded, fields: list[BitField]) -> list[tuple[str, list[Bit]]]:
    bits = [
        Bit(value, number, place == field.first, place in decoded.corrected_bits)
        for number, field in enumerate(fields, start=1)
        for place, value in enumerate(field.bits, start=field.first)
    ]
    return [(digit, bits[4 * i : 4 * i + 4]) for i, digit in enumerate(decoded.digits)]


@login_not_required
@require_safe
def decode_page(request: HttpRequest) -> HttpResponse:
    form = DecodeForm(request.GET if "hex" in request.GET else None)
    context: dict[str, Any] = {"form": form, "examples": EXAMPLES, "decoded": None}
    if form.is_valid():
        decoded = form.cleaned_data["hex"]
        fields = bit_fields(decoded)
        context |= {
            "decoded": decoded,
            "fields": fields,
            "digits": digits_with_bits(decoded, fields),
        }
    return render(request, "public/decode.html", context)
