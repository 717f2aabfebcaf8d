import pytest
from allauth.mfa.models import Authenticator
from django.urls import reverse

from tests.accounts.steps import (
    choose_password,
    code_from,
    enrol,
    is_signed_in,
    just_signed_in,
    last_link,
    sign_in,
)


@pytest.fixture(autouse=True)
def required(settings):
    settings.ELT_SECOND_FACTOR_REQUIRED = True


def give_code(user, code):
    client = sign_in(user.email).client
    client.post(reverse("mfa_authenticate"), {"code": code})
    return client


@pytest.mark.parametrize("role", ["staff", "officer", "admin"])
def test_a_password_alone_leads_only_to_enrolment(role, request):
    response = sign_in(request.getfixturevalue(role).email)

    assert response.request["PATH_INFO"] == reverse("mfa_index")
    assert "to continue" in response.text
    token = response.client.post(reverse("accounts:new_token"), {"name": "x", "days": 0})
    assert token["Location"] == reverse("mfa_index")


def test_an_owner_needs_none(owner):
    assert is_signed_in(sign_in(owner.email).client)


def test_the_demo_needs_none(staff, settings):
    settings.ELT_DEMO = True

    assert is_signed_in(sign_in(staff.email).client)


@pytest.mark.django_db(transaction=True)  # allauth announces the new factor on commit
def test_enrolling_an_app_shows_recovery_codes_and_opens_the_site(staff):
    client, url = sign_in(staff.email).client, reverse("mfa_activate_totp")
    secret = client.get(url).context["form"].secret

    response = client.post(url, {"code": code_from(secret)}, follow=True)

    assert len(response.context["unused_codes"]) == 10
    assert is_signed_in(client)


def test_a_code_works_once_and_may_be_typed_in_groups(staff):
    code = code_from(enrol(staff))

    assert not is_signed_in(sign_in(staff.email).client)
    assert not is_signed_in(give_code(staff, "0"))
    assert is_signed_in(give_code(staff, f"{code[:3]} {code[3:]}"))
    assert not is_signed_in(give_code(staff, code))


def test_a_recovery_code_works_once(staff):
    enrol(staff)
    code = Authenticator.objects.get(type="recovery_codes").wrap().get_unused_codes()[0]

    assert is_signed_in(give_code(staff, code))
    assert not is_signed_in(give_code(staff, code))


def test_a_session_from_before_enrolment_gains_nothing_by_it(staff):
    early = sign_in(staff.email).client
    enrol(staff)

    response = early.get(reverse("mfa_view_recovery_codes"))

    assert response["Location"].startswith(reverse("account_login"))


def test_a_password_reset_does_not_get_round_it(client, staff):
    enrol(staff)
    client.post(reverse("account_reset_password"), {"email": staff.email})

    choose_password(last_link(), "three unrelated words", client)

    assert not is_signed_in(client)
    assert not is_signed_in(sign_in(staff.email, "three unrelated words").client)


def test_removing_the_last_factor_closes_the_site_again(staff):
    client = give_code(staff, code_from(enrol(staff)))

    client.post(reverse("mfa_deactivate_totp"))

    assert client.get(reverse("accounts:profile"))["Location"] == reverse("mfa_index")


def test_an_administrator_resets_a_lost_factor(staff, admin, settings):
    lost_device = give_code(staff, code_from(enrol(staff)))
    settings.ELT_SECOND_FACTOR_REQUIRED = False

    url = reverse("administration:act_on_user", args=[staff.pk, "reset-second-factor"])
    just_signed_in(admin).post(url)

    assert not is_signed_in(lost_device)
    assert not is_signed_in(sign_in(staff.email).client)
    settings.ELT_SECOND_FACTOR_REQUIRED = True
    choose_password(last_link(), "three unrelated words")
    assert "to continue" in sign_in(staff.email, "three unrelated words").text
