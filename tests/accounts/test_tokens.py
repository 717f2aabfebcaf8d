from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from accounts.models import ApiToken, User
from accounts.tokens import find_token, issue_token
from tests.accounts.steps import just_signed_in
from tests.cast import PASSWORD

ANSWERS = {"name": "Maintenance system", "days": 30, "read_only": "on"}


def test_a_token_is_shown_once_and_never_stored(owner):
    client = just_signed_in(owner)

    response = client.post(reverse("accounts:new_token"), ANSWERS)

    secret = response.context["secret"]
    assert "no-store" in response["Cache-Control"]
    assert (find_token(secret).user, find_token(secret).read_only) == (owner, True)
    assert secret not in str(ApiToken.objects.values().get())
    assert secret not in client.get(reverse("accounts:tokens")).text


def test_a_token_expires(owner):
    secret = just_signed_in(owner).post(reverse("accounts:new_token"), ANSWERS).context["secret"]

    with time_machine.travel(timezone.now() + timedelta(days=29)):
        assert find_token(secret)
    with time_machine.travel(timezone.now() + timedelta(days=30)):
        assert not find_token(secret)


def test_an_old_session_gives_its_password_first_and_loses_no_answer(owner, client_of):
    client = client_of(owner)

    asked = client.post(reverse("accounts:new_token"), ANSWERS)
    assert not ApiToken.objects.exists()
    client.post(asked["Location"], {"password": PASSWORD})

    assert ApiToken.objects.get().name == "Maintenance system"


def test_revoking_one_token_leaves_the_others(owner, client_of):
    first, second = issue_token(owner, name="First"), issue_token(owner, name="Second")

    client_of(owner).post(reverse("accounts:revoke_token", args=[find_token(first).pk]))

    assert not find_token(first)
    assert find_token(second)


def test_an_inactive_users_token_opens_nothing(owner):
    secret = issue_token(owner, name="Any")
    User.objects.update(is_active=False)

    assert not find_token(secret)


def test_finding_a_token_is_one_query(officer, django_assert_num_queries):
    secret = issue_token(officer, name="Desk")

    with django_assert_num_queries(1):
        assert find_token(secret).user.is_rcc


@pytest.mark.parametrize("secret", ["", "elt_", "\0", "\udc80", "é" * 10_000])
def test_nonsense_finds_nothing(secret, db):
    assert find_token(secret) is None
