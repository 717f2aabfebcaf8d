"""Whatever breaks, nothing acknowledged is lost and nothing is entered twice."""

import signal
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest
import requests
from redis import Redis as RedisClient

from tests.system.api import Api, new_elt
from tests.system.processes import eventually
from tests.system.production import ENTERED_ONCE, NOT_ENTERED, Production, await_no_work, entries

pytestmark = pytest.mark.needs_pango

SIGN_OFFICER_IN = """
from django.test import Client
from accounts import second_factor
from accounts.models import User
officer, browser = User.objects.get(role="rcc"), Client()
browser.force_login(officer)
session = browser.session
session[second_factor.SESSION_KEY] = officer.pk
session.save()
print(browser.cookies.output(attrs=[""], header="").strip())
"""


@pytest.fixture(scope="module")
def running(postgresql, redis, mail, tmp_path_factory):
    with Production(tmp_path_factory.mktemp("faults"), postgresql, redis, mail) as production:
        yield production


@pytest.fixture
def registry(running):
    running.mend()
    return running


def interrupt(registry, call, table, fault):
    """Make the call, and let the fault strike while it is about to write to that table."""
    with ThreadPoolExecutor() as background, registry.holding_writes_to(table):
        outcome = background.submit(call)
        registry.await_held("web", table)
        fault()
    return outcome


def assert_entered_and_proved_once(registry, hex_id):
    registry.mail.await_proof(hex_id)
    await_no_work(registry)
    assert registry.api.look_up(hex_id) == ["active"]
    assert entries(registry, hex_id) == ENTERED_ONCE
    assert len(registry.mail.proofs_of(hex_id)) == 1
    assert registry.count(f"records_proof WHERE hex_id = '{hex_id}' AND sent_at IS NOT NULL") == 1


def test_web_killed_during_filing(registry):
    api, (answers, hex_id) = registry.api, new_elt()

    # By then the submission is written, and its deadlines are not.
    cut = interrupt(registry, lambda: api.file(answers, "k1"), "records_duework", registry.web.kill)
    assert isinstance(cut.exception(), requests.ConnectionError)
    registry.web.ready()
    assert api.look_up(hex_id) == []

    api.file(answers, "k1")
    assert registry.count(f"records_submission WHERE hex_id = '{hex_id}'") == 1


def test_web_killed_on_acknowledging_a_filing(registry):
    api, (answers, hex_id) = registry.api, new_elt()
    reference = api.file(answers, "k2")
    registry.web.kill()

    registry.web.ready()
    assert api.look_up(hex_id) == ["pending"]
    assert api.try_filing(answers, "k2").json()["reference"] == reference
    await_no_work(registry)
    assert len(registry.mail.about(reference)) == 1


def test_web_killed_during_entry(registry):
    api, (answers, hex_id) = registry.api, new_elt()
    reference = api.file(answers)

    # By then the registration is written, and its proof is not.
    cut = interrupt(registry, lambda: api.approve(reference), "records_proof", registry.web.kill)
    assert isinstance(cut.exception(), requests.ConnectionError)
    registry.web.ready()
    assert (api.look_up(hex_id), entries(registry, hex_id)) == (["pending"], NOT_ENTERED)

    api.approve(reference)
    assert_entered_and_proved_once(registry, hex_id)


def test_worker_killed_while_making_the_proof(registry):
    answers, hex_id = new_elt()
    reference = registry.api.file(answers)
    await_no_work(registry)

    # By then the PDF is drawn, and it is not in the outbox.
    with registry.holding_writes_to("clocks_mail"):
        registry.api.approve(reference)
        registry.await_held("worker", "clocks_mail")
        registry.worker.kill()
    assert registry.count("records_duework WHERE job = 'proof'") == 1

    registry.worker.start()
    assert_entered_and_proved_once(registry, hex_id)


def test_worker_killed_while_sending_mail(registry):
    answers, hex_id = new_elt()
    reference = registry.api.file(answers)
    await_no_work(registry)

    registry.mail.stalling = True
    registry.api.approve(reference)
    [cut_off, *_] = eventually(lambda: registry.mail.stalled, "the worker to be sending")
    registry.worker.kill()

    registry.mend()
    assert_entered_and_proved_once(registry, hex_id)
    sent = [message["Message-ID"] for message in registry.mail.accepted]
    assert sent.count(cut_off["Message-ID"]) == 1


def test_worker_killed_between_sending_mail_and_recording_it(registry):
    """SMTP leaves no way to know, so the mail goes again, under the same Message-ID."""
    answers, hex_id = new_elt()
    reference = registry.api.file(answers)
    await_no_work(registry)
    registry.worker.kill()
    registry.api.approve(reference)

    with registry.holding_writes_to("records_proof"):
        registry.worker.start()
        registry.mail.await_proof(hex_id)
        registry.await_held("worker", "records_proof")
        registry.worker.kill()

    registry.mend()
    first, repeat = registry.mail.proofs_of(hex_id)
    assert first["Message-ID"] == repeat["Message-ID"]
    assert entries(registry, hex_id) == ENTERED_ONCE


def test_redis_down_then_back(registry):
    registry.redis.stop()
    hex_id = registry.api.register()
    assert registry.api.look_up(hex_id) == ["active"]
    assert registry.web.is_healthy()

    registry.redis.start()
    assert_entered_and_proved_once(registry, hex_id)


def test_redis_lost_while_the_worker_holds_a_message(registry):
    registry.worker.kill()
    registry.beat.kill()
    with RedisClient.from_url(registry.redis.url) as broker:
        broker.flushall()
        registry.python("from registry.clocks.tasks import sweep; [sweep.delay() for _ in 'abc']")
        with registry.holding_writes_to("clocks_heartbeat"):
            # With one process, it runs the first sweep, holds the second and leaves the third.
            worker = registry.start("worker", ELT_WORKER_PROCESSES="1", PGAPPNAME="lone")
            registry.await_held("lone", "clocks_heartbeat")
            eventually(lambda: sum(map(broker.llen, broker.keys("elt-*"))) == 1, "the second sweep")
            registry.redis.stop()
            released_at = datetime.now(UTC)
    registry.await_sweep(after=released_at)

    registry.redis.start()
    registry.beat.start()
    assert_entered_and_proved_once(registry, registry.api.register())
    worker.kill()


def test_redis_frozen_then_back(registry):
    """It accepts connections and never answers. This web node would wait an hour for it."""
    patient = registry.start_web(REDIS_URL=f"{registry.redis.url}?socket_timeout=3600").ready()
    api = Api(patient, registry.api.tokens)
    registry.redis.process.popen.send_signal(signal.SIGSTOP)
    try:
        hex_id = api.register()
        assert api.look_up(hex_id) == ["active"]
    finally:
        registry.redis.process.popen.send_signal(signal.SIGCONT)
        patient.kill()
    assert_entered_and_proved_once(registry, hex_id)


def test_redis_flushed_with_work_in_it(registry):
    registry.worker.kill()
    registry.beat.kill()
    with RedisClient.from_url(registry.redis.url) as redis:
        redis.flushall()
        hex_id = registry.api.register()
        eventually(lambda: redis.keys("elt-*"), "the nudge to arrive")
        redis.flushall()
        registry.mend()
        assert_entered_and_proved_once(registry, hex_id)

        redis.flushall()  # And again, under a worker and beat that are running.
        assert_entered_and_proved_once(registry, registry.api.register())


def test_mail_server_down_then_back(registry):
    registry.mail.stop()
    hex_id = registry.api.register()
    assert registry.api.look_up(hex_id) == ["active"]
    eventually(
        lambda: registry.api.get("staff", "status/").json()["outbox"]["failing"],
        "the monitoring route to show the failure",
    )

    registry.mail.start()
    assert_entered_and_proved_once(registry, hex_id)


@pytest.mark.parametrize("crash", [False, True], ids=["restarted", "crashed"])
def test_postgresql_stopped_and_started(registry, crash):
    before = registry.api.register()
    await_no_work(registry)
    with ThreadPoolExecutor() as clients:  # So that each web thread has a connection to lose.
        list(clients.map(registry.api.look_up, [before] * 16))

    registry.postgresql.stop(crash=crash)
    assert registry.web.get("/healthz").status_code == 503
    registry.postgresql.start()

    with ThreadPoolExecutor() as clients:
        assert list(clients.map(registry.api.look_up, [before] * 16)) == [["active"]] * 16
    assert_entered_and_proved_once(registry, registry.api.register())
    assert_entered_and_proved_once(registry, before)


def test_postgresql_read_only(registry):
    hex_id, (answers, refused) = registry.api.register(), new_elt()
    cookies = registry.python(SIGN_OFFICER_IN).strip()
    await_no_work(registry)
    logged = registry.count("records_accesslog")

    registry.postgresql.become_standby()
    try:
        page = registry.web.get("/rescue/", params={"q": hex_id}, headers={"Cookie": cookies})
        assert page.status_code == 200
        assert "tel:+351210000002" in page.text
        assert registry.api.look_up(hex_id) == ["active"]
        assert registry.count("records_accesslog") == logged
        assert sum(hex_id in line for line in registry.web.output.splitlines()) == 2

        assert registry.api.try_filing(answers).status_code == 503
        assert not registry.api.get("staff", "status/").json()["database"]["writable"]
        registry.web.kill()
        registry.web.ready()
        assert registry.api.look_up(hex_id) == ["active"]
    finally:
        registry.postgresql.promote()

    registry.api.approve(registry.api.file(answers))
    assert_entered_and_proved_once(registry, refused)
