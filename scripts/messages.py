"""Brings each catalogue in line with the source: `python -m scripts.messages`.

A new text gets an empty entry to fill in, and a text that is gone loses its entry.
"""

import io
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.pofile import write_po
from django.utils.translation.template import templatize

from registry.language.catalogues import read_catalogue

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
    for path in sorted(root.glob("beacons/states/*.toml")):
        carriage = tomllib.loads(path.read_text(encoding="utf-8")).get("carriage", {})
        wordings = (each["wording"] for each in carriage.get("requirements", ()))
        for text in filter(None, [carriage.get("caveat"), *wordings]):
            catalogue.add(text, locations=[(path.relative_to(root).as_posix(), 0)])
    return catalogue


def update(path: Path, source: Catalog) -> int:
    """Gives the number of entries still to translate."""
    catalogue = read_catalogue(path)
    catalogue.update(source, no_fuzzy_matching=True, update_creation_date=False)
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, no_location=True, ignore_obsolete=True)
    return sum(not is_translated(message) for message in catalogue if message.id)


def is_translated(message: Message) -> bool:
    forms = message.string if isinstance(message.string, tuple | list) else [message.string]
    return all(forms) and not message.fuzzy


if __name__ == "__main__":
    found = messages_in_source()
    for po in sorted(ROOT.glob("locale/*/LC_MESSAGES/django.po")):
        print(f"{po.relative_to(ROOT)}: {update(po, found)} to translate")
