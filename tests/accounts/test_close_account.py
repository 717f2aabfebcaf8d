from allauth.account.models import EmailAddress
from django.urls import reverse

from accounts.models import Organisation, User
from accounts.tokens import find_token, issue_token
from tests import cast
from tests.accounts.steps import add_colleague, is_signed_in, just_signed_in, sign_in


def test_nothing_in_a_closed_account_names_its_owner(owner):
    client, token = just_signed_in(owner), issue_token(owner, name="Script")

    client.post(reverse("close_account"))

    left = str([list(model.objects.values()) for model in (User, Organisation, EmailAddress)])
    assert owner.email not in left
    assert owner.name not in left
    assert not is_signed_in(client)
    assert not is_signed_in(sign_in(owner.email).client)
    assert not find_token(token)


def test_the_last_member_is_told_that_its_beacons_stay_and_they_do(owner, registration):
    client = just_signed_in(owner)
    assert "1 beacon stays registered" in client.get(reverse("close_account")).text

    client.post(reverse("close_account"))

    after = cast.fresh(registration)
    assert after.snapshot() == registration.snapshot()
    assert after.status == "active"
    assert str(after.events.first().submission.filed_by) == "Closed account"


def test_colleagues_keep_their_organisation(owner):
    colleague = add_colleague(owner)

    just_signed_in(colleague).post(reverse("close_account"))

    assert Organisation.objects.get().name == owner.organisation.name


def test_an_unattended_screen_cannot_close_it(owner, client_of):
    response = client_of(owner).post(reverse("close_account"))

    assert response["Location"].startswith(reverse("account_reauthenticate"))
    assert User.objects.get().is_active


def test_unsent_drafts_go_with_it(owner):
    owner.drafts.create()

    just_signed_in(owner).post(reverse("close_account"))

    assert not owner.drafts.exists()
