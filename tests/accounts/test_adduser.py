from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from accounts.models import User
from accounts.tokens import find_token
from tests.accounts.steps import choose_password, is_signed_in, link_in, sign_in
from tests.cast import PASSWORD

pytestmark = pytest.mark.django_db


def adduser(*arguments):
    output = StringIO()
    call_command("adduser", *arguments, stdout=output)
    return output.getvalue()


@pytest.mark.parametrize("role", ["owner", "staff", "rcc", "admin"])
def test_the_link_sets_the_password_and_the_last_line_is_a_token(role):
    output = adduser("New@Example.org", "--role", role, "--token")

    assert find_token(output.splitlines()[-1]).user.role == role
    choose_password(link_in(output), PASSWORD)
    assert is_signed_in(sign_in("new@example.org").client)


def test_an_officer_joins_the_states_first_centre_or_the_named_one():
    adduser("one@example.org", "--role", "rcc")
    adduser("two@example.org", "--role", "rcc", "--centre", "comando naval")

    assert [user.centre.name for user in User.objects.order_by("pk")] == [
        "Comando Operacional da Força Aérea / RCC",
        "Comando Naval",
    ]


def test_an_unconfirmed_sign_up_neither_blocks_the_address_nor_gains_the_role(client):
    stranger = {"name": "Stranger", "email": "chief@example.org", "password1": PASSWORD}
    client.post(reverse("account_signup"), stranger)

    adduser("chief@example.org", "--role", "admin")

    assert User.objects.get(email="chief@example.org").is_admin
    assert not is_signed_in(sign_in("chief@example.org").client)


@pytest.mark.parametrize(
    ("arguments", "sentence"),
    [
        (["OWNER@example.org", "--role", "admin"], "already has an account"),
        (["nobody", "--role", "staff"], "is not an e-mail address"),
        (["a@example.org", "--role", "rcc", "--centre", "Atlantis"], "Comando Naval"),
        (["a@example.org", "--role", "staff", "--centre", "Comando Naval"], "Only an RCC user"),
        (["a@example.org", "--role", "staff", "--name", "x" * 201], "200 characters"),
    ],
)
def test_a_mistake_is_one_sentence_and_adds_nobody(arguments, sentence, owner):
    with pytest.raises(CommandError, match=sentence):
        adduser(*arguments)

    assert User.objects.get() == owner
