"""A PostgreSQL, a Redis and a mail server of the tests' own, which they are free to break."""

import asyncio
import email
import email.policy
import os
import pwd
import shutil
import signal
import subprocess
import tempfile
import uuid
from pathlib import Path

import psycopg
import pytest
from aiosmtpd.controller import Controller

from tests.system.processes import (
    PATIENCE,
    Process,
    clean_environment,
    eventually,
    free_port,
    is_listening,
)


def postgresql_programs():
    on_path = shutil.which("initdb")
    found = [Path(on_path)] if on_path else sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    if not found:
        pytest.skip("PostgreSQL's server is missing: apt install postgresql")
    return found[-1].resolve().parent


class PostgreSQL:
    def __init__(self, *options, user="registry", password="not-a-secret"):
        self.programs, self.port = postgresql_programs(), free_port()
        self.user, self.password = user, password
        # Not under pytest's folder, which the postgres user may not enter.
        self.folder = Path(tempfile.mkdtemp(prefix="elt-postgresql-"))
        self.data = self.folder / "data"
        (self.folder / "password").write_text(password)
        running = {"cwd": self.folder, "env": clean_environment()}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            account = pwd.getpwnam("postgres")
            running |= {"user": account.pw_uid, "group": account.pw_gid}
            for path in (self.folder, self.folder / "password"):
                os.chown(path, account.pw_uid, account.pw_gid)
        initdb = [self.programs / "initdb", "--no-sync", "--encoding=UTF8", "--no-locale"]
        initdb += ["--auth=scram-sha-256", f"--username={user}", "--pwfile=password", self.data]
        subprocess.run(initdb, check=True, capture_output=True, **running)
        command = [self.programs / "postgres", "-D", self.data, "-F", "-k", "", *options]
        command += ["-h", "127.0.0.1", "-p", self.port]
        self.process = Process(command, self.folder / "log", **running)

    def url(self, database="postgres"):
        return f"postgres://{self.user}:{self.password}@127.0.0.1:{self.port}/{database}"

    def execute(self, statement):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(statement)

    def new_database(self, name=None):
        name = name or f"elt_{uuid.uuid4().hex}"
        self.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def is_ready(self):
        try:
            self.execute("SELECT 1")
        except psycopg.OperationalError:
            return False
        return True

    def start(self):
        self.process.start().wait_until(self.is_ready, "PostgreSQL answered")
        return self

    def stop(self, *, crash=False):
        self.process.stop(signal.SIGQUIT if crash else signal.SIGINT)

    def become_standby(self):
        self.stop()
        (self.data / "standby.signal").touch()
        self.start()

    def promote(self):
        self.execute(f"SELECT pg_promote(wait_seconds => {PATIENCE})")

    def remove(self):
        self.stop(crash=True)
        shutil.rmtree(self.folder)


class Redis:
    def __init__(self, folder, command=("redis-server", "--save", "")):
        if not shutil.which("redis-server"):
            pytest.skip("Redis is missing: apt install redis-server")
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        command = [*command, "--bind", "127.0.0.1", "--port", self.port]
        self.process = Process(command, folder / "redis.log", cwd=folder)

    def start(self):
        self.process.start().wait_until(lambda: is_listening(self.port), "Redis answered")
        return self

    def stop(self):
        self.process.kill()


class MailServer:
    """Keeps what it accepts. While `stalling`, it reads a message and never answers."""

    def __init__(self):
        self.port = free_port()
        self.url = f"smtp://127.0.0.1:{self.port}"
        self.accepted, self.stalled = [], []
        self.stalling = False
        self.controller = None

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        if self.stalling:
            self.stalled.append(message)
            await asyncio.Event().wait()  # Cancelled when the client goes away.
        self.accepted.append(message)
        return "250 OK"

    def start(self):
        if not self.controller:
            self.controller = Controller(
                self, "127.0.0.1", self.port, server_hostname="localhost", ready_timeout=PATIENCE
            )
            self.controller.start()
        return self

    def stop(self):
        if self.controller:
            self.controller.stop()
            self.controller = None

    def about(self, text):
        return [
            message
            for message in self.accepted
            if text in message["Subject"] + message.get_body(["plain"]).get_content()
        ]

    def proofs_of(self, hex_id):
        return [message for message in self.about(hex_id) if list(message.iter_attachments())]

    def await_proof(self, hex_id):
        return eventually(lambda: self.proofs_of(hex_id), f"the proof for {hex_id}")[0]
