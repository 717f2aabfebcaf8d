"""Steps that the account tests share."""

import re
import time
from types import SimpleNamespace
from urllib.parse import urlsplit

from allauth.account.internal.flows.login import record_authentication
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal import auth as totp
from django.core import mail
from django.test import Client
from django.urls import resolve, reverse

from accounts.members import invite
from accounts.models import User
from accounts.users import password_link
from tests.cast import PASSWORD


def sign_in(email, password=PASSWORD, client=None, **options):
    """Through the real form. Gives the last page; its `.client` has the session."""
    answers = {"login": email, "password": password}
    return (client or Client()).post(reverse("account_login"), answers, follow=True, **options)


def just_signed_in(user):
    """A client that is not asked for its password again before a sensitive step."""
    client = Client()
    client.force_login(user)
    session = client.session
    record_authentication(SimpleNamespace(session=session), user, "password")
    session.save()
    return client


def is_signed_in(client):
    return client.get(reverse("accounts:profile")).status_code == 200


def link_in(text):
    return urlsplit(re.search(r"https?://\S+/account/\S+", text)[0]).path


def last_link():
    return link_in(mail.outbox[-1].body)


def choose_password(link, password, client=None):
    client = client or Client()
    answers = {"password1": password, "password2": password}
    return client.post(client.get(link)["Location"], answers, follow=True)


def reset_arguments(user):
    return list(resolve(link_in(password_link(user))).kwargs.values())


def add_colleague(owner, email="colleague@example.org"):
    return User.objects.create_user(
        email, PASSWORD, name="Example Colleague", organisation=owner.organisation
    )


def invitation_secret(by, email="invited@example.org"):
    invite(email, by=by)
    return resolve(last_link()).kwargs["secret"]


def enrol(user):
    """Set up an authenticator app, and give its secret."""
    secret = totp.generate_totp_secret()
    totp.TOTP.activate(user, secret)
    RecoveryCodes.activate(user)
    return secret


def code_from(secret):
    return totp.format_hotp_value(totp.hotp_value(secret, int(time.time()) // 30))
