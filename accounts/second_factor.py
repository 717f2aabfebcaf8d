"""Staff, RCC officers and administrators reach no page with a password alone."""

from typing import Any

from allauth.account.signals import user_logged_in
from allauth.mfa import signals
from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth.views import redirect_to_login
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from accounts.models import User

# Holds the id of the user who showed a second factor in this session.
SESSION_KEY = "second_factor"
SHOWN_TO_PROVIDER = "second_factor_at_provider"
ENROLMENT_ROUTES = {
    "accessibility",
    "account_logout",
    "account_reauthenticate",
    "accounts:provider",
    "accounts:provider_again",
    "accounts:provider_callback",
    "documents:logo",
    "help",
    "mfa_activate_totp",
    "mfa_add_webauthn",
    "mfa_index",
    "preferences",
    "privacy",
}


def lacks_second_factor(request: HttpRequest) -> bool:
    if not settings.ELT_SECOND_FACTOR_REQUIRED or settings.ELT_DEMO:
        return False
    user = request.user
    return (
        isinstance(user, User) and not user.is_owner and request.session.get(SESSION_KEY) != user.pk
    )


@receiver([signals.authenticator_added, signals.authenticator_used])
def note_second_factor(request: HttpRequest, user: User, **kwargs: Any) -> None:
    request.session[SESSION_KEY] = user.pk


@receiver(user_logged_in)
def note_providers_factor(request: HttpRequest, user: User, **kwargs: Any) -> None:
    if (login := kwargs.get("sociallogin")) and login.state.get(SHOWN_TO_PROVIDER):
        request.session[SESSION_KEY] = user.pk


@receiver(signals.authenticator_removed)
def forget_last_factor(request: HttpRequest, user: User, **kwargs: Any) -> None:
    if not is_mfa_enabled(user):
        request.session.pop(SESSION_KEY, None)


class SecondFactorMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if not lacks_second_factor(request):
            return None
        if is_mfa_enabled(request.user):
            # The factor was enrolled elsewhere, after this session began with a password alone.
            logout(request)
            return redirect_to_login(request.get_full_path())
        if request.resolver_match and request.resolver_match.view_name in ENROLMENT_ROUTES:
            return None
        return redirect("mfa_index")
