import os
import shutil
import signal
import subprocess
from urllib.parse import urlsplit

import pytest

from tests.system.processes import eventually, is_listening

pytestmark = pytest.mark.skipif(not shutil.which("ps"), reason="ps is missing: apt install procps")


def living_processes():
    """Each process's parent and command line, by its number."""
    listing = subprocess.check_output(["ps", "-Awwo", "pid=,ppid=,stat=,args="], text=True)
    rows = (line.split(maxsplit=3) for line in listing.splitlines())
    return {int(pid): (int(parent), args) for pid, parent, state, args in rows if state[0] != "Z"}


def children(parent):
    return {pid: args for pid, (ppid, args) in living_processes().items() if ppid == parent}


def descendants(parent):
    return {pid for child in children(parent) for pid in (child, *descendants(child))}


def serving(installation):
    serve = installation.start_web("serve")
    serve.wait_until(lambda: "Ctrl-C" in serve.output, "it gave its address")
    # Web, its one process, beat, and the worker with its two.
    serve.wait_until(lambda: len(descendants(serve.popen.pid)) == 6, "every part had started")
    return serve


def test_serve_explains_itself_revives_its_parts_and_stops_them_on_ctrl_c(embedded):
    serve = serving(embedded)
    assert f"is at {serve.url}" in serve.output
    assert "adduser you@example.org --role admin" in serve.output
    assert str(embedded.data / "mail") in serve.output
    assert serve.url in embedded.run("adduser", "you@example.org", "--role", "admin")
    port = urlsplit(serve.url).port
    assert f"Port {port} is taken" in embedded.refusal("serve", "--port", port)

    first = descendants(serve.popen.pid)
    for child in children(serve.popen.pid):
        os.kill(child, signal.SIGKILL)
    eventually(lambda: not first & living_processes().keys(), "the first processes to end")
    serve.ready()
    sweep = "SELECT swept_at FROM clocks_heartbeat"
    last = embedded.query(sweep)
    eventually(lambda: embedded.query(sweep) != last, "a sweep by the new beat and worker")

    second = descendants(serve.popen.pid)
    assert serve.stop(signal.SIGINT) == 0
    eventually(lambda: not second & living_processes().keys(), "every process to end")
    assert not is_listening(port)
    assert "Traceback" not in serve.output


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL], ids=lambda how: how.name)
def test_nothing_outlives_serve(embedded, how):
    if how == signal.SIGKILL and os.uname().sysname != "Linux":
        pytest.skip("Only Linux tells a process that its parent was killed.")
    serve = serving(embedded)
    started = descendants(serve.popen.pid)
    serve.stop(how)
    eventually(lambda: not started & living_processes().keys(), "every process to end")
