from allauth.account.decorators import reauthentication_required
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.access import UserRequest, submitted
from accounts.forms import TokenForm
from accounts.tokens import issue_token, revoke_tokens


@require_safe
def tokens(request: UserRequest) -> HttpResponse:
    standing = request.user.tokens.filter(revoked_at=None).order_by("-created_at")
    return render(request, "accounts/tokens.html", {"tokens": standing})


# A token outlives the session and needs no second factor, so an unattended screen must not do.
@reauthentication_required(allow_get=True)
@never_cache
def new_token(request: UserRequest) -> HttpResponse:
    form = TokenForm(submitted(request))
    if not form.is_valid():
        return render(request, "accounts/new_token.html", {"form": form})
    secret = issue_token(
        request.user,
        name=form.cleaned_data["name"],
        read_only=form.cleaned_data["read_only"],
        expires_at=form.expires_at(),
        by=request.user,
    )
    return render(request, "accounts/token_issued.html", {"secret": secret})


@require_POST
def revoke_token(request: UserRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=pk)
    revoke_tokens(request.user.tokens.filter(pk=pk), by=request.user)
    messages.success(request, _("The token “%(name)s” is revoked.") % {"name": token.name})
    return redirect("accounts:tokens")
