"""The forms of the account pages."""

from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.addresses import validate_deliverable
from accounts.passwords import PASSWORD_HINT


class EmailField(forms.EmailField):
    default_validators = [*forms.EmailField.default_validators, validate_deliverable]

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(label=_("E-mail address"), max_length=254, **kwargs)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").lower()


class NameField(forms.CharField):
    def __init__(self) -> None:
        widget = forms.TextInput({"autocomplete": "name"})
        super().__init__(label=_("Your name"), max_length=200, widget=widget)


class ProfileForm(forms.Form):
    name = NameField()
    organisation = forms.CharField(label=_("Name of your organisation"), max_length=254)


class InviteForm(forms.Form):
    email = EmailField()


class JoinForm(forms.Form):
    name = NameField()
    password = forms.CharField(
        label=_("Password"),
        help_text=PASSWORD_HINT,
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("What the token is for"),
        help_text=_("For example, “Maintenance system”."),
        max_length=100,
    )
    days = forms.TypedChoiceField(
        label=_("Expiry"),
        choices=[
            (30, _("After 30 days")),
            (90, _("After 90 days")),
            (365, _("After a year")),
            (0, _("Never")),
        ],
        coerce=int,
        initial=365,
        widget=forms.RadioSelect,
    )
    read_only = forms.BooleanField(
        label=_("Read-only"), help_text=_("The token cannot change anything."), required=False
    )

    def expires_at(self) -> datetime | None:
        days = self.cleaned_data["days"]
        return timezone.now() + timedelta(days=days) if days else None
