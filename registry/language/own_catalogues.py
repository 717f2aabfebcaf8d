"""The translations that come with a profile. Their folder may be read-only, so they are compiled
into the data folder."""

import hashlib
import io
import re
import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.mofile import read_mo
from babel.messages.pofile import PoFileError, read_po, write_po
from django.core.exceptions import ImproperlyConfigured

from registry.language.catalogues import PLB_FOLDER, write_compiled

_PLACE = re.compile(r"%\((\w+)\)")


def compile_own_catalogues(sources: Mapping[str, Sequence[Path]], target: Path) -> None:
    """A mistake stops the start, and not some page in the night."""
    for stale in target.glob("*"):
        if stale.name.removesuffix(PLB_FOLDER) not in sources:
            shutil.rmtree(stale, ignore_errors=True)
    for language, files in sources.items():
        folder = target / language / "LC_MESSAGES"
        stamp = folder / "source.sha256"
        digest = hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
        with suppress(FileNotFoundError):
            if stamp.read_text() == digest:
                continue
        catalogues = [_checked(file, language) for file in files]
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_compiled(catalogues, folder / "django.mo")
        stamp.write_text(digest)


def _checked(file: Path, language: str) -> Catalog:
    try:
        text = file.read_text(encoding="utf-8-sig")
        catalogue = read_po(io.StringIO(text), locale=language, abort_invalid=True)
    except UnicodeDecodeError:
        raise ImproperlyConfigured(f"{file} must be saved as UTF-8.") from None
    except (PoFileError, ValueError) as error:
        raise ImproperlyConfigured(f"{file} is not a valid catalogue: {error}.") from None
    catalogue.charset = "utf-8"
    for message in catalogue:
        if message.id and not message.fuzzy and not _can_be_filled_in(message):
            raise ImproperlyConfigured(
                f"{file}, line {message.lineno}: the translation must keep each %(name)s of the "
                "English as it is, add none, and write a per cent sign as %%."
            )
    return catalogue


def _can_be_filled_in(message: Message) -> bool:
    def forms(value: object) -> list[str]:
        return [str(each) for each in (value if isinstance(value, list | tuple) else [value or ""])]

    places = set(_PLACE.findall(" ".join(forms(message.id))))
    for form in filter(None, forms(message.string)):
        kept = set(_PLACE.findall(form))
        # A singular may say "one" in place of its number.
        if kept - places or (not message.pluralizable and kept != places):
            return False
        if places and "%" in re.sub(r"%%|%\(\w+\)[sd]", "", form):
            return False
    return True


def blank_catalogue(language: str, shipped: Path) -> str:
    """Every text of the registry, from a compiled catalogue: an installed copy has no others."""
    with shipped.open("rb") as file:
        texts = read_mo(file)
    blank = Catalog(
        locale=language,
        project="elt-registry",
        fuzzy=False,
        header_comment="# Fill in each msgstr. An empty one is shown in English.",
    )
    for message in texts:
        if message.id:
            context = message.context
            blank.add(
                tuple(message.id) if message.pluralizable else message.id,
                context=context.decode() if isinstance(context, bytes) else context,
            )
    written = io.BytesIO()
    write_po(written, blank, width=0, no_location=True)
    return written.getvalue().decode()
