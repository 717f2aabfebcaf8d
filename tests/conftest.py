"""The cast: an owner, an outsider who owns something else, staff, an officer, an administrator."""

import pytest
from django.db import connection, transaction
from django.test import Client, TransactionTestCase

from accounts.models import RescueCentre, Role, User
from accounts.tokens import issue_token
from registry.clocks import tasks
from registry.records.guards import guards_lifted
from registry.site import public_texts
from registry.site.layout import Layout
from tests import cast


@pytest.fixture(autouse=True, scope="session")
def _flush_past_the_history_guard():
    flush = TransactionTestCase._fixture_teardown

    def flush_unguarded(case):
        with transaction.atomic(), guards_lifted(connection):
            flush(case)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(TransactionTestCase, "_fixture_teardown", flush_unguarded)
        yield


@pytest.fixture(autouse=True)
def _authority_of_its_own(request, monkeypatch):
    """Every page names the authority, and some are tested without a database."""
    monkeypatch.setattr(Layout, "known", None)
    monkeypatch.setattr(Layout, "next_try", 0)
    has_database = {"db", "transactional_db", "live_server"} & {*request.fixturenames}
    if not (has_database or request.node.get_closest_marker("django_db")):
        monkeypatch.setattr("accounts.authority._stored", dict)
        monkeypatch.setattr(public_texts, "wording_in", public_texts.draft_in)


def _user(email, name, role, **fields):
    return User.objects.create_user(email, cast.PASSWORD, name=name, role=role, **fields)


@pytest.fixture
def owner(db):
    return _user("owner@example.org", "Example Owner", Role.OWNER)


@pytest.fixture
def outsider(db):
    return _user("outsider@example.org", "Example Outsider", Role.OWNER)


@pytest.fixture
def staff(db):
    return _user("staff@example.org", "Example Clerk", Role.STAFF)


@pytest.fixture
def officer(db):
    centre, _ = RescueCentre.objects.get_or_create(name="Example RCC")
    return _user("rcc@example.org", "Example Officer", Role.RCC, centre=centre)


@pytest.fixture
def admin(db):
    return _user("admin@example.org", "Example Administrator", Role.ADMIN)


@pytest.fixture
def submission(owner):
    """The owner's pending registration of CS-DZZ's ELT."""
    return cast.file(owner)


@pytest.fixture
def registration(owner, staff):
    """The owner's entered registration of CS-DZZ's ELT."""
    return cast.register(owner, staff)


@pytest.fixture
def client_of():
    """`client_of(user)` is signed in to the site."""

    def signed_in(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def api_of():
    """`api_of(user)` sends that user's token, and JSON bodies."""

    def with_token(user, **options):
        from rest_framework.test import APIClient

        client = APIClient()
        client.default_format = "json"
        client.credentials(HTTP_AUTHORIZATION=f"Bearer {issue_token(user, name='t', **options)}")
        return client

    return with_token


@pytest.fixture
def sweep(db, settings, mailoutbox):
    """Routes mail through the outbox. `sweep()` does what is due, and gives the mail it sent."""
    settings.EMAIL_BACKEND = "registry.clocks.outbox.OutboxBackend"

    def run():
        already = len(mailoutbox)
        tasks.sweep()
        return mailoutbox[already:]

    return run
