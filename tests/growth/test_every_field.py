"""Far too long a text, in any field of any page or call, is refused or cut before it is worked on.

The fields are found in the pages themselves and in the API's schema, for each route of the access
tables. So a new one is tested without being listed here.
"""

import json
import re
from copy import deepcopy
from functools import cache
from html.parser import HTMLParser
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.db import transaction
from django.urls import resolve

from registry.api.reference import openapi_schema
from tests.access.routes import ROLES, all_routes, client_for, is_api
from tests.growth.work import Runaway, mixed, normalised_by, steps

pytestmark = pytest.mark.sqlite_only  # The database plays no part.

IN_AN_ADDRESS, IN_A_BODY, OVER_A_PASTE = 5_000, 100_000, 1_100_000
AT_ONCE = 30  # fields of one form, which all have their turn whatever the others hold

_tried = set()


class Forms(HTMLParser):
    """Each form's method and action, the values that it would send, and its fields' names."""

    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.found.append((given.get("method", "get").lower(), given.get("action"), {}, {}))
        elif tag in ("input", "textarea", "select") and self.found and given.get("name"):
            *_, values, names = self.found[-1]
            if given.get("type") not in ("file", "checkbox", "radio") or "checked" in given:
                values[given["name"]] = given.get("value") or ""
            if given.get("type") != "file" and given["name"] != "csrfmiddlewaretoken":
                names[given["name"]] = None


def page_requests(route, client, url, body):
    """Method, path, ordinary values and the fields to fill."""
    path, query = urlsplit(url).path, dict(parse_qsl(urlsplit(url).query))
    yield "get", path, query, list(query)
    page = client.get(url) if route.get else None
    if page and page.status_code == 200 and page["Content-Type"].startswith("text/html"):
        for method, action, values, names in Forms(page.text).found:
            target = urlsplit(action or "").path or path
            yield method, target, values | (body if target == path else {}), list(names)
    yield "post", path, body, [name for name, value in body.items() if isinstance(value, str)]


@cache
def operations():
    schema = openapi_schema()
    patterns = {re.sub(r"\{\w+\}", "[^/]+", path): each for path, each in schema["paths"].items()}
    return schema["components"]["schemas"], patterns


def leaves(schema, path=()):
    """Where a body can hold a value, with 0 for a list's first entry."""
    if "$ref" in schema:
        yield from leaves(operations()[0][schema["$ref"].rpartition("/")[2]], path)
    elif parts := schema.get("allOf") or schema.get("oneOf"):
        for part in parts:
            yield from leaves(part, path)
    elif "properties" in schema:
        for name, inner in schema["properties"].items():
            yield from leaves(inner, (*path, name))
    elif "items" in schema:
        yield from leaves(schema["items"], (*path, 0))
    elif path:
        yield path


def api_requests(url, body):
    path, query = urlsplit(url).path, dict(parse_qsl(urlsplit(url).query))
    for pattern, methods in operations()[1].items():
        for method, operation in methods.items() if re.fullmatch(pattern, path) else ():
            if method == "get":
                asked = operation.get("parameters", [])
                yield method, path, query, [each["name"] for each in asked if each["in"] == "query"]
            elif (
                sent := operation.get("requestBody", {}).get("content", {}).get("application/json")
            ):
                yield method, path, body, list(leaves(sent["schema"]))


def with_value(values, field, text):
    if not field:
        return text
    first, *rest = field if isinstance(field, tuple) else (field,)
    if first == 0:
        return [with_value(values[0] if values else None, tuple(rest), text)]
    values = values if isinstance(values, dict) else {}
    return values | {first: with_value(values.get(first), tuple(rest), text)}


def is_worked_on(client, method, path, values, fields, length):
    cookies, text = deepcopy(client.cookies), mixed(length)
    for field in fields:
        values = with_value(values, field, text)
    as_json = is_api(path) and method != "get"
    arguments = (json.dumps(values), "application/json") if as_json else (values,)

    def send():
        assert getattr(client, method)(path, *arguments).status_code < 500

    with transaction.atomic():
        try:
            return any(len(piece) > length / 3 for piece in normalised_by(send))
        except Runaway:
            return True
        finally:
            transaction.set_rollback(True)
            client.cookies = cookies


def may_have_fields(route):
    """A document has none, nor has a page that only shows one record. Both are slow to make."""
    if route.name.startswith("documents:"):
        return False
    is_list = not route.args or route.name in ("owners:home", "owners:submissions")
    return route.post or route.put or route.patch or route.query or is_list


def is_new(method, path, field):
    """The second contact's fields are the first one's, and every page has the site's own form."""
    key = (resolve(path).view_name, method, re.sub(r"\d+", "", str(field)))
    return key not in _tried and not _tried.add(key)


@pytest.mark.parametrize("route", list(filter(may_have_fields, all_routes())), ids=str)
def test_no_field_is_worked_on_before_its_length_is_checked(route, request, db):
    allowed = route.post or route.put or route.patch or route.get
    role = next((role for role in ROLES if role in allowed), "visitor")
    user = None if role == "visitor" else request.getfixturevalue(role)
    url, body = route.url(request), route.body(request)
    client, faults = client_for(user, url), []
    found = api_requests(url, body) if is_api(url) else page_requests(route, client, url, body)

    for method, path, values, named in list(found):
        fields = [field for field in named if is_new(method, path, field)]
        together = 1 if method == "get" else AT_ONCE  # One bad filter stops the others.
        for start in range(0, len(fields), together):
            some, sent = fields[start : start + together], (client, method, path, values)
            if method == "get":
                faults += some if is_worked_on(*sent, some, IN_AN_ADDRESS) else []
            elif is_worked_on(*sent, some, IN_A_BODY):  # as a paste or a read-out may be
                faults += [one for one in some if is_worked_on(*sent, [one], OVER_A_PASTE)]
    assert not faults


def test_fields_are_found_in_pages_and_in_the_schema(client, db):
    (*_, names), *_others = [
        f for f in Forms(client.get("/account/sign-up/").text).found if "email" in f[3]
    ]
    assert {"name", "password1"} <= set(names)
    fields = [field for *_, fields in api_requests("/api/v1/submissions/", {}) for field in fields]
    assert {("remarks",), ("contacts", 0, "phone"), ("aircraft", "mark"), "status"} <= set(fields)


def test_the_api_does_not_read_a_text_that_it_has_found_too_long(submission, staff, api_of):
    api, path = api_of(staff), f"/api/v1/submissions/{submission.reference}/approve/"

    def refuse():
        (finding,) = api.post(path, {"note": "a" * IN_A_BODY}).json()["findings"]
        assert finding["field"] == "note" and "4000 characters" in finding["message"]

    refuse()
    assert steps(refuse) < IN_A_BODY / 4
