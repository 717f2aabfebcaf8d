"""Sentences that are worded here and translated by whoever shows them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self


@dataclass(frozen=True, slots=True)
class Country:
    """A country inside a sentence, so that the reader gets its name in their own language."""

    code: str  # ISO 3166-1 alpha-2; empty for ICAO's own address blocks
    name: str

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True, slots=True, init=False)
class Text:
    """An English template with `%(name)s` places, and their values.

    The template must be a literal: the catalogues are extracted from `Text(...)` calls.
    """

    template: str
    values: tuple[tuple[str, "str | int | float | Text | Country"], ...]

    def __init__(self, template: str, /, **values: "str | int | float | Text | Country") -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", tuple(values.items()))

    def __str__(self) -> str:
        return self.render()

    def render(
        self, translate: Callable[[str], str] = str, name: Callable[[Country], str] = str
    ) -> str:
        def show(value: object) -> object:
            if isinstance(value, Text):
                return value.render(translate, name)
            return name(value) if isinstance(value, Country) else value

        template = translate(self.template)
        if not self.values:
            return template
        return template % {key: show(value) for key, value in self.values}

    def to_json(self) -> dict[str, Any]:
        def store(value: object) -> object:
            if isinstance(value, Text):
                return value.to_json()
            return [value.code, value.name] if isinstance(value, Country) else value

        return {"template": self.template, "values": {k: store(v) for k, v in self.values}}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        def load(value: Any) -> Any:
            if isinstance(value, dict):
                return cls.from_json(value)
            return Country(*value) if isinstance(value, list) else value

        return cls(data["template"], **{k: load(v) for k, v in data["values"].items()})
