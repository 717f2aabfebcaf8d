import json
from collections import Counter
from copy import deepcopy

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from tests.access.routes import ROLES, all_routes, client_for, is_api

METHODS = ("get", "post", "put", "patch", "delete")


def route_names(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            namespace = f"{pattern.namespace}:" if pattern.namespace else ""
            yield from route_names(pattern.url_patterns, prefix + namespace)
        else:
            yield prefix + (pattern.name or f"(unnamed: {pattern.pattern})")


def test_every_route_has_an_entry():
    listed = Counter(route.name for route in all_routes())
    # Counted, since two patterns can share a name.
    missing = Counter(route_names(get_resolver().url_patterns)) - listed
    assert not missing, f"Add to a table in tests/access: {', '.join(sorted(missing))}"


def call(client, method, url, body):
    """Each call finds the register and the session as the table set them up."""
    cookies = deepcopy(client.cookies)
    with transaction.atomic():
        send = getattr(client, method)
        if method == "get":
            response = send(url)
        elif method == "post" and not is_api(url):
            response = send(url, body)
        else:
            response = send(url, json.dumps(body), "application/json")
        transaction.set_rollback(True)
    client.cookies = cookies
    return response


def is_refusal(response):
    if response.status_code == 302:
        return response["Location"].startswith(reverse("account_login") + "?next=/")
    return response.status_code in (401, 403, 404, 405)


@pytest.mark.parametrize("route", all_routes(), ids=str)
def test_route_lets_in_its_roles_and_no_others(route, request, db):
    users = {role: None if role == "visitor" else request.getfixturevalue(role) for role in ROLES}
    url, body = route.url(request), route.body(request)

    faults = []
    for role, user in users.items():
        client, shown = client_for(user, url), None
        for method in METHODS:
            allowed = role in getattr(route, method)
            # A page tells methods apart only as POST and the rest; the API knows all five.
            if not is_api(url) and method not in ("get", "post") and not getattr(route, method):
                continue
            response = call(client, method, url, body)
            status, refused = response.status_code, is_refusal(response)
            if method == "get" and allowed:
                shown = status
            # A page that takes no POST from anyone may just show itself.
            harmless = not is_api(url) and not getattr(route, method) and status == shown
            if status >= 500 or (refused if allowed else not refused and not harmless):
                expected = "let in" if allowed else "refused"
                faults.append(f"{method.upper()} by {role}: {status}, but should be {expected}")
    assert not faults, f"{url}\n" + "\n".join(faults)
