"""Editing the help page, the privacy notice and the accessibility statement."""

import logging

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from accounts.access import UserRequest, for_roles, submitted
from accounts.authority import current_authority
from accounts.models import Role
from registry.language.middleware import offered_languages
from registry.site import public_texts
from registry.site.models import PublicText
from registry.site.public_texts import Wording, draft_in, wording_in

logger = logging.getLogger(__name__)


class TextForm(forms.Form):
    text = forms.CharField(
        label=_("Text"),
        max_length=public_texts.MAX_LENGTH,
        widget=forms.Textarea({"rows": 24}),
    )
    seen = forms.CharField(required=False, max_length=40, widget=forms.HiddenInput)

    def clean_text(self) -> str:
        text: str = self.cleaned_data["text"].replace("\r\n", "\n")
        if unknown := public_texts.unknown_details(text):
            message = gettext("%(name)s is not one of the details listed below the text.")
            raise forms.ValidationError(message % {"name": f"{{{unknown[0]}}}"})
        return text


@for_roles(Role.ADMIN)
@require_safe
def text_list(request: UserRequest) -> HttpResponse:
    owed = public_texts.owed_languages()
    pages = [
        (page, [(name, code in owed, wording_in(page, code)) for code, name in offered_languages()])
        for page in PublicText.Page
    ]
    return render(request, "administration/texts.html", {"pages": pages})


@for_roles(Role.ADMIN)
def edit_text(request: UserRequest, page: str, language: str) -> HttpResponse:
    languages = dict(settings.LANGUAGES)
    if page not in PublicText.Page.values or language not in languages:
        raise Http404
    stored = wording_in(page, language)
    text = draft_in(page, language).text if "draft" in request.GET else stored.text
    form = TextForm(submitted(request), initial={"text": text, "seen": _version(stored)})
    form.fields["text"].widget.attrs["lang"] = language
    if form.is_valid():
        text = form.cleaned_data["text"]
        if "preview" not in request.POST and _save(form, page, stored):
            logger.info("text changed", extra={"action": page, "by": request.user.pk})
            messages.success(request, _("The changes are saved."))
            return redirect("administration:texts")
    with translation.override(language):
        preview = public_texts.as_html(text, current_authority())
    context = {
        "form": form,
        "page": PublicText.Page(page),
        "text_language": language,
        "language_name": languages[language],
        "stored": stored,
        "preview": preview,
        "details": public_texts.DETAILS,
    }
    return render(request, "administration/text_form.html", context)


def _version(wording: Wording) -> str:
    return wording.changed_at.isoformat() if wording.changed_at else ""


def _save(form: TextForm, page: str, stored: Wording) -> bool:
    """A text that is the draft is not stored, so that it follows the draft's later versions."""
    text, language = form.cleaned_data["text"], stored.language
    if form.cleaned_data["seen"] != _version(stored) and text != stored.text:
        form.data = {"text": text, "seen": _version(stored)}
        message = _(
            "Somebody changed this text while you had it open. Save again to replace theirs."
        )
        form.add_error(None, message)
        return False
    if text == draft_in(page, language).text:
        PublicText.objects.filter(page=page, language=language).delete()
    else:
        PublicText.objects.update_or_create(page=page, language=language, defaults={"text": text})
    return True
