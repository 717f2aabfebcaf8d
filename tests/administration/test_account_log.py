from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from accounts.models import AccountEvent, User
from accounts.tokens import issue_token
from accounts.users import close_account
from registry.clocks.leftovers import erase_leftovers
from registry.records.privacy.held_data import data_held_on
from tests.accounts.steps import choose_password, just_signed_in, last_link
from tests.cast import PASSWORD

CLERK = {"name": "New Clerk", "email": "clerk@example.org", "role": "staff"}


@pytest.fixture
def desk(admin):
    return just_signed_in(admin)


def logged(user):
    return [(e.action, e.actor) for e in AccountEvent.objects.filter(user=user).order_by("pk")]


def test_a_users_whole_life_is_logged_with_who_acted(desk, admin):
    desk.post(reverse("administration:add_user"), CLERK)
    clerk = User.objects.get(email=CLERK["email"])
    choose_password(last_link(), PASSWORD)
    issue_token(clerk, name="Script", by=clerk)
    for _twice in range(2):
        desk.post(reverse("administration:edit_user", args=[clerk.pk]), CLERK | {"role": "admin"})
    for action in ("send-link", "deactivate", "reactivate"):
        desk.post(reverse("administration:act_on_user", args=[clerk.pk, action]))

    assert logged(clerk) == [
        ("created", admin),
        ("link_sent", admin),
        ("password_set", clerk),
        ("token_made", clerk),
        ("token_revoked", admin),
        ("changed", admin),
        ("link_sent", admin),
        ("deactivated", admin),
        ("reactivated", admin),
        ("link_sent", admin),
    ]
    page = desk.get(reverse("administration:account_log"), {"q": "clerk@", "action": "changed"})
    assert len(page.context["entries"]) == 1
    assert "Registry staff → Administrator" in page.text


def test_a_token_is_logged_by_name_and_never_by_its_secret(desk, officer):
    client = just_signed_in(officer)
    secret = issue_token(officer, name="Desk <b>", by=officer)
    for _twice in range(2):
        client.post(reverse("accounts:revoke_token", args=[officer.tokens.get().pk]))

    assert logged(officer) == [("token_made", officer), ("token_revoked", officer)]
    page = desk.get(reverse("administration:account_log")).text
    assert "Desk &lt;b&gt;" in page and secret not in page


def test_the_command_is_logged_as_the_server(db):
    call_command("adduser", "new@example.org", "--role", "staff", "--token", stdout=StringIO())

    assert logged(User.objects.get()) == [("created", None), ("token_made", None)]


def test_the_log_is_its_users_data_and_goes_like_the_rest(owner, outsider, time_machine):
    issue_token(owner, name="Maria's laptop", by=owner)
    issue_token(outsider, name="Other", by=outsider)
    held = data_held_on(owner, channel="web")["account_log"]
    assert [entry["details"]["token"] for entry in held] == ["Maria's laptop"]

    close_account(owner, by=owner)
    assert [e.details for e in AccountEvent.objects.filter(user=owner)] == [{}] * len(logged(owner))
    assert logged(owner)[-1] == ("closed", owner)

    time_machine.move_to(timezone.now() + timedelta(days=366 * 30))
    erase_leftovers()
    assert not AccountEvent.objects.exists()
