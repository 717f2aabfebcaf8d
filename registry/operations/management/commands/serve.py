import shlex
import shutil
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.management import BaseCommand
from django.db import connection, transaction

from accounts.models import Role, User
from registry.operations import demo
from registry.operations.address import add_address_arguments, free_address, local_url
from registry.operations.database import is_embedded, set_up_lock
from registry.operations.models import DemoMark
from registry.operations.supervisor import supervise

LOOPBACK = ("127.0.0.1", "::1")


class Command(BaseCommand):
    help = "Migrates the database, then runs the web server, a worker and beat until stopped."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--demo", action="store_true", help="serve fictitious data, kept apart from real data"
        )
        add_address_arguments(parser)

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        host = free_address(host, port)
        if settings.ELT_DEMO:
            self.fill_demo()
        with suppress(OSError):  # With every service elsewhere, there may be no data folder.
            settings.ELT_LAST_SERVED_FILE.write_text(settings.ELT_BASE_URL)
        welcome = "\n".join(self.welcome(host))
        connection.close()

        program = [sys.executable, sys.argv[0]]
        commands = {
            "web": [*program, "web", "--host", host, "--port", str(port)],
            "worker": [*program, "worker"],
            "beat": [*program, "beat"],
        }
        with supervise(commands) as supervisor:
            while supervisor.watch():
                if welcome and is_answering(local_url(host, port)):
                    self.stdout.write(welcome)
                    self.stdout.flush()
                    welcome = ""

    def fill_demo(self) -> None:
        with set_up_lock(), transaction.atomic():
            if not DemoMark.objects.exists():
                self.stdout.write("Filling the demo with fictitious records…")
                self.stdout.flush()
                DemoMark.objects.create()
                demo.populate()

    def welcome(self, host: str) -> Iterator[str]:
        name = "demo" if settings.ELT_DEMO else "registry"
        database = connection.settings_dict["NAME"]
        yield f"\nThe {name} for {settings.ELT_STATE} is at {settings.ELT_BASE_URL}\n"
        if host in ("0.0.0.0", "::") and urlsplit(settings.ELT_BASE_URL).hostname in LOOPBACK:
            yield "Other machines are refused until ELT_BASE_URL gives the address that they use.\n"
        yield f"  Data: {database}" if is_embedded() else f"  Data: PostgreSQL, {database}"
        if settings.EMAIL_HOST:
            yield f"  Mail: sent through {settings.EMAIL_HOST}\n"
        else:
            yield f"  Mail: not sent but kept in {settings.EMAIL_FILE_PATH} (see EMAIL_URL)\n"
        if settings.ELT_DEMO:
            yield "Sign in as:\n"
            sign_ins = demo.SIGN_INS
            width = max(len(str(role)) for role, _, _ in sign_ins)
            for role, email, password in sign_ins:
                yield f"  {role!s:{width}}  {email:28}  password: {password}"
            yield ""
        elif not User.objects.filter(role=Role.ADMIN, is_active=True).exists():
            yield "Create the first administrator, in another terminal with the same settings:\n"
            yield f"  {program_name()} adduser you@example.org --role admin\n"
        yield "Press Ctrl-C to stop."


def program_name() -> str:
    """This program as the user would type it, which is by its path if it is not on PATH."""
    if sys.argv[0].endswith(".py"):
        return shlex.join([sys.executable, sys.argv[0]])
    return (
        "elt-registry" if shutil.which("elt-registry") == sys.argv[0] else shlex.quote(sys.argv[0])
    )


def is_answering(url: str) -> bool:
    with (
        suppress(OSError, HTTPException),
        closing(HTTPConnection(urlsplit(url).netloc, timeout=2)) as server,
    ):
        server.request("GET", "/healthz")
        return server.getresponse().status < 500
    return False
