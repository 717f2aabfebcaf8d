"""Installs the project outside the checkout. Its dependencies are borrowed, not downloaded."""

import ast
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.utils import canonicalize_name

from scripts.pin_requirements import pins
from tests.system.installation import ROOT, Installation
from tests.system.processes import clean_environment

PACKAGES = ("accounts", "beacons", "registry")


def run(*command, **options):
    result = subprocess.run(
        command, capture_output=True, text=True, env=clean_environment(), **options
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The project's files as they are now, less whatever running it has left among them."""
    copy = tmp_path_factory.mktemp("source")
    for path in ROOT.iterdir():
        if path.is_file() and path.name not in (".git", ".env"):
            shutil.copy(path, copy)
    for name in (*PACKAGES, "locale", "scripts", "static", "templates"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("*.mo", "*.pyc"))
    return copy


def wheel_from_sdist(source, folder):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, source)
    return next(folder.glob("*.whl"))


def git_url(source, folder):
    if not shutil.which("git"):
        pytest.skip("Git is missing: apt install git")
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Test"]):
        run("git", *command, cwd=source)
    return f"git+{source.as_uri()}"


def install(requirement, prefix):
    run(sys.executable, "-m", "venv", "--without-pip", prefix)
    libraries = Path(sysconfig.get_path("purelib", vars={"base": prefix}))
    # Named in a .pth file, a folder's own .pth files are not read, so the checkout stays hidden.
    (libraries / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed"]
    run(prefix / "bin/python", "-m", "pip", "install", *offline, requirement, cwd=prefix)
    return libraries


@pytest.mark.parametrize("package", [wheel_from_sdist, git_url])
def test_an_installed_copy_serves_pages_styles_and_translations(source, package, tmp_path):
    libraries = install(package(source, tmp_path / "dist"), tmp_path / "venv")
    for folder in ("templates", "static"):
        assert files_in(libraries / "registry" / folder) == files_in(source / folder)

    with Installation(tmp_path / "run", [tmp_path / "venv/bin/elt-registry"]) as installed:
        serve = installed.start_web("serve")
        serve.wait_until(lambda: "elt-registry adduser" in serve.output, "it said what to do")
        assert str(libraries) in installed.python("import registry; print(registry.__file__)")

        english, portuguese = (
            serve.get("/", headers={"Accept-Language": language}).text for language in ("en", "pt")
        )
        assert "Sign in" in english
        assert "Iniciar sessão" in portuguese
        assets = re.findall(r'"(/static/[^"]+)"', english)
        assert {serve.get(asset).status_code for asset in assets} == {200}
        assert serve.stop() == 0


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def pinned():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    return {line.partition("==")[0] for line in lines if not line.startswith("#")}


def test_every_dependency_is_pinned():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert {pin.partition("==")[0] for pin in pins(declared)} <= pinned()


def test_the_product_imports_nothing_that_only_developers_install():
    imported = {
        module.partition(".")[0]
        for package in PACKAGES
        for path in (ROOT / package).rglob("*.py")
        for module in imports(ast.parse(path.read_text()))
    }
    providers = packages_distributions()
    assert not {
        module
        for module in imported - sys.stdlib_module_names - set(PACKAGES)
        if not pinned() & {canonicalize_name(name) for name in providers[module]}
    }


def imports(node):
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and not node.level:
        yield node.module
    elif not (isinstance(node, ast.If) and "TYPE_CHECKING" in ast.unparse(node.test)):
        for child in ast.iter_child_nodes(node):
            yield from imports(child)
