"""Fits django-allauth to the registry: our users, our mail, and our words in every language."""

import time
from pathlib import PurePosixPath
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.authentication import get_authentication_records
from allauth.account.models import EmailAddress, EmailConfirmationHMAC
from allauth.mfa.adapter import DefaultMFAAdapter
from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from accounts import log, mail
from accounts.models import CacheEntry, Organisation, Role, User
from accounts.throttling import client_address
from accounts.ties import needs_provider, uses_provider
from accounts.users import release_address, send_provider_link

# By the name of allauth's template. Signing in needs no message.
MESSAGES = {
    "email_confirmation_failed": _("Another account already has this e-mail address."),
    "email_confirmed": _("Your e-mail address is confirmed."),
    "logged_out": _("You have signed out."),
    "password_changed": _("Your password is saved."),
    "password_set": _("Your password is saved."),
    "process_expired": _("That took too long. Start again."),
    "recovery_codes_generated": _("Your recovery codes are ready."),
    "totp_activated": _("The authenticator app is set up."),
    "totp_deactivated": _("The authenticator app is removed."),
    "webauthn_added": _("The security key is added."),
    "webauthn_removed": _("The security key is removed."),
}
WRONG_PASSWORD = _("The password is not right. Type it again.")
WRONG_CODE = _("The code is not right, or has been used. Wait for a new code and try again.")
TOO_MANY = _("There have been too many failed attempts. Wait five minutes and try again.")


class AccountAdapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "duplicate_email": _("This is already your e-mail address."),
        "email_password_mismatch": _("The e-mail address or the password is not right."),
        "enter_current_password": WRONG_PASSWORD,
        "incorrect_code": WRONG_CODE,
        "incorrect_password": WRONG_PASSWORD,
        "rate_limited": TOO_MANY,
        "too_many_login_attempts": TOO_MANY,
    }

    @transaction.atomic
    def save_user(
        self, request: HttpRequest, user: User, form: BaseForm, commit: bool = True
    ) -> User:
        answers = form.cleaned_data
        user.name = answers["name"]
        user.organisation = Organisation.objects.create(name=answers["organisation"] or user.name)
        super().save_user(request, user, form, commit)
        log.record(user, log.Action.CREATED, by=user, after=log.described(user))
        return user

    def new_user(self, request: HttpRequest) -> User:
        return User(language=get_language() or "")

    @transaction.atomic
    def confirm_email(self, request: HttpRequest, email_address: EmailAddress) -> bool:
        user, before = email_address.user, log.described(email_address.user)
        if user.email != email_address.email:
            release_address(email_address.email)
        is_confirmed = bool(super().confirm_email(request, email_address))
        log.record_change(user, before, by=user)
        return is_confirmed

    def set_password(self, user: User, password: str) -> None:
        super().set_password(user, password)
        log.record(user, log.Action.PASSWORD_SET, by=user)
        # Only a mailed link leads here before the address is confirmed, and that proves it.
        if not EmailAddress.objects.filter(user=user, verified=True).exists():
            user.vouch_for_email()

    def pre_login(self, request: HttpRequest, user: User, **kwargs: Any) -> HttpResponse | None:
        if "sociallogin" not in (kwargs["signal_kwargs"] or {}) and needs_provider(user):
            advice = _("Your account has no password of its own. Sign in with your work account.")
            messages.warning(request, advice)
            return redirect("account_login")
        response: HttpResponse | None = super().pre_login(request, user, **kwargs)
        return response

    def get_reauthentication_methods(self, user: User) -> list[dict[str, Any]]:
        methods: list[dict[str, Any]] = super().get_reauthentication_methods(user)
        if user.is_authenticated and uses_provider(user):
            if needs_provider(user):
                methods = [each for each in methods if each["id"] != "reauthenticate"]
            methods.append({"id": "provider", "url": reverse("accounts:provider_again")})
        return methods

    def login(self, request: HttpRequest, user: User) -> None:
        super().login(request, user)
        User.objects.filter(pk=user.pk, language="").update(language=get_language())
        # The counters name network addresses, which are not kept once they have served.
        CacheEntry.objects.filter(expires__lt=timezone.now()).delete()

    def is_reauthentication_required(self, *, app: str, **kwargs: Any) -> bool:
        """Whoever has only just signed in is not asked for their password again."""
        records = get_authentication_records(self.request, self.request.user)
        recent = time.time() - settings.ACCOUNT_REAUTHENTICATION_TIMEOUT
        return not any(record["at"] > recent for record in records)

    def get_client_ip(self, request: HttpRequest) -> str:
        return client_address(request)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """Count by account, whatever the Host header. An officer's failures count by network
        address too, or a stranger who knew the e-mail address could keep them off the desk."""
        email = credentials.get("email", "").lower()
        is_officer = User.objects.filter(email=email, role=Role.RCC).exists()
        return f"{email} {client_address(request)}" if is_officer else email

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("accounts:profile")

    def get_reset_password_from_key_url(self, key: str) -> str:
        return mail.link_to("account_reset_password_from_key", *key.split("-", 1))

    def get_email_confirmation_url(
        self, request: HttpRequest, emailconfirmation: EmailConfirmationHMAC
    ) -> str:
        return mail.link_to("account_confirm_email", emailconfirmation.key)

    def send_confirmation_mail(
        self, request: HttpRequest, emailconfirmation: EmailConfirmationHMAC, signup: bool
    ) -> None:
        link = self.get_email_confirmation_url(request, emailconfirmation)
        mail.send("confirm_address", emailconfirmation.email_address.email, link=link)

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        if needs_provider(user):
            send_provider_link(user)
        else:
            mail.send("reset_password", email, link=context["password_reset_url"])

    def send_account_already_exists_mail(self, email: str) -> None:
        mail.send("already_signed_up", email, link=mail.link_to("account_reset_password"))

    def send_notification_mail(
        self, template_prefix: str, user: User, context: object = None, email: str | None = None
    ) -> None:
        change = PurePosixPath(template_prefix).name
        if template_prefix.startswith("mfa/"):
            log.record(user, log.Action.FACTOR_CHANGED, by=user)
        if change != "email_deleted":  # It comes with email_changed, which says enough.
            link = mail.link_to("account_reset_password")
            mail.send("sign_in_changed", email or user.email, change=change, link=link)

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **kw: Any
    ) -> None:
        if message := kw.get("message") or MESSAGES.get(PurePosixPath(message_template).stem):
            messages.add_message(request, level, message)


class SecondFactorAdapter(DefaultMFAAdapter):
    error_messages = DefaultMFAAdapter.error_messages | {
        "incorrect_code": WRONG_CODE,
        "cannot_generate_recovery_codes": _("Set up an authenticator app or a security key first."),
    }

    def generate_authenticator_name(self, user: User, type: str) -> str:
        return gettext("Security key")
