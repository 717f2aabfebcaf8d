"""A program written against a released version still finds every name that it could import."""

import ast
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from registry.celery import app
from registry.moved import MODULES, NAMES

ROOT = Path(__file__).parent.parent
PACKAGES = ("accounts", "beacons", "registry")
RELEASES = sorted((ROOT / "tests/system/releases").glob("*.names.txt"))


def public_names(path):
    """A module's functions, classes, methods and constants, and what `__all__` lists."""
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        if isinstance(node, ast.ClassDef):
            methods = (each for each in node.body if isinstance(each, ast.FunctionDef))
            yield from (f"{node.name}.{method.name}" for method in methods)
        elif isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
            for target in getattr(node, "targets", None) or [node.target]:
                if getattr(target, "id", "") == "__all__":
                    yield from ast.literal_eval(node.value)
                elif isinstance(target, ast.Name):
                    yield target.id


def list_names(root):
    for path in sorted(file for package in PACKAGES for file in (root / package).rglob("*.py")):
        parts = path.relative_to(root).with_suffix("").parts
        module = ".".join(part for part in parts if part != "__init__")
        if "._" not in module and "migrations" not in parts:
            names = (name for name in public_names(path) if "._" not in f".{name}")
            yield " ".join([module, *dict.fromkeys(names)])


def is_there(module, name):
    holder, _dot, method = name.partition(".")
    return hasattr(module, holder) and (not method or hasattr(getattr(module, holder), method))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_released_name_can_be_imported(release):
    lines = [line.split() for line in release.read_text(encoding="utf-8").splitlines()]
    lost = [
        f"{module}.{name}"
        for module, *names in lines
        for imported in [import_module(module)]
        for name in names
        if not is_there(imported, name)
    ]
    assert len(lines) > 300
    assert not lost, "Say in registry/moved.py where these are now."


def test_an_old_path_gives_the_module_itself():
    for old, new in MODULES.items():
        assert import_module(old) is import_module(new)
        assert import_module(new).__spec__.name == new


@pytest.mark.parametrize("old", ["accounts.compiled", "registry.catalogues"])
def test_an_old_path_works_as_a_programs_first_import(old):
    assert subprocess.run([sys.executable, "-c", f"import {old}"], cwd=ROOT).returncode == 0


def test_the_project_uses_no_old_path():
    old = {*MODULES, *(f"{module}.{name}" for module in NAMES for name in NAMES[module])}
    used = set()
    for folder in (*PACKAGES, "benchmarks", "scripts", "tests"):
        for path in (ROOT / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.ImportFrom):
                    used |= {node.module, *(f"{node.module}.{each.name}" for each in node.names)}
                elif isinstance(node, ast.Import):
                    used |= {each.name for each in node.names}
    assert not used & old


def test_released_tasks_keep_their_names():
    app.loader.import_default_modules()
    assert set(app.tasks) >= {
        *("clocks.sweep", "clocks.catch_up", "clocks.erase_leftovers", "exchange.resume"),
        *("notices.send_annexes", "operations.clear_sessions", "owners.discard_expired_drafts"),
    }


if __name__ == "__main__":
    print(*list_names(Path(sys.argv[1]) if sys.argv[1:] else ROOT), sep="\n")
