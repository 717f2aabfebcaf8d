"""Measures the registry over HTTP on PostgreSQL, at two sizes, and prints a Markdown table."""

import argparse
import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any
from urllib.parse import quote, urlsplit

import psycopg

from benchmarks.background import busy
from benchmarks.load import Run, fetch, free_port

CLIENTS = 8
KEPT = "elt_benchmark_%d"
LOOKUP = "/api/v1/lookup/?q="
chance = random.Random(2)


@dataclass
class Server:
    size: int
    port: int
    pid: int
    facts: dict[str, Any]
    environment: dict[str, str]

    def run(self, calls: list[tuple[str, str]], clients: int = 1) -> Run:
        return fetch(self.port, f"Authorization: Bearer {self.facts['token']}", calls, clients)

    def ids(self, count: int) -> list[str]:
        return chance.sample(self.facts["hex_ids"], count)

    def look_up(self, calls: int, clients: int = CLIENTS) -> Run:
        return self.run([(LOOKUP + one, one) for one in self.ids(calls)], clients)

    def largest_process_mb(self) -> float:
        tasks = Path(f"/proc/{self.pid}/task").glob("*/children")
        pids = [pid for children in tasks for pid in children.read_text().split()]
        status = "".join(Path(f"/proc/{pid}/status").read_text() for pid in pids)
        return max(int(peak) for peak in re.findall(r"VmHWM:\s+(\d+)", status)) / 1024


@contextmanager
def serving(server_url: str, size: int, name: str = "") -> Iterator[Server]:
    name = name or KEPT % size
    with psycopg.connect(server_url, autocommit=True) as admin:
        note = "SELECT shobj_description(oid, 'pg_database') FROM pg_database WHERE datname = %s"
        if admin.execute(note, [name]).fetchone() in (None, ("unfinished",)):
            print(f"Generating {size:,} ELTs into {name}, which is kept.", file=sys.stderr)
            admin.execute(f"DROP DATABASE IF EXISTS {name}")
            admin.execute(f"CREATE DATABASE {name}")
    with tempfile.TemporaryDirectory() as data:
        server = urlsplit(server_url)
        environment = {k: v for k, v in os.environ.items() if not k.startswith("ELT_")} | {
            "DJANGO_SETTINGS_MODULE": "benchmarks.settings",
            "DATABASE_URL": f"postgres://{server.netloc}/{name}",
            "EMAIL_URL": "",
            "REDIS_URL": "",
            "ELT_DATA_DIR": data,
        }
        inside = [sys.executable, "-m", "benchmarks.inside", str(size)]
        facts = json.loads(subprocess.check_output(inside, env=environment))
        port = free_port()
        command = [sys.executable, "manage.py", "web", "--port", str(port)]
        quiet = subprocess.DEVNULL
        with subprocess.Popen(command, env=environment, stdout=quiet, stderr=quiet) as web:
            try:
                _wait_for(port)
                yield Server(size, port, web.pid, facts, environment)
            finally:
                web.terminate()


def _wait_for(port: int) -> None:
    for _attempt in range(120):
        try:
            fetch(port, "Accept: */*", [("/healthz", "")])
        except OSError:
            time.sleep(0.5)
        else:
            return
    sys.exit("The web server did not start.")


def mistyped(hex_id: str, wrong: int) -> str:
    characters = list(hex_id)
    for place in chance.sample(range(len(hex_id)), wrong):
        characters[place] = chance.choice("0123456789ABCDEF".replace(hex_id[place], ""))
    return "".join(characters)


def one_round(server: Server, calls: int) -> dict[str, Run]:
    contacts = chance.sample(server.facts["contacts"], 30)
    runs = {
        "exact": server.look_up(calls),
        "stock": server.run([(f"/api/stock/{one}/", one) for one in server.ids(calls)], CLIENTS),
        "Name": server.run([(LOOKUP + quote(one["name"]), one["phone"]) for one in contacts]),
        "Telephone": server.run([(LOOKUP + one["phone"][4:], one["phone"]) for one in contacts]),
        "proof": server.run([(server.facts["proof_path"], "%PDF")] * 5),
    }
    for name, wrong in (("One wrong character", 1), ("Two wrong characters", 2)):
        slips = [(LOOKUP + mistyped(one, wrong), '"hex_id"') for one in server.ids(30)]
        runs[name] = server.run(slips)
    for name, searches in server.facts["searches"].items():
        chosen = chance.sample(searches, min(len(searches), 15))
        runs[name] = server.run([(LOOKUP + quote(text), expected) for text, expected in chosen])
    for name, page in server.facts["pages"].items():
        runs[name] = fetch(server.port, page["header"], [(page["path"], "</html>")] * 5)
    return runs


def report(server: Server, runs: dict[str, list[Run]]) -> dict[str, str]:
    def typical(name: str) -> str:
        return f"{median(run.median_ms for run in runs[name]):.1f} ms"

    rates = {name: [run.per_second for run in runs[name]] for name in ("exact", "stock")}
    ratios = [ours / stock for ours, stock in zip(*rates.values(), strict=True)]
    facts, searches = (
        server.facts,
        (
            "One wrong character",
            "Two wrong characters",
            "Name",
            "Telephone",
            *server.facts["searches"],
        ),
    )
    return {
        "Exact look-ups a second": f"{median(rates['exact']):.0f}",
        "Stock view set, a second": f"{median(rates['stock']):.0f}",
        "Exact against stock": f"{median(ratios):.2f}× ({min(ratios):.2f} to {max(ratios):.2f})",
        "Exact look-up, median": typical("exact"),
        "Exact look-up, p99": f"{median(run.p99_ms for run in runs['exact']):.1f} ms",
        **{f"Search: {name.lower()}": typical(name) for name in searches},
        **{
            f"Page: {name.lower()}": f"{typical(name)}, {page['queries']} queries"
            for name, page in facts["pages"].items()
        },
        "Sweep with nothing due": f"{facts['sweep_ms']:.1f} ms, {facts['sweep_queries']} queries",
        "Proof PDF, warm": f"{facts['proof_ms']:.0f} ms ({typical('proof')} over HTTP)",
        "Largest web process, at its peak": f"{server.largest_process_mb():.0f} MB",
    }


def under_load(server_url: str, size: int, rounds: int, calls: int) -> None:
    """On a copy, since the import would spoil the register for the next run."""
    name = "elt_benchmark_busy"
    with psycopg.connect(server_url, autocommit=True) as admin, ExitStack() as stack:
        admin.execute(f"DROP DATABASE IF EXISTS {name}")
        admin.execute(f"CREATE DATABASE {name} TEMPLATE {KEPT % size} STRATEGY file_copy")
        stack.callback(admin.execute, f"DROP DATABASE {name} WITH (FORCE)")
        server = stack.enter_context(serving(server_url, size, name))

        def p99s() -> list[float]:
            return [server.look_up(calls).p99_ms, server.look_up(calls // 3, clients=1).p99_ms]

        _warm_up, *idle = [p99s() for _round in range(rounds + 1)]
        background, loaded = stack.enter_context(busy(server.environment)), []
        for _round in range(rounds):
            figures = p99s()
            loaded += [figures] if background.is_busy() else []
        imported, drawn = background.progress()
    if not loaded:
        sys.exit("The import or the proofs ended before a round did; try fewer --calls.")
    print(f"\n| Exact look-up, p99, {size:,} ELTs | Idle | With an import and 1,000 proofs | |")
    print("|---" * 4 + "|")
    for place, clients in enumerate((f"{CLIENTS} clients", "1 client")):
        before, during = (median(each[place] for each in kept) for kept in (idle, loaded))
        print(f"| {clients} | {before:.1f} ms | {during:.1f} ms | {during / before:.2f}× |")
    print(f"\nOver {len(loaded)} rounds, by when {imported:,} rows and {drawn:,} proofs were done.")


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bench ARGS=", description=__doc__)
    parser.add_argument(
        "--server",
        default="postgres:///postgres",
        help="a PostgreSQL server on which databases may be created (default: %(default)s)",
    )
    parser.add_argument("--sizes", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--calls", type=int, default=1500, help="exact look-ups in each round")
    options = parser.parse_args()

    with ExitStack() as stack:
        servers = [stack.enter_context(serving(options.server, size)) for size in options.sizes]
        runs: list[dict[str, list[Run]]] = [defaultdict(list) for _server in servers]
        for number in range(options.rounds + 1):
            print(f"Round {number}" if number else "Warming up", file=sys.stderr)
            for server, kept in zip(servers, runs, strict=True):
                for name, run in one_round(server, options.calls).items():
                    kept[name] += [run] if number else []
        columns = [report(server, kept) for server, kept in zip(servers, runs, strict=True)]

    print("| Measure |", " | ".join(f"{size:,} ELTs" for size in options.sizes), "|")
    print("|---" * (len(columns) + 1) + "|")
    for measure in columns[0]:
        print(f"| {measure} |", " | ".join(column[measure] for column in columns), "|", flush=True)
    under_load(options.server, min(options.sizes), min(options.rounds, 3), options.calls)


main()
