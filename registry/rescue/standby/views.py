from django import forms
from django.http import HttpResponseBase, StreamingHttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import Role
from accounts.throttling import count_call
from registry.records.errors import Refused
from registry.records.models import Channel
from registry.rescue.standby.page import LONGEST_PASSPHRASE, SHORTEST_PASSPHRASE, standby_page
from registry.shared_pages.form_errors import show_refusal

COPIES_A_MINUTE = 3


class PassphraseForm(forms.Form):
    passphrase = forms.CharField(
        label=_("Passphrase"),
        help_text=_("12 characters or more, and not your password: every shift must know it."),
        min_length=SHORTEST_PASSPHRASE,
        max_length=LONGEST_PASSPHRASE,
        widget=forms.PasswordInput({"autocomplete": "off"}),
    )
    again = forms.CharField(
        label=_("Passphrase again"),
        max_length=LONGEST_PASSPHRASE,
        widget=forms.PasswordInput({"autocomplete": "off"}),
    )

    def clean_again(self) -> str:
        again: str = self.cleaned_data["again"]
        if self.cleaned_data.get("passphrase", again) != again:
            raise forms.ValidationError(_("The two passphrases differ. Type them again."))
        return again


@sensitive_post_parameters()
@for_roles(Role.RCC, Role.STAFF)
def download(request: UserRequest) -> HttpResponseBase:
    form = PassphraseForm(submitted(request))
    if form.is_valid() and count_call(f"standby:{request.user.pk}", COPIES_A_MINUTE):
        form.add_error(None, _("You have just made several copies. Wait a minute."))
    if form.is_valid():
        try:
            page = standby_page(
                form.cleaned_data["passphrase"], by=request.user, channel=Channel.WEB
            )
        except Refused as refusal:
            show_refusal(form, refusal)
        else:
            name = f"elt-standby-{timezone.now():%Y-%m-%d-%H%MZ}.html"
            headers = {"Content-Disposition": str(content_disposition_header(True, name))}
            return StreamingHttpResponse(page, headers=headers)
    return render(request, "rescue/standby.html", {"form": form})
