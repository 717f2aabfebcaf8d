"""Where each kind of user can go."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import Role

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Menu = dict[str, "StrOrPromise"]

TOOLS: Menu = {
    "public:decode": _("Decode a hex ID"),
    "public:code": _("Code an ELT"),
    "notices:conditions": _("Test a beacon"),
}
STAFF: Menu = {
    "staff:queue": _("Queue"),
    "staff:register": pgettext_lazy("noun", "Register"),
    "staff:aircraft_list": pgettext_lazy("plural", "Aircraft"),
    "rescue:desk": _("Look-up"),
    "notices:list": _("Beacon tests"),
    "exchange:imports": _("Import and export"),
    "staff:dashboard": _("Dashboard"),
    "rescue:statistics": _("Statistics"),
}
# The first entry is the role's start page.
MAIN: dict[str, Menu] = {
    Role.OWNER: {
        "owners:home": _("Your beacons"),
        "owners:register": _("Register an ELT"),
        "owners:submissions": _("Submissions"),
        "owners:aircraft_list": pgettext_lazy("plural", "Aircraft"),
        "notices:list": _("Beacon tests"),
    },
    Role.STAFF: STAFF,
    Role.RCC: {
        "rescue:desk": _("Rescue desk"),
        "rescue:incidents": _("Incidents"),
        "notices:list": _("Beacon tests"),
        "rescue:statistics": _("Statistics"),
        "rescue:standby": _("Stand-by copy"),
    },
    Role.ADMIN: STAFF | {"administration:users": _("Administration")},
}
VISITOR: Menu = {"home": _("Home"), **TOOLS, "help": _("Help")}

ACCOUNT: Menu = {"accounts:profile": _("Account settings"), "accounts:tokens": _("API tokens")}
OWNER_ACCOUNT: Menu = ACCOUNT | {
    "accounts:members": _("Members"),
    "owners:owners": _("Owners in this account"),
    "owners:data": _("Download your data"),
}
ADMINISTRATION: Menu = {
    "administration:users": _("Users"),
    "administration:centres": _("Rescue centres"),
    "administration:authority": _("The authority"),
    "administration:texts": _("Public texts"),
    "administration:readiness": _("Ready for service?"),
    "rescue:access_log": _("Access log"),
    "administration:account_log": _("Account log"),
}
FOOTER: Menu = TOOLS | {
    "documents:blank_form": _("Blank form (PDF)"),
    "api:docs": "API",
    "help": _("Help"),
    "privacy": _("Privacy"),
    "accessibility": _("Accessibility"),
}
STAFF_FOOTER: Menu = FOOTER | {"operations:status": _("System status")}


@dataclass
class Link:
    url: str
    label: "StrOrPromise"
    current: str = ""  # the value of aria-current


def links(menu: Menu, path: str = "") -> list[Link]:
    """The menu's links, with the one marked that `path` is at or lies deepest under."""
    found = [Link(reverse(route), label) for route, label in menu.items()]
    above = [
        link
        for link in found
        if path == link.url or (link.url != "/" and path.startswith(link.url))
    ]
    if above:
        nearest = max(above, key=lambda link: len(link.url))
        nearest.current = "page" if nearest.url == path else "true"
    return found
