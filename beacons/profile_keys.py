"""Reads the tables of a profile's file strictly, so that each mistake is named with its key."""

import re
import tomllib
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Self

MAX_FILE_SIZE = 1024 * 1024
NEEDED: Any = object()
_KINDS = {
    str: "text in quotation marks",
    int: "a whole number, without quotation marks",
    bool: "true or false",
    list: "a list in square brackets",
    dict: "a table",
}


class ProfileError(ValueError):
    """One sentence that names the file and the key."""


class Table:
    """Each reader takes a key and, unless the key is needed, its default."""

    def __init__(self, values: dict[str, Any], file: Path, path: str = "") -> None:
        self.values, self.file, self.path = values, file, path

    @classmethod
    def of_file(cls, file: Path) -> Self:
        try:
            with file.open("rb") as opened:
                content = opened.read(MAX_FILE_SIZE + 1)
            if len(content) > MAX_FILE_SIZE:
                raise ProfileError(f"{file} is over 1 MB, so it cannot be a profile.")
            # Windows PowerShell's `>` writes UTF-16, and Notepad may add a byte order mark.
            is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
            text = content.decode("utf-16" if is_wide else "utf-8-sig")
            return cls(tomllib.loads(text), file)
        except OSError as error:
            raise ProfileError(f"{file} cannot be read: {error.strerror}.") from None
        except UnicodeDecodeError:
            raise ProfileError(f"{file} must be saved as UTF-8.") from None
        except tomllib.TOMLDecodeError as error:
            at = re.search(r"at line (\d+)", str(error))
            lines = text.strip().split("\n")[-1:] if at is None else text.split("\n")
            line = lines[int(at[1]) - 1 if at else 0].strip()[:80]
            raise ProfileError(f"{file} is not valid TOML: {error}, in `{line}`.") from None

    def mistake(self, key: str, problem: str) -> ProfileError:
        return ProfileError(f"{self.file}: `{self.path}{key}` {problem}")

    def only(self, *keys: str) -> Self:
        for key in self.values:
            if key not in keys:
                if guesses := get_close_matches(key, keys, n=1):
                    raise self.mistake(key, f"is not a key here. Did you mean `{guesses[0]}`?")
                raise self.mistake(key, f"is not a key here. These are: {', '.join(keys)}.")
        return self

    def get(self, key: str, kind: type, default: Any = NEEDED) -> Any:
        if key not in self.values:
            if default is NEEDED:
                raise self.mistake(key, "is missing.")
            return default
        return self._of_kind(key, self.values[key], kind)

    def text(self, key: str, default: Any = NEEDED, *, like: str = "", example: str = "") -> Any:
        value = self.get(key, str, default)
        if key in self.values and like and not re.fullmatch(like, value):
            raise self.mistake(key, f'must be written like "{example}", not {value!r}.')
        return value

    def number(self, key: str, default: Any = NEEDED, *, least: int, most: int) -> Any:
        value = self.get(key, int, default)
        if key in self.values and not least <= value <= most:
            raise self.mistake(key, f"must be from {least} to {most}, not {value}.")
        return value

    def several(
        self, key: str, kind: type, default: Any = NEEDED, *, among: Iterable[Any] | None = None
    ) -> tuple[Any, ...]:
        """Empty only if that is the default."""
        values = self.get(key, list, default)
        if not values and default != ():
            raise self.mistake(key, "must not be empty.")
        known = None if among is None else list(among)
        for value in values:
            self._of_kind(key, value, kind, "must hold")
            if known is not None and value not in known:
                choices = ", ".join(map(str, known))
                raise self.mistake(key, f"cannot hold {value!r}. Choose from: {choices}.")
        return tuple(dict.fromkeys(values))

    def table(self, key: str) -> Self:
        return type(self)(self.get(key, dict, {}), self.file, f"{self.path}{key}.")

    def tables(self, key: str, *, short_for: str = "") -> list[Self]:
        """Counted from 1. A text among them stands for a table with the one key `short_for`."""
        entries = (
            {short_for: each} if short_for and isinstance(each, str) else each
            for each in self.get(key, list, [])
        )
        return [
            type(self)(
                self._of_kind(key, each, dict, "must hold"), self.file, f"{self.path}{key}[{n}]."
            )
            for n, each in enumerate(entries, start=1)
        ]

    def _of_kind(self, key: str, value: Any, kind: type, verb: str = "must be") -> Any:
        if type(value) is not kind:
            wanted = _KINDS.get(kind, "a date such as 2008-07-01, without quotation marks")
            raise self.mistake(key, f"{verb} {wanted}, not {str(value)[:60]!r}.")
        if isinstance(value, str) and not value.strip() and verb == "must hold":
            raise self.mistake(key, "must not hold an empty text.")
        return value.strip() if isinstance(value, str) else value
