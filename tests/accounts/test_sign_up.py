import pytest
from django.test import Client
from django.urls import reverse

from accounts.models import Role, User
from tests.accounts.steps import choose_password, is_signed_in, last_link, sign_in
from tests.cast import PASSWORD

pytestmark = pytest.mark.django_db
EMAIL = "new@example.org"


def sign_up(client, headers=None, **changes):
    answers = {"name": "Example Pilot", "email": EMAIL, "password1": PASSWORD} | changes
    return client.post(reverse("account_signup"), answers, headers=headers)


def test_nobody_signs_in_before_the_address_is_confirmed(client):
    sign_up(client)
    link = last_link()
    assert not is_signed_in(client)
    assert not is_signed_in(sign_in(EMAIL).client)

    client.post(link)

    assert is_signed_in(client)
    assert is_signed_in(sign_in(" New@Example.org ").client)


def test_a_sign_up_is_an_owner_in_an_organisation_of_its_own(client, owner):
    sign_up(client, organisation=owner.organisation.name, role="admin")

    user = User.objects.get(email=EMAIL)
    assert user.role == Role.OWNER
    assert user.organisation.name == owner.organisation.name
    assert user.organisation != owner.organisation


def test_the_mail_is_in_the_readers_language_and_links_to_the_configured_address(
    client, mailoutbox, settings
):
    settings.ELT_BASE_URL = "https://elt.example.org"
    sign_up(client, headers={"Accept-Language": "pt-PT", "Host": "localhost:1234"})

    assert mailoutbox[0].subject == "Confirme o seu endereço de e-mail"
    assert "https://elt.example.org/account/email/" in mailoutbox[0].body
    assert User.objects.get().language == "pt"


def test_a_taken_address_is_told_only_to_its_mailbox(client, owner, mailoutbox):
    taken, free = sign_up(client, email=owner.email.upper()), sign_up(Client())

    assert taken["Location"] == free["Location"]
    assert mailoutbox[0].subject == "You already have an account"
    assert User.objects.filter(email=owner.email).count() == 1


def test_the_true_owner_takes_back_an_address_that_a_stranger_signed_up_with(client):
    sign_up(Client(), password1="the stranger's password")

    client.post(reverse("account_reset_password"), {"email": EMAIL})
    choose_password(last_link(), PASSWORD)

    assert is_signed_in(sign_in(EMAIL).client)
    assert not is_signed_in(sign_in(EMAIL, "the stranger's password").client)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("password1", "short one"),
        ("password1", "1q2w3e4r5t"),
        ("password1", EMAIL),
        ("email", "a" * 250 + "@example.org"),
        ("name", "nul\0"),
        ("name", ""),
    ],
)
def test_a_bad_answer_is_named_and_nothing_is_stored(client, field, value):
    response = sign_up(client, **{field: value})

    assert list(response.context["form"].errors) == [field]
    assert not User.objects.exists()


def test_sign_ups_from_one_address_are_limited(client):
    statuses = [sign_up(client, name="").status_code for _ in range(21)]

    assert statuses == [200] * 20 + [429]
