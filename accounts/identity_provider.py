"""Staff sign in through the authority's OpenID Connect provider. allauth speaks the protocol.

The provider only says who somebody is. An administrator has made their account and given its role.
"""

import hashlib
import logging
from typing import Any, NoReturn

from allauth.account.internal.flows.login import record_authentication
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount, SocialApp, SocialLogin
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.openid_connect.provider import OpenIDConnectProvider
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.conf import settings
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts import log, mail
from accounts.models import User
from accounts.second_factor import SHOWN_TO_PROVIDER

logger = logging.getLogger(__name__)

PROVIDER_ID = "authority"
# How the provider says that somebody was authenticated (RFC 8176).
POSSESSION = {"otp", "hwk", "swk", "sc", "sms"}
KNOWLEDGE = {"pwd", "pin"}


class Protocol(OpenIDConnectOAuth2Adapter):
    @property
    def openid_config(self) -> dict[str, Any]:
        """OpenID Connect Discovery § 4.3: the document must name the issuer that was asked."""
        config: dict[str, Any] = super().openid_config
        if str(config.get("issuer")).rstrip("/") != settings.ELT_OIDC_ISSUER.rstrip("/"):
            raise OAuth2Error("The provider names another issuer than ELT_OIDC_ISSUER.")
        return config

    def get_callback_url(self, request: HttpRequest, app: SocialApp) -> str:
        return mail.link_to("accounts:provider_callback")

    def complete_login(self, request: HttpRequest, app: Any, token: Any, **kwargs: Any) -> Any:
        """Core § 5.3.2: the ID token says who it is, and the user info must agree with it."""
        identity = self._decode_id_token(app, kwargs["response"]["id_token"])
        claims = identity if identity.get("email") else self._fetch_user_info(token.token)
        if not identity.get("sub") or claims.get("sub") != identity["sub"]:
            raise OAuth2Error("The user info is about another subject.")
        tie = {"iss": identity["iss"], "sub": str(identity["sub"])}
        uid = hashlib.sha256(f"{tie['iss']} {tie['sub']}".encode()).hexdigest()
        account = SocialAccount(provider=PROVIDER_ID, uid=uid, extra_data=tie)
        login = SocialLogin(account=account, provider=self.get_provider())
        # Some directories send no `email_verified`: their addresses are the authority's own.
        is_vouched_for = str(claims.get("email_verified", True)).lower() == "true"
        login.state["email"] = str(claims.get("email", "")).lower() if is_vouched_for else ""
        login.state[SHOWN_TO_PROVIDER] = _had_second_factor(identity)
        return login


def _had_second_factor(identity: dict[str, Any]) -> bool:
    methods = {*map(str, identity.get("amr") or ())}
    says_so = "mfa" in methods or bool(methods & POSSESSION and methods & KNOWLEDGE)
    return settings.ELT_OIDC_SECOND_FACTOR or says_so


class Provider(OpenIDConnectProvider):
    oauth2_adapter_class = Protocol


def provider_for(request: HttpRequest) -> Provider:
    app = SocialApp(
        provider=Provider.id,
        provider_id=PROVIDER_ID,
        client_id=settings.ELT_OIDC_CLIENT_ID,
        secret=settings.ELT_OIDC_CLIENT_SECRET,
        settings={"server_url": settings.ELT_OIDC_ISSUER.rstrip("/"), "oauth_pkce_enabled": True},
    )
    return Provider(request, app=app)


def refusal(request: HttpRequest, reason: str, status: int = 403) -> HttpResponse:
    return render(request, "accounts/provider_refusal.html", {"reason": reason}, status=status)


class ProviderAdapter(DefaultSocialAccountAdapter):
    def get_provider(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Provider:
        return provider_for(request)

    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        return False

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        email = sociallogin.state.pop("email")
        user = sociallogin.user if sociallogin.is_existing else _untied_user(email)
        if user is None or not (user.is_staff and user.is_active):
            _refuse(request)
        if not sociallogin.is_existing:
            sociallogin.user = sociallogin.account.user = user
            try:
                _tie(user, sociallogin.account)
            except IntegrityError:
                _refuse(request)
        if request.user == user:  # Asked to confirm that it is them: the session goes on.
            record_authentication(request, user, "socialaccount")
            query = {"next": sociallogin.state.get("next") or reverse("home")}
            raise ImmediateHttpResponse(redirect(reverse("accounts:provider_again", query=query)))

    def on_authentication_error(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        fault = kwargs.get("exception")
        logger.warning("provider sign-in failed", extra={"action": type(fault).__name__})
        reason = _("The sign-in was cancelled, took too long, or was refused by the provider.")
        raise ImmediateHttpResponse(refusal(request, reason, 401))


def _untied_user(email: str) -> User | None:
    """An address finds an account once only. Whoever inherits it later is somebody else."""
    return User.objects.filter(email=email, socialaccount=None).first() if email else None


@transaction.atomic
def _tie(user: User, account: SocialAccount) -> None:
    User.objects.select_for_update().get(pk=user.pk)
    if SocialAccount.objects.filter(user=user).exists():
        raise IntegrityError
    account.save()
    log.record(user, log.Action.TIED, by=user)
    mail.send("tied", user.email, link=mail.link_to("account_login"))


def _refuse(request: HttpRequest) -> NoReturn:
    reason = _(
        "The provider knows you, but no staff account here is yours. Ask an administrator to make "
        "one with your confirmed e-mail address, or to untie it from an earlier identity."
    )
    raise ImmediateHttpResponse(refusal(request, reason))
