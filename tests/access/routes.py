"""The words that the tables are written in."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from django.test import Client
from django.urls import reverse

from accounts.tokens import issue_token
from tests.accounts.steps import just_signed_in

# Apart from the visitor, these are the fixtures of the cast.
ROLES = ("visitor", "owner", "outsider", "staff", "officer", "admin")

VISITOR = frozenset({"visitor"})
HOLDER = frozenset({"owner"})  # the owner whose record the route names, and no other
OWNERS = frozenset({"owner", "outsider"})
STAFF = frozenset({"staff", "admin"})
RCC = frozenset({"officer"})
ADMIN = frozenset({"admin"})
SIGNED_IN = OWNERS | STAFF | RCC
ANYONE = SIGNED_IN | VISITOR
NOBODY = frozenset()


@dataclass(frozen=True)
class Route:
    """A route, and for each method the roles that it lets in.

    `args`, `query` and `data` are values, or functions whose parameters are fixtures.
    """

    name: str
    get: frozenset = NOBODY
    post: frozenset = NOBODY
    put: frozenset = NOBODY
    patch: frozenset = NOBODY
    delete: frozenset = NOBODY
    args: Callable | list | tuple = ()
    query: Callable | dict | None = None
    data: Callable | dict | None = None

    def __str__(self):
        return self.name

    def url(self, request):
        args, query = _value(self.args, request), _value(self.query, request)
        return reverse(self.name, args=args, query=query)

    def body(self, request):
        return _value(self.data, request) or {}


def _value(given, request):
    if not callable(given):
        return given
    return given(*map(request.getfixturevalue, inspect.signature(given).parameters))


def all_routes():
    tables = sorted(Path(__file__).parent.glob("table_*.py"))
    return [route for path in tables for route in import_module(f"tests.access.{path.stem}").ROUTES]


def is_api(url):
    return url.startswith("/api/")


def client_for(user, url):
    """Pages are visited with a session, and the API with a token."""
    if user and is_api(url):
        return Client(headers={"Authorization": f"Bearer {issue_token(user, name='access')}"})
    return just_signed_in(user) if user else Client()
