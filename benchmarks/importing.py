"""Imports one register with version 0.1.0 and with the present code, and compares them.

Run `DATABASE_URL=postgres:///postgres python -m benchmarks.importing [--rows N] [--format xlsx]`
in a git checkout. Each import goes into a new database beside the one named, which is dropped
afterwards. It exits non-zero if a target is missed.
"""

import os
import re
import secrets
import subprocess
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from string import ascii_uppercase
from tempfile import TemporaryDirectory
from time import perf_counter, sleep
from urllib.parse import urlsplit

import psycopg

from beacons.codec import encode_user_address
from beacons.marks import address_from_mark
from registry.exchange.sheets.writing import write_sheet

RELEASE = "887197e"
TARGET_ROWS, TARGET_GAIN, TARGET_MEGABYTES, TARGET_AGAINST_COMMAND = 100_000, 3, 300, 2
ROOT = Path(__file__).parent.parent
MARKS = ["CS-" + "".join(letters) for letters in product(ascii_uppercase, repeat=3)]
HEADERS = (
    "Código hexadecimal;Tipo de ELT;Fabricante do ELT;Modelo do ELT;TAC;N.º de série;Número do ELT;"
    "121,5 MHz;Validade da bateria;Matrícula;Endereço de 24 bits;Fabricante;Modelo;Cor;Lugares;"
    "Base;Proprietário;Morada;Código postal;Localidade;Telefone;E-mail;Contacto 1;Telefone;"
    "Contacto 2;Telefone;Data de registo"
)


def rows(count: int, *, corrected: bool = False) -> Iterator[list[str]]:
    """Two ELTs to an aircraft and four to an owner. One row in twenty breaks a rule.

    Corrected, every row has another battery date and another number for its first contact.
    """
    year, mobile = (2041, 932) if corrected else (2039, 912)
    for number in range(count):
        aircraft, owner = number // 2, number // 4
        mark, series = MARKS[aircraft % len(MARKS)], aircraft // len(MARKS)
        address, elt_number = address_from_mark(mark) or "", number % 2 + 2 * series
        hex_id = encode_user_address(
            country_code=263, aircraft_address=address, elt_number=elt_number, type_approval=112
        )
        yield [
            hex_id, "ELT (AF)", "Example Avionics", "EA-406", "112" if number % 20 else "113",
            f"{number:07}", str(elt_number), "Sim", f"{number % 28 + 1:02}/05/{year}", mark,
            address, "Cessna", "172S", "Branco e azul", "4", "LPCS",
            f"Proprietário Fictício {owner}",
            f"Rua de Exemplo, {owner}", "1700-008", "Lisboa", f"210 {owner:06}",
            f"owner{owner}@example.org", f"Operações {aircraft}", f"{mobile} {aircraft:06}",
            f"Piloto {aircraft}", f"962 {aircraft:06}", f"{number % 28 + 1:02}/03/2011",
        ]  # fmt: skip


@contextmanager
def new_database(url: str) -> Iterator[str]:
    name = f"elt_import_{secrets.token_hex(4)}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            parts = urlsplit(url)
            yield f"postgres://{parts.netloc}/{name}?{parts.query}".removesuffix("?")
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def megabytes_used(pid: int) -> float:
    """The importer's resident memory, and what its reading process does not share with it."""

    def kilobytes(process: int | str, name: str) -> int:
        usage = Path(f"/proc/{process}/smaps_rollup").read_text()
        return sum(map(int, re.findall(rf"^{name}\w*: +(\d+)", usage, re.MULTILINE)))

    try:
        readers = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        return (kilobytes(pid, "Rss") + sum(kilobytes(each, "Private") for each in readers)) / 1024
    except (FileNotFoundError, ProcessLookupError):  # one of them has just ended
        return 0


@dataclass
class Cost:
    seconds: float
    cpu: float  # of the importer's processes
    server_cpu: float  # of PostgreSQL's, where it runs on this machine
    megabytes: float
    cpu_to_start: float = 0  # with a file that has no rows

    @property
    def cpu_for_rows(self) -> float:
        return self.cpu + self.server_cpu - self.cpu_to_start


class Installation:
    """One version of the code, with an empty database of its own."""

    def __init__(self, code: Path, database: str, folder: Path) -> None:
        self.code, self.database = code, database
        self.settings = os.environ | {
            "DATABASE_URL": database,
            "ELT_DATA_DIR": str(folder / "data"),
            "ELT_STATE": "PT",
            "PYTHONPATH": str(code),
        }
        self.run("manage.py", "migrate", "-v0")
        (template := folder / "template.csv").write_text(HEADERS, encoding="utf-8")
        self.start = self.run("manage.py", "import_register", "-v0", template)

    def run(self, *arguments: str | Path) -> Cost:
        """From the start of its process."""
        command, megabytes, ticks = [sys.executable, *map(str, arguments)], 0.0, dict[int, int]()
        with psycopg.connect(self.database, autocommit=True) as watcher:
            started = perf_counter()
            process = subprocess.Popen(
                command, cwd=self.code, env=self.settings, stdout=subprocess.DEVNULL
            )
            while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
                megabytes = max(megabytes, megabytes_used(process.pid))
                ticks |= server_ticks(watcher)
                sleep(0.25)
            seconds = perf_counter() - started
        _pid, process.returncode, usage = ended
        if process.returncode:
            sys.exit(f"This failed: {' '.join(command)}")
        server_cpu = sum(ticks.values()) / os.sysconf("SC_CLK_TCK")
        megabytes = max(megabytes, usage.ru_maxrss / 1024)
        return Cost(seconds, usage.ru_utime + usage.ru_stime, server_cpu, megabytes)

    def measure(self, name: str, count: int, year: int, *arguments: str | Path) -> Cost:
        cost = replace(self.run(*arguments), cpu_to_start=self.start.cpu)
        with psycopg.connect(self.database) as check:
            query = (
                "SELECT count(*) FROM records_registration "
                "WHERE extract(year FROM battery_expires_on) = %s"
            )
            if check.execute(query, [year]).fetchone() != (count,):
                sys.exit(f"{name}: not every row was stored.")
        print(
            f"| {name} | {cost.seconds:.1f} s | {count / cost.seconds:,.0f} | {cost.cpu:.1f} s "
            f"| {cost.server_cpu:.1f} s | {cost.megabytes:.0f} MB |",
            flush=True,
        )
        return cost


def server_ticks(watcher: psycopg.Connection) -> dict[int, int]:
    ticks = {}
    for (pid,) in watcher.execute(
        "SELECT pid FROM pg_stat_activity "
        "WHERE datname = current_database() AND pid <> pg_backend_pid()"
    ):
        with suppress(OSError):
            name, _bracket, rest = Path(f"/proc/{pid}/stat").read_text().rpartition(")")
            ticks[pid] = sum(map(int, rest.split()[11:13])) if "(postgres" in name else 0
    return ticks


def compare(url: str, count: int, file_format: str, folder: Path) -> list[Cost]:
    new, corrected = folder / f"new.{file_format}", folder / f"corrected.{file_format}"
    for file in (new, corrected):
        with file.open("wb") as sheet:
            lines = rows(count, corrected=file is corrected)
            sheet.writelines(write_sheet(file_format, HEADERS.split(";"), lines))
    (release := folder / "release").mkdir()
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=release, check=True)
    command, costs = ("manage.py", "import_register", "-v0"), []
    print(f"| {count:,} rows | Time | Rows a second | Own CPU | PostgreSQL's CPU | Memory |")
    print("|---" * 6 + "|")
    with new_database(url) as database:
        old = Installation(release, database, folder)
        costs.append(old.measure("0.1.0, by command", count, 2039, *command, new))
    with new_database(url) as database:
        present = Installation(ROOT, database, folder)
        costs.append(present.measure("By command", count, 2039, *command, new))
        costs.append(present.measure("Corrections", count, 2041, *command, corrected))
    with new_database(url) as database:
        browser = ("-m", "benchmarks.import_job", new)
        present = Installation(ROOT, database, folder)
        costs.append(present.measure("In the browser, with its preview", count, 2039, *browser))
    return costs


def ratio(name: str, one: Cost, other: Cost) -> float:
    print(
        f"{name}: {one.seconds / other.seconds:.2f} times the time, and "
        f"{one.cpu_for_rows / other.cpu_for_rows:.2f} times the CPU once started."
    )
    return one.seconds / other.seconds


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=TARGET_ROWS, help="up to 500,000")
    parser.add_argument("--format", choices=("csv", "xlsx"), default="csv")
    chosen = parser.parse_args()
    url = os.environ.get("DATABASE_URL") or sys.exit("Set DATABASE_URL to a PostgreSQL database.")
    with TemporaryDirectory() as folder:
        old, command, corrections, browser = compare(url, chosen.rows, chosen.format, Path(folder))
    met = {
        "rate": ratio("0.1.0 against the command", old, command) >= TARGET_GAIN,
        "corrections": ratio("Corrections against it", corrections, command)
        <= TARGET_AGAINST_COMMAND,
        "browser": ratio("The browser against it", browser, command) <= TARGET_AGAINST_COMMAND,
        "memory": max(c.megabytes for c in (command, corrections, browser)) <= TARGET_MEGABYTES,
    }
    if missed := [name for name, is_met in met.items() if not is_met]:
        sys.exit(f"Missed: {', '.join(missed)}.")


if __name__ == "__main__":
    main()
