"""The authority's name, logo and contacts."""

import io
import logging
import re
from codecs import BOM_UTF8
from typing import Any
from xml.etree import ElementTree

from django import forms
from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from PIL import Image, ImageOps

from accounts.access import UserRequest, for_roles, submitted
from accounts.addresses import validate_deliverable
from accounts.authority import DETAILS, THE_ROW, default_authority, version_of
from accounts.models import AuthoritySettings, Role
from registry.language import say
from registry.records.answers.telephones import read_telephones
from registry.site import formats, public_texts

logger = logging.getLogger(__name__)

MAX_LOGO_SIZE = 2 * 1024 * 1024
MAX_LOGO_PIXELS = 25_000_000
LOGO_BOX = (1200, 400)  # 45 mm by 14 mm on paper, with room to spare
SHORT_NUMBER = re.compile(r"\d(?: ?\d){1,5}")  # such as a coastguard's 1550


class AuthorityForm(forms.ModelForm):
    new_logo = forms.FileField(
        label=_("Logo"),
        help_text=_("PNG, JPEG, WebP or SVG, up to 2 MB."),
        required=False,
        widget=forms.FileInput({"accept": "image/*"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the uploaded logo"), required=False)

    class Meta:
        model = AuthoritySettings
        fields = DETAILS
        labels = {name: public_texts.DETAILS[name] for name in DETAILS}
        help_texts = {
            "phone": _("For questions about a registration."),
            "rescue_phone": _("Answered day and night. Owners ring it after a false activation."),
        }
        widgets = {
            "address": forms.Textarea({"rows": 3}),
            "phone": forms.TelInput(),
            "rescue_phone": forms.TelInput(),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["email"].validators.append(validate_deliverable)
        defaults = default_authority()
        for name in DETAILS:
            if default := getattr(defaults, name):
                field, note = self.fields[name], gettext("If left empty: %(default)s")
                # Help texts are shown as HTML.
                field.help_text = format_html("{} {}", field.help_text, note % {"default": default})
        if not self.instance.logo_version:
            del self.fields["remove_logo"]

    def clean_name(self) -> str:
        return " ".join(self.cleaned_data["name"].split())

    def clean_address(self) -> str:
        lines = (" ".join(line.split()) for line in self.cleaned_data["address"].splitlines())
        return "\n".join(filter(None, lines))

    def clean_phone(self) -> str:
        return _one_number(self.cleaned_data["phone"])

    def clean_rescue_phone(self) -> str:
        return _one_number(self.cleaned_data["rescue_phone"])

    def clean_new_logo(self) -> tuple[bytes, str] | None:
        upload = self.cleaned_data["new_logo"]
        return _read_logo(upload) if upload else None

    def save(self, commit: bool = True) -> AuthoritySettings:
        row, logo = self.instance, self.cleaned_data["new_logo"]
        if logo or self.cleaned_data.get("remove_logo"):
            row.logo, row.logo_type = logo or (b"", "")
            row.logo_version = version_of(row.logo) if logo else ""
        return super().save(commit)


def _one_number(typed: str) -> str:
    if not typed or SHORT_NUMBER.fullmatch(typed):
        return typed
    read = read_telephones(typed)
    if len(read.numbers) != 1 or read.numbers[0].remark:
        raise forms.ValidationError(gettext("Give one telephone number, without any words."))
    if fault := read.numbers[0].fault:
        raise forms.ValidationError(say(fault))
    return formats.telephone(read.numbers[0].number)


def _read_logo(upload: UploadedFile) -> tuple[bytes, str]:
    """A picture is drawn anew, which proves it whole and leaves out its metadata."""
    if (upload.size or 0) > MAX_LOGO_SIZE:
        raise forms.ValidationError(gettext("The logo is larger than 2 MB. Choose a smaller file."))
    content, drawn = upload.read(), io.BytesIO()
    try:
        is_xml = content.removeprefix(BOM_UTF8).lstrip().startswith(b"<")
        if is_xml and ElementTree.fromstring(content).tag == "{http://www.w3.org/2000/svg}svg":
            return content, "image/svg+xml"
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "GIF", "WEBP")) as image:
            if image.width * image.height > MAX_LOGO_PIXELS:
                raise Image.DecompressionBombError
            upright = ImageOps.exif_transpose(image).convert("RGBA")
        upright.thumbnail(LOGO_BOX)
        upright.save(drawn, "PNG")
    except Image.DecompressionBombError:
        raise forms.ValidationError(gettext("The logo has too many pixels. Shrink it.")) from None
    except (OSError, SyntaxError, ValueError, LookupError):
        message = gettext("This file is not a whole PNG, JPEG, WebP or SVG picture.")
        raise forms.ValidationError(message) from None
    return drawn.getvalue(), "image/png"


@for_roles(Role.ADMIN)
def edit_authority(request: UserRequest) -> HttpResponse:
    row = AuthoritySettings.objects.filter(pk=THE_ROW).first() or AuthoritySettings(pk=THE_ROW)
    form = AuthorityForm(submitted(request), request.FILES or None, instance=row)
    if not form.is_valid():
        return render(request, "administration/authority.html", {"form": form})
    form.save()
    logger.info("authority changed", extra={"by": request.user.pk})
    messages.success(request, _("The changes are saved."))
    return redirect("administration:authority")
