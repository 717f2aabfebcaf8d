"""Run once for each register: fills it, measures what needs no server, and prints JSON."""

import json
import logging
import random
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import django

django.setup()
logging.disable(logging.WARNING)

from django.conf import settings  # noqa: E402
from django.core.management import call_command  # noqa: E402
from django.db import connection  # noqa: E402
from django.test import Client  # noqa: E402
from django.test.utils import CaptureQueriesContext  # noqa: E402
from django.urls import reverse  # noqa: E402

from accounts.models import User  # noqa: E402
from accounts.tokens import issue_token  # noqa: E402
from benchmarks.register import generate  # noqa: E402
from benchmarks.searches import searches  # noqa: E402
from registry.clocks.tasks import sweep  # noqa: E402
from registry.documents.proof import proof_pdf  # noqa: E402
from registry.operations.tasks import recount_figures  # noqa: E402
from registry.records.models import Proof, Registration  # noqa: E402

SAMPLE = 20_000


def median_ms(work: Callable[[], object], runs: int) -> float:
    work()
    times = []
    for _run in range(runs):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times) * 1000


def queries(work: Callable[[], object]) -> int:
    with CaptureQueriesContext(connection) as captured:
        work()
    return len(captured)


def page(role: str, path: str) -> dict[str, Any]:
    client = Client(HTTP_HOST="127.0.0.1")
    client.force_login(User.objects.get(role=role))
    session = client.cookies[settings.SESSION_COOKIE_NAME]
    client.get(path)
    return {
        "path": path,
        "header": f"Cookie: {session.key}={session.value}",
        "queries": queries(lambda: client.get(path)),
    }


def main(size: int) -> None:
    call_command("migrate", verbosity=0)
    if not Registration.objects.exists():
        generate(size)
    recount_figures()
    count = min(SAMPLE, size - 1)
    chosen = Registration.objects.filter(pk__in=random.Random(1).sample(range(1, size), count))
    sample = list(chosen.values_list("hex_id", "contacts"))
    proof = Proof.objects.earliest("pk")
    found = {
        "token": issue_token(User.objects.get(role="rcc"), name="benchmark"),
        "hex_ids": [hex_id for hex_id, _contacts in sample],
        "contacts": [contacts[0] for _hex_id, contacts in sample[:: count // 200]],
        "searches": searches(size),
        "pages": {
            "Queue": page("staff", reverse("staff:queue")),
            "Fleet": page("owner", reverse("owners:home")),
            "Dashboard": page("staff", reverse("staff:dashboard")),
            "Card": page("rcc", f"{reverse('rescue:desk')}?q={proof.hex_id}"),
        },
        "proof_path": reverse("api:proof", args=[proof.hex_id]),
        "sweep_ms": median_ms(sweep, 50),
        "sweep_queries": queries(sweep),
        "proof_ms": median_ms(lambda: proof_pdf(proof), 20),
    }
    json.dump(found, sys.stdout)


if __name__ == "__main__":
    main(int(sys.argv[1]))
