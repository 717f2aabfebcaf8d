from allauth.mfa.utils import is_mfa_enabled
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts import log
from accounts.access import UserRequest, submitted
from accounts.forms import ProfileForm
from accounts.ties import needs_provider


def profile(request: UserRequest) -> HttpResponse:
    user = request.user
    context = {"has_second_factor": is_mfa_enabled(user), "needs_provider": needs_provider(user)}
    return render(request, "accounts/profile.html", context)


def change_name(request: UserRequest) -> HttpResponse:
    user, organisation = request.user, request.user.organisation
    form = ProfileForm(
        submitted(request), initial={"name": user.name, "organisation": organisation}
    )
    if organisation is None:
        del form.fields["organisation"]
    if form.is_valid():
        before, user.name = log.described(user), form.cleaned_data["name"]
        user.save(update_fields=["name"])
        log.record_change(user, before, by=user)
        if organisation:
            organisation.name = form.cleaned_data["organisation"]
            organisation.save()
        messages.success(request, _("The changes are saved."))
        return redirect("accounts:profile")
    return render(request, "accounts/change_name.html", {"form": form})
