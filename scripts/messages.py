"""Finds every translatable message in the source and the templates."""

import io
import re
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ("accounts", "beacons", "registry", "templates")
KEYWORDS = DEFAULT_KEYWORDS | {
    "Text": None,
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}


def sources(root: Path) -> Iterator[Path]:
    for folder in FOLDERS:
        for path in sorted((root / folder).rglob("*")):
            if path.suffix in {".py", ".html", ".txt", ".svg"} and "migrations" not in path.parts:
                yield path


def messages_in_source(root: Path = ROOT) -> Catalog:
    catalogue = Catalog()
    for path in sources(root):
        code = path.read_text(encoding="utf-8")
        if path.suffix != ".py":
            # Babel reads Python tokens, and a template's indentation is not Python's.
            code = re.sub(r"(?m)^[ \t]+", "", templatize(code)).replace(" u'", " '")
        for _line, message, _comments, context in extract(
            "python", io.BytesIO(code.encode()), KEYWORDS
        ):
            place = (path.relative_to(root).as_posix(), 0)
            catalogue.add(message, locations=[place], context=context)
    return catalogue
