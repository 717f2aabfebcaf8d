"""The help page, the privacy notice and the accessibility statement, as a reader gets them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext_lazy as _

from accounts.authority import Authority
from registry.language.middleware import default_language
from registry.site.models import PublicText
from registry.site.tags import tel_link
from registry.site.text_drafts import draft
from registry.state import current_state

MAX_LENGTH = 30_000
# What a text can name in braces.
DETAILS = {
    "name": _("Name of the authority"),
    "address": _("Postal address"),
    "email": _("The registry’s e-mail address"),
    "phone": _("The registry’s telephone"),
    "rescue_phone": _("The rescue centre’s telephone"),
    "emergency_number": _("The emergency number"),
    "retention_years": _("Years for which data is kept"),
}
PLACE = re.compile(r"\[\[(?P<blank>[^\[\]]{1,500})\]\]|\{(?P<detail>\w{1,40})\}")


@dataclass(frozen=True)
class Wording:
    language: str
    text: str
    changed_at: datetime | None = None  # None for a draft

    @property
    def blanks(self) -> int:
        return sum(bool(found["blank"]) for found in PLACE.finditer(self.text))


def owed_languages() -> list[str]:
    """Those in which the authority must have its texts."""
    return list(dict.fromkeys([*current_state().languages, default_language(), "en"]))


def wording_in(page: str, language: str) -> Wording:
    if own := PublicText.objects.filter(page=page, language=language).first():
        return Wording(language, own.text, own.changed_at)
    return draft_in(page, language)


def draft_in(page: str, language: str) -> Wording:
    with translation.override(language):
        return Wording(language, draft(page))


def wording_for(page: str, language: str) -> Wording:
    """In a language that is not the State's, its finished text serves better than a blank."""
    wording = wording_in(page, language)
    if wording.changed_at or not wording.blanks or language in owed_languages():
        return wording
    others = (wording_in(page, each) for each in ("en", default_language()))
    return next((other for other in others if other.changed_at), wording)


def unknown_details(text: str) -> list[str]:
    named = (found["detail"] for found in PLACE.finditer(text))
    return [name for name in dict.fromkeys(named) if name and name not in DETAILS]


def as_html(text: str, authority: Authority) -> SafeString:
    """HTML in the text stays text, and so do the details that are filled in."""
    markdown, details = _markdown(), {"details": shown_details(authority)}
    tokens = markdown.parse(text, details)
    for token in tokens:
        if token.tag == "h1":  # The page has its own.
            token.tag = "h2"
    return mark_safe(markdown.renderer.render(tokens, markdown.options, details))


def shown_details(authority: Authority) -> dict[str, str]:
    """As HTML. One that is not set shows as a blank."""
    email = authority.email
    shown = {
        "name": escape(authority.name),
        "address": escape(", ".join(filter(None, authority.address.splitlines()))),
        "email": email and format_html('<a href="mailto:{}">{}</a>', email, email),
        "phone": tel_link(authority.phone),
        "rescue_phone": tel_link(authority.rescue_phone),
        "emergency_number": tel_link(current_state().emergency_number),
        "retention_years": str(settings.ELT_RETENTION_YEARS),
    }
    return {name: value or _blank(str(DETAILS[name])) for name, value in shown.items()}


def _blank(what: str) -> str:
    words = translation.gettext("To be filled in: %(what)s") % {"what": what}
    return format_html('<mark class="blank">[{}]</mark>', words)


def _filled_in(_renderer: Any, tokens: Sequence[Any], at: int, _options: Any, env: Any) -> str:
    text, parts, end = tokens[at].content, list[str](), 0
    for found in PLACE.finditer(text):
        filled = _blank(found["blank"]) if found["blank"] else env["details"].get(found["detail"])
        parts += [escape(text[end : found.start()]), filled or escape(found[0])]
        end = found.end()
    return "".join([*parts, escape(text[end:])])


@cache
def _markdown() -> Any:
    from markdown_it import MarkdownIt  # Slow to import, and only these pages need it.

    # A line break is kept, as in an address. An image would come from another site.
    markdown = MarkdownIt("commonmark", {"html": False, "breaks": True}).disable("image")
    markdown.add_render_rule("text", _filled_in)
    return markdown
