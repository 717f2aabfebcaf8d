"""Writes the requirements files from `pyproject.toml` and the versions that are installed."""

import tomllib
from collections.abc import Iterable
from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parent.parent
HEADER = "# Written by `python -m scripts.pin_requirements`.\n"


def pins(requirements: Iterable[str]) -> set[str]:
    """The given requirements and all that they need in turn, each as `name==version`."""
    waiting, seen, found = [Requirement(text) for text in requirements], set(), set()
    while waiting:
        wanted = waiting.pop()
        name, installed = canonicalize_name(wanted.name), distribution(wanted.name)
        found.add(f"{name}=={installed.version}")
        for extra in ("", *wanted.extras):
            if (name, extra) not in seen:
                seen.add((name, extra))
                waiting += [
                    needed
                    for needed in map(Requirement, installed.requires or [])
                    if not needed.marker or needed.marker.evaluate({"extra": extra})
                ]
    return found


def main() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    running = pins(project["project"]["dependencies"])
    developing = pins(project["dependency-groups"]["dev"]) - running
    for name, lines in (
        ("requirements.txt", sorted(running)),
        ("requirements-dev.txt", ["-r requirements.txt", *sorted(developing)]),
    ):
        (ROOT / name).write_text(HEADER + "\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
