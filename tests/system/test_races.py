from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from tests.system.api import Api, new_elt
from tests.system.installation import Installation
from tests.system.processes import PATIENCE
from tests.system.production import ENTERED_ONCE, entries

CLIENTS = range(8)


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def registry(request, tmp_path_factory):
    settings = {}
    if request.param == "postgresql":
        settings["DATABASE_URL"] = request.getfixturevalue("postgresql").new_database()
    with Installation(tmp_path_factory.mktemp("races"), **settings) as installation:
        roles = {f"{role}{n}": role for role in ("owner", "staff") for n in CLIENTS}
        tokens = installation.add_users(rcc="rcc", **roles)
        web = installation.start_web(ELT_WEB_PROCESSES="2", ELT_WEB_THREADS="8")
        installation.api = Api(web.ready(), tokens)
        yield installation


def race(call):
    gate = Barrier(len(CLIENTS), timeout=PATIENCE)

    def run(n):
        gate.wait()
        return call(n)

    with ThreadPoolExecutor(len(CLIENTS)) as clients:
        return list(clients.map(run, CLIENTS))


def statuses(responses):
    return sorted(response.status_code for response in responses)


def test_eight_owners_file_one_id_and_eight_clerks_approve_them(registry):
    api, (answers, hex_id) = registry.api, new_elt()

    filed = race(lambda n: api.try_filing(answers, who=f"owner{n}"))
    assert statuses(filed) == [201] * 8
    references = [response.json()["reference"] for response in filed]
    approved = race(lambda n: api.try_approving(references[n], who=f"staff{n}"))

    assert statuses(approved) == [200] + [409] * 7
    assert entries(registry, hex_id) == ENTERED_ONCE
    stored = registry.query(f"SELECT reference FROM records_submission WHERE hex_id = '{hex_id}'")
    assert sorted(reference for (reference,) in stored) == sorted(references)


def test_eight_retries_file_once_and_eight_clerks_enter_it_once(registry):
    api, (answers, hex_id) = registry.api, new_elt()

    filed = race(lambda n: api.try_filing(answers, "one key", who="owner0"))
    [reference] = {response.json()["reference"] for response in filed}
    approved = race(lambda n: api.try_approving(reference, who=f"staff{n}"))

    assert statuses(approved) == [200] + [409] * 7
    assert entries(registry, hex_id) == ENTERED_ONCE
    assert api.look_up(hex_id) == ["active"]
