"""A registry as its administrator has it: a command, some settings and running processes."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import psycopg
import requests

from tests.system.processes import PATIENCE, Process, clean_environment, free_port

ROOT = Path(__file__).resolve().parents[2]
MANAGE = (sys.executable, str(ROOT / "manage.py"))

ISSUE_TOKENS = """
import json
from accounts.models import RescueCentre, User
from accounts.tokens import issue_token
centre = RescueCentre.objects.get_or_create(name="RCC Example")[0]
print(json.dumps({
    name: issue_token(
        User.objects.create_user(
            f"{name}@example.org", role=role, centre=centre if role == "rcc" else None
        ),
        name="tests",
    )
    for name, role in %r.items()
}))
"""


class Installation:
    def __init__(self, folder, program=MANAGE, **settings):
        folder.mkdir(exist_ok=True)
        self.folder, self.program, self.data = folder, program, folder / "data"
        self.environment = clean_environment() | {
            "ELT_DATA_DIR": str(self.data),
            "ELT_SWEEP_SECONDS": "1",
            "ELT_WEB_PROCESSES": "1",
            **settings,
        }
        self.processes = []

    def attempt(self, *arguments, **settings):
        return subprocess.run(
            [*self.program, *map(str, arguments)],
            cwd=self.folder,
            env=self.environment | settings,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=PATIENCE * 3,
        )

    def run(self, *arguments, **settings):
        result = self.attempt(*arguments, **settings)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    def refusal(self, *arguments, **settings):
        """The one line with which the command fails."""
        result = self.attempt(*arguments, **settings)
        assert result.returncode != 0, result.stdout
        assert len(result.stderr.splitlines()) == 1, result.stderr
        return result.stderr

    def python(self, code):
        return self.run("shell", "--no-imports", "--command", code)

    def add_users(self, **roles):
        """Each one's API token. One process for all is much quicker than `adduser` for each."""
        return json.loads(self.python(ISSUE_TOKENS % roles))

    def start(self, *arguments, kind=Process, **settings):
        log = self.folder / f"{arguments[0]}-{len(self.processes)}.log"
        environment = self.environment | {"PGAPPNAME": arguments[0]} | settings
        process = kind([*self.program, *arguments], log, cwd=self.folder, env=environment)
        self.processes.append(process)
        return process.start()

    def start_web(self, command="web", *arguments, **settings):
        return self.start(command, *arguments, "--port", free_port(), kind=Web, **settings)

    def query(self, sql):
        if url := self.environment.get("DATABASE_URL"):
            database = psycopg.connect(url)
        else:
            database = sqlite3.connect(self.data / "register.sqlite3", timeout=PATIENCE)
        with closing(database):
            return database.execute(sql).fetchall()

    def count(self, rows):
        return self.query(f"SELECT count(*) FROM {rows}")[0][0]

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for process in self.processes:
            process.kill()


class Web(Process):
    """A process that listens on the port that ends its command."""

    @property
    def url(self):
        return f"http://127.0.0.1:{self.command[-1]}"

    def request(self, method, path, **options):
        with requests.Session() as session:
            session.trust_env = False  # No proxy stands between a test and its own server.
            return session.request(
                method, self.url + path, timeout=PATIENCE, allow_redirects=False, **options
            )

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def is_healthy(self):
        try:
            return self.get("/healthz").status_code == 200
        except requests.ConnectionError:
            return False

    def ready(self):
        self.start().wait_until(self.is_healthy, "it was healthy")
        return self
