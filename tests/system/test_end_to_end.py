"""From filing to look-up over REST, with `serve` and no other set-up than its addresses."""

import io
import re
from collections import Counter
from datetime import UTC, datetime, timedelta

import pytest
from pypdf import PdfReader
from redis import Redis as RedisClient

from tests.system.api import ROLES, Api, new_elt
from tests.system.installation import Installation
from tests.system.processes import eventually

pytestmark = pytest.mark.needs_pango


def text_of(pdf):
    return "".join(
        "".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split()
    )


def add_users(installation):
    return {
        role: installation.run("adduser", f"{role}@example.org", "--role", role, "--token").split()[
            -1
        ]
        for role in ROLES
    }


def test_on_postgresql_redis_and_a_worker(postgresql, redis, mail, tmp_path):
    addresses = {
        "DATABASE_URL": postgresql.new_database(),
        "REDIS_URL": redis.url,
        "EMAIL_URL": mail.url,
    }
    with Installation(tmp_path / "registry", **addresses) as registry:
        serve = registry.start_web("serve").ready()
        api, (answers, hex_id) = Api(serve, add_users(registry)), new_elt()

        assert serve.get("/api/v1/decode/", params={"hex": hex_id}).json()["country_code"] == 263
        findings = api.call("owner", "POST", "submissions/check/", json=answers).json()["findings"]
        assert "error" not in [finding["level"] for finding in findings]
        assert api.look_up(hex_id) == []

        reference = api.file(answers)
        assert api.look_up(hex_id) == ["pending"]
        eventually(lambda: mail.about(reference), "the receipt")
        assert api.try_approving(reference, who="owner").status_code == 403
        api.approve(reference)

        letter = mail.await_proof(hex_id)
        assert letter["To"] == "owner@example.org"
        assert hex_id in text_of(next(letter.iter_attachments()).get_content())
        assert hex_id in text_of(api.get("owner", f"beacons/{hex_id}/proof.pdf").content)
        assert reference in api.get("owner", f"beacons/{hex_id}/history/").text
        [card] = api.get("rcc", "lookup/", q=answers["aircraft"]["mark"]).json()["matches"]
        assert (card["hex_id"], card["status"]) == (hex_id, "active")
        assert card["contacts"][0]["phone"] == "+351210000002"

        with RedisClient.from_url(redis.url) as broker:
            assert broker.info("commandstats")["cmdstat_lpush"]["calls"] > 0
        assert not (registry.data / "register.sqlite3").exists()
        assert serve.stop() == 0


def subjects_kept(installation):
    kept = "".join(path.read_text() for path in (installation.data / "mail").iterdir())
    return Counter(re.findall(r"^Subject: (.*)", kept, re.MULTILINE))


def test_embedded_a_real_worker_and_beat_mail_the_proof_and_keep_a_deadline(embedded):
    serve = embedded.start_web("serve", ELT_DEFAULT_LANGUAGE="en").ready()
    api = Api(serve, embedded.add_users(**ROLES))
    hex_id = api.register()

    # With no mail server it reaches nobody, and is left for the post.
    eventually(
        lambda: embedded.count("records_proof WHERE by_post AND sent_at IS NULL"), "the proof"
    )
    kept = [path.read_text() for path in (embedded.data / "mail").iterdir()]
    assert any(hex_id in mail and "application/pdf" in mail for mail in kept)

    # A fax with seconds left of its 48 hours: no request follows, so only beat can escalate it.
    received_at = datetime.now(UTC) - timedelta(hours=48, seconds=-5)
    paper = new_elt()[0] | {"channel": "fax", "received_at": received_at.isoformat()}
    assert api.call("staff", "POST", "submissions/", json=paper).status_code == 201
    eventually(lambda: subjects_kept(embedded)["1 submission is overdue"], "the escalation")
    swept = embedded.query("SELECT swept_at FROM clocks_heartbeat")
    eventually(lambda: embedded.query("SELECT swept_at FROM clocks_heartbeat") != swept, "a sweep")
    assert serve.stop() == 0
    subjects = subjects_kept(embedded)
    assert subjects["1 submission is nearly due"] == subjects["1 submission is overdue"] == 1
