"""Where each kind of user can go."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.urls import NoReverseMatch, reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Role

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Menu = dict[str, "StrOrPromise"]

CODING: Menu = {"public:decode": _("Decode a hex ID"), "public:code": _("Code an ELT")}
TOOLS: Menu = {**CODING, "notices:conditions": _("Test a beacon")}
TESTS: Menu = {"notices:list": _("Beacon tests")}
STAFF: Menu = {"staff:queue": _("Queue"), "rescue:desk": _("Look-up"), **TESTS}

# The first entry is the role's start page.
MAIN: dict[str, Menu] = {
    Role.OWNER: {"owners:home": _("Your beacons"), **TESTS, **CODING},
    Role.STAFF: STAFF,
    Role.RCC: {"rescue:desk": _("Rescue desk"), **TESTS},
    Role.ADMIN: {**STAFF, "administration:users": _("Administration")},
}
VISITOR: Menu = {"home": _("Home"), **TOOLS}
ACCOUNT: Menu = {"accounts:profile": _("Account settings"), "accounts:tokens": _("API tokens")}
OWNER_ACCOUNT: Menu = {**ACCOUNT, "accounts:members": _("Members")}
ADMINISTRATION: Menu = {
    "administration:users": _("Users"),
    "administration:centres": _("Rescue centres"),
}
FOOTER: Menu = {**TOOLS, "privacy": _("Privacy")}


@dataclass
class Link:
    url: str
    label: "StrOrPromise"
    current: str = ""  # the value of aria-current


def links(menu: Menu, path: str = "") -> list[Link]:
    """The menu's links, with the one marked that `path` is at or lies deepest under."""
    found = []
    for route, label in menu.items():
        try:
            found.append(Link(reverse(route), label))
        except NoReverseMatch:
            continue
    above = [
        link
        for link in found
        if path == link.url or (link.url != "/" and path.startswith(link.url))
    ]
    if above:
        nearest = max(above, key=lambda link: len(link.url))
        nearest.current = "page" if nearest.url == path else "true"
    return found
