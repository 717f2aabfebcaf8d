import json
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest

from registry import __version__
from tests.system.processes import free_port


def test_help_version_and_decode_store_nothing(embedded):
    assert "serve [--demo]" in embedded.run()
    assert embedded.run("--version") == f"elt-registry {__version__}\n"
    assert "--demo" in embedded.run("serve", "--help")
    decoded = json.loads(embedded.run("decode", "--json", "A0EDD244D6801C1"))
    assert decoded["country_code"] == 263
    assert not embedded.data.exists()


def test_commands_started_together_make_one_private_database_and_one_key(embedded):
    code = "from django.conf import settings; print(settings.SECRET_KEY)"
    with ThreadPoolExecutor() as pool:
        keys = set(pool.map(embedded.python, [code] * 3))

    assert keys == {(embedded.data / "secret_key").read_text() + "\n"}
    assert embedded.count("accounts_user") == 0
    for name in ("secret_key", "register.sqlite3"):
        assert stat.S_IMODE((embedded.data / name).stat().st_mode) == 0o600


@pytest.mark.parametrize(
    ("settings", "told"),
    [
        ({"ELT_STATE": "XX"}, "Choose one of BE, FR, PT, SE"),
        ({"ELT_DATA_DIR": "/dev/null/data"}, "set ELT_DATA_DIR"),
    ],
)
def test_a_mistaken_setting_is_one_sentence(embedded, settings, told):
    assert told in embedded.refusal("backup", "file", **settings)


def test_a_database_that_is_down_is_one_sentence_without_its_password(embedded):
    url = f"postgres://registry:hunter2@127.0.0.1:{free_port()}/registry"
    refusal = embedded.refusal("backup", "file", DATABASE_URL=url)
    assert "database cannot be used" in refusal
    assert "hunter2" not in refusal


def test_a_mistyped_command_gets_a_guess(embedded):
    assert "did you mean serve?" in embedded.refusal("server")


def test_only_migrate_and_serve_upgrade_a_shared_database(embedded, postgresql):
    url = postgresql.new_database()
    embedded.run("migrate", "contenttypes", DATABASE_URL=url)
    assert "run `elt-registry migrate`" in embedded.refusal("backup", "file", DATABASE_URL=url)
