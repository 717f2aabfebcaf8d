import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts.models import User
from accounts.tokens import find_token, issue_token
from tests.accounts.steps import choose_password, is_signed_in, just_signed_in, last_link, sign_in
from tests.cast import PASSWORD

CLERK = {"name": "New Clerk", "email": "clerk@example.org", "role": "staff"}


@pytest.fixture
def desk(admin):
    return just_signed_in(admin)


def act(desk, user, action):
    return desk.post(reverse("administration:act_on_user", args=[user.pk, action]))


def test_a_new_officer_is_mailed_a_link_and_signs_in(desk, officer):
    answers = CLERK | {"role": "rcc", "centre": officer.centre_id}

    desk.post(reverse("administration:add_user"), answers)

    choose_password(last_link(), PASSWORD)
    assert is_signed_in(sign_in(CLERK["email"]).client)
    assert User.objects.get(email=CLERK["email"]).centre == officer.centre


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"role": "rcc"}, "centre"),
        ({"role": "rcc", "centre": "9" * 30}, "centre"),
        ({"role": "owner"}, "role"),
        ({"email": "ADMIN@example.org"}, "email"),
    ],
)
def test_a_bad_answer_is_named(desk, changes, field):
    response = desk.post(reverse("administration:add_user"), CLERK | changes)

    assert list(response.context["form"].errors) == [field]


def test_a_new_address_and_role_replace_the_old_ones(desk, officer, mailoutbox):
    token = issue_token(officer, name="Desk")

    desk.post(reverse("administration:edit_user", args=[officer.pk]), CLERK)

    changed = User.objects.get(pk=officer.pk)
    assert (changed.role, changed.centre) == ("staff", None)
    assert not find_token(token)
    assert not is_signed_in(sign_in(officer.email).client)
    assert is_signed_in(sign_in(CLERK["email"]).client)
    assert mailoutbox[0].to == [officer.email]


def test_an_owner_cannot_be_made_staff(desk, owner):
    assert desk.post(reverse("administration:edit_user", args=[owner.pk]), CLERK).status_code == 404


def test_reactivating_revives_no_session_or_token(desk, staff, client_of):
    session, token = client_of(staff), issue_token(staff, name="Script")

    act(desk, staff, "deactivate")
    assert not is_signed_in(sign_in(staff.email).client)
    act(desk, staff, "reactivate")

    assert not is_signed_in(session)
    assert not find_token(token)
    choose_password(last_link(), PASSWORD)
    assert is_signed_in(sign_in(staff.email).client)


def test_an_administrator_cannot_deactivate_or_demote_themselves(desk, admin):
    act(desk, admin, "deactivate")
    desk.post(reverse("administration:edit_user", args=[admin.pk]), CLERK)

    admin.refresh_from_db()
    assert (admin.is_active, admin.role, admin.name) == (True, "admin", CLERK["name"])


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ({}, ["admin", "staff", "owner"]),
        ({"q": "CLERK"}, ["staff"]),
        ({"role": "owner"}, ["owner"]),
        ({"q": "\0"}, []),
    ],
)
def test_users_are_searched(desk, staff, owner, query, found):
    page = desk.get(reverse("administration:users"), query).context["page"]

    assert [user.role for user in page] == found


def test_the_list_costs_the_same_at_any_length_and_its_pages_keep_the_search(desk, owner):
    def search():
        with CaptureQueriesContext(connection) as queries:
            return desk.get(reverse("administration:users"), {"role": "owner"}), len(queries)

    _, few = search()
    User.objects.bulk_create(
        User(email=f"{n}@example.org", organisation=owner.organisation) for n in range(60)
    )
    response, many = search()

    assert many == few
    assert "?role=owner&amp;page=2" in response.text
