"""What befalls PostgreSQL in service: a streaming standby, a lost one, and a freeze."""

import os
import shutil
import signal
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg

from tests.system.processes import Process, eventually, free_port
from tests.system.servers import PostgreSQL


def value(server, query):
    with psycopg.connect(server.url()) as connection:
        return connection.execute(query).fetchone()[0]


class Standby(PostgreSQL):
    def __init__(self, primary):
        self.primary, self.programs, self.port = primary, primary.programs, free_port()
        self.user, self.password = primary.user, primary.password
        self.data, running = primary.folder / "standby", primary.process.options
        copy = [self.programs / "pg_basebackup", "--dbname", primary.url(), "--pgdata", self.data]
        copy += ["--write-recovery-conf", "--checkpoint=fast", "--no-sync"]
        subprocess.run(copy, check=True, capture_output=True, **running)
        command = [self.programs / "postgres", "-D", self.data, "-F", "-k", ""]
        command += ["-h", "127.0.0.1", "-p", self.port, "--wal_retrieve_retry_interval=100"]
        self.process = Process(command, primary.folder / "standby.log", **running)

    def catch_up(self):
        written = value(self.primary, "SELECT pg_current_wal_lsn()")
        replayed = f"SELECT pg_last_wal_replay_lsn() >= '{written}'"
        eventually(lambda: value(self, replayed), "the standby to catch up")

    def remove(self):
        self.stop(crash=True)
        shutil.rmtree(self.data)


@contextmanager
def awaiting_a_lost_standby(server):
    """Every commit waits for a synchronous standby that is not there."""

    def name_standby(name):
        server.execute(f"ALTER SYSTEM SET synchronous_standby_names = '{name}'")
        server.execute("SELECT pg_reload_conf()")
        eventually(lambda: value(server, "SHOW synchronous_standby_names") == name, "the reload")

    name_standby("lost")
    try:
        yield
    finally:
        name_standby("")


@contextmanager
def stopped(processes):
    def tell(how):
        for process in processes:
            with suppress(ProcessLookupError):
                os.kill(process, how)

    tell(signal.SIGSTOP)
    try:
        yield
    finally:
        tell(signal.SIGCONT)


@contextmanager
def frozen(server):
    """Its sockets stay open, and nothing answers on them."""
    pid = server.process.popen.pid
    with stopped([pid]):
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        with stopped(list(map(int, children))):
            yield
