"""The language and time zone in which a request is answered."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import timezone, translation
from django.utils.cache import patch_vary_headers
from django.utils.translation.trans_real import parse_accept_lang_header

from registry.state import current_state, state_zone

API_PREFIX = "/api/"


def default_language() -> str:
    return settings.ELT_DEFAULT_LANGUAGE or current_state().languages[0]


def offered_languages() -> list[tuple[str, str]]:
    """Every language with its own name: the State's first, then English, then the rest."""
    names = dict(settings.LANGUAGES)
    codes = dict.fromkeys([*current_state().languages, "en", *names])
    return [(code, names[code]) for code in codes]


def language_for(request: HttpRequest, *, chosen: str, default: str) -> str:
    header = request.headers.get("Accept-Language", "")
    accepted = [tag.split("-")[0] for tag, weight in parse_accept_lang_header(header) if weight]
    known = dict(settings.LANGUAGES)
    return next((code for code in (chosen, *accepted) if code in known), default)


class LocaleMiddleware:
    """Pages follow the reader's choice, then the browser, then the State, in the State's time.

    The API follows Accept-Language alone, and otherwise answers in English and UTC.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path.startswith(API_PREFIX):
            language, zone = language_for(request, chosen="", default="en"), None
        else:
            chosen = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME)
            chosen = chosen or getattr(request.user, "language", "")
            language = language_for(request, chosen=chosen or "", default=default_language())
            zone = state_zone()
        request.LANGUAGE_CODE = language
        with translation.override(language), timezone.override(zone):
            response = self.get_response(request)
        response.headers.setdefault("Content-Language", language)
        patch_vary_headers(response, ["Accept-Language"])
        return response
