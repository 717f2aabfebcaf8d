from datetime import UTC, datetime

import pytest
import time_machine
from django.core.cache import caches
from django.urls import reverse

from accounts.throttling import client_address


@pytest.fixture(autouse=True)
def clock(settings):
    settings.ELT_PUBLIC_RATE_LIMIT, settings.ELT_USER_RATE_LIMIT = 2, 3
    caches["counters"].clear()
    with time_machine.travel(datetime(2030, 1, 1, 12, 0, 15, tzinfo=UTC), tick=False) as clock:
        yield clock


def visit(client, **options):
    return client.get(reverse("privacy"), **options)


def test_a_visitor_past_the_limit_is_told_how_long_to_wait(client, clock):
    responses = [visit(client) for _ in range(3)]

    assert [response.status_code for response in responses] == [200, 200, 429]
    assert responses[-1]["Retry-After"] == "45"
    assert visit(client, REMOTE_ADDR="192.0.2.9").status_code == 200
    clock.shift(45)
    assert visit(client).status_code == 200


@pytest.mark.parametrize(("role", "last"), [("owner", 429), ("staff", 429), ("officer", 200)])
def test_a_user_has_a_limit_of_their_own_and_an_officer_none(role, last, client_of, request):
    client = client_of(request.getfixturevalue(role))

    assert [visit(client).status_code for _ in range(4)] == [200, 200, 200, last]


@pytest.mark.parametrize(
    ("path", "token", "refusal"),
    [
        ("/no-such-page/", "", 404),
        ("/api/v1/no-such-route/", "", 404),
        ("/api/v1/lookup/", "", 401),
        ("/api/v1/decode/", "Bearer elt_guessed", 401),
    ],
)
def test_refused_calls_count_too(client, db, path, token, refusal):
    responses = [client.get(path, headers={"Authorization": token}) for _ in range(3)]

    assert [response.status_code for response in responses] == [refusal, refusal, 429]
    assert responses[-1]["Retry-After"] == "45"
    assert visit(client).status_code == 429


def test_a_refused_call_counts_against_its_token_and_never_stops_an_officer(api_of, owner, officer):
    def statuses(api, path):
        return [api.get(f"/api/v1/{path}").status_code for _ in range(4)]

    assert statuses(api_of(owner), "lookup/?q=CS-DZZ") == [403, 403, 403, 429]
    stranger, desk = api_of(owner), api_of(officer)
    stranger.credentials()
    assert statuses(stranger, "lookup/?q=CS-DZZ") == [401, 401, 429, 429]
    assert statuses(desk, "no-such-route/") == [404] * 4
    assert statuses(desk, "lookup/?q=CS-DZZ") == [200] * 4


def test_visitors_behind_one_proxy_are_counted_apart(client, settings):
    settings.ELT_TRUSTED_PROXIES = 1

    def status(forwarded):
        return visit(client, headers={"X-Forwarded-For": forwarded}).status_code

    assert [status(f"10.0.0.{n}, 192.0.2.1") for n in range(3)] == [200, 200, 429]
    assert status("192.0.2.2") == 200


def test_one_ipv6_network_is_one_visitor(client):
    statuses = [visit(client, REMOTE_ADDR=f"2001:db8::{n}").status_code for n in (1, 2, 3)]

    assert statuses == [200, 200, 429]


@pytest.mark.parametrize(
    ("proxies", "forwarded", "expected"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "203.0.113.5, 192.0.2.1", "192.0.2.1"),
        (2, "203.0.113.5, 192.0.2.1, 10.0.0.1", "192.0.2.1"),
        (2, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1:4711", "192.0.2.1"),
        (1, "[2001:db8::1]:4711", "2001:db8::1"),
        (1, "2001:db8::1", "2001:db8::1"),
        (1, "unknown", "127.0.0.1"),
        (1, "", "127.0.0.1"),
    ],
)
def test_only_our_own_proxies_are_believed(proxies, forwarded, expected, rf, settings):
    settings.ELT_TRUSTED_PROXIES = proxies

    assert client_address(rf.get("/", headers={"X-Forwarded-For": forwarded})) == expected
