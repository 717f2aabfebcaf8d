import pytest
from django.db import OperationalError, connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

MEGABYTE = 1024 * 1024


def test_a_page_allows_nothing_inline_or_from_elsewhere(client):
    response = client.get("/")

    policy = response["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy
    assert "private" in response["Cache-Control"]


def test_static_files_are_served_without_being_collected(client):
    assert b".masthead" in client.get("/static/site.css").getvalue()


def test_an_ordinary_request_writes_nothing(client_of, officer, settings):
    settings.ELT_USER_RATE_LIMIT = 600
    client = client_of(officer)

    with CaptureQueriesContext(connection) as queries:
        assert client.get(reverse("privacy")).status_code == 200

    # The session, the user, the page's text and the authority.
    assert [query["sql"].split()[0] for query in queries] == ["SELECT"] * 4


def test_an_unknown_host_is_refused_with_advice(client):
    response = client.get("/", headers={"Host": "elsewhere.example.org"})

    assert response.status_code == 400
    assert "ELT_BASE_URL" in response.text


def test_a_form_without_its_token_is_refused_with_advice(db):
    response = Client(enforce_csrf_checks=True).post(reverse("account_login"))

    assert response.status_code == 403
    assert "reload the page" in response.text


def test_the_error_page_needs_no_database(client_of, owner):
    client = client_of(owner)
    client.raise_request_exception = False

    def fail(*query):
        raise OperationalError

    with connection.execute_wrapper(fail):
        response = client.get(reverse("accounts:profile"))

    assert response.status_code == 500
    assert "Something went wrong on our side" in response.text


@pytest.mark.parametrize(
    ("signed_in", "content_type", "megabytes"),
    [
        (False, "multipart/form-data; boundary=x", 12),
        (True, "multipart/form-data; boundary=x", 256),
        (True, "application/x-www-form-urlencoded", 8),
    ],
)
def test_an_oversized_request_is_refused_unread(
    client, client_of, owner, signed_in, content_type, megabytes
):
    # The body is one byte long, so reading the length that it claims would fail the test.
    response = (client_of(owner) if signed_in else client).generic(
        "POST", reverse("preferences"), "x", content_type, CONTENT_LENGTH=megabytes * MEGABYTE + 1
    )

    assert response.status_code == 413
    assert f"larger than {megabytes} MB" in response.text


def test_a_huge_number_in_an_address_is_not_found(client_of, admin):
    url = reverse("administration:user", args=[10**30])

    assert "Page not found" in client_of(admin).get(url).text
