"""The demo, which is also the fullest register to back up and move."""

import json
import signal
from itertools import pairwise

import pytest

from registry.operations.demo import SIGN_INS
from tests.system.installation import Installation
from tests.system.processes import free_port

# Through the models, and not through the code under test.
DUMP = """
import hashlib, json
from django.apps import apps
print(json.dumps({
    model._meta.label: [
        hashlib.sha256(json.dumps(row, sort_keys=True, default=repr).encode()).hexdigest()
        for row in model._base_manager.order_by("pk").values()
    ]
    for model in apps.get_models()
    if model._meta.app_label not in ("auth", "contenttypes", "sessions")
    and model.__name__ != "LastBackup"  # each backup moves it on
}))
"""


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("demo")) as installation:
        serve = installation.start_web("serve", "--demo")
        serve.wait_until(lambda: "Ctrl-C" in serve.output, "it gave its address")
        installation.welcome = serve.output
        assert serve.stop(signal.SIGINT) == 0
        yield installation


def test_the_demo_gives_its_address_and_a_sign_in_for_each_role(demo):
    assert demo.processes[0].url in demo.welcome
    assert len(SIGN_INS) >= 4
    for _, email, password in SIGN_INS:
        assert any(email in line and password in line for line in demo.welcome.splitlines())


def test_the_demo_is_filled_once_and_kept_apart(demo):
    again = demo.start_web("serve", "--demo")
    again.wait_until(lambda: "Ctrl-C" in again.output, "it gave its address")
    again.stop()
    assert "Filling" in demo.welcome
    assert "Filling" not in again.output
    assert [path.name for path in demo.data.iterdir()] == ["demo-pt"]


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_the_demo_refuses_to_start_on_real_data(embedded, database, request):
    if database == "postgresql":
        embedded.environment["DATABASE_URL"] = request.getfixturevalue(database).new_database()
    embedded.add_users(real="owner")

    assert "real data" in embedded.refusal("serve", "--demo", "--port", free_port())
    assert embedded.count("accounts_user") == 1


def test_a_real_registry_refuses_to_start_on_the_demo(demo):
    refusal = demo.refusal("serve", "--port", free_port(), ELT_DATA_DIR=str(demo.data / "demo-pt"))
    assert "passwords are public" in refusal


def test_a_register_moves_from_sqlite_to_postgresql_and_back_unchanged(demo, postgresql, tmp_path):
    places = [
        Installation(demo.folder, ELT_DEMO="1"),
        Installation(tmp_path / "server", ELT_DEMO="1", DATABASE_URL=postgresql.new_database()),
        Installation(tmp_path / "laptop", ELT_DEMO="1"),
    ]
    original = json.loads(places[0].python(DUMP))
    for model in ("Registration", "RegistrationEvent", "Attachment"):
        assert original[f"records.{model}"]

    for source, target in pairwise(places):
        source.run("backup", tmp_path / "backup")
        target.run("restore", tmp_path / "backup")
        assert json.loads(target.python(DUMP)) == original

    places[1].add_users(newcomer="staff")  # PostgreSQL must go on from the restored numbers.
