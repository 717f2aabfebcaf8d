from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.forms import EmailField
from accounts.models import RescueCentre, Role, User
from accounts.users import is_taken
from registry.records.privacy.retention import NOBODY


def manageable_users() -> QuerySet[User]:
    return User.objects.filter(closed_at=None).exclude(email=NOBODY)


class UserSearchForm(forms.Form):
    q = forms.CharField(label=_("Name or e-mail address"), required=False, max_length=254)
    role = forms.ChoiceField(
        label=_("Role"), required=False, choices=[("", _("All roles")), *Role.choices]
    )

    def users(self) -> QuerySet[User]:
        users = manageable_users()
        if not self.is_valid():
            return users.none()
        if text := self.cleaned_data["q"]:
            users = users.filter(Q(name__icontains=text) | Q(email__icontains=text))
        if role := self.cleaned_data["role"]:
            users = users.filter(role=role)
        return users


class OfficialForm(forms.Form):
    """A member of staff, an officer or an administrator. Owners sign up by themselves."""

    name = forms.CharField(label=_("Name"), max_length=200)
    email = EmailField()
    role = forms.TypedChoiceField(
        label=_("Role"),
        choices=[(role.value, role.label) for role in Role if role != Role.OWNER],
        coerce=Role,
        widget=forms.RadioSelect,
    )
    centre = forms.ModelChoiceField(
        RescueCentre.objects.order_by("name"),
        label=_("Rescue centre"),
        help_text=_("For an RCC duty officer only."),
        required=False,
        empty_label="",
    )

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"]
        if email != self.initial.get("email") and is_taken(email):
            raise forms.ValidationError(_("Another account already has this e-mail address."))
        return email

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        if answers.get("role") != Role.RCC:
            answers["centre"] = None
        elif not answers.get("centre"):
            self.add_error("centre", _("Choose the centre at which this officer works."))
        return answers


class CentreForm(forms.ModelForm):
    class Meta:
        model = RescueCentre
        fields = ["name"]
        labels = {"name": _("Name of the centre")}
        error_messages = {"name": {"unique": _("There is already a centre of this name.")}}
