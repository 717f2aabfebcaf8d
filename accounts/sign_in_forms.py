"""django-allauth's forms, in the registry's words."""

from typing import Any

from allauth.account import forms as account
from allauth.mfa.base import forms as mfa
from allauth.mfa.totp import forms as totp
from allauth.mfa.webauthn import forms as webauthn
from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from accounts.forms import EmailField, NameField
from accounts.passwords import PASSWORD_HINT

EMAIL = (_("E-mail address"), "")
PASSWORD = (_("Password"), "")
NEW_PASSWORD = {
    "password1": (_("New password"), PASSWORD_HINT),
    "password2": (_("New password again"), ""),
}
# allauth raises this itself, and has no catalogue under the code "pt".
gettext_noop("You must type the same password each time.")


class Reworded(forms.Form):
    wording: dict[str, tuple[Any, Any]]  # a field's label and hint

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, (label, hint) in self.wording.items():
            field = self.fields[name]
            field.label, field.help_text = label, hint
            field.widget.attrs.pop("placeholder", None)


class SignIn(Reworded, account.LoginForm):
    wording = {"login": EMAIL, "password": PASSWORD}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["login"].widget.attrs["autofocus"] = True


class SignUp(Reworded, account.SignupForm):
    name = NameField()
    email = EmailField()
    organisation = forms.CharField(
        label=_("Company or club"),
        help_text=_("Leave this empty if the aircraft is your own."),
        max_length=254,
        required=False,
        widget=forms.TextInput({"autocomplete": "organization"}),
    )

    mark_optional = True
    field_order = ["name", "organisation", "email", "password1"]
    wording = {
        "email": (EMAIL[0], _("We will send a link to confirm it.")),
        "password1": (PASSWORD[0], PASSWORD_HINT),
    }


class ChangeEmail(Reworded, account.AddEmailForm):
    email = EmailField()

    wording = {"email": (_("New e-mail address"), _("We will send a link to confirm it."))}


class ChangePassword(Reworded, account.ChangePasswordForm):
    wording = {"oldpassword": (_("Current password"), ""), **NEW_PASSWORD}


class SetPassword(Reworded, account.SetPasswordForm):
    wording = NEW_PASSWORD


class AskForReset(Reworded, account.ResetPasswordForm):
    wording = {"email": EMAIL}


class ResetPassword(Reworded, account.ResetPasswordKeyForm):
    wording = NEW_PASSWORD


class ConfirmPassword(Reworded, account.ReauthenticateForm):
    wording = {"password": PASSWORD}


class OneTimeCode(forms.CharField):
    widget = forms.TextInput(
        {"autocomplete": "one-time-code", "inputmode": "numeric", "class": "code-input input-short"}
    )

    def to_python(self, value: Any) -> str:
        """Apps show the code in two groups, and people type it so."""
        return "".join((super().to_python(value) or "").split())


CODE_HINT = _("The six digits in your authenticator app, or one of your recovery codes.")


class GiveCode(mfa.AuthenticateForm):
    code = OneTimeCode(label=_("One-time code"), help_text=CODE_HINT)
    code.widget.attrs["autofocus"] = True


class ConfirmCode(mfa.ReauthenticateForm):
    code = OneTimeCode(label=_("One-time code"), help_text=CODE_HINT)


class SetUpApp(totp.ActivateTOTPForm):
    code = OneTimeCode(label=_("One-time code"), help_text=_("The six digits that the app shows."))


class AddKey(Reworded, webauthn.AddWebAuthnForm):
    wording = {"name": (_("Name of the key"), "")}


class RenameKey(Reworded, webauthn.EditWebAuthnForm):
    wording = AddKey.wording
