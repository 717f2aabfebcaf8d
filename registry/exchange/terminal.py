"""What the two commands share."""

from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

from django.core.management import CommandError

from registry.exchange.sheets.writing import CONTENT_TYPES


def format_of(path: Path) -> str:
    file_format = path.suffix.lower().removeprefix(".")
    if file_format not in CONTENT_TYPES:
        raise CommandError(f"Cannot tell how to write {path}: end its name in .csv or .xlsx.")
    return file_format


def save(path: Path, pieces: Iterable[bytes]) -> None:
    """The file appears whole or not at all, and only its owner can read its personal data."""
    try:
        with TemporaryDirectory(dir=path.parent, prefix=".export-") as folder:
            draft = Path(folder, "draft")
            draft.touch(mode=0o600)
            with draft.open("wb") as file:
                file.writelines(pieces)
            draft.replace(path)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from None
