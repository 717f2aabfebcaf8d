"""Runs the tests against each mutant of the code that must not be wrong, and lists those that live.

A pytest plugin: one process sets Django and the database up, and is forked for each mutant.
mutmut would skip constants and decorated functions, which is where mail is given up.
"""

import gc
import os
import signal
import sys
import threading
import time
import tomllib
from collections import Counter, defaultdict
from fnmatch import fnmatch
from importlib import import_module
from pathlib import Path
from types import FrameType
from typing import Any, cast

import pytest
from _pytest.runner import runtestprotocol
from django.db import connections

from scripts.mutants import Mutant, mutants_of

PLAN = tomllib.loads(Path(__file__).with_name("mutation_test.toml").read_text())
HARMLESS = {mutant for group in PLAN["harmless"] for mutant in group["mutants"]}
PATIENCE = 20  # seconds, after which a mutant is taken to loop for ever
SURVIVED, KILLED, BROKEN = 0, 1, 2


class MutationTest:
    def __init__(self, only: list[str]) -> None:
        self.only = only
        self.is_mutated = False
        # By file and function, the tests that reach it.
        self.reaching: dict[tuple[str, str], set[pytest.Item]] = defaultdict(set)
        self.cost: dict[pytest.Item, float] = {}

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> None:
        if self.is_mutated and call.excinfo:
            os._exit(KILLED)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if not session.testsfailed:
            for item in session.items:
                self._trace(item)
        if session.testsfailed:
            return True
        connections.close_all()
        gc.freeze()
        tally: Counter[str] = Counter()
        for mutant in self._mutants():
            is_harmless = str(mutant) in HARMLESS
            verdict = "killed" if self._is_killed(mutant) else "harmless" if is_harmless else "live"
            tally[verdict] += 1
            if verdict == "live" or (is_harmless and verdict == "killed"):
                print(f"\n{verdict}, line {mutant.line}: {mutant}", end="", flush=True)
        counts = ", ".join(f"{tally[name]} {name}" for name in ("killed", "harmless", "live"))
        print(f"\n{tally.total()} mutants: {counts}")
        session.testsfailed = tally["live"]
        return True

    def _mutants(self) -> list[Mutant]:
        return [
            mutant
            for module, names in PLAN["scope"].items()
            for mutant in mutants_of(module, Path(_file_of(module)).read_text())
            if any(fnmatch(mutant.name, name) for name in names)
            and any(word in str(mutant) for word in self.only or [""])
        ]

    def _trace(self, item: pytest.Item) -> None:
        reached = set()

        def note(frame: FrameType, _event: str, _arg: Any) -> None:
            reached.add(frame.f_code)

        started = time.process_time()
        threading.settrace(note)
        sys.settrace(note)
        _run(item, log=True)
        sys.settrace(None)
        threading.settrace(None)
        self.cost[item] = time.process_time() - started
        for code in reached:
            self.reaching[code.co_filename, code.co_qualname].add(item)
            self.reaching[code.co_filename, ""].add(item)

    def _is_killed(self, mutant: Mutant) -> bool:
        tests = self.reaching[_file_of(mutant.module), "" if mutant.name.isupper() else mutant.name]
        if (child := os.fork()) == 0:
            outcome = BROKEN
            try:
                mutant.apply(import_module(mutant.module))
                self.is_mutated = True
                for item in sorted(tests, key=self.cost.__getitem__):
                    signal.alarm(PATIENCE)
                    _run(item, log=False)
                outcome = SURVIVED
            finally:
                os._exit(outcome)
        outcome = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if outcome not in (SURVIVED, KILLED, -signal.SIGALRM):
            raise RuntimeError(f"This mutant could not be tried: {mutant}")
        return outcome != SURVIVED


def _file_of(module: str) -> str:
    return str(import_module(module).__file__)


def _run(item: pytest.Item, *, log: bool) -> None:
    """With the session as the next test, its fixtures stay up: the database is made once."""
    runtestprotocol(item, log=log, nextitem=cast(pytest.Item, item.session))


if __name__ == "__main__":
    os.environ.pop("DATABASE_URL", None)  # a forked process cannot share a server's connection
    sys.exit(pytest.main(["-q", *PLAN["tests"]], plugins=[MutationTest(sys.argv[1:])]))
