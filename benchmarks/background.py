"""A staff import and a backlog of proofs, to run while look-ups are measured."""

import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psycopg

from benchmarks.importing import HEADERS, rows
from benchmarks.load import free_port
from registry.exchange.sheets.writing import write_sheet

PROOFS = 1000
IMPORTED_ROWS = 100_000
ISSUE_PROOFS = f"""
from registry.records.entering.proofs import issue_proof
from registry.records.models import Owner, Registration
chosen = list(Registration.objects.with_details().order_by("-pk")[:{PROOFS}])
Owner.objects.filter(registrations__in=chosen).update(email="owner@example.org")
for registration in chosen:
    issue_proof(registration, None)
"""
PROGRESS = (
    "SELECT (SELECT count(*) FROM records_registration), "
    f"{PROOFS} - (SELECT count(*) FROM records_duework WHERE job = 'proof')"
)


class Background:
    def __init__(self, database: psycopg.Connection) -> None:
        self.database, self.importer = database, None
        self.registered, _none = database.execute(PROGRESS).fetchone()

    def progress(self) -> tuple[int, int]:
        """Rows imported, and proofs drawn."""
        registered, drawn = self.database.execute(PROGRESS).fetchone()
        return registered - self.registered, drawn

    def is_busy(self) -> bool:
        return self.importer.poll() is None and self.progress()[1] < PROOFS


@contextmanager
def busy(environment: dict[str, str]) -> Iterator[Background]:
    """From when both are under way. They change the register, so give this a copy."""
    sheet, mail = Path(environment["ELT_DATA_DIR"], "register.csv"), f"127.0.0.1:{free_port()}"
    environment = environment | {"EMAIL_URL": f"smtp://{mail}"}
    with sheet.open("wb") as file:
        file.writelines(write_sheet("csv", HEADERS.split(";"), rows(IMPORTED_ROWS)))
    shell = [sys.executable, "manage.py", "shell", "--no-imports", "--command", ISSUE_PROOFS]
    subprocess.run(shell, env=environment, check=True)
    with ExitStack() as running:

        def start(*arguments: str) -> subprocess.Popen[bytes]:
            command = [sys.executable, *arguments]
            process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL)
            running.enter_context(process)
            running.callback(process.terminate)
            return process

        database = psycopg.connect(environment["DATABASE_URL"], autocommit=True)
        background = Background(running.enter_context(database))
        start("-m", "aiosmtpd", "--nosetuid", "--class=aiosmtpd.handlers.Sink", "--listen", mail)
        background.importer = start("manage.py", "import_register", str(sheet), "-v0")
        while background.is_busy() and not background.progress()[0]:
            time.sleep(0.5)
        start("manage.py", "worker")
        start("manage.py", "beat")
        while background.is_busy() and not background.progress()[1]:
            time.sleep(0.5)
        yield background
