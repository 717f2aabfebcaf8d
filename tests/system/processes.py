"""Starting, awaiting and killing real processes, all on loopback."""

import os
import random
import signal
import socket
import subprocess
import time
from contextlib import suppress

from registry.operations.supervisor import die_with_parent

# Only a failing test waits this long, so it can suit the slowest machine.
PATIENCE = 120


def eventually(check, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := check()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.1)
    return result


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def free_port():
    """Below the ports of outgoing connections, which could take it while its server is down."""
    while True:
        port = random.SystemRandom().randrange(15_000, 30_000)
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port


def clean_environment():
    """Without whatever would point a process at the developer's own data or servers."""
    ours = ("ELT_", "PG", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "PYTHONPATH")
    return {name: value for name, value in os.environ.items() if not name.startswith(ours)}


class Process:
    """A program and its children, which can be stopped and started again."""

    def __init__(self, command, log, **options):
        self.command, self.log, self.options = [str(part) for part in command], log, options
        self.popen = None

    def start(self):
        if not self.is_running:
            with self.log.open("ab") as log:
                self.popen = subprocess.Popen(
                    self.command,
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=subprocess.STDOUT,
                    start_new_session=True,
                    preexec_fn=die_with_parent,
                    **self.options,
                )
        return self

    @property
    def is_running(self):
        return self.popen is not None and self.popen.poll() is None

    @property
    def output(self):
        return self.log.read_text()

    def wait_until(self, check, what):
        def check_while_running():
            assert self.is_running, f"It ended before {what}:\n{self.output}"
            return check()

        return eventually(check_while_running, what)

    def stop(self, how=signal.SIGTERM):
        if self.popen:
            self.popen.send_signal(how)
            return self.popen.wait(PATIENCE)
        return None

    def kill(self):
        """`kill -9` of the whole group, as when its machine or container dies."""
        if self.is_running:
            os.killpg(self.popen.pid, signal.SIGKILL)
            self.popen.wait()
