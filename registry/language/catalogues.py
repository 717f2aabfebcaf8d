"""Compiles the message catalogues with Babel, so that installing needs no gettext."""

import os
from pathlib import Path

from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po


def read_catalogue(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


def compile_catalogues(locale: Path) -> None:
    """Bring each language's `django.mo` up to date with the `.po` files beside it."""
    for folder in locale.glob("*/LC_MESSAGES"):
        sources, target = sorted(folder.glob("*.po")), folder / "django.mo"
        built = target.stat().st_mtime if target.exists() else 0
        if all(source.stat().st_mtime <= built for source in sources):
            continue
        write_compiled([*map(read_catalogue, sources)], target)


def write_compiled(catalogues: list[Catalog], target: Path) -> None:
    # The first one's header gives the language's plural rule.
    merged, *others = catalogues
    for catalogue in others:
        for message in catalogue:
            if message.id:
                merged[message.id] = message
    # Several processes may start at once; none may read half a file.
    partial = target.with_suffix(f".{os.getpid()}.mo")
    with partial.open("wb") as file:
        write_mo(file, merged)
    partial.replace(target)
