"""What `base.html` needs to know, worked out only when a page asks for it."""

from functools import cached_property
from time import monotonic
from typing import ClassVar

from django.conf import settings
from django.db import Error
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import pgettext_lazy

from accounts.authority import Authority, current_authority, default_authority
from accounts.models import Role
from accounts.second_factor import lacks_second_factor
from registry.language import reader_language
from registry.language.middleware import offered_languages
from registry.site import menus
from registry.state import current_state

SECONDS_BETWEEN_TRIES = 10
THEME_COOKIE = "theme"
THEMES = {
    "auto": pgettext_lazy("theme", "Automatic"),
    "light": pgettext_lazy("theme", "Light"),
    "dark": pgettext_lazy("theme", "Dark"),
}


class Layout:
    themes = THEMES

    # The last that this process read, for a page that must show while the database does not.
    known: ClassVar[Authority | None] = None
    next_try: ClassVar[float] = 0

    def __init__(self, request: HttpRequest, *, use_database: bool = True) -> None:
        self.request = request
        self.demo = settings.ELT_DEMO
        self.has_provider = bool(settings.ELT_OIDC_ISSUER)
        self.use_database = use_database

    @cached_property
    def details(self) -> Authority:
        if self.use_database and monotonic() >= Layout.next_try:
            try:
                Layout.known = current_authority()
            except Error:
                Layout.next_try = monotonic() + SECONDS_BETWEEN_TRIES
        return Layout.known or default_authority()

    def authority(self) -> str:
        return self.details.shown_name

    def emergency_number(self) -> str:
        return current_state().emergency_number

    def theme(self) -> str:
        chosen = self.request.COOKIES.get(THEME_COOKIE, "")
        return chosen if chosen in THEMES else "auto"

    def languages(self) -> list[tuple[str, str]]:
        return offered_languages()

    def language(self) -> str:
        return reader_language()

    def language_name(self) -> str:
        return dict(settings.LANGUAGES)[self.language()]

    @property
    def role(self) -> str:
        # A request refused early, for its host or size, has no user.
        return getattr(getattr(self.request, "user", None), "role", "")

    @cached_property
    def menu(self) -> list[menus.Link]:
        if self.must_enrol():
            return []
        path = self.request.path
        # The access log is one of the administrator's tabs, but lies under the rescue desk.
        if path == reverse("rescue:access_log"):
            path = reverse("administration:centres")
        return menus.links(menus.MAIN.get(self.role, menus.VISITOR), path)

    def must_enrol(self) -> bool:
        return bool(self.role) and lacks_second_factor(self.request)

    def account_menu(self) -> list[menus.Link]:
        menu = menus.OWNER_ACCOUNT if self.role == Role.OWNER else menus.ACCOUNT
        return menus.links(menu, self.request.path)

    def administration_menu(self) -> list[menus.Link]:
        return menus.links(menus.ADMINISTRATION, self.request.path)

    def tools(self) -> list[menus.Link]:
        return menus.links(menus.TOOLS)

    def footer(self) -> list[menus.Link]:
        is_staff = self.role in (Role.STAFF, Role.ADMIN)
        return menus.links(menus.STAFF_FOOTER if is_staff else menus.FOOTER)


def layout(request: HttpRequest, *, use_database: bool = True) -> dict[str, Layout]:
    return {"layout": Layout(request, use_database=use_database)}
