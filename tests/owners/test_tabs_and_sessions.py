import pytest
from allauth.account.models import EmailAddress
from django.test import Client
from django.urls import reverse

from registry.records.models import Submission
from registry.site.kept_typing import KEY, MAX_CHARACTERS
from tests import cast
from tests.owners.visit import CONTACT, Visit, licence, up_to


@pytest.mark.parametrize(
    ("page", "typed"),
    [("people", {"contacts_0_phone": "220 000 099"}), ("aircraft", {"licence": licence()})],
)
def test_what_another_tab_changed_is_shown_before_it_is_sent(client, page, typed):
    first = up_to("check", client)
    Visit(client).open(first.url).go_to(page).send(**typed)
    assert "in another tab" in first.send(licence_later="on", remarks="Mine").text
    assert not Submission.objects.exists()
    first.send()
    assert Submission.objects.get().answers["remarks"] == "Mine"


def test_a_page_that_comes_after_the_sending_is_said_to_be_left_out(client):
    first = up_to("check", client)
    second = Visit(client).open(first.url).go_to("people")
    first.send(licence_later="on")
    assert "already been sent" in second.send(contacts_0_name="Outra").text


def sign_in(visit, user):
    EmailAddress.objects.get_or_create(user=user, email=user.email, verified=True, primary=True)
    return visit.send(login=user.email, password=cast.PASSWORD)


def test_typing_outlasts_the_session(client, owner):
    visit = up_to("people", client)
    page = visit.url
    client.session.delete()
    assert "your typing is kept" in visit.send(**CONTACT).text
    sign_in(visit, owner)
    assert "Send it now" in visit.text
    assert "Irmã Fictícia" in visit.send().text
    assert visit.page == "check"
    assert "Send it now" not in visit.open(page).text


def test_another_user_of_the_browser_is_not_shown_it(client, outsider):
    visit = up_to("people", client)
    page = visit.url
    client.session.delete()
    visit.send(**CONTACT)
    client.force_login(outsider)
    assert "Fictícia" not in client.get(page).text


@pytest.mark.parametrize(
    ("route", "sent"),
    [
        ("account_change_password", {"oldpassword": "secret"}),
        ("owners:register", {"remarks": "x" * MAX_CHARACTERS}),
    ],
)
def test_passwords_and_endless_texts_are_not_kept(db, route, sent):
    client = Client()
    assert client.post(reverse(route), sent).status_code == 302
    assert KEY not in client.session


@pytest.mark.parametrize(
    ("origin", "is_offered"),
    [("http://testserver", True), ("https://example.org", False), ("null", False), (None, False)],
)
def test_a_form_with_an_old_token_is_offered_again_if_it_is_ours(owner, origin, is_offered):
    client = Client(enforce_csrf_checks=True, headers={"Origin": origin} if origin else {})
    client.force_login(owner)
    typed = {"aircraft_mark": "CS-DZZ", "csrfmiddlewaretoken": "a" * 64}
    response = client.post(reverse("owners:register"), typed)
    assert (response.status_code, "CS-DZZ" in response.text) == (403, is_offered)
