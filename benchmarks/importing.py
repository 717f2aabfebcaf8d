"""The time and memory that `import_register` takes, for a file and for one ten times as long.

Run `DATABASE_URL=postgres://… python -m benchmarks.importing [--rows N] [--format xlsx]`. Each
import goes into a new database beside the one named, which is dropped afterwards. It exits
non-zero above a target.
"""

import os
import re
import secrets
import subprocess
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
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

TARGET_ROWS, TARGET_SECONDS, TARGET_MEGABYTES, TARGET_GROWTH = 100_000, 120, 300, 13
MANAGE = Path(__file__).parent.parent / "manage.py"
MARKS = ["CS-" + "".join(letters) for letters in product(ascii_uppercase, repeat=3)]
HEADERS = (
    "Código hexadecimal;Tipo de ELT;Fabricante do ELT;Modelo do ELT;TAC;N.º de série;Número do ELT;"
    "121,5 MHz;Validade da bateria;Matrícula;Endereço de 24 bits;Fabricante;Modelo;Cor;Lugares;"
    "Base;Proprietário;Morada;Código postal;Localidade;Telefone;E-mail;Contacto 1;Telefone;"
    "Contacto 2;Telefone;Data de registo"
)


def rows(count: int) -> Iterator[list[str]]:
    """Two ELTs to an aircraft and four to an owner. One row in twenty breaks a rule."""
    for number in range(count):
        aircraft, owner = number // 2, number // 4
        mark, series = MARKS[aircraft % len(MARKS)], aircraft // len(MARKS)
        address, elt_number = address_from_mark(mark) or "", number % 2 + 2 * series
        hex_id = encode_user_address(
            country_code=263, aircraft_address=address, elt_number=elt_number, type_approval=112
        )
        yield [
            hex_id, "ELT (AF)", "Example Avionics", "EA-406", "112" if number % 20 else "113",
            f"{number:07}", str(elt_number), "Sim", f"{number % 28 + 1:02}/05/2039", mark, address,
            "Cessna", "172S", "Branco e azul", "4", "LPCS", f"Proprietário Fictício {owner}",
            f"Rua de Exemplo, {owner}", "1700-008", "Lisboa", f"210 {owner:06}",
            f"owner{owner}@example.org", f"Operações {aircraft}", f"912 {aircraft:06}",
            f"Piloto {aircraft}", f"962 {aircraft:06}", f"{number % 28 + 1:02}/03/2011",
        ]  # fmt: skip


@contextmanager
def new_database(url: str) -> Iterator[str]:
    name = f"elt_import_{secrets.token_hex(4)}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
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


def measure(url: str, count: int, file_format: str) -> tuple[float, float]:
    """Seconds and megabytes, for the whole command from its start."""
    with TemporaryDirectory() as folder, new_database(url) as database:
        file = Path(folder, f"register.{file_format}")
        with file.open("wb") as sheet:
            sheet.writelines(write_sheet(file_format, HEADERS.split(";"), rows(count)))
        settings = os.environ | {
            "DATABASE_URL": database,
            "ELT_DATA_DIR": folder,
            "ELT_STATE": "PT",
        }
        command = [sys.executable, str(MANAGE)]
        subprocess.run([*command, "migrate", "-v0"], env=settings, check=True)
        started = perf_counter()
        arguments = [*command, "import_register", str(file), "-v0"]
        with subprocess.Popen(arguments, env=settings, stdout=subprocess.DEVNULL) as process:
            megabytes = 0.0
            while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
                megabytes = max(megabytes, megabytes_used(process.pid))
                sleep(0.1)
        _pid, status, usage = ended
        seconds, megabytes = perf_counter() - started, max(megabytes, usage.ru_maxrss / 1024)
        with psycopg.connect(database) as check:
            stored = check.execute("SELECT count(*) FROM records_registration").fetchone()
    if status or stored != (count,):
        sys.exit(f"The import of {count:,} rows failed.")
    print(
        f"{count:>9,} rows: {seconds:6.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s of the "
        f"importer's own CPU), {megabytes:.0f} MB"
    )
    return seconds, megabytes


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=TARGET_ROWS, help="up to 500,000")
    parser.add_argument("--format", choices=("csv", "xlsx"), default="csv")
    chosen = parser.parse_args()
    url = os.environ.get("DATABASE_URL") or sys.exit("Set DATABASE_URL to a PostgreSQL database.")
    tenth, _megabytes = measure(url, chosen.rows // 10, chosen.format)
    seconds, megabytes = measure(url, chosen.rows, chosen.format)
    print(f"Ten times the rows took {seconds / tenth:.1f} times as long.")
    is_slow = seconds > TARGET_SECONDS * max(1, chosen.rows / TARGET_ROWS)
    if is_slow or megabytes > TARGET_MEGABYTES or seconds / tenth > TARGET_GROWTH:
        sys.exit("Above the target.")


if __name__ == "__main__":
    main()
