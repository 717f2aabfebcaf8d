"""A register that a released version stored opens whole in this one.

For a new release, store its register and a backup with `python -m tests.system.test_upgrade`.
Never edit or remove an older one.
"""

import json
import lzma
import tempfile
from pathlib import Path

import pytest

from registry import __version__
from tests.system.installation import Installation

RELEASES = Path(__file__).with_name("releases")

FILL = """
from django.db import connection, transaction
from registry.operations.demo import populate
with transaction.atomic():
    populate()
"""
# Through the public routes, since the tables behind them are free to change.
READ = """
import hashlib, json
from django.test import Client
from accounts.models import User
from accounts.tokens import issue_token
tokens = {
    role: issue_token(User.objects.get(email=f"{role}@example.org"), name="Upgrade")
    for role in ("staff", "rcc")
}
def get(path, role="staff"):
    headers = {"Authorization": f"Bearer {tokens[role]}", "Host": "127.0.0.1"}
    response = Client().get(f"/api/v1/{path}", headers=headers)
    assert response.status_code == 200, path
    return response
lists = ("beacons", "feed", "submissions", "owners", "outstanding-changes", "tasks")
read = {name: get(f"{name}/?page_size=500").json()["results"] for name in lists}
read["incidents"] = [one["hex_id"] for one in get("incidents/", "rcc").json()["results"]]
for record in read["beacons"]:
    del record["unconfirmed"]  # it depends on today's date
read["files"] = [
    hashlib.sha256(get(f"submissions/{one['reference']}/attachments/{file['id']}/").content).hexdigest()
    for one in read["submissions"] for file in one["attachments"]
]
read["contacts"] = [
    get(f"lookup/?q={one['hex_id']}").json()["matches"][0]["contacts"] for one in read["beacons"]
]
print(json.dumps(read))
"""


def read(installation):
    return json.loads(installation.python(READ).splitlines()[-1])


def assert_kept(then, now, where=""):
    """A later version may add fields, and may reword a message."""
    if isinstance(then, dict):
        for name in then.keys() - {"message"}:
            assert_kept(then[name], now[name], f"{where}.{name}")
    elif isinstance(then, list):
        assert len(then) == len(now), where
        for index, pair in enumerate(zip(then, now, strict=True)):
            assert_kept(*pair, f"{where}.{index}")
    else:
        assert then == now, where


@pytest.mark.parametrize("release", sorted(RELEASES.glob("*.sqlite3.xz")), ids=lambda f: f.name)
def test_a_released_register_opens_whole(embedded, release):
    embedded.data.mkdir()
    (embedded.data / "register.sqlite3").write_bytes(lzma.decompress(release.read_bytes()))
    embedded.run("migrate")
    assert_kept(as_released(release.name.removesuffix(".sqlite3.xz")), read(embedded))


def as_released(version):
    then = json.loads(lzma.decompress((RELEASES / f"{version}.json.xz").read_bytes()))
    assert all(then.values())
    return then


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
@pytest.mark.parametrize("backup", sorted(RELEASES.glob("*.backup")), ids=lambda f: f.name)
def test_a_released_backup_is_restored_and_migrated(embedded, backup, database, request):
    if database == "postgresql":
        server = request.getfixturevalue("postgresql")
        embedded.environment["DATABASE_URL"] = server.new_database()
    embedded.run("restore", backup)
    assert_kept(as_released(backup.stem), read(embedded))


def test_a_restore_is_refused_under_a_running_registry(embedded, postgresql, tmp_path):
    backup = RELEASES / "0.1.0.backup"
    url = embedded.environment["DATABASE_URL"] = postgresql.new_database()
    embedded.start_web().ready()
    assert "is running" in embedded.refusal("restore", backup)
    another_node = {"ELT_DATA_DIR": str(tmp_path / "other"), "DATABASE_URL": url}
    assert "every node" in embedded.refusal("restore", backup, **another_node)
    assert embedded.count("records_registration") == 0


def store_this_release():
    with tempfile.TemporaryDirectory() as folder, Installation(Path(folder)) as installation:
        installation.run("migrate")
        installation.python(FILL)
        installation.run("backup", RELEASES / f"{__version__}.backup")
        copy = Path(folder) / "copy.sqlite3"
        installation.query(f"VACUUM INTO '{copy}'")
        stored = {"sqlite3": copy.read_bytes(), "json": json.dumps(read(installation)).encode()}
    for kind, content in stored.items():
        (RELEASES / f"{__version__}.{kind}.xz").write_bytes(lzma.compress(content))


if __name__ == "__main__":
    store_this_release()
