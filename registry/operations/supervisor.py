"""Keeps a few child processes running, and leaves none behind."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

logger = logging.getLogger(__name__)

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
GRACE_SECONDS = 8
MAX_RESTART_DELAY_SECONDS = 30
PR_SET_PDEATHSIG = 1


def die_with_parent(how: signal.Signals = signal.SIGTERM) -> None:
    """Covers a parent that is killed outright. Only Linux offers it."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, int(how))


class Child:
    def __init__(self, name: str, command: list[str]) -> None:
        self.name = name
        self.command = command
        self.delay = 0.5
        self.start()

    def start(self) -> None:
        # In a group of its own, Ctrl-C reaches it only through us, and so do its children.
        self.process = subprocess.Popen(
            self.command,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
            preexec_fn=die_with_parent,
        )
        self.started_at = time.monotonic()
        self.restart_at: float | None = None

    def revive(self) -> None:
        """Start it again if it has ended, less eagerly each time that it does not last."""
        now = time.monotonic()
        if self.restart_at is not None:
            if now >= self.restart_at:
                self.start()
        elif self.process.poll() is not None:
            self.kill()
            lasted = now - self.started_at > MAX_RESTART_DELAY_SECONDS
            self.delay = 1 if lasted else min(self.delay * 2, MAX_RESTART_DELAY_SECONDS)
            self.restart_at = now + self.delay
            logger.error(
                "The %s process ended with status %s; starting it again in %d s.",
                self.name,
                self.process.returncode,
                self.delay,
            )

    def kill(self) -> None:
        if self.restart_at is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()


class Supervisor:
    def __init__(self) -> None:
        self.children: list[Child] = []
        self.stopping = False

    def watch(self) -> bool:
        """Wait a moment and revive the children. False once a signal has asked us to stop."""
        time.sleep(0.1)
        if not self.stopping:
            for child in self.children:
                child.revive()
        return not self.stopping

    def ask_to_stop(self, *_: object) -> None:
        self.stopping = True

    def stop(self) -> None:
        for child in self.children:
            child.process.terminate()
        deadline = time.monotonic() + GRACE_SECONDS
        for child in self.children:
            with suppress(subprocess.TimeoutExpired):
                child.process.wait(max(0, deadline - time.monotonic()))
            child.kill()


@contextmanager
def supervise(commands: dict[str, list[str]]) -> Iterator[Supervisor]:
    supervisor = Supervisor()
    for number in STOP_SIGNALS:
        # Under nohup, closing the terminal is not a request to stop.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, supervisor.ask_to_stop)
    try:
        for name, command in commands.items():
            supervisor.children.append(Child(name, command))
        yield supervisor
    finally:
        supervisor.stop()
