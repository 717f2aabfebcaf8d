"""Django's PostgreSQL backend, which also prefers a primary and gives up on a frozen server."""

import select
import threading
from functools import partial
from typing import Any

import psycopg
from django.db.backends.postgresql import base
from psycopg.errors import ConnectionTimeout

from registry.operations.postgresql.servers import (
    Parameters,
    Server,
    Session,
    each_host,
    give_up,
    is_standby,
    when_quiet,
)

SESSION_SETTINGS = (
    # Compiling a query can take many times as long as running it, and ours are all short.
    "SET jit = off;"
    # By default, a node that vanishes keeps its locks for two hours.
    "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3"
)
# A server that has just come back is noticed within this.
LAST_CHANCE_SECONDS = 0.05


class DatabaseWrapper(base.DatabaseWrapper):
    # Set in a web process, where somebody is waiting. Workers and commands can afford to wait.
    impatient = False
    _servers: list[Server] = []
    _setting_up = threading.Lock()

    server: Server | None = None
    has_several_hosts = False

    def get_new_connection(self, conn_params: Parameters) -> Session:
        """To the first host that takes writes, or else to the first that answers."""
        hosts = each_host(conn_params)
        self.has_several_hosts = len(hosts) > 1
        servers = self._servers_for(hosts) if self.impatient else [None] * len(hosts)
        found: list[tuple[Session, Server | None]] = []
        errors: list[psycopg.Error] = []
        for host, server in zip(hosts, servers, strict=True):
            try:
                session = self._connect_to(server) if server else super().get_new_connection(host)
            except psycopg.OperationalError as error:
                errors.append(error)
                continue
            found.append((session, server))
            if not is_standby(session):
                break
        if not found:
            raise errors[0]
        (chosen, self.server), *others = sorted(found, key=lambda each: is_standby(each[0]))
        for session, _server in others:
            session.close()
        if self.server and self.has_several_hosts and is_standby(chosen):
            for server in self.server.peers:
                server.watch()
        return chosen

    @classmethod
    def _servers_for(cls, hosts: list[Parameters]) -> list[Any]:
        with cls._setting_up:
            if not cls._servers:
                cls._servers.extend([Server(host, cls._servers) for host in hosts])
        return cls._servers

    def _connect_to(self, server: Server) -> Session:
        if not server.answering.wait(LAST_CHANCE_SECONDS):
            raise ConnectionTimeout("the database server does not answer")
        try:
            session: Session = super().get_new_connection(server.parameters)
        except ConnectionTimeout:
            server.fall_silent()
            raise
        except psycopg.OperationalError:
            server.writable = False
            raise
        server.writable = not is_standby(session)
        when_quiet(session, partial(_check_on, session, server))
        return session

    def init_connection_state(self) -> None:
        super().init_connection_state()
        self.connection.execute(SESSION_SETTINGS)

    def is_usable(self) -> bool:
        """Django asks this of a kept connection at each request, and would send `SELECT 1`.

        A server that shuts down says so, or closes the socket. So an idle connection with
        nothing to read is still good, and only any other needs the query.
        """
        if self.connection is None or self.connection.closed or self._should_move():
            return False
        return not (self.errors_occurred or _has_news(self.connection)) or super().is_usable()

    def _should_move(self) -> bool:
        if self.server and self.server.silent:
            return True
        if not (self.has_several_hosts and is_standby(self.connection)):
            return False
        return self.server is None or any(peer.writable for peer in self.server.peers)

    @property
    def can_fail_over(self) -> bool:
        """Whether it has lost its session, and has another host to try."""
        return self.has_several_hosts and self.connection is not None and self.connection.closed


def _has_news(session: Session) -> bool:
    socket = select.poll()
    socket.register(session.fileno(), select.POLLIN)
    return bool(socket.poll(0))


def _check_on(session: Session, server: Server, earlier_checks: int) -> None:
    """A long query may go on. One that the server is not working on will never be answered."""
    state = "" if server.silent else server.state_of(session)
    lost = server.silent or (earlier_checks and state.startswith("idle"))
    if lost and not _has_news(session):
        give_up(session)
