"""The servers that `DATABASE_URL` names, and what a web process has learnt about each.

A frozen server accepts connections and says nothing, so no setting of TCP's or of its own ends the
wait. Only a second connection can tell it from a server that is busy with a long query.
"""

import logging
import threading
import time
from collections.abc import Callable, Generator
from contextlib import closing, suppress
from typing import Any

import psycopg
from psycopg.errors import ConnectionTimeout

logger = logging.getLogger(__name__)

CONNECT_SECONDS = 2  # the least that libpq allows
QUIET_SECONDS = 0.7
LOOK_AGAIN_SECONDS = 1

Session = psycopg.Connection[Any]
Parameters = dict[str, Any]


def each_host(parameters: Parameters) -> list[Parameters]:
    """The parameters for each host of a URL, in its order."""
    lists = {
        name: str(parameters[name]).split(",")
        for name in ("host", "hostaddr", "port")
        if "," in str(parameters.get(name, ""))
    }
    counts = {len(values) for values in lists.values()}
    if len(counts) != 1:
        return [parameters]
    return [
        parameters | {name: values[place].strip("[]") for name, values in lists.items()}
        for place in range(counts.pop())
    ]


def is_standby(session: Session) -> bool:
    """As the server last reported it, which costs no query."""
    reports = ("in_hot_standby", "default_transaction_read_only")
    return any(session.info.parameter_status(name) == "on" for name in reports)


def when_quiet(session: Session, check: Callable[[int], None]) -> None:
    """While the session waits in vain, call `check` at intervals, with how often it has been."""
    wait = session.wait

    def watched(exchange: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        checks, heard_at = 0, time.monotonic()
        try:
            wanted = next(exchange)
            while True:
                if ready := (yield wanted):
                    checks, heard_at = 0, time.monotonic()
                elif time.monotonic() - heard_at > QUIET_SECONDS + checks * CONNECT_SECONDS:
                    check(checks)
                    checks += 1
                wanted = exchange.send(ready)
        except StopIteration as end:
            return end.value

    session.wait = lambda gen, *args, **options: wait(watched(gen), *args, **options)  # type: ignore[method-assign]


def give_up(session: Session) -> None:
    session.close()
    raise ConnectionTimeout("the database server does not answer")


class Server:
    """One host. Once it is silent, no request waits for it: a thread does that for all."""

    def __init__(self, parameters: Parameters, peers: list["Server"]) -> None:
        self.parameters: Parameters = parameters | {"connect_timeout": CONNECT_SECONDS}
        self.peers = peers  # itself included
        self.writable = False
        self.answering = threading.Event()
        self.answering.set()
        self._watching = threading.Lock()

    @property
    def silent(self) -> bool:
        return not self.answering.is_set()

    def fall_silent(self) -> None:
        if not self.silent:
            logger.error("Database server %d does not answer.", self.peers.index(self) + 1)
        self.writable = False
        self.answering.clear()
        self.watch()

    def state_of(self, session: Session) -> str:
        """What the server says that a session is doing. Empty if it does not say."""
        address = {"hostaddr": session.info.hostaddr} if session.info.hostaddr else {}
        return self._ask(session.info.backend_pid, address)

    def watch(self) -> None:
        """Keep asking, until it answers and one of the servers takes writes."""
        if self._watching.acquire(blocking=False):
            threading.Thread(target=self._watch, name="database watch", daemon=True).start()

    def _is_unsettled(self) -> bool:
        lacks_primary = len(self.peers) > 1 and not any(peer.writable for peer in self.peers)
        return self.silent or lacks_primary

    def _watch(self) -> None:
        try:
            while self._is_unsettled():
                if not self.silent:
                    time.sleep(LOOK_AGAIN_SECONDS)
                self._ask(0, {})
        finally:
            self._watching.release()
        if self._is_unsettled():  # since the loop last looked
            self.watch()

    def _ask(self, process: int, address: Parameters) -> str:
        state, writable = None, False
        parameters: dict[str, Any] = self.parameters | address
        # A refusal is an answer, and costs a request no time.
        with suppress(psycopg.Error):
            try:
                with closing(psycopg.connect(**parameters)) as probe:
                    when_quiet(probe, lambda _checks: give_up(probe))
                    query = "SELECT state FROM pg_stat_activity WHERE pid = %s"
                    state = probe.execute(query, [process]).fetchone()
                    writable = not is_standby(probe)
            except ConnectionTimeout:
                self.fall_silent()
                return ""
        self.writable = writable
        self.answering.set()
        return (state and state[0]) or ""
