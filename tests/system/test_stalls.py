"""A look-up is answered while the fault lasts. One that waited for its end would never be."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from itertools import count

import psycopg
import pytest

from tests.rescue.scenes import alert
from tests.system.api import ROLES, Api, new_elt
from tests.system.browsing import Browser, session_keys
from tests.system.installation import Installation
from tests.system.processes import eventually
from tests.system.replication import Standby, awaiting_a_lost_standby, frozen, stopped
from tests.system.servers import PostgreSQL

THREADS = 2
_minutes = count(60, 60)


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with ExitStack() as cleanup:
        primary = PostgreSQL()
        cleanup.callback(primary.remove)
        url = primary.start().new_database("registry")
        folder = tmp_path_factory.mktemp("stalls")
        registry = Installation(folder, DATABASE_URL=url, ELT_WEB_THREADS=str(THREADS))
        cleanup.enter_context(registry)
        registry.primary, registry.url = primary, url
        registry.tokens = registry.add_users(**ROLES)
        registry.sessions = session_keys(registry, "rcc", 2)
        registry.web = registry.start_web()
        registry.standby = Standby(primary)
        cleanup.callback(registry.standby.remove)
        registry.standby.start()
        # The standby comes first, to show that the order does not decide.
        two_hosts = url.replace("@", f"@127.0.0.1:{registry.standby.port},")
        registry.failing_over = Api(registry.start_web(DATABASE_URL=two_hosts), registry.tokens)
        registry.api = Api(registry.web.ready(), registry.tokens)
        registry.hex_id = registry.api.register()
        registry.failing_over.web.ready()
        yield registry


@pytest.fixture
def registry(running):
    running.primary.start()
    running.standby.catch_up()
    running.web.ready()
    return running


@contextmanager
def locked(registry, table, mode="ACCESS EXCLUSIVE"):
    with psycopg.connect(registry.url) as connection:
        connection.execute(f"LOCK TABLE {table} IN {mode} MODE")
        yield


def paste_alert(registry):
    text = alert(registry.hex_id, seconds=next(_minutes))
    receipt = registry.api.call("rcc", "POST", "alerts/", json={"text": text}).json()
    assert receipt["alerts"][0]["matches"][0]["hex_id"] == registry.hex_id
    return receipt


def logged_by_process(registry, words):
    lines = registry.web.output.splitlines()
    return sum(words in line and registry.hex_id in line for line in lines)


def await_waiting(registry, event, sessions):
    waiting = f"pg_stat_activity WHERE '{event}' IN (wait_event, wait_event_type)"
    eventually(lambda: registry.count(waiting) == sessions, f"{sessions} to wait for {event}")


def test_the_access_log_locked(registry):
    before = logged_by_process(registry, "Access not stored")
    with locked(registry, "records_accesslog"):
        assert registry.api.look_up(registry.hex_id) == ["active"]
        page = Browser(registry.web.url, registry.sessions[0]).get("/rescue/", q=registry.hex_id)
        assert "tel:+351210000002" in page.text
    assert logged_by_process(registry, "Access not stored") == before + 2

    stored = registry.count("records_accesslog")
    registry.api.look_up(registry.hex_id)
    assert registry.count("records_accesslog") == stored + 1


@pytest.mark.parametrize("table", ["incidents_alert", "incidents_incident"])
def test_alerts_locked(registry, table):
    before = logged_by_process(registry, "Alerts not stored")
    with locked(registry, table, "EXCLUSIVE"):
        assert not paste_alert(registry)["stored"]
    assert logged_by_process(registry, "Alerts not stored") == before + 1
    assert paste_alert(registry)["stored"]


def test_a_synchronous_standby_lost_and_every_other_thread_waiting_for_it(registry):
    stored = registry.count("records_accesslog")
    with ThreadPoolExecutor() as owners, awaiting_a_lost_standby(registry.primary):
        filings = [owners.submit(registry.api.file, new_elt()[0]) for _ in range(THREADS + 1)]
        await_waiting(registry, "SyncRep", 1)
        await_waiting(registry, "Lock", THREADS - 1)

        assert registry.api.look_up(registry.hex_id) == ["active"]
        assert registry.count("records_accesslog") == stored + 1
        assert paste_alert(registry)["stored"]
        assert registry.web.is_healthy()
        assert not any(filing.done() for filing in filings)
    assert all(filing.result() for filing in filings)


def test_postgresql_frozen(registry):
    def statuses(_client):
        look_up = registry.api.call("rcc", "GET", "lookup/", params={"q": registry.hex_id})
        filing = registry.api.try_filing(new_elt()[0])
        return {registry.web.get("/healthz").status_code, look_up.status_code, filing.status_code}

    officer = Browser(registry.web.url, registry.sessions[0])
    with ThreadPoolExecutor(12) as clients, frozen(registry.primary):
        assert list(clients.map(statuses, range(12))) == [{503}] * 12
        page = officer.get("/rescue/", q=registry.hex_id)
        assert (page.status_code, page.headers["Retry-After"]) == (503, "5")
        assert "use your stand-by copy" in page.text

    registry.web.ready()
    assert "tel:+351210000002" in officer.get("/rescue/", q=registry.hex_id).text


def test_only_the_webs_own_sessions_frozen(registry):
    """As when a firewall has forgotten them: the server is well, and they are never answered."""
    sessions = registry.query("SELECT pid FROM pg_stat_activity WHERE application_name = 'web'")
    with stopped([pid for (pid,) in sessions]):
        assert registry.web.get("/healthz").status_code == 503
        registry.web.ready()


@pytest.mark.parametrize(
    "change",
    [
        "ALTER TABLE records_registration ALTER serial_number TYPE text",
        "ALTER TABLE accounts_apitoken ALTER name TYPE text",
    ],
)
def test_a_column_changed_under_prepared_statements(registry, change):
    def look_up_on_every_thread():
        with ThreadPoolExecutor() as clients:
            return list(clients.map(registry.api.look_up, [registry.hex_id] * 8))

    look_up_on_every_thread()
    with psycopg.connect(registry.url) as connection:
        connection.execute(change)
    assert look_up_on_every_thread() == [["active"]] * 8


def test_the_web_goes_to_the_standby_and_comes_back(registry):
    api, key = registry.failing_over, registry.sessions[1]
    officer, visitor = Browser(api.web.url, key), Browser(api.web.url)
    eventually(lambda: api.try_filing(new_elt()[0]).status_code == 201, "the primary to be used")

    registry.primary.stop(crash=True)
    assert api.look_up(registry.hex_id) == ["active"]
    assert "tel:+351210000002" in officer.get("/rescue/", q=registry.hex_id).text
    assert api.try_filing(new_elt()[0]).status_code == 503
    for page in (
        visitor.post("/account/sign-in/", login="rcc@example.org", password="any password"),
        visitor.post("/account/password/reset/", email="rcc@example.org"),
        officer.post(f"/rescue/beacons/{registry.hex_id}/report/", text="No answer."),
    ):
        assert "Too many" not in page.text
        assert "can only be read" in page.text or "not saved" in page.text
    assert "You have signed out" in officer.post("/account/sign-out/").text
    assert "/account/sign-in/" in officer.get("/rescue/").url

    registry.primary.start()
    eventually(lambda: api.try_filing(new_elt()[0]).status_code == 201, "the web to go back")
    stored = registry.count("records_accesslog")
    with ThreadPoolExecutor() as clients:
        list(clients.map(api.look_up, [registry.hex_id] * 8))
    assert registry.count("records_accesslog") == stored + 8
    assert not registry.count(f"django_session WHERE session_key = '{key}'")


def test_the_standby_answers_the_very_look_up_that_finds_the_primary_frozen(registry):
    api = registry.failing_over
    api.look_up(registry.hex_id)
    with frozen(registry.primary):
        assert api.look_up(registry.hex_id) == ["active"]
        assert api.web.is_healthy()
    eventually(lambda: api.try_filing(new_elt()[0]).status_code == 201, "the web to go back")


def test_a_worker_writes_to_the_primary_wherever_it_stands_in_the_url(registry):
    url = registry.failing_over.web.options["env"]["DATABASE_URL"]
    code = "from registry.site.outages import is_read_only; print(is_read_only())"
    assert registry.run("shell", "--no-imports", "--command", code, DATABASE_URL=url) == "False\n"
