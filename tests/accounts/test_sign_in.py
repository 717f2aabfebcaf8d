from datetime import timedelta

import time_machine
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from tests.accounts.steps import (
    choose_password,
    enrol,
    is_signed_in,
    just_signed_in,
    last_link,
    sign_in,
)
from tests.cast import PASSWORD

NEW_PASSWORD = "three unrelated words"


def fail_ten_times(user, address):
    for _ in range(10):
        sign_in(user.email, "wrong", REMOTE_ADDR=address)


def test_a_wrong_password_and_an_unknown_address_get_the_same_answer(owner):
    wrong, unknown = sign_in(owner.email, "wrong"), sign_in("nobody@example.org")

    assert wrong.context["form"].errors == unknown.context["form"].errors != {}


def test_guessing_locks_an_account_for_five_minutes(owner):
    fail_ten_times(owner, "192.0.2.1")

    elsewhere = sign_in(owner.email, headers={"Host": "localhost"})
    assert "too many failed attempts" in elsewhere.text
    with time_machine.travel(timezone.now() + timedelta(minutes=6)):
        assert is_signed_in(sign_in(owner.email).client)


def test_a_stranger_cannot_lock_an_officer_out(officer):
    fail_ten_times(officer, "192.0.2.1")

    assert not is_signed_in(sign_in(officer.email, REMOTE_ADDR="192.0.2.1").client)
    assert is_signed_in(sign_in(officer.email, REMOTE_ADDR="192.0.2.2").client)


def test_a_reset_link_works_once_and_ends_other_sessions(client, client_of, owner, mailoutbox):
    other_session = client_of(owner)
    client.post(reverse("account_reset_password"), {"email": owner.email})
    link = last_link()

    choose_password(link, NEW_PASSWORD)

    assert "no longer works" in client.get(link).text
    assert not is_signed_in(other_session)
    assert is_signed_in(sign_in(owner.email, NEW_PASSWORD).client)
    assert "password of your account was changed" in mailoutbox[-1].body


def test_a_reset_for_an_unknown_address_sends_nothing(client, db, mailoutbox):
    response = client.post(reverse("account_reset_password"), {"email": "nobody@example.org"})

    assert response["Location"] == reverse("account_reset_password_done")
    assert not mailoutbox


def test_mail_is_in_the_users_language_whoever_asks(client, owner, mailoutbox):
    User.objects.update(language="sv")

    client.post(reverse("account_reset_password"), {"email": owner.email})

    assert mailoutbox[0].subject == "Återställ ditt lösenord"


def test_changing_the_password_needs_the_present_one(client_of, owner):
    client, url = client_of(owner), reverse("account_change_password")
    new = {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD}

    assert client.post(url, new | {"oldpassword": "wrong"}).status_code == 200
    assert client.post(url, new | {"oldpassword": PASSWORD}).status_code == 302
    assert is_signed_in(sign_in(owner.email, NEW_PASSWORD).client)


def test_an_address_changes_once_the_new_one_is_confirmed(client, owner, mailoutbox):
    enrol(owner)
    squatter = {"name": "Stranger", "email": "next@example.org", "password1": NEW_PASSWORD}
    client.post(reverse("account_signup"), squatter)
    own = just_signed_in(owner)

    with time_machine.travel(timezone.now() + timedelta(minutes=4)):
        own.post(reverse("account_email"), {"email": "Next@example.org", "action_add": ""})
        assert User.objects.get(pk=owner.pk).email == owner.email
        own.post(last_link())

    assert User.objects.get(pk=owner.pk).email == "next@example.org"
    assert mailoutbox[-1].to == [owner.email]


def test_an_address_of_another_account_cannot_be_taken(owner, outsider, mailoutbox):
    client = just_signed_in(owner)
    client.post(reverse("account_email"), {"email": outsider.email, "action_add": ""})
    client.post(last_link())

    assert User.objects.get(email=outsider.email) == outsider
    assert is_signed_in(sign_in(outsider.email).client)


def test_names_are_changed(client_of, owner):
    client_of(owner).post(reverse("accounts:change_name"), {"name": "A", "organisation": "B"})

    user = User.objects.get()
    assert (user.name, user.organisation.name) == ("A", "B")
