"""Staff sign in through an OpenID Connect provider, which these tests run on loopback."""

import re
import socket
from datetime import timedelta
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
import time_machine
from allauth.socialaccount.models import SocialAccount
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from oidc_provider_mock import run_server_in_thread

from accounts.identity_provider import _had_second_factor
from accounts.models import User
from accounts.users import deactivate
from registry.settings import environment
from tests.accounts.steps import enrol, just_signed_in
from tests.cast import PASSWORD

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:authlib")
START = reverse("accounts:provider")


@pytest.fixture(scope="module")
def issuers():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        with run_server_in_thread() as first, run_server_in_thread() as second:
            yield [f"http://localhost:{server.server_port}" for server in (first, second)]


@pytest.fixture(autouse=True)
def provider(issuers, settings, db):
    settings.ELT_OIDC_ISSUER = issuers[0]
    settings.ELT_OIDC_CLIENT_ID, settings.ELT_OIDC_CLIENT_SECRET = "registry", "not-a-secret"


def way_back(client, subject, start=START, **claims):
    """Signs in at the provider; gives the address to which it sends the browser back."""
    there = client.get(start)["Location"]
    host = "http://" + urlsplit(there).netloc
    requests.put(f"{host}/users/{subject}", json=claims, timeout=20).raise_for_status()
    back = requests.post(there, {"sub": subject}, allow_redirects=False, timeout=20)
    return "{0.path}?{0.query}".format(urlsplit(back.headers["Location"]))


def sign_in(subject, **claims):
    client = Client()
    client.last = client.get(way_back(client, subject, **claims))
    return client


def who(client):
    return User.objects.filter(pk=client.session.get("_auth_user_id")).first()


def with_password(user):
    client = Client()
    client.post(reverse("account_login"), {"login": user.email, "password": PASSWORD})
    return client


def test_the_sign_in_page_leads_there_and_back_to_the_page_asked_for(client, staff, settings):
    page = client.get("/staff/register/", follow=True)
    (start,) = re.findall(rf'href="({START}[^"]*)"', page.text)
    asked = parse_qs(urlsplit(client.get(start)["Location"]).query)
    assert asked["redirect_uri"] == [f"{settings.ELT_BASE_URL}/account/provider/callback/"]
    assert asked["code_challenge_method"] == ["S256"]

    back = way_back(client, "u1", start, email="Staff@Example.org", email_verified=True)

    assert client.get(back)["Location"] == "/staff/register/"
    assert who(client) == staff
    assert Client().get(back).status_code == 401


def test_an_account_is_tied_to_issuer_and_subject(staff, admin, issuers, settings, mailoutbox):
    assert who(sign_in("u1", email=staff.email)) == staff
    assert who(sign_in("u2", email=admin.email)) == admin
    assert staff.socialaccount_set.get().extra_data == {"iss": issuers[0], "sub": "u1"}
    assert staff.account_events.get().action == "tied"
    assert [mail.to for mail in mailoutbox] == [[staff.email], [admin.email]]

    assert who(sign_in("u1", email=admin.email)) == staff  # renamed at the provider
    assert who(sign_in("newcomer", email=staff.email)) is None  # inherits the address
    settings.ELT_OIDC_ISSUER = issuers[1]
    assert who(sign_in("u1", email=staff.email)) is None


def test_nobody_else_gets_an_account_or_a_role(staff, officer, owner, admin):
    deactivate(admin)
    for claims in (
        {"email": "stranger@example.org", "email_verified": True, "roles": ["admin"]},
        {"email": staff.email, "email_verified": False},
        {"email": officer.email, "email_verified": True},
        {"email": owner.email, "email_verified": True},
        {"email": admin.email, "email_verified": True},
        {"name": "No address"},
    ):
        client = sign_in("somebody", **claims)
        assert (client.last.status_code, who(client)) == (403, None), claims
    assert (User.objects.count(), SocialAccount.objects.count()) == (4, 0)


@pytest.mark.parametrize("change", [{"is_active": False}, {"role": "rcc"}])
def test_a_tie_opens_only_an_active_staff_account(staff, change):
    sign_in("u1", email=staff.email)
    User.objects.filter(pk=staff.pk).update(**change)
    assert who(sign_in("u1", email=staff.email)) is None


def test_tied_staff_lose_their_password_and_administrators_keep_theirs(staff, admin, settings):
    assert who(with_password(staff)) == staff
    sign_in("u1", email=staff.email), sign_in("u2", email=admin.email)
    assert (who(with_password(staff)), who(with_password(admin))) == (None, admin)
    settings.ELT_OIDC_ISSUER = ""
    assert who(with_password(staff)) == staff
    assert START not in Client().get(reverse("account_login")).text


def test_an_officer_signs_in_while_the_provider_is_down(client, officer, settings):
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        settings.ELT_OIDC_ISSUER = f"http://127.0.0.1:{unanswered.getsockname()[1]}"
        assert "does not answer" in client.get(START).text
        assert with_password(officer).get(reverse("rescue:desk")).status_code == 200


def test_a_provider_that_names_another_issuer_is_not_used(client, issuers, settings):
    settings.ELT_OIDC_ISSUER = issuers[0] + "/.well-known/openid-configuration"
    assert client.get(START).status_code == 503


def test_the_second_factor_is_ours_unless_the_provider_had_one(staff, admin, settings):
    settings.ELT_SECOND_FACTOR_REQUIRED = True
    assert sign_in("u1", email=staff.email).get("/staff/")["Location"] == reverse("mfa_index")
    settings.ELT_OIDC_SECOND_FACTOR = True
    assert sign_in("u1", email=staff.email).get("/staff/").status_code == 200
    enrol(admin)
    asked = sign_in("u2", email=admin.email)
    assert (asked.last["Location"], who(asked)) == (reverse("mfa_authenticate"), None)
    assert asked.get(asked.last["Location"]).status_code == 200


@pytest.mark.parametrize(
    ("methods", "counts"),
    [
        (["pwd", "mfa"], True),
        (["pwd", "otp"], True),
        (["otp"], False),
        (["pwd"], False),
        (None, False),
    ],
)
def test_which_of_the_providers_methods_count_as_two_factors(methods, counts):
    assert _had_second_factor({"amr": methods}) is counts


def test_an_administrator_adds_and_unties(admin, mailoutbox):
    desk = just_signed_in(admin)
    new = {"name": "New Clerk", "email": "new@example.org", "role": "staff"}
    desk.post(reverse("administration:add_user"), new)
    assert "work account" in mailoutbox[0].body
    first = sign_in("u1", email=new["email"])
    clerk = who(first)
    assert "u1" in desk.get(reverse("administration:user", args=[clerk.pk])).text

    desk.post(reverse("administration:act_on_user", args=[clerk.pk, "untie"]))

    assert first.get("/staff/").status_code == 302
    assert who(sign_in("u9", email=new["email"])) == clerk
    assert who(sign_in("u1", email=new["email"])) is None


def test_the_provider_stands_in_for_the_password_and_nothing_typed_is_lost(staff, owner):
    client = sign_in("u1", email=staff.email)
    with time_machine.travel(timezone.now() + timedelta(minutes=20)):
        asked = client.post(
            reverse("accounts:new_token"), {"name": "Script", "days": 30}, follow=True
        )
        assert not staff.tokens.exists()
        (start,) = re.findall(rf'href="({START}\?[^"]*)"', asked.text)
        assert "prompt=login" in client.get(start)["Location"]
        client.get(way_back(client, "u1", start, email=staff.email), follow=True)
    assert staff.tokens.get().name == "Script"
    assert just_signed_in(owner).get(reverse("accounts:provider_again")).status_code == 403


@pytest.mark.parametrize(
    ("issuer", "secret", "named"),
    [
        ("http://login.example.org", "s", "https"),
        ("https://login.example.org", "", "CLIENT_SECRET"),
    ],
)
def test_a_mistaken_setting_is_named(monkeypatch, issuer, secret, named):
    for name, value in (("ISSUER", issuer), ("CLIENT_ID", "registry"), ("CLIENT_SECRET", secret)):
        monkeypatch.setenv(f"ELT_OIDC_{name}", value)
    with pytest.raises(ImproperlyConfigured, match=named):
        environment.identity_provider()
