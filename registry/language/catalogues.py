"""Compiles the message catalogues with Babel, so that installing needs no gettext.

Each gets a variant that says PLB for ELT, so no word that a user typed is ever changed.
The build runs this file by itself: it imports nothing of the project.
"""

import os
import re
from pathlib import Path

from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

PLB_VARIANT = "-x-plb"  # a private-use subtag (BCP 47), as in "pt-x-plb"
PLB_FOLDER = "_X-plb"  # as Django spells that in a folder's name
# In the English: a text about some other ELT, about several, the types, or the site.
NOT_THIS_BEACON = re.compile(
    r"PLB|ELTs|ELT ?\(|ELT number|\b(an|another|additional|first|fixed|replaced) ELT"
    r"|ELT is usually|ELT register\b",
    re.IGNORECASE,
)
# "PLB" begins with a consonant, which French minds.
FRENCH = {"de l’": "du ", "à l’": "au ", "l’": "le ", "L’": "Le ", "d’": "de ", "cet ": "ce ",
          "Cet ": "Ce ", "nouvel ": "nouveau "}  # fmt: skip
ELT = re.compile(rf"\b({'|'.join(FRENCH)})?ELT\b")


def read_catalogue(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


def compile_catalogues(locale: Path) -> None:
    """Bring each language's `django.mo` up to date with the `.po` files beside it."""
    folders = sorted({source.parent for source in locale.glob("*/LC_MESSAGES/*.po")})
    english = _plb_twin(locale / "en/LC_MESSAGES/django.mo")
    for folder in folders:
        sources, target = sorted(folder.glob("*.po")), folder / "django.mo"
        if _is_stale(target, sources) or _is_stale(_plb_twin(target), sources):
            write_compiled([*map(read_catalogue, sources)], target)
    # Any whole catalogue lists the English texts.
    whole = sorted(locale.glob("*/LC_MESSAGES/django.po"))[:1]
    if _is_stale(english, whole):
        _write(_in_english(read_catalogue(whole[0])), english)


def _is_stale(target: Path, sources: list[Path]) -> bool:
    built = target.stat().st_mtime if target.exists() else 0
    return any(source.stat().st_mtime > built for source in sources)


def write_compiled(catalogues: list[Catalog], target: Path) -> None:
    # The first one's header gives the language's plural rule.
    merged, *others = catalogues
    for catalogue in others:
        for message in catalogue:
            if message.id:
                merged[message.id] = message
    _write(merged, target)
    # The variant has every text, or Django's own translation of one would outrank ours.
    for message in merged:
        if isinstance(message.id, str) and isinstance(message.string, str) and message.id:
            message.string = _for_a_plb(message.id, message.string)
    _write(merged, _plb_twin(target))


def _in_english(translated: Catalog) -> Catalog:
    english = Catalog(locale="en", fuzzy=False)
    for message in translated:
        text = message.id
        if isinstance(text, str) and (worded := _for_a_plb(text, text)) != text:
            english.add(text, worded, context=message.context)
    return english


def _for_a_plb(english: str, translated: str) -> str:
    if NOT_THIS_BEACON.search(english):
        return translated
    return ELT.sub(lambda found: f"{FRENCH.get(found[1], '')}PLB", translated)


def _plb_twin(compiled: Path) -> Path:
    language = compiled.parents[1]
    return language.with_name(language.name + PLB_FOLDER) / compiled.relative_to(language)


def _write(catalogue: Catalog, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    # Several processes may start at once; none may read half a file.
    partial = target.with_suffix(f".{os.getpid()}.mo")
    with partial.open("wb") as file:
        write_mo(file, catalogue)
    partial.replace(target)
