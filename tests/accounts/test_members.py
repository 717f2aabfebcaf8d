from datetime import timedelta

import time_machine
from django.urls import reverse
from django.utils import timezone

from accounts.models import Invitation, Organisation, User
from accounts.tokens import find_token, issue_token
from registry.records.models import Registration
from tests.accounts.steps import add_colleague, invitation_secret, is_signed_in, last_link, sign_in
from tests.cast import PASSWORD

NEWCOMER = {"name": "Example Newcomer", "password": PASSWORD}


def join_url(by, email="invited@example.org"):
    return reverse("accounts:join", args=[invitation_secret(by, email)])


def test_an_invited_newcomer_joins_in_one_step_and_the_link_is_spent(client, client_of, owner):
    client_of(owner).post(reverse("accounts:members"), {"email": "Invited@example.org"})
    link = last_link()

    client.post(link, NEWCOMER)

    assert is_signed_in(client)
    assert User.objects.get(email="invited@example.org").organisation == owner.organisation
    assert is_signed_in(sign_in("invited@example.org").client)
    assert client.get(link).status_code == 404


def test_the_link_gives_no_way_into_an_existing_account(client, owner, outsider):
    client.post(join_url(owner, outsider.email), NEWCOMER)

    assert not is_signed_in(client)
    assert User.objects.get(pk=outsider.pk).organisation == outsider.organisation


def test_an_existing_owner_moves_and_its_empty_organisation_goes(client_of, owner, outsider):
    client_of(outsider).post(join_url(owner, outsider.email))

    assert set(Organisation.objects.get().members.all()) == {owner, outsider}


def test_joining_never_leaves_records_without_a_keeper(client_of, owner, outsider, registration):
    response = client_of(owner).post(join_url(outsider, owner.email))

    assert "has records and no other member" in response.text
    assert Registration.objects.visible_to(User.objects.get(pk=owner.pk)).exists()


def test_an_invitation_expires_and_can_be_cancelled(client, client_of, owner):
    url = join_url(owner)
    with time_machine.travel(timezone.now() + timedelta(days=8)):
        assert client.get(url).status_code == 404
    assert client.get(url).status_code == 200

    client_of(owner).post(reverse("accounts:cancel_invitation", args=[Invitation.objects.get().pk]))

    assert client.get(url).status_code == 404


def test_names_stay_text_in_the_mail(owner, mailoutbox):
    owner.organisation.name = "R&D <Air>\nBcc: x@example.org"

    invitation_secret(owner)

    assert "R&D <Air>" in mailoutbox[0].body
    assert mailoutbox[0].subject == "An invitation to the ELT register"


def test_a_removed_member_keeps_no_way_to_the_fleet(client, client_of, owner, registration):
    colleague = add_colleague(owner)
    token, back_door = issue_token(colleague, name="Script"), join_url(colleague)

    client_of(owner).post(reverse("accounts:remove_member", args=[colleague.pk]))

    colleague.refresh_from_db()
    assert not Registration.objects.visible_to(colleague).exists()
    assert not find_token(token)
    assert client.get(back_door).status_code == 404


def test_the_last_member_cannot_leave(client_of, owner):
    url = reverse("accounts:remove_member", args=[owner.pk])

    assert "last member cannot leave" in client_of(owner).post(url, follow=True).text
    assert Organisation.objects.count() == 1
