"""What would fail later, and quietly, is refused at the start."""

import pytest

from tests.system.processes import PATIENCE
from tests.system.servers import Redis


@pytest.mark.parametrize(("encoding", "command"), [("SQL_ASCII", "migrate"), ("LATIN1", "serve")])
def test_a_database_that_is_not_utf8(embedded, postgresql, encoding, command):
    name = f"in_{encoding.lower()}"
    postgresql.execute(f"CREATE DATABASE {name} ENCODING '{encoding}' TEMPLATE template0")
    embedded.environment["DATABASE_URL"] = postgresql.url(name)

    assert f"encoding is {encoding}, and the registry needs UTF-8" in embedded.refusal(command)
    assert not embedded.count("pg_tables WHERE schemaname = 'public'")


def test_a_malformed_sender_or_logo(embedded):
    assert "ELT_FROM_EMAIL" in embedded.refusal(
        "serve", ELT_FROM_EMAIL="ELT, Civil <a@example.org>"
    )
    assert "ELT_AUTHORITY_LOGO" in embedded.refusal("serve", ELT_AUTHORITY_LOGO=__file__)


def test_a_worker_that_gives_up_on_redis_fails(embedded, tmp_path):
    """It waits for a Redis that is down, but not for one that is full."""
    redis = Redis(tmp_path, ["redis-server", "--save", "", "--maxmemory", "1"]).start()
    embedded.processes.append(redis.process)
    worker = embedded.start("worker", REDIS_URL=redis.url)

    assert worker.popen.wait(PATIENCE) == 1
    assert "check that Redis accepts REDIS_URL" in worker.output
