"""Puts templates, static files and compiled catalogues inside the wheel's `registry` package."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AssetsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # It runs from the checkout, which has them already.
            return
        root = Path(self.root)
        # The project cannot be imported while it is being built.
        runpy.run_path(str(root / "registry/language/catalogues.py"))["compile_catalogues"](
            root / "locale"
        )
        for path in (root / "templates", root / "static", *root.glob("locale/*/*/django.mo")):
            build_data["force_include"][str(path)] = f"registry/{path.relative_to(root).as_posix()}"
