"""Closing an owner's account. The register keeps what a rescue needs."""

from allauth.account.decorators import reauthentication_required
from django.contrib import messages
from django.contrib.auth import logout
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts import users
from accounts.access import UserRequest, for_roles
from accounts.models import Role, User
from registry.owners.models import Draft
from registry.records.models import Registration


@for_roles(Role.OWNER)
@reauthentication_required(allow_get=True)
def close_account(request: UserRequest) -> HttpResponse:
    user = request.user
    if request.method == "POST":
        with transaction.atomic():
            for draft in Draft.objects.filter(user=user):
                draft.discard()
            users.close_account(user, by=user)
        logout(request)
        messages.success(request, _("Your account is closed."))
        return redirect("home")
    colleagues = User.objects.filter(organisation=user.organisation, is_active=True)
    context = {
        "live": Registration.objects.visible_to(user).live().count(),
        "is_last": not colleagues.exclude(pk=user.pk).exists(),
    }
    return render(request, "accounts/close.html", context)
