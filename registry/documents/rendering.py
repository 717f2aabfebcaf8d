"""Turns a template that extends `documents/base.html` into a PDF, or into a page to print."""

import mimetypes
import threading
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.http import HttpResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from PIL import ImageFile

from accounts.authority import current_authority, current_logo
from registry.language import reader_language
from registry.state import current_state

PACKAGES = "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
# Templates give their assets' addresses as a browser needs them. These resolve against this.
ORIGIN = "file://"
# The fonts are loaded once and shared, and Pango's font map is not safe between threads.
_one_at_a_time = threading.Lock()


class PdfUnavailable(Exception):
    def __init__(self) -> None:
        message = gettext(
            "PDF files cannot be made, because Pango is not installed on the server. On Debian or "
            "Ubuntu, install these packages: %(packages)s. On macOS, install pango with Homebrew."
        )
        super().__init__(message % {"packages": PACKAGES})


def document_languages() -> list[str]:
    """The State's two, then the reader's. Of a State's own languages, the reader's comes first."""
    reader = reader_language()
    state = current_state()
    first = [reader] if reader in state.languages else []
    return list(dict.fromkeys([*first, *state.form_languages, reader]))


def render_html(template: str, context: Mapping[str, Any]) -> str:
    authority = current_authority()
    letterhead = {
        "languages": document_languages(),
        "authority": authority.name,
        "authority_address": authority.address.splitlines(),
        "logo_url": authority.logo_url,
        "rescue_phone": authority.rescue_phone,
        "registry_contacts": [each for each in (authority.phone, authority.email) if each],
        "specimen": settings.ELT_DEMO,
        "regulation": current_state().registration_basis or current_state().regulation,
        "change_deadline": current_state().change_deadline,
    }
    return render_to_string(template, letterhead | dict(context))


def render_pdf(template: str, context: Mapping[str, Any]) -> bytes:
    """Raises `PdfUnavailable` on a server without Pango."""
    return _draw(render_html(template, context))


def _draw(html: str) -> bytes:
    with _one_at_a_time:
        weasyprint, fetcher, fonts = _engine()
        page = weasyprint.HTML(string=html, base_url=f"{ORIGIN}/", url_fetcher=fetcher)
        return bytes(page.write_pdf(font_config=fonts))


_draw_once = lru_cache(maxsize=8)(_draw)


def document_response(
    template: str, context: Mapping[str, Any], filename: str, *, is_public: bool = False
) -> HttpResponse:
    """The PDF, or else the same page to print from the browser.

    Anybody can ask for a public document, so it is drawn only once for each language.
    """
    headers = {"Cache-Control": "private, no-store"}
    try:
        pdf = (_draw_once if is_public else _draw)(render_html(template, context))
    except PdfUnavailable as fault:
        page = render_html(template, {**context, "pdf_fault": str(fault)})
        return HttpResponse(page, headers=headers)
    headers["Content-Disposition"] = content_disposition_header(False, filename) or ""
    return HttpResponse(pdf, "application/pdf", headers=headers)


def own_asset(url: str) -> Path:
    """The file behind an address, if it is one of our static files."""
    prefix = f"{ORIGIN}{settings.STATIC_URL}"
    if url.startswith(prefix) and (found := finders.find(url.removeprefix(prefix))):
        return Path(found)
    raise ValueError("A document may use only the registry's own assets.")


def _asset(url: str) -> tuple[bytes, str]:
    if url.partition("?")[0] == ORIGIN + reverse("documents:logo") and (logo := current_logo()):
        return logo
    path = own_asset(url)
    return path.read_bytes(), mimetypes.guess_type(path)[0] or "application/octet-stream"


@cache
def _engine() -> tuple[Any, Any, Any]:
    try:
        # It takes most of a second to import, and fails without Pango.
        import weasyprint
        from weasyprint.text.fonts import FontConfiguration
        from weasyprint.urls import URLFetcher, URLFetcherResponse
    except OSError as fault:
        raise PdfUnavailable from fault
    # WeasyPrint has turned this on for the whole process, so a broken upload would pass as whole.
    ImageFile.LOAD_TRUNCATED_IMAGES = False

    class OwnAssets(URLFetcher):
        def fetch(self, url: str, headers: object = None) -> Any:
            content, content_type = _asset(url)
            return URLFetcherResponse(url, content, {"Content-Type": content_type})

    return weasyprint, OwnAssets(), FontConfiguration()
